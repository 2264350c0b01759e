// What searching and predicting share: queries in, neighbours out.

import type { PackedMolecule } from '../chem/batch.js';
import type { Explanation } from '../chem/edits.js';
import { loadToolkit, type Toolkit } from '../chem/toolkit.js';
import { InputError } from '../errors.js';
import type { InputRecord } from '../formats/record.js';
import type { PropertyValue } from '../formats/values.js';
import type { Job } from '../search/cache-lookup.js';
import type { Plan, SearchEngine } from '../search/engine.js';
import { encodeRecords } from '../search/encode-records.js';
import { firstHits, treesOfPacked } from '../search/molecules.js';
import type { Hit, Ranking } from '../search/ranking.js';
import type { Collection } from '../store/collection.js';
import type { Source } from '../streams.js';
import type { Tree } from '../tree/tree.js';
import { Comparer } from './compare.js';
import {
  askedBy,
  failureOf,
  toRecords,
  unreadableQuery,
  type Asked,
  type Failure,
  type Query,
} from './queries.js';

/** A stored molecule that is near a query. `edits` and `explanation` come with `explain`. */
export interface Neighbour extends Partial<Explanation> {
  readonly id: string;
  readonly smiles: string;
  readonly distance: number;
  /** If false, `distance` is that of the best mapping found before the budget ran out. */
  readonly exact: boolean;
  /** Only where `exact` is false. */
  readonly lowerBound?: number;
  /** Whether it has the query's canonical isomeric SMILES; distance 0 alone does not say so. */
  readonly identical: boolean;
  readonly properties: Readonly<Record<string, PropertyValue>>;
}

/** A query whose neighbours have been found. */
export interface Found {
  readonly asked: Asked;
  readonly record: InputRecord;
  readonly molecule: PackedMolecule;
  readonly ranking: Ranking;
  /** These two go together. */
  readonly hits: readonly Hit[];
  readonly neighbours: readonly Neighbour[];
  /** Time spent on it beside the ranking itself. */
  readonly ms: number;
}

const QUERIES_PER_TASK = 16;

export async function* answerQueries<Result>(
  engine: SearchEngine,
  plan: Plan,
  queries: Source<Query>,
  { k, explain }: { k: number; explain?: boolean },
  jobOf: (trees: Tree[], collection: Collection) => Job,
  finish: (found: Found) => Result,
): AsyncGenerator<Result | Failure> {
  const { store } = engine;
  const toolkit = explain ? await loadToolkit() : undefined;
  const comparer = explain
    ? new Comparer(
        { ...plan.settings, heuristic: undefined, solver: 'auto', cost: plan.costs, explain },
        store.encoding,
      )
    : undefined;
  yield* engine.run(
    plan,
    encodeRecords(toRecords(queries), store.encoding, plan.crew, QUERIES_PER_TASK),
    ({ molecule, labels }, collection) =>
      molecule instanceof InputError
        ? molecule
        : jobOf(treesOfPacked(molecule, labels), collection),
    ({ record, molecule }, ranking) => {
      const started = performance.now();
      if (molecule instanceof InputError) return unreadableQuery(record, molecule.message);
      if (ranking instanceof InputError) return failureOf(record, ranking.message);
      const hits = firstHits(store, ranking.hits, molecule.canonical, k);
      const neighbours = hits.map(({ key, distance, lowerBound }): Neighbour => {
        const { id, smiles, canonical } = store.molecule(key);
        const exact = lowerBound === distance;
        const neighbour = {
          id,
          smiles,
          distance,
          exact,
          ...(exact ? {} : { lowerBound }),
          identical: canonical === molecule.canonical,
          properties: Object.fromEntries(store.propertiesOf(key)),
        };
        return toolkit && comparer
          ? { ...neighbour, ...explanationOf(toolkit, comparer, molecule.smiles, neighbour) }
          : neighbour;
      });
      return finish({
        asked: askedBy(record, molecule.smiles),
        record,
        molecule,
        ranking,
        hits,
        neighbours,
        ms: molecule.ms + performance.now() - started,
      });
    },
  );
}

function explanationOf(
  toolkit: Toolkit,
  comparer: Comparer,
  query: string,
  { smiles, distance }: Neighbour,
): Partial<Explanation> {
  const { edits, explanation, atomPairs } = comparer.molecules(toolkit, query, smiles, distance);
  return { edits, explanation, atomPairs };
}
