import type { PackedTree } from '../tree/packed.js';
import type { CostTable } from './cost-table.js';
import { FastSolver } from './fast-solver.js';
import { flatten, type FlatTree } from './flat-tree.js';
import type { PairSolver, Verdict } from './pair-solver.js';

export interface Alignment {
  readonly gain: number;
  readonly isBest: boolean;
  readonly steps: number;
  mapping(): number[];
}

type Aligner = (table: CostTable, x: FlatTree, y: FlatTree, budget: number) => Alignment;

const FILTER_STEPS_PER_CELL = 10;
/** A search whose own budget is spent must still be able to fill its list. */
const LEAST_BUDGET = 1e6;

/** Runs CUTED or TED. Free-root UTED is below both and far quicker to refute, so it goes first. */
export class PolynomialSolver implements PairSolver {
  readonly #filter = new FastSolver(true);
  readonly #align: Aligner;
  #table!: CostTable;
  #trees: readonly PackedTree[] = [];
  #flatTrees: readonly FlatTree[] = [];
  #last!: Alignment;

  constructor(align: Aligner) {
    this.#align = align;
  }

  setQuery(table: CostTable, trees: readonly PackedTree[]): void {
    this.#filter.setQuery(table, trees);
    this.#table = table;
    this.#trees = trees;
    this.#flatTrees = trees.map(flatten);
  }

  solve(tree: number, y: PackedTree, limit: number, budget: number): Verdict {
    const x = this.#trees[tree];
    const filterBudget = FILTER_STEPS_PER_CELL * x.length * y.length;
    const filtered = this.#filter.solve(tree, y, limit, filterBudget);
    if (filtered.lowerBound > limit) return { ...filtered, distance: Infinity };

    const table = this.#table;
    const allowed = Math.max(budget, LEAST_BUDGET);
    this.#last = this.#align(table, this.#flatTrees[tree], flatten(y), allowed);
    const distance = table.gapSum(x) + table.gapSum(y) - this.#last.gain;
    return {
      distance,
      lowerBound: this.#last.isBest ? distance : filtered.lowerBound,
      steps: filtered.steps + this.#last.steps,
    };
  }

  mapping(): number[] {
    return this.#last.mapping();
  }
}
