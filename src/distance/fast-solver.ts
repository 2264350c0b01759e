import { instantiateKernel } from '../package-files.js';
import { distinctLabels, type PackedTree } from '../tree/packed.js';
import { MAX_NODES } from '../tree/tree.js';
import type { CostTable } from './cost-table.js';
import { FeatureCounter } from './features.js';
import { groupsOf, weighGroups } from './label-groups.js';
import type { PairSolver, Verdict } from './pair-solver.js';

/** The exports of kernel/solver.ts. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  mark(): number;
  release(address: number): void;
  inputAddress(): number;
  resultAddress(): number;
  mappingAddress(): number;
  setTables(...tables: number[]): void;
  loadX(size: number): void;
  solve(
    size: number,
    need: number,
    freeRoots: number,
    budget: number,
    stride: number,
    patience: number,
  ): void;
}

/** Weights are 16-bit lanes whose products with node counts add up in 32 bits. */
const LARGEST_WEIGHT = 16384;
const LANES = 8;
/** Steps of top-down search per pair of nodes before the tables take over. */
const DEFAULT_PATIENCE = 16;

/** The default UTED solver. The algorithm is in the kernel folder; this prepares its input. */
export class FastSolver implements PairSolver {
  readonly #kernel = instantiateKernel<Kernel>('solver');
  readonly #heapStart = this.#kernel.mark();
  readonly #freeRoots: number;
  readonly #patience: number;
  #input = new Uint16Array();
  #result = new Float64Array();
  #table!: CostTable;
  #trees: readonly PackedTree[] = [];
  #loaded = -1;
  #loadedGapSum = 0;

  /** `patience` 0 leaves every pair to the tables, Infinity to the top-down search. */
  constructor(freeRoots: boolean, patience: number = DEFAULT_PATIENCE) {
    this.#freeRoots = Number(freeRoots);
    this.#patience = patience;
  }

  setQuery(table: CostTable, trees: readonly PackedTree[]): void {
    this.#table = table;
    this.#trees = trees;
    this.#loaded = -1;
    this.#kernel.release(this.#heapStart);
    writeTables(this.#kernel, table, trees);
  }

  solve(tree: number, y: PackedTree, limit: number, budget: number): Verdict {
    const kernel = this.#kernel;
    if (tree !== this.#loaded) {
      const x = this.#trees[tree];
      this.#writeInput(x);
      kernel.loadX(x.length);
      this.#loaded = tree;
      this.#loadedGapSum = this.#table.gapSum(x);
    }
    const gapSum = this.#loadedGapSum + this.#table.gapSum(y);
    const need = Math.max(0, gapSum - limit);
    this.#writeInput(y);
    kernel.solve(y.length, need, this.#freeRoots, budget, this.#table.largestGain, this.#patience);
    this.#renewViews();
    const result = this.#result;
    return {
      distance: result[0] < 0 ? Infinity : gapSum - result[0],
      lowerBound: Math.max(0, gapSum - result[1]),
      steps: result[2],
    };
  }

  mapping(): number[] {
    const size = this.#trees[this.#loaded].length;
    return [...new Int32Array(this.#kernel.memory.buffer, this.#kernel.mappingAddress(), size)];
  }

  #writeInput(tree: PackedTree): void {
    this.#renewViews();
    const input = this.#input;
    for (let node = 0; node < tree.length; node++) input[node] = tree[node];
  }

  /** Growing the kernel's memory empties every view of it. */
  #renewViews(): void {
    if (this.#input.length > 0) return;
    const { buffer } = this.#kernel.memory;
    this.#input = new Uint16Array(buffer, this.#kernel.inputAddress(), MAX_NODES);
    this.#result = new Float64Array(buffer, this.#kernel.resultAddress(), 3);
  }
}

/**
 * Gives the kernel what depends on the query alone:
 *
 * - gains: a row of doubles for each label of the query, a column for each label of the table;
 * - gain rows: by label of the query, where its row starts;
 * - memberships: by label, a histogram with 1 in the lanes of the groups that hold the label;
 * - by lane, its height and its group's weight. A group has a lane for each height that it
 *   reaches in the query; a greater height could overlap nothing.
 */
function writeTables(kernel: Kernel, table: CostTable, trees: readonly PackedTree[]): void {
  const count = table.labels.length;
  const queryLabels = distinctLabels(trees);
  const unit = Math.ceil(table.largestGain / LARGEST_WEIGHT);
  const { weights } = weighGroups(
    table.groups,
    count,
    (a, b) => table.gain(a, b),
    queryLabels,
    unit,
  );
  const tallest = new Map<number, number>();
  const counter = new FeatureCounter((label) => groupsOf(table.groups, label));
  for (const tree of trees) {
    counter.each(tree, (group, height) => {
      if (weights.has(group) && height > (tallest.get(group) ?? 0)) tallest.set(group, height);
    });
  }
  const laneCount = [...tallest.values()].reduce((sum, height) => sum + height, 0);
  const width = Math.max(1, Math.ceil(laneCount / LANES)) * LANES;
  const laneHeights = new Int16Array(width);
  const laneWeights = new Int16Array(width);
  const lanesOf = new Map<number, number[]>();
  let lane = 0;
  for (const [group, height] of tallest) {
    lanesOf.set(group, []);
    for (let level = 1; level <= height; level++, lane++) {
      laneHeights[lane] = level;
      laneWeights[lane] = weights.get(group)!;
      lanesOf.get(group)!.push(lane);
    }
  }
  const memberships = new Int16Array(width * count);
  for (let label = 0; label < count; label++) {
    for (const group of groupsOf(table.groups, label)) {
      for (const member of lanesOf.get(group) ?? []) memberships[width * label + member] = 1;
    }
  }

  const gains = new Float64Array(queryLabels.length * count);
  const gainRows = new Int32Array(count);
  queryLabels.forEach((a, row) => {
    gainRows[a] = row * count;
    for (let b = 0; b < count; b++) gains[row * count + b] = table.gain(a, b);
  });

  const upload = (array: ArrayBufferView): number => {
    const address = kernel.allocate(array.byteLength);
    new Uint8Array(kernel.memory.buffer).set(new Uint8Array(array.buffer), address);
    return address;
  };
  kernel.setTables(
    upload(gains),
    upload(gainRows),
    upload(memberships),
    upload(laneHeights),
    upload(laneWeights),
    laneWeights.byteLength,
    unit,
  );
}
