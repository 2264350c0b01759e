// The entry point of a worker thread. Its tasks are the same functions that run without threads.

import { encodeBatch, type EncodedBatch } from '../chem/batch.js';
import { costModel, type Costs } from '../chem/cost-presets.js';
import type { Encoding } from '../chem/encodings.js';
import type { Structure } from '../chem/toolkit.js';
import { CostTable } from '../distance/cost-table.js';
import type { SolverSettings } from '../distance/solvers.js';
import { attempt } from '../errors.js';
import type { RankRequest, Ranking } from './ranking.js';
import { Searcher } from './searcher.js';
import { openSharedCollection, type SharedCollection } from './shared-collection.js';

export interface RankTask {
  /** Equal for tasks that can use the same searcher. */
  readonly name: string;
  readonly collection: SharedCollection;
  readonly costs: Costs;
  readonly settings: SolverSettings;
  readonly requests: readonly RankRequest[];
}

let last: { name: string; searcher: Searcher } | undefined;

export function encode(task: {
  structures: readonly Structure[];
  encoding: Encoding;
}): Promise<EncodedBatch> {
  return encodeBatch(task.structures, task.encoding);
}

/** An error in place of a ranking loses its class on the way back, but keeps its message. */
export function rank({
  name,
  collection,
  costs,
  settings,
  requests,
}: RankTask): (Ranking | Error)[] {
  if (last?.name !== name) {
    const table = new CostTable(costModel(costs), collection.labels);
    last = { name, searcher: new Searcher(openSharedCollection(collection), table, settings) };
  }
  const { searcher } = last;
  return requests.map((request) => attempt(() => searcher.rank(request)));
}
