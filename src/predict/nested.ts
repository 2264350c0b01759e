// Cross-validation in which the intervals, too, are made without the held-out fold: for each
// outer fold, the training rows are cross-validated among themselves.

import type { Plan, SearchEngine } from '../search/engine.js';
import { calibrate, intervalAround, type HeldOutError } from './calibration.js';
import type { Corrector } from './corrector.js';
import { estimateRow, findNeighbours, type Trial } from './cross-validation.js';
import type { Dataset } from './dataset.js';
import type { Estimate, Method, NearRow } from './estimate.js';

/** Inner fits hold out one of this many groups of folds, not each fold, to save time. */
const INNER_GROUPS = 5;

export interface HeldOutEstimate extends Estimate {
  readonly interval?: [number, number];
  readonly exact: boolean;
}

export class NestedValidation {
  /** By row, more than k neighbours outside its fold, so that another fold can be struck out. */
  #lists: readonly { neighbours: readonly NearRow[]; exact: boolean }[] = [];
  /** By row and struck-out fold, where the list was too short for that. */
  readonly #refills = new Map<string, readonly NearRow[]>();

  private constructor(
    readonly dataset: Dataset,
    readonly foldOf: readonly number[],
    readonly corrector: Corrector,
  ) {}

  /** Searches once for every k up to `mostK`. */
  static async prepare(
    engine: SearchEngine,
    plan: Plan,
    corrector: Corrector,
    foldOf: readonly number[],
    mostK: number,
    onProgress?: (done: number, total: number) => void,
  ): Promise<NestedValidation> {
    const { dataset } = corrector;
    const validation = new NestedValidation(dataset, foldOf, corrector);
    const length = dataset.task === 'regression' ? Math.ceil(1.5 * mostK) + 1 : mostK;
    const trials = foldOf.map((fold, row) => ({ row, without: [fold] }));
    validation.#lists = await findNeighbours(
      engine,
      plan,
      dataset,
      foldOf,
      trials,
      length,
      onProgress,
    );
    if (dataset.task !== 'regression') return validation;

    const short = validation.#lists.flatMap(({ neighbours }, row): Trial[] => {
      const folds = neighbours.map((near) => foldOf[near.row]);
      const isShort = (fold: number): boolean =>
        folds.filter((other) => other !== fold).length < mostK;
      return neighbours.length < length
        ? []
        : [...new Set(folds)]
            .filter(isShort)
            .map((fold) => ({ row, without: [foldOf[row], fold] }));
    });
    const refills = await findNeighbours(engine, plan, dataset, foldOf, short, mostK);
    short.forEach(({ row, without }, at) =>
      validation.#refills.set(`${row} ${without[1]}`, refills[at].neighbours),
    );
    return validation;
  }

  /** By row. */
  estimates(method: Method, k: number): HeldOutEstimate[] {
    const { dataset, foldOf, corrector } = this;
    const calibrations = new Map(
      [...new Set(foldOf)].map((fold) => [
        fold,
        dataset.task === 'regression' ? calibrate(this.#innerErrors(method, k, fold)) : undefined,
      ]),
    );
    return this.#lists.map(({ neighbours, exact }, row) => {
      const fold = foldOf[row];
      const result = estimateRow(dataset, method, row, neighbours.slice(0, k), () =>
        corrector.fit(`${fold}`, (other) => foldOf[other] !== fold),
      );
      const calibration = calibrations.get(fold);
      return {
        ...result,
        exact,
        interval: calibration && intervalAround(result.target, result.meanDistance, calibration),
      };
    });
  }

  #innerErrors(method: Method, k: number, outer: number): HeldOutError[] {
    const { dataset, foldOf, corrector } = this;
    return this.#lists.flatMap(({ neighbours: all }, row) => {
      if (foldOf[row] === outer) return [];
      const neighbours =
        this.#refills.get(`${row} ${outer}`) ?? all.filter((near) => foldOf[near.row] !== outer);
      if (neighbours.length === 0) return [];
      const group = foldOf[row] % INNER_GROUPS;
      const { target, meanDistance } = estimateRow(
        dataset,
        method,
        row,
        neighbours.slice(0, k),
        () =>
          corrector.fit(
            `${outer} ${group}`,
            (other) => foldOf[other] !== outer && foldOf[other] % INNER_GROUPS !== group,
          ),
      );
      return { error: target - dataset.targets[row], meanDistance };
    });
  }
}
