// The lower bounds of Paassen (2021) and of Yoshino et al. (2013) on the distance between two
// forests. They look at labels and degrees, never at ancestry.

import { LABEL_MASK, type PackedTree } from '../tree/packed.js';
import { MAX_NODES } from '../tree/tree.js';
import { AssignmentSolver } from './assignment.js';
import type { CostTable } from './cost-table.js';

export const HEURISTICS = ['h1', 'h2', 'h3', 'yoshino'] as const;

/** The lower bound that guides the A* solver. */
export type Heuristic = (typeof HEURISTICS)[number];

/** The nodes of a forest, in any order. */
export class NodeBag {
  readonly labels = new Int32Array(MAX_NODES);
  readonly degrees = new Int32Array(MAX_NODES);
  size = 0;

  add(label: number, degree: number): void {
    this.labels[this.size] = label;
    this.degrees[this.size++] = degree;
  }

  /** The labels of a whole tree, for the bounds that ignore degrees. */
  fillFrom(tree: PackedTree): this {
    this.size = 0;
    for (const code of tree) this.add(code & LABEL_MASK, 0);
    return this;
  }
}

export class Heuristics {
  /** Rises with the work done. */
  steps = 0;
  readonly #table: CostTable;
  readonly #values = new Float64Array(MAX_NODES);
  readonly #surplus: Int32Array;
  readonly #onlyX = new NodeBag();
  readonly #onlyY = new NodeBag();
  readonly #assignment = new AssignmentSolver();

  constructor(table: CostTable) {
    this.#table = table;
    this.#surplus = new Int32Array(Math.max(table.labels.length, MAX_NODES));
  }

  /** The surplus nodes of the larger forest must be deleted; take the cheapest. */
  h1(x: NodeBag, y: NodeBag): number {
    if (x.size < y.size) return this.h1(y, x);
    const { gap } = this.#table;
    for (let at = 0; at < x.size; at++) this.#values[at] = gap[x.labels[at]];
    this.steps += x.size;
    return sumOfLeast(this.#values, x.size, x.size - y.size);
  }

  /** As h1, and every other node of the larger forest takes its nearest label, shared or not. */
  h2(x: NodeBag, y: NodeBag): number {
    if (x.size < y.size) return this.h2(y, x);
    if (y.size === 0) return this.h1(x, y);
    const table = this.#table;
    let total = 0;
    for (let at = 0; at < x.size; at++) {
      const label = x.labels[at];
      let nearest = Infinity;
      let tried = 0;
      for (; tried < y.size && nearest > 0; tried++) {
        nearest = Math.min(nearest, table.replace(label, y.labels[tried]));
      }
      total += nearest;
      this.#values[at] = table.gap[label] - nearest;
      this.steps += tried;
    }
    return total + sumOfLeast(this.#values, x.size, x.size - y.size);
  }

  /** The cheapest one-to-one assignment. In a metric, equal labels may be paired first. */
  h3(x: NodeBag, y: NodeBag): number {
    if (x.size < y.size) return this.h3(y, x);
    const table = this.#table;
    const surplus = this.#surplus;
    const onlyX = this.#onlyX;
    const onlyY = this.#onlyY;
    onlyX.size = onlyY.size = 0;
    for (let at = 0; at < x.size; at++) surplus[x.labels[at]]++;
    for (let at = 0; at < y.size; at++) {
      if (surplus[y.labels[at]] > 0) surplus[y.labels[at]]--;
      else onlyY.add(y.labels[at], 0);
    }
    let deleteAll = 0;
    for (let at = 0; at < x.size; at++) {
      const label = x.labels[at];
      if (surplus[label] === 0) continue;
      surplus[label]--;
      onlyX.add(label, 0);
      deleteAll += table.gap[label];
    }
    this.steps += 2 * x.size + onlyY.size * onlyY.size * onlyX.size;
    const extraCost = (row: number, column: number): number =>
      table.replace(onlyY.labels[row], onlyX.labels[column]) - table.gap[onlyX.labels[column]];
    return deleteAll + this.#assignment.solve(onlyY.size, onlyX.size, extraCost);
  }

  /**
   * Unit costs only. One edit changes the size by at most 1, the label histogram by at most 2,
   * and the degree histogram by at most 3. That needs degrees counted within the forests, which
   * holds in A* because what remains is always a set of whole subtrees.
   */
  yoshino(x: NodeBag, y: NodeBag): number {
    this.steps += 2 * (x.size + y.size);
    return Math.max(
      Math.abs(x.size - y.size),
      Math.ceil(this.#histogramDistance(x.labels, x.size, y.labels, y.size) / 2),
      Math.ceil(this.#histogramDistance(x.degrees, x.size, y.degrees, y.size) / 3),
    );
  }

  #histogramDistance(x: Int32Array, xSize: number, y: Int32Array, ySize: number): number {
    const surplus = this.#surplus;
    let shared = 0;
    for (let at = 0; at < xSize; at++) surplus[x[at]]++;
    for (let at = 0; at < ySize; at++) {
      if (surplus[y[at]] === 0) continue;
      surplus[y[at]]--;
      shared++;
    }
    for (let at = 0; at < xSize; at++) surplus[x[at]] = 0;
    return xSize + ySize - 2 * shared;
  }
}

/** The sum of the `count` least of the first `size` values, which it reorders (quickselect). */
function sumOfLeast(values: Float64Array, size: number, count: number): number {
  for (let low = 0, high = size - 1; count > 0 && count < size && low < high;) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (count <= right) high = right;
    else if (count >= left) low = left;
    else break;
  }
  let sum = 0;
  for (let at = 0; at < count; at++) sum += values[at];
  return sum;
}
