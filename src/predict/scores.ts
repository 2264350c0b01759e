import type { Dataset } from './dataset.js';
import type { Estimate } from './estimate.js';
import { areaUnderRoc, deviation, mean, rootMeanSquare } from './statistics.js';

/** How well held-out molecules were predicted, pooled over the folds unless stated. */
export interface Scores {
  /** These five are for regression. */
  readonly rmse?: number;
  readonly mae?: number;
  /** Absent when all values are equal. */
  readonly r2?: number;
  /** The mean and the deviation of the folds' own RMSEs. */
  readonly foldRmseMean?: number;
  readonly foldRmseDeviation?: number;
  /** These two are for classification. */
  readonly accuracy?: number;
  /** ROC AUC; with more than two classes, the mean of each against the rest. */
  readonly auc?: number;
}

export function score(
  { task, targets, classes }: Dataset,
  foldOf: readonly number[],
  estimates: readonly Estimate[],
): Scores {
  if (task === 'classification') {
    const areas = classes.map((_, number) =>
      areaUnderRoc(
        estimates.map(({ probabilities }) => probabilities[number]),
        targets.map((target) => target === number),
      ),
    );
    const accuracy = mean(estimates.map(({ target }, row) => Number(target === targets[row])));
    return { accuracy, auc: classes.length > 1 ? mean(areas) : undefined };
  }
  const errors = estimates.map(({ target }, row) => target - targets[row]);
  const byFold: number[][] = [];
  errors.forEach((error, row) => (byFold[foldOf[row]] ??= []).push(error));
  const foldErrors = byFold.map(rootMeanSquare);
  const rmse = rootMeanSquare(errors);
  const spread = deviation(targets);
  return {
    rmse,
    mae: mean(errors.map(Math.abs)),
    r2: spread > 0 ? 1 - (rmse / spread) ** 2 : undefined,
    foldRmseMean: mean(foldErrors),
    foldRmseDeviation: deviation(foldErrors),
  };
}

/** Lower is better. */
export function loss({ rmse, auc, accuracy }: Scores): number {
  return rmse ?? -(auc ?? accuracy!);
}
