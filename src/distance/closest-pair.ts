import type { PackedTree } from '../tree/packed.js';
import type { Tree } from '../tree/tree.js';
import type { CostTable } from './cost-table.js';
import type { PairSolver } from './pair-solver.js';

/** The least distance between two sets of trees, on the scale of the cost model. */
export interface ClosestPair {
  /** Infinity if the distance is proven to exceed the threshold and no mapping was found. */
  readonly distance: number;
  readonly lowerBound: number;
  readonly exact: boolean;
  readonly xTree: number;
  readonly yTree: number;
  /** By node of the x tree, its partner in the y tree or -1. */
  readonly partner: readonly number[];
}

/** Two large macrocycles have so many pairs of trees that even bounding all would take long. */
const MOST_PAIRS_TO_SORT = 4096;

/** Solves all pairs of trees, the most promising first, within one budget. */
export function closestPair(
  solver: PairSolver,
  table: CostTable,
  xs: readonly Tree[],
  ys: readonly Tree[],
  budget: number,
  threshold: number = Infinity,
): ClosestPair {
  solver.setQuery(
    table,
    xs.map((tree) => table.pack(tree)),
  );
  const packed = ys.map((tree) => table.pack(tree));
  // A limit below zero asks only for the solver's first bound.
  const boundOf = (xTree: number, y: PackedTree): number =>
    xs.length * ys.length > MOST_PAIRS_TO_SORT ? 0 : solver.solve(xTree, y, -1, 0).lowerBound;
  const pairs = xs
    .flatMap((_, xTree) => packed.map((y, yTree) => ({ xTree, yTree, bound: boundOf(xTree, y) })))
    .sort((a, b) => a.bound - b.bound);

  let best = { distance: Infinity, xTree: 0, yTree: 0, partner: [] as number[] };
  let lowerBound = Infinity;
  let stepsLeft = budget;
  for (const { xTree, yTree, bound } of pairs) {
    const limit = Math.min(table.toQuanta(threshold), best.distance - 1);
    if (bound > limit || stepsLeft < 0) {
      lowerBound = Math.min(lowerBound, bound);
      break;
    }
    const verdict = solver.solve(xTree, packed[yTree], limit, stepsLeft);
    stepsLeft -= verdict.steps;
    lowerBound = Math.min(lowerBound, verdict.lowerBound);
    if (verdict.distance < best.distance) {
      best = { distance: verdict.distance, xTree, yTree, partner: solver.mapping() };
    }
  }
  return {
    ...best,
    distance: table.toCost(best.distance),
    lowerBound: table.toCost(lowerBound),
    exact: lowerBound === best.distance,
  };
}
