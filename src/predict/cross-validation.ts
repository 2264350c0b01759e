import { InputError } from '../errors.js';
import type { Plan, SearchEngine } from '../search/engine.js';
import { firstHits, treesOfStored } from '../search/molecules.js';
import { sharedCopy } from '../search/shared-collection.js';
import { collect } from '../streams.js';
import type { Fitted } from './corrector.js';
import type { Dataset } from './dataset.js';
import { estimate, type Estimate, type Method, type NearRow } from './estimate.js';

/** A row to predict as if some folds did not exist. Its own fold is always one of them. */
export interface Trial {
  readonly row: number;
  readonly without: readonly number[];
}

export interface Neighbourhood {
  readonly neighbours: readonly NearRow[];
  readonly exact: boolean;
}

/** The k nearest rows for each trial, among the folds that it may see. */
export async function findNeighbours(
  engine: SearchEngine,
  plan: Plan,
  dataset: Dataset,
  foldOf: readonly number[],
  trials: readonly Trial[],
  k: number,
  onProgress?: (done: number, total: number) => void,
): Promise<Neighbourhood[]> {
  const { keys, rowOfKey } = dataset;
  const parts = sharedCopy(rowOfKey.map((row) => (row === 0 ? 0 : foldOf[row - 1] + 1)));
  let done = 0;
  const found = engine.run(
    plan,
    trials,
    ({ row, without }, collection) => {
      const eligible = { parts, without: without.map((fold) => fold + 1) };
      const trees = treesOfStored(collection, keys[row]);
      return { request: { trees, k, radius: Infinity, eligible } };
    },
    ({ row }, ranking) => {
      if (ranking instanceof InputError) throw ranking;
      onProgress?.(++done, trials.length);
      const hits = firstHits(
        engine.store,
        ranking.hits,
        engine.store.molecule(keys[row]).canonical,
        k,
      );
      const neighbours = hits.map(({ key, distance }) => ({ row: rowOfKey[key] - 1, distance }));
      return { neighbours, exact: ranking.exact };
    },
  );
  return collect(found);
}

/** `fitted` is needed for `adjusted` only, and must not have seen the row. */
export function estimateRow(
  dataset: Dataset,
  method: Method,
  row: number,
  neighbours: readonly NearRow[],
  fitted: () => Fitted,
): Estimate {
  if (method !== 'adjusted') return estimate(dataset, method, neighbours);
  const valueOf = fitted();
  const own = valueOf(row);
  return estimate(
    dataset,
    method,
    neighbours,
    neighbours.map((near) => own - valueOf(near.row)),
  );
}
