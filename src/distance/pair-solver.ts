import type { PackedTree } from '../tree/packed.js';
import type { CostTable } from './cost-table.js';

/**
 * What a solver found, in quanta. The distance is proven when it equals the lower bound, and the
 * pair is ruled out when the lower bound exceeds the limit that was given.
 */
export interface Verdict {
  /** The cost of the best mapping found; Infinity if the pair was ruled out without one. */
  readonly distance: number;
  readonly lowerBound: number;
  /** The work done, in the units of the budget. */
  readonly steps: number;
}

/** Compares the trees of one query with many others, preparing the query once. */
export interface PairSolver {
  setQuery(table: CostTable, trees: readonly PackedTree[]): void;
  /** Compares the query's tree number `tree` with `y`, caring only for distances up to `limit`. */
  solve(tree: number, y: PackedTree, limit: number, budget: number): Verdict;
  /** After a verdict with a finite distance: by node of x, its partner in y or -1. */
  mapping(): number[];
}
