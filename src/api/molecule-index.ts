import { ENCODINGS, type Encoding } from '../chem/encodings.js';
import { InputError, StoreError, quote, requireChoice, requireInteger } from '../errors.js';
import type { InputSource } from '../formats/bytes.js';
import type { PropertyValue } from '../formats/values.js';
import { evaluate, type EvaluateOptions, type Evaluation } from '../predict/evaluate.js';
import { Predictors } from '../predict/predictors.js';
import { SearchEngine } from '../search/engine.js';
import { Prefilter } from '../search/prefilter.js';
import { Store } from '../store/store.js';
import { MoleculeWriter } from '../store/writer.js';
import type { Source } from '../streams.js';
import { Ingestion, type IngestOptions, type IngestSummary } from './ingest.js';
import { checkIndex, describeIndex, type CheckReport, type IndexInfo } from './inspect.js';
import { matrix, type MatrixOptions, type PairDistance } from './matrix.js';
import { recordsOfInputs, type MoleculeInput } from './molecule-input.js';
import { only, type Failure, type Query } from './queries.js';
import { predict, type PredictOptions, type Prediction } from './predict.js';
import { search, type SearchOptions, type SearchResult } from './search.js';

/** Options of `MoleculeIndex.open`. */
export interface OpenOptions {
  /** Makes the index if there is none. */
  readonly create?: boolean;
  /** That of a new index, by default `atoms`. An existing one must have it. */
  readonly encoding?: Encoding;
  /** Writes nothing, not even the cache. */
  readonly readOnly?: boolean;
}

/** A molecule as it was ingested. */
export interface MoleculeRecord {
  readonly id: string;
  readonly smiles: string;
  readonly properties: Readonly<Record<string, PropertyValue>>;
}

/**
 * A collection of molecules in one SQLite file.
 *
 * @example
 * const index = MoleculeIndex.open('drugs.db', { create: true });
 * await index.ingest('drugs.csv');
 * const { neighbours } = await index.search('CC(=O)Nc1ccc(O)cc1', { k: 3 });
 * index.close();
 */
export class MoleculeIndex {
  readonly #store: Store;
  readonly #engine: SearchEngine;
  readonly #prefilter: Prefilter;
  readonly #predictors: Predictors;
  /** The connection of a change under way, which searches do not see until it commits. */
  #writing?: Store;

  private constructor(path: string, { create, encoding, readOnly }: OpenOptions) {
    if (encoding !== undefined) requireChoice('encoding', encoding, ENCODINGS);
    this.#store = new Store(path, readOnly ? 'read' : create ? 'create' : 'search', encoding);
    this.#engine = new SearchEngine(this.#store);
    this.#prefilter = new Prefilter(this.#store);
    this.#predictors = new Predictors(this.#engine);
  }

  /** @throws StoreError if the file is missing, foreign, damaged or of a newer format. */
  static open(path: string, options: OpenOptions = {}): MoleculeIndex {
    return new MoleculeIndex(path, options);
  }

  /**
   * Adds the records of SMILES, CSV, TSV or SD files, gzipped or not.
   *
   * @example
   * const { added, rejects } = await index.ingest(['a.smi', 'b.sdf.gz']);
   */
  ingest(
    files: InputSource | readonly InputSource[],
    options: IngestOptions = {},
  ): Promise<IngestSummary> {
    return this.#ingest(options, (ingestion) => ingestion.readFiles([files].flat()));
  }

  /**
   * Adds molecules from memory, by the same rules as `ingest`.
   *
   * @example
   * await index.add([{ id: 'ethanol', smiles: 'CCO', properties: { boiling_point: 78.4 } }]);
   */
  add(molecules: Source<MoleculeInput>, options: IngestOptions = {}): Promise<IngestSummary> {
    return this.#ingest(options, (ingestion) => ingestion.run([() => recordsOfInputs(molecules)]));
  }

  /**
   * Removes every record with one of these ids, and returns how many that were.
   *
   * @throws InputError, having removed nothing, if an id is not in the index.
   */
  remove(ids: string | readonly string[]): number {
    const store = this.#startWriting();
    try {
      const writer = new MoleculeWriter(store);
      writer.begin();
      let removed = 0;
      for (const id of new Set([ids].flat())) {
        const count = writer.removeId(id);
        if (count === 0)
          throw new InputError(`no molecule has the id ${quote(id)}; nothing was removed`);
        removed += count;
      }
      writer.commit();
      return removed;
    } finally {
      this.#stopWriting();
    }
  }

  /**
   * The nearest molecules.
   *
   * @throws InputError for a bad SMILES.
   * @example
   * const { neighbours } = await index.search('CCO', { radius: 2, explain: true });
   */
  search(smiles: string, options: SearchOptions = {}): Promise<SearchResult> {
    return only(this.searchMany([smiles], options));
  }

  /**
   * One result for each query, in order. A bad query gives a `Failure` and the rest go on.
   *
   * @example
   * for await (const result of index.searchMany(readRecords('queries.sdf'))) {
   *   console.log('error' in result ? result.error : result.neighbours[0].id);
   * }
   */
  searchMany(
    queries: Source<Query>,
    options: SearchOptions = {},
  ): AsyncGenerator<SearchResult | Failure> {
    return search(this.#engine, this.#prefilter, queries, options);
  }

  /**
   * Predicts a property from the nearest molecules that have it.
   *
   * @example
   * const { prediction, interval } = await index.predict('CCO', { property: 'logS', method: 'adjusted' });
   */
  predict(smiles: string, options: PredictOptions): Promise<Prediction> {
    return only(this.predictMany([smiles], options));
  }

  /** As `searchMany`, for predictions. */
  predictMany(
    queries: Source<Query>,
    options: PredictOptions,
  ): AsyncGenerator<Prediction | Failure> {
    return predict(this.#predictors, queries, options);
  }

  /**
   * Cross-validates the methods of `predict`, beside a fingerprint baseline.
   *
   * @example
   * const { best } = await index.evaluate({ property: 'logS', k: [3, 5], save: true });
   */
  evaluate(options: EvaluateOptions): Promise<Evaluation> {
    return evaluate(this.#engine, options);
  }

  /**
   * Each pair of molecules once, in order of ingestion.
   *
   * @example
   * for await (const { a, b, distance } of index.matrix({ radius: 1 })) console.log(a, b, distance);
   */
  matrix(options: MatrixOptions = {}): AsyncGenerator<PairDistance> {
    return matrix(this.#engine, options);
  }

  /** Every molecule, in order of ingestion. `add` takes them back. */
  *molecules(): Generator<MoleculeRecord> {
    for (const { id, smiles, properties } of this.#store.molecules()) {
      yield { id, smiles, properties: Object.fromEntries(properties) };
    }
  }

  /** What the index holds. */
  info(): IndexInfo {
    return describeIndex(this.#engine);
  }

  /** Reads the whole file, and tests that its parts agree. */
  check(): Promise<CheckReport> {
    return checkIndex(this.#store);
  }

  /** Builds or updates the prefilter of approximate search now, and not at its first use. */
  buildPrefilter(
    options: { rebuild?: boolean; onProgress?: (done: number, total: number) => void } = {},
  ): Promise<void> {
    return this.#prefilter.update(options.onProgress, options.rebuild);
  }

  /** Forgets all cached distances, and gives their space back. */
  clearCache(): void {
    this.#engine.cache.clear();
  }

  /** Sets the size past which the oldest cached distances are dropped. The index keeps it. */
  setCacheLimit(bytes: number): void {
    this.#engine.cache.setLimit(requireInteger('the cache limit', bytes, 0, 1e15));
  }

  /** Saves the cache and stops the workers. An ingest under way keeps what it has committed. */
  close(): void {
    this.#stopWriting();
    this.#engine.close();
    this.#store.close();
  }

  async #ingest(
    options: IngestOptions,
    work: (ingestion: Ingestion) => Promise<IngestSummary>,
  ): Promise<IngestSummary> {
    const crew = this.#engine.workers.crew(options.threads);
    const store = this.#startWriting();
    try {
      return await work(new Ingestion(store, crew, options));
    } finally {
      this.#stopWriting();
    }
  }

  #startWriting(): Store {
    const { path, connection } = this.#store;
    if (!connection.mayWrite)
      throw new StoreError(`cannot write ${path}: it is read-only, damaged or closed`);
    if (this.#writing) throw new StoreError(`${path} is being changed; await that first`);
    return (this.#writing = new Store(path, 'write'));
  }

  #stopWriting(): void {
    this.#writing?.close();
    this.#writing = undefined;
  }
}
