// Ridge regression on sparse counts, by conjugate gradients on the normal equations. The
// intercept is free, and is not kept: only differences between molecules are ever used.

import { deviation } from './statistics.js';

const PENALTY = 6;
const TOLERANCE = 0.01;
const MOST_ITERATIONS = 1000;

/** Feature names with their weights. */
export type Weights = readonly (readonly [string, number])[];

export function applyWeights(
  weights: ReadonlyMap<string, number>,
  counts: ReadonlyMap<string, number>,
): number {
  let total = 0;
  for (const [name, count] of counts) total += count * (weights.get(name) ?? 0);
  return total;
}

/** The counts of many molecules, one sparse row each. */
export class CountMatrix {
  readonly #columnOf = new Map<string, number>();
  readonly #starts = [0];
  readonly #columns: number[] = [];
  readonly #values: number[] = [];

  addRow(counts: ReadonlyMap<string, number>): void {
    for (const [name, count] of counts) {
      if (!this.#columnOf.has(name)) this.#columnOf.set(name, this.#columnOf.size);
      this.#columns.push(this.#columnOf.get(name)!);
      this.#values.push(count);
    }
    this.#starts.push(this.#columns.length);
  }

  /** A row added after the fit may bring new features, which count for nothing. */
  dot(row: number, weights: Float64Array): number {
    const columns = this.#columns;
    const values = this.#values;
    let total = 0;
    for (let at = this.#starts[row], end = this.#starts[row + 1]; at < end; at++) {
      if (columns[at] < weights.length) total += values[at] * weights[columns[at]];
    }
    return total;
  }

  named(weights: Float64Array): Weights {
    return [...this.#columnOf].map(([name, column]) => [name, weights[column]]);
  }

  /** Sees only these rows, with `targets` by row. A feature that they lack gets weight 0. */
  fit(rows: readonly number[], targets: readonly number[]): Float64Array {
    const starts = new Int32Array(rows.length + 1);
    rows.forEach(
      (row, at) => (starts[at + 1] = starts[at] + this.#starts[row + 1] - this.#starts[row]),
    );
    const columns = new Int32Array(starts[rows.length]);
    const values = new Float64Array(columns.length);
    rows.forEach((row, position) => {
      for (
        let at = starts[position], from = this.#starts[row];
        at < starts[position + 1];
        at++, from++
      ) {
        columns[at] = this.#columns[from];
        values[at] = this.#values[from];
      }
    });
    return solve(
      { starts, columns, values, width: this.#columnOf.size },
      Float64Array.from(rows, (row) => targets[row]),
    );
  }
}

interface SparseRows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly width: number;
}

function solve(matrix: SparseRows, targets: Float64Array): Float64Array {
  const weights = new Float64Array(matrix.width);
  const residual = multiplyTransposed(matrix, targets);
  const direction = residual.slice();
  let left = innerProduct(residual, residual);
  // The penalty bounds the curvature from below, so the fitted values are then right to
  // within TOLERANCE of the targets' deviation.
  const enough = PENALTY * targets.length * (TOLERANCE * deviation([...targets])) ** 2;
  for (let iteration = 0; iteration < MOST_ITERATIONS && left > enough; iteration++) {
    const image = multiplyTransposed(matrix, multiply(matrix, direction));
    for (let at = 0; at < image.length; at++) image[at] += PENALTY * direction[at];
    const step = left / innerProduct(direction, image);
    for (let at = 0; at < image.length; at++) {
      weights[at] += step * direction[at];
      residual[at] -= step * image[at];
    }
    const next = innerProduct(residual, residual);
    for (let at = 0; at < image.length; at++)
      direction[at] = residual[at] + (next / left) * direction[at];
    left = next;
  }
  return weights;
}

function innerProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

function multiply({ starts, columns, values }: SparseRows, vector: Float64Array): Float64Array {
  const result = new Float64Array(starts.length - 1);
  for (let row = 0; row < result.length; row++) {
    let total = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++)
      total += values[at] * vector[columns[at]];
    result[row] = total;
  }
  return result;
}

/** Takes the mean off `byRow` first, which is what frees the intercept. */
function multiplyTransposed(
  { starts, columns, values, width }: SparseRows,
  byRow: Float64Array,
): Float64Array {
  const result = new Float64Array(width);
  const centre = byRow.reduce((total, amount) => total + amount, 0) / byRow.length;
  for (let row = 0; row < byRow.length; row++) {
    const amount = byRow[row] - centre;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++)
      result[columns[at]] += values[at] * amount;
  }
  return result;
}
