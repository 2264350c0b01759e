// What goes into a search and what comes out, as plain data that can cross to a worker.

import type { PairValues } from '../store/cache.js';
import type { Tree } from '../tree/tree.js';

export const MAX_K = 10_000;

/** Limits a search to some of the molecules. */
export interface Eligibility {
  /** By key; a molecule of part 0, or past the end, is never eligible. */
  readonly parts?: Int32Array;
  /** Parts that are left out as well, such as the folds being held out. */
  readonly without?: readonly number[];
  /** Only greater keys are eligible. */
  readonly after?: number;
}

export interface RankRequest {
  readonly trees: readonly Tree[];
  /** Either may be Infinity. */
  readonly k: number;
  readonly radius: number;
  readonly eligible?: Eligibility;
  /** Keys to rank in place of the whole collection, the most promising first. */
  readonly candidates?: readonly number[];
  /** Gives each molecule the whole budget, where a search has one budget for them all. */
  readonly budgetPerPair?: boolean;
  /** From the cache. When given, the ranking says what it has learned beyond it. */
  readonly known?: PairValues;
  readonly withStats?: boolean;
}

export interface Hit {
  readonly key: number;
  readonly distance: number;
  /** Equals the distance when that is proven. */
  readonly lowerBound: number;
}

export const STAGES = ['h1', 'histogram', 'h2', 'path', 'cache', 'solver'] as const;
export type Stage = (typeof STAGES)[number];

/** Where the work of one search went. */
export interface SearchStats {
  /** Time spent on this query, from reading its SMILES to looking up its neighbours. */
  readonly ms: number;
  /** How many molecules were eligible. */
  readonly molecules: number;
  /** Each molecule outside the answer counts for the first stage that rules it out. */
  readonly removed: Readonly<Record<Stage, number>>;
  /** Molecules that were not ruled out when the budget ended. */
  readonly unexamined: number;
  /** Pairs of trees given to the solver, and the steps of the budget that it took. */
  readonly solverCalls: number;
  readonly steps: number;
}

export interface Ranking {
  /** By distance, then key. Longer than k when more than k are at distance 0. */
  readonly hits: readonly Hit[];
  readonly exact: boolean;
  readonly learned?: PairValues;
  readonly stats?: SearchStats;
}

export function isEligible({ parts, without, after = 0 }: Eligibility, key: number): boolean {
  if (key <= after) return false;
  return parts === undefined || (parts[key] > 0 && !without?.includes(parts[key]));
}

export function noneRemoved(): Record<Stage, number> {
  return { h1: 0, histogram: 0, h2: 0, path: 0, cache: 0, solver: 0 };
}
