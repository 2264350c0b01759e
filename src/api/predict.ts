import { foldName } from '../formats/names.js';
import type { PropertyValue } from '../formats/values.js';
import type { Contribution, PredictedValue } from '../predict/predictor.js';
import type { PredictorOptions, Predictors } from '../predict/predictors.js';
import type { Source } from '../streams.js';
import { answerQueries, type Neighbour } from './neighbours.js';
import type { Asked, Failure, Query } from './queries.js';

/** Options of `MoleculeIndex.predict`. */
export interface PredictOptions extends PredictorOptions {
  /** Gives each neighbour `edits` and an `explanation`. */
  readonly explain?: boolean;
}

/** A predicted value, with the neighbours that it came from. */
export interface Prediction extends Asked, PredictedValue {
  /** The value that the query's own record has for the property. It is never used. */
  readonly given?: PropertyValue;
  /** Whether the neighbours are proven to be the nearest. */
  readonly exact: boolean;
  readonly neighbours: readonly (Neighbour & Contribution)[];
}

export async function* predict(
  predictors: Predictors,
  queries: Source<Query>,
  options: PredictOptions,
): AsyncGenerator<Prediction | Failure> {
  const { predictor, plan } = await predictors.get(options);
  const { k, dataset } = predictor;
  const eligible = { parts: dataset.rowOfKey };
  const scope = JSON.stringify([dataset.property, dataset.task, dataset.revision]);
  yield* answerQueries(
    predictors.engine,
    plan,
    queries,
    { k, explain: options.explain },
    (trees) => ({ request: { trees, k, radius: Infinity, eligible }, scope }),
    ({ asked, record, molecule, ranking, hits, neighbours }) => {
      const near = hits.map((hit, at) => ({ ...hit, smiles: neighbours[at].smiles }));
      const { contributions, ...predicted } = predictor.predict(molecule.smiles, near);
      return {
        ...asked,
        ...predicted,
        given: record.properties.find(
          ([name]) => foldName(name) === foldName(dataset.property),
        )?.[1],
        exact: ranking.exact,
        neighbours: neighbours.map((neighbour, at) => ({ ...neighbour, ...contributions[at] })),
      };
    },
  );
}
