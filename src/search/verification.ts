import type { CostTable } from '../distance/cost-table.js';
import { NodeBag, type Heuristics } from '../distance/heuristics.js';
import type { PairSolver } from '../distance/pair-solver.js';
import type { PairValues } from '../store/cache.js';
import { treeNumber, type Segment } from '../store/collection.js';
import type { PackedTree } from '../tree/packed.js';
import { STAGES, isEligible, type RankRequest, type Ranking } from './ranking.js';
import { Shortlist } from './shortlist.js';

/** More than any molecule has. Part of the cache's format. */
const TREE_NUMBERS = 512;
/** A bound that took fewer steps is quicker to find again than to store. */
const STEPS_WORTH_KEEPING = 5000;
/** One hard pair may not use up what the others need. */
const SHARE_OF_ONE_PAIR = 0.25;
const [H1, H2, CACHE, SOLVER] = (['h1', 'h2', 'cache', 'solver'] as const).map(
  (stage) => STAGES.indexOf(stage) + 1,
);

/** One search's candidates, taken through h1 and h2, the cache and the solver. */
export class Verification {
  readonly list: Shortlist;
  solverCalls = 0;
  steps = 0;
  /** For statistics, by key: 1 + the index in STAGES of the last stage that it reached. */
  reached?: Uint8Array;
  readonly #request: RankRequest;
  readonly #table: CostTable;
  readonly #solver: PairSolver;
  readonly #budget: number;
  readonly #proven: Map<number, number>;
  readonly #bounds: Map<number, number>;
  readonly #learned = { proven: [] as number[], bounds: [] as number[] };
  /** By key, the least lower bound of its pairs that ran out of budget. */
  readonly #unsettled = new Map<number, number>();
  readonly #stepsOf = new Map<number, number>();
  #labelBounds?: { heuristics: Heuristics; query: NodeBag; candidate: NodeBag };
  /** The lower bound of the candidates that the budget left unexamined. */
  #stoppedAt = Infinity;

  constructor(request: RankRequest, table: CostTable, solver: PairSolver, budget: number) {
    this.list = new Shortlist(request.k, table.toQuanta(request.radius));
    this.#request = request;
    this.#table = table;
    this.#solver = solver;
    this.#budget = budget;
    this.#proven = toMap(request.known?.proven);
    this.#bounds = toMap(request.known?.bounds);
  }

  get hasStopped(): boolean {
    return this.#stoppedAt < Infinity;
  }

  /** Applies h1 and h2 to each candidate. All trees of a molecule have the same labels. */
  useLabelBounds(heuristics: Heuristics, query: PackedTree): void {
    this.#labelBounds = {
      heuristics,
      query: new NodeBag().fillFrom(query),
      candidate: new NodeBag(),
    };
  }

  /** Compares a tree of the query with a row whose lower bound is `bound`. */
  consider(tree: number, segment: Segment, row: number, bound: number): void {
    const key = segment.keys[row];
    const { eligible, known, k, budgetPerPair } = this.#request;
    if (eligible && !isEligible(eligible, key)) return;
    const limit = this.list.limitFor(key);
    if (bound > limit || this.hasStopped) return;

    const y = segment.tree(row);
    if (this.#labelBounds) {
      const { heuristics, query, candidate } = this.#labelBounds;
      if (heuristics.h1(query, candidate.fillFrom(y)) > limit) return this.#reach(key, H1);
      if (heuristics.h2(query, candidate) > limit) return this.#reach(key, H2);
    }

    if (this.#proven.size + this.#bounds.size > 0) {
      const pair = pairNumber(tree, segment, row);
      const distance = this.#proven.get(pair);
      if (distance !== undefined && distance <= limit) this.list.offer(key, distance);
      if (distance !== undefined || (this.#bounds.get(pair) ?? 0) > limit)
        return this.#reach(key, CACHE);
    }

    // Out of budget, a short list of k is still filled, with one quick mapping a molecule.
    const stepsLeft = this.#stepsLeft(key);
    if (stepsLeft < 0 && !budgetPerPair && (k === Infinity || this.list.size >= k)) {
      this.#stoppedAt = bound;
      return;
    }
    if (stepsLeft < 0 && (budgetPerPair || this.list.has(key))) return this.#leaveOpen(key, bound);
    const { distance, lowerBound, steps } = this.#solver.solve(
      tree,
      y,
      limit,
      Math.max(0, stepsLeft),
    );
    this.solverCalls++;
    this.steps += steps;
    if (budgetPerPair) this.#stepsOf.set(key, (this.#stepsOf.get(key) ?? 0) + steps);
    this.#reach(key, SOLVER);
    if (distance <= limit) this.list.offer(key, distance);
    if (lowerBound < distance && lowerBound <= limit)
      this.#leaveOpen(key, Math.max(bound, lowerBound));
    if (known && (lowerBound === distance || steps >= STEPS_WORTH_KEEPING)) {
      this.#learned[lowerBound === distance ? 'proven' : 'bounds'].push(
        pairNumber(tree, segment, row),
        lowerBound,
      );
    }
  }

  ranking(): Ranking {
    const table = this.#table;
    const hits = this.list.entries().map(({ key, distance }) => ({
      key,
      distance: table.toCost(distance),
      lowerBound: table.toCost(
        Math.min(distance, this.#stoppedAt, this.#unsettled.get(key) ?? Infinity),
      ),
    }));
    const isOpen = ([key, bound]: [number, number]): boolean => bound <= this.list.limitFor(key);
    const { proven, bounds } = this.#learned;
    const learned: PairValues = {
      proven: Float64Array.from(proven),
      bounds: Float64Array.from(bounds),
    };
    return { hits, exact: !this.hasStopped && ![...this.#unsettled].some(isOpen), learned };
  }

  #leaveOpen(key: number, lowerBound: number): void {
    this.#unsettled.set(key, Math.min(lowerBound, this.#unsettled.get(key) ?? Infinity));
  }

  /** A longer list earns a larger budget. */
  #stepsLeft(key: number): number {
    const { budgetPerPair, k } = this.#request;
    if (budgetPerPair) return this.#budget - (this.#stepsOf.get(key) ?? 0);
    const length = k === Infinity ? this.list.size : k;
    return SHARE_OF_ONE_PAIR * (this.#budget * Math.sqrt(Math.max(1, length / 10)) - this.steps);
  }

  #reach(key: number, stage: number): void {
    if (this.reached && stage > this.reached[key]) this.reached[key] = stage;
  }
}

function pairNumber(tree: number, segment: Segment, row: number): number {
  return (segment.keys[row] * TREE_NUMBERS + treeNumber(segment, row)) * TREE_NUMBERS + tree;
}

function toMap(values: ArrayLike<number> = []): Map<number, number> {
  const map = new Map<number, number>();
  for (let at = 0; at < values.length; at += 2) map.set(values[at], values[at + 1]);
  return map;
}
