import { quote } from '../errors.js';
import type { PropertyValue } from '../formats/values.js';
import type { Hit } from '../search/ranking.js';
import { LEAST_TO_CALIBRATE, intervalAround, type Calibration } from './calibration.js';
import { valueOf, type Dataset } from './dataset.js';
import { estimate, type Estimate, type Method } from './estimate.js';

/** What one neighbour gave to a prediction. */
export interface Contribution {
  /** As measured. */
  readonly value: PropertyValue;
  /** Added to the value for how the query differs; 0 unless the method is `adjusted`. */
  readonly correction: number;
  /** The weights add up to 1. */
  readonly weight: number;
}

export interface PredictedValue {
  readonly property: string;
  readonly method: Method;
  /** A number, or a class. */
  readonly prediction: PropertyValue;
  /** Holds the measured value nine times in ten. Only for numbers, given 20 labelled molecules. */
  readonly interval?: readonly [number, number];
  /** By class. */
  readonly probabilities?: Readonly<Record<string, number>>;
  /** Whether the neighbours are farther away than is usual for this data. */
  readonly far: boolean;
  readonly warnings: readonly string[];
}

export function probabilitiesByClass(
  { task, classes }: Dataset,
  { probabilities }: Estimate,
): Record<string, number> | undefined {
  if (task === 'regression') return undefined;
  return Object.fromEntries(classes.map((value, number) => [value, probabilities[number]]));
}

/** Turns neighbours into a value, for one property and one choice of settings. */
export class Predictor {
  constructor(
    readonly dataset: Dataset,
    readonly method: Method,
    readonly k: number,
    readonly calibration: Calibration | undefined,
    /** The fitted model's value for a SMILES; only for `adjusted`. */
    readonly fitted?: (smiles: string) => number,
  ) {}

  predict(
    smiles: string,
    neighbours: readonly (Hit & { smiles: string })[],
  ): PredictedValue & { contributions: Contribution[] } {
    const { dataset, method, calibration, fitted } = this;
    const own = fitted?.(smiles) ?? 0;
    const corrections = neighbours.map((neighbour) => own - (fitted?.(neighbour.smiles) ?? 0));
    const rows = neighbours.map(({ key, distance }) => ({
      row: dataset.rowOfKey[key] - 1,
      distance,
    }));
    const result = estimate(dataset, method, rows, corrections);
    const { target, meanDistance, weights } = result;

    const far = calibration !== undefined && meanDistance > calibration.usualDistance;
    const warnings: string[] = [];
    if (far) {
      const [here, usual] = [meanDistance, calibration.usualDistance].map((distance) =>
        Number(distance.toPrecision(3)),
      );
      warnings.push(
        `the neighbours are farther than usual for this data: ${here} on average, where 95% of its molecules have ${usual} or less`,
      );
    }
    if (!calibration) {
      warnings.push(
        `too few labelled molecules to judge the error: ${dataset.keys.length} have ${quote(dataset.property)}, and that takes ${LEAST_TO_CALIBRATE}`,
      );
    }
    const hasInterval = calibration !== undefined && dataset.task === 'regression';
    return {
      property: dataset.property,
      method,
      prediction: valueOf(dataset, target),
      interval: hasInterval ? intervalAround(target, meanDistance, calibration) : undefined,
      probabilities: probabilitiesByClass(dataset, result),
      far,
      warnings,
      contributions: rows.map(({ row }, at) => ({
        value: valueOf(dataset, dataset.targets[row]),
        correction: corrections[at],
        weight: weights[at],
      })),
    };
  }
}
