// The A* search of Paassen (2021), corrected to follow the definition of the distance.
//
// Nodes of x are decided in preorder. Each mapped pair (k, l) owns a scope: the undecided nodes
// below k and the free nodes below l that no deeper pair owns. The bound of a partial mapping is
// its cost plus the heuristic of every scope. A decision changes only the innermost scope, so the
// bounds of the ancestors' scopes are tabulated, not computed again.
//
// Two things differ from the paper's Algorithm 1. Mapping i to j takes the whole subtree of j out
// of the scope, so no sibling of i can map below j; and an ancestor of j is inserted only once.

import type { PackedTree } from '../tree/packed.js';
import { MAX_NODES } from '../tree/tree.js';
import { Frontier } from './astar-frontier.js';
import type { CostTable } from './cost-table.js';
import { flatten, type FlatTree } from './flat-tree.js';
import { Heuristics, NodeBag, type Heuristic } from './heuristics.js';
import type { PairSolver, Verdict } from './pair-solver.js';

/** Keeps the frontier near 300 MB whatever the budget, leaving room for the closing dive. */
const MOST_PARTIAL_MAPPINGS = 2 ** 23 - 2 ** 19;
/** A* gets more time for a step than the default solver, as it needs far more of them. */
const WORK_PER_STEP = 8;
const WORK_PER_MAPPING = 40;
/** Past its budget, a search on a larger tree ends with h1 and few partners, or it would not end. */
const LARGE_TREE = 100;

export interface AStarVerdict extends Verdict {
  /** Partial mappings put on the queue: the paper's search size. */
  readonly generated: number;
  /** Partial mappings taken off it and extended. */
  readonly expanded: number;
}

export class AStarSolver implements PairSolver {
  readonly #frontier = new Frontier();
  readonly #xNodes = new NodeBag();
  readonly #yNodes = new NodeBag();
  /** By node of x, for the partial mapping being extended. */
  readonly #partner = new Int32Array(MAX_NODES);
  readonly #stateOf = new Int32Array(MAX_NODES);
  /** By node of y: mapped, inserted, or inside a mapped subtree of the scope. */
  readonly #isTaken = new Uint8Array(MAX_NODES);
  #table!: CostTable;
  #heuristics!: Heuristics;
  #trees: readonly FlatTree[] = [];
  #x!: FlatTree;
  #y!: FlatTree;
  #carefulWork = 0;

  constructor(
    readonly heuristic: Heuristic,
    readonly freeRoots: boolean,
  ) {}

  setQuery(table: CostTable, trees: readonly PackedTree[]): void {
    if (table !== this.#table) this.#heuristics = new Heuristics(table);
    this.#table = table;
    this.#trees = trees.map(flatten);
  }

  solve(tree: number, y: PackedTree, limit: number, budget: number): AStarVerdict {
    this.#x = this.#trees[tree];
    this.#y = flatten(y);
    const frontier = this.#frontier;
    frontier.clear();
    this.#heuristics.steps = 0;
    this.#carefulWork = budget * WORK_PER_STEP;
    this.#isTaken.fill(0, 0, y.length);
    const whole = this.#estimate(0, this.#x.size, 0, y.length);
    frontier.push(-1, -1, whole, whole, whole);

    let expanded = 0;
    const steps = (): number =>
      Math.ceil((this.#heuristics.steps + WORK_PER_MAPPING * frontier.size) / WORK_PER_STEP);
    const verdict = (distance: number, lowerBound: number): AStarVerdict => ({
      distance,
      lowerBound,
      steps: steps(),
      generated: frontier.size,
      expanded,
    });
    for (; ; expanded++) {
      const state = frontier.pop();
      if (state < 0) return verdict(Infinity, limit + 1);
      const bound = frontier.bound[state];
      if (frontier.depth[state] === this.#x.size) return verdict(this.#finish(state), bound);
      if (steps() > budget || frontier.size > MOST_PARTIAL_MAPPINGS) {
        return verdict(this.#finish(state), Math.min(bound, limit + 1));
      }
      this.#extend(state, limit, Infinity);
    }
  }

  mapping(): number[] {
    return [...this.#partner.subarray(0, this.#x.size)];
  }

  /** Completes a partial mapping greedily, and returns its cost. */
  #finish(state: number): number {
    const frontier = this.#frontier;
    const partners = this.#y.size > LARGE_TREE ? 2 : Infinity;
    while (frontier.depth[state] < this.#x.size) {
      frontier.emptyQueue();
      this.#extend(state, Infinity, partners);
      state = frontier.pop();
    }
    this.#recall(state);
    // Every heuristic is exact when only insertions remain.
    return frontier.bound[state];
  }

  #recall(state: number): void {
    const { depth, partner, extended } = this.#frontier;
    for (; depth[state] > 0; state = extended[state]) {
      this.#partner[depth[state] - 1] = partner[state];
      this.#stateOf[depth[state] - 1] = state;
    }
  }

  /** Queues each way to decide the next node of x, trying at most `mostPartners` partners. */
  #extend(state: number, limit: number, mostPartners: number): void {
    const x = this.#x;
    const y = this.#y;
    const frontier = this.#frontier;
    const table = this.#table;
    const isTaken = this.#isTaken;
    const node = frontier.depth[state];
    this.#recall(state);

    let owner = x.parent[node];
    while (owner >= 0 && this.#partner[owner] < 0) owner = x.parent[owner];
    const yOwner = owner < 0 ? -1 : this.#partner[owner];
    const xEnd = owner < 0 ? x.size : x.subtreeEnd[owner];
    const yEnd = owner < 0 ? y.size : y.subtreeEnd[yOwner];
    const outside = frontier.bound[state] - this.#openScope(owner, node, yOwner, yEnd);

    const mustMapRoots = node === 0 && !this.freeRoots;
    if (!mustMapRoots) {
      const rest = this.#estimate(node + 1, xEnd, yOwner + 1, yEnd);
      const bound = outside + table.gap[x.labels[node]] + rest;
      if (bound <= limit) frontier.push(state, -1, bound, 0, rest);
    }
    let partnersLeft = mustMapRoots ? 1 : mostPartners;
    for (let partner = yOwner + 1; partner < yEnd && partnersLeft > 0; partner++) {
      if (isTaken[partner]) continue;
      partnersLeft--;
      const partnerEnd = y.subtreeEnd[partner];
      const inner = this.#estimate(node + 1, x.subtreeEnd[node], partner + 1, partnerEnd);
      let cost = table.replace(x.labels[node], y.labels[partner]);
      let above = y.parent[partner];
      for (; above !== yOwner && !isTaken[above]; above = y.parent[above]) {
        cost += table.gap[y.labels[above]];
      }
      this.#setTaken(partner, above, 1);
      const rest = this.#estimate(x.subtreeEnd[node], xEnd, yOwner + 1, yEnd);
      this.#setTaken(partner, above, 0);
      const bound = outside + cost + inner + rest;
      if (bound <= limit) frontier.push(state, partner, bound, inner, rest);
    }
  }

  /** Marks what the scope of `owner` has used before `node`, and returns its tabulated bound. */
  #openScope(owner: number, node: number, yOwner: number, yEnd: number): number {
    const frontier = this.#frontier;
    for (let at = yOwner + 1; at < yEnd; at++) this.#isTaken[at] = 0;
    let bound = frontier.innerBound[owner < 0 ? 0 : this.#stateOf[owner]];
    for (let decided = owner + 1; decided < node;) {
      const partner = this.#partner[decided];
      bound = frontier.restBound[this.#stateOf[decided]];
      if (partner >= 0) this.#setTaken(partner, yOwner, 1);
      decided = partner < 0 ? decided + 1 : this.#x.subtreeEnd[decided];
    }
    return bound;
  }

  /** Marks or frees a subtree of y with its ancestors below `stop`. */
  #setTaken(root: number, stop: number, value: number): void {
    const { parent, subtreeEnd } = this.#y;
    for (let node = root; node < subtreeEnd[root]; node++) this.#isTaken[node] = value;
    for (let node = parent[root]; node !== stop; node = parent[node]) this.#isTaken[node] = value;
  }

  /** The heuristic between a range of x and the free nodes in a range of y. */
  #estimate(xStart: number, xEnd: number, yStart: number, yEnd: number): number {
    const x = this.#x;
    const y = this.#y;
    this.#xNodes.size = this.#yNodes.size = 0;
    for (let node = xStart; node < xEnd; node++) {
      this.#xNodes.add(x.labels[node], x.children[node].length);
    }
    for (let node = yStart; node < yEnd; node++) {
      if (!this.#isTaken[node]) this.#yNodes.add(y.labels[node], y.children[node].length);
    }
    this.#heuristics.steps += xEnd - xStart + yEnd - yStart;
    const isHasty = this.#heuristics.steps > this.#carefulWork && this.#y.size > LARGE_TREE;
    return this.#heuristics[isHasty ? 'h1' : this.heuristic](this.#xNodes, this.#yNodes);
  }
}
