import { structureCounts } from '../chem/descriptors.js';
import type { Toolkit } from '../chem/toolkit.js';
import type { Store } from '../store/store.js';
import type { Dataset } from './dataset.js';
import { CountMatrix, type Weights } from './ridge.js';

/** A linear model's value for a row of the dataset. */
export type Fitted = (row: number) => number;

/** Fits corrections to parts of a dataset, reading each molecule at most once. */
export class Corrector {
  readonly #matrix = new CountMatrix();
  /** By row of the dataset, its row in the matrix. */
  readonly #places = new Map<number, number>();
  readonly #targets: number[] = [];
  readonly #fits = new Map<string, Fitted>();

  /** No fit sees a row outside `rows`. */
  constructor(
    readonly store: Store,
    readonly toolkit: Toolkit,
    readonly dataset: Dataset,
    readonly rows: readonly number[],
  ) {}

  /** Fits to the rows that pass the test, once for each `name`. */
  fit(name: string, isTraining: (row: number) => boolean): Fitted {
    if (!this.#fits.has(name)) {
      const weights = this.#weights(this.rows.filter(isTraining));
      this.#fits.set(name, (row) => this.#matrix.dot(this.#place(row), weights));
    }
    return this.#fits.get(name)!;
  }

  fitAll(): Weights {
    return this.#matrix.named(this.#weights(this.rows));
  }

  #weights(training: readonly number[]): Float64Array {
    return this.#matrix.fit(
      training.map((row) => this.#place(row)),
      this.#targets,
    );
  }

  #place(row: number): number {
    if (!this.#places.has(row)) {
      const { smiles } = this.store.molecule(this.dataset.keys[row]);
      this.#matrix.addRow(structureCounts(this.toolkit.parse(smiles).graph));
      this.#places.set(row, this.#targets.push(this.dataset.targets[row]) - 1);
    }
    return this.#places.get(row)!;
  }
}
