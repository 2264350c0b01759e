// Wording that the terminal and the pages share.

import type { IndexInfo } from '../api/inspect.js';
import type { Prediction } from '../api/predict.js';
import type { SearchResult } from '../api/search.js';
import type { Evaluation } from '../predict/evaluate.js';
import type { Scores } from '../predict/scores.js';
import { counted, percent, short } from './numbers.js';

/** An unproven distance is shown as the range that is known. */
export function distanceText({
  distance,
  exact,
  lowerBound,
}: {
  distance: number;
  exact: boolean;
  lowerBound?: number;
}): string {
  return exact ? String(distance) : `${lowerBound} to ${distance} (not proven)`;
}

const UNPROVEN_LIST = 'not proven: the budget ran out, so closer molecules may exist';

export function searchStatus({ exact, approximate, neighbours }: SearchResult): string {
  const status = approximate
    ? 'approximate: closer molecules may exist'
    : exact
      ? 'exact: nothing else is closer'
      : UNPROVEN_LIST;
  return `${counted(neighbours.length, 'neighbour')}, ${status}`;
}

/** What is known of a prediction's certainty; '' if nothing. */
export function certainty({ interval, probabilities = {} }: Prediction): string {
  if (interval) return `90% interval ${short(interval[0])} to ${short(interval[1])}`;
  return Object.entries(probabilities)
    .filter(([, probability]) => probability > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([name, probability]) => `${name}: ${percent(probability)}`)
    .join(', ');
}

export function predictionWarnings({ warnings, exact }: Prediction): string[] {
  return exact ? [...warnings] : [...warnings, `the neighbours are ${UNPROVEN_LIST}`];
}

export function evaluationTitle({ molecules, folds, split }: Evaluation): string {
  const how = {
    rows: 'by row number',
    blocks: 'in blocks',
    shuffle: 'shuffled',
    scaffold: 'by scaffold',
  };
  return `${counted(molecules, 'molecule')}, ${folds} folds ${how[split]}`;
}

/** A header and a row for each method, and last for the fingerprint baseline of each k. */
export function scoreTable({ task, results, best }: Evaluation): string[][] {
  const figures = (scores: Scores & { coverage?: number }): string[] =>
    task === 'classification'
      ? [percent(scores.accuracy), short(scores.auc)]
      : [
          ...[scores.rmse, scores.mae, scores.r2].map(short),
          `${short(scores.foldRmseMean)} ± ${short(scores.foldRmseDeviation)}`,
          percent(scores.coverage),
        ];
  const names =
    task === 'classification'
      ? ['accuracy', 'ROC AUC']
      : ['RMSE', 'MAE', 'R²', 'RMSE by fold', 'in 90% interval'];
  const baselines = new Map(results.map(({ k, baseline }) => [k, baseline]));
  return [
    ['method', 'k', 'costs', ...names],
    ...results.map((result) => [
      result.method + (result === best && results.length > 1 ? ' (best)' : ''),
      String(result.k),
      result.cost,
      ...figures(result),
    ]),
    ...[...baselines].map(([k, baseline]) => [
      'baseline: Morgan/Tanimoto',
      String(k),
      '',
      ...figures(baseline),
    ]),
  ];
}

export function cacheText({ queries, bytes, limitBytes }: IndexInfo['cache']): string {
  return `distances of ${counted(queries, 'molecule')}, ${short(bytes / 1e6)} of ${short(limitBytes / 1e6)} MB`;
}
