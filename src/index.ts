// The public API. Whatever is exported here keeps working in every later release.

export { MoleculeIndex, type MoleculeRecord, type OpenOptions } from './api/molecule-index.js';
export {
  distance,
  treeDistance,
  type DistanceOptions,
  type DistanceResult,
} from './api/compare.js';
export { moleculeTrees } from './api/trees.js';
export { readRecords } from './formats/read.js';
export { InputError, MoltreeError, OptionError, StoreError } from './errors.js';

export type { IngestOptions, IngestSummary, Reject } from './api/ingest.js';
export type { MoleculeInput } from './api/molecule-input.js';
export type { CheckReport, IndexInfo } from './api/inspect.js';
export type { MatrixOptions, PairDistance } from './api/matrix.js';
export type { Neighbour } from './api/neighbours.js';
export type { Failure, Query } from './api/queries.js';
export type { PredictOptions, Prediction } from './api/predict.js';
export type { SearchOptions, SearchResult } from './api/search.js';
export type { Costs } from './chem/cost-presets.js';
export type { Edit } from './chem/edits.js';
export type { Encoding } from './chem/encodings.js';
export type { CostFunction, CostSheet } from './distance/costs.js';
export type { Metric } from './distance/solvers.js';
export type { InputRecord, ReadOptions } from './formats/record.js';
export type { Method } from './predict/estimate.js';
export type { EvaluateOptions, Evaluation, MethodResult } from './predict/evaluate.js';
