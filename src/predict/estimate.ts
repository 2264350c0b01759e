import { OptionError, quote, requireChoice } from '../errors.js';
import type { Dataset } from './dataset.js';
import { mean, sum } from './statistics.js';

export const METHODS = ['mean', 'weighted', 'adjusted'] as const;

/**
 * `mean` counts all neighbours alike, `weighted` favours the near ones, and `adjusted` also
 * corrects each neighbour's value for how it differs from the query.
 */
export type Method = (typeof METHODS)[number];

export interface NearRow {
  readonly row: number;
  readonly distance: number;
}

export interface Estimate {
  /** The value, or the number of the class. */
  readonly target: number;
  /** By class; empty for regression. */
  readonly probabilities: readonly number[];
  /** By neighbour. They add up to 1. */
  readonly weights: readonly number[];
  readonly meanDistance: number;
}

/** A correction is one number, which can move a vote only between two classes. */
export function methodsFor({ classes }: Dataset): Method[] {
  return METHODS.filter((method) => method !== 'adjusted' || classes.length <= 2);
}

export function requireMethod(dataset: Dataset, method: string): Method {
  const known = requireChoice('method', method, METHODS);
  if (methodsFor(dataset).includes(known)) return known;
  throw new OptionError(
    `adjusted needs numbers or two classes, and ${quote(dataset.property)} has ${dataset.classes.length}; use mean or weighted`,
  );
}

/** `corrections` are by neighbour, and only `adjusted` has them. */
export function estimate(
  { task, targets, classes }: Dataset,
  method: Method,
  neighbours: readonly NearRow[],
  corrections: readonly number[] = [],
): Estimate {
  const raw = neighbours.map(({ distance }) => (method === 'mean' ? 1 : 1 / (1 + distance) ** 2));
  const total = sum(raw);
  const average = (valueOf: (target: number, at: number) => number): number =>
    sum(neighbours.map(({ row }, at) => raw[at] * valueOf(targets[row], at))) / total;
  const common = {
    weights: raw.map((weight) => weight / total),
    meanDistance: mean(neighbours.map(({ distance }) => distance)),
  };
  const corrected = average((target, at) => target + (corrections[at] ?? 0));
  if (task === 'regression') return { ...common, target: corrected, probabilities: [] };

  const second = Math.min(1, Math.max(0, corrected));
  const probabilities =
    method === 'adjusted' && classes.length === 2
      ? [1 - second, second]
      : classes.map((_, number) => average((target) => Number(target === number)));
  // A tie goes to the class of the nearest neighbour.
  const highest = Math.max(...probabilities);
  const order = [...neighbours.map(({ row }) => targets[row]), ...classes.keys()];
  return {
    ...common,
    target: order.find((number) => probabilities[number] > highest - 1e-12)!,
    probabilities,
  };
}
