// Split-conformal intervals: the width is a quantile of errors made on held-out molecules, each
// divided by a scale that grows with the distance to its neighbours.

import { quantile } from './statistics.js';

const INTERVAL_LEVEL = 0.9;
/** With fewer errors than this, their 90% quantile says little. */
export const LEAST_TO_CALIBRATE = 20;
const USUAL_SHARE = 0.95;

export interface HeldOutError {
  readonly error: number;
  readonly meanDistance: number;
}

export interface Calibration {
  readonly typicalDistance: number;
  /** 95% of held-out molecules had their neighbours this near, on average. */
  readonly usualDistance: number;
  readonly scaledError: number;
}

export function calibrate(errors: readonly HeldOutError[]): Calibration | undefined {
  if (errors.length < LEAST_TO_CALIBRATE) return undefined;
  const distances = errors.map(({ meanDistance }) => meanDistance);
  const typicalDistance = quantile(distances, 0.5);
  const scaled = errors.map(
    ({ error, meanDistance }) => Math.abs(error) / scaleOf(meanDistance, typicalDistance),
  );
  return {
    typicalDistance,
    usualDistance: quantile(distances, USUAL_SHARE),
    scaledError: quantile(scaled, INTERVAL_LEVEL * (1 + 1 / errors.length)),
  };
}

export function intervalAround(
  value: number,
  meanDistance: number,
  calibration: Calibration,
): [number, number] {
  const half = calibration.scaledError * scaleOf(meanDistance, calibration.typicalDistance);
  return [value - half, value + half];
}

function scaleOf(meanDistance: number, typicalDistance: number): number {
  return typicalDistance > 0 ? Math.sqrt(1 + (3 * meanDistance) / typicalDistance) : 1;
}
