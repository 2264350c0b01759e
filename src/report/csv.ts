// Results as CSV: a header that is known before the first result, then any number of rows.

import type { DistanceResult } from '../api/compare.js';
import type { Failure } from '../api/queries.js';
import type { Prediction } from '../api/predict.js';
import type { SearchResult } from '../api/search.js';
import { takeName } from '../formats/names.js';
import { csvRow, type Cell } from '../formats/write.js';
import type { Evaluation } from '../predict/evaluate.js';
import { predictionWarnings } from './phrases.js';

export interface CsvLayout<Result> {
  readonly header: string;
  rows(result: Result): string;
}

/** Rows name their cells; `extra` cells follow under names that cannot clash with the others. */
export function csvLayout<Result>(
  columns: readonly string[],
  rowsOf: (result: Result) => (Record<string, unknown> & { extra?: Cell[] })[],
  extraColumns: readonly string[] = [],
): CsvLayout<Result> {
  const taken = new Set(columns);
  const blank = extraColumns.map(() => '');
  return {
    header: csvRow([...columns, ...extraColumns.map((name) => takeName(name, taken))]),
    rows: (result) =>
      rowsOf(result)
        .map((row) =>
          csvRow([...columns.map((column) => row[column] as Cell), ...(row.extra ?? blank)]),
        )
        .join(''),
  };
}

/** A property that a molecule lacks is empty, even one called `constructor`. */
export function propertyCells<T>(
  properties: Readonly<Record<string, T>>,
  names: readonly string[],
): (T | undefined)[] {
  return names.map((name) => (Object.hasOwn(properties, name) ? properties[name] : undefined));
}

const explained = (explain: boolean | undefined): string[] => (explain ? ['explanation'] : []);

/** A row for each neighbour; one row for a query that has none, or that failed. */
export function searchCsv(
  properties: readonly string[],
  explain?: boolean,
): CsvLayout<SearchResult | Failure> {
  const columns = [
    'query',
    'query_id',
    'rank',
    'id',
    'smiles',
    'distance',
    'exact',
    'lower_bound',
    'identical',
  ];
  return csvLayout(
    [...columns, 'list_exact', 'approximate', ...explained(explain), 'error'],
    (result) => {
      const asked = { query: result.query, query_id: result.id };
      if ('error' in result) return [{ ...asked, error: result.error }];
      const list = { ...asked, list_exact: result.exact, approximate: result.approximate ?? false };
      if (result.neighbours.length === 0) return [list];
      return result.neighbours.map((neighbour, at) => ({
        ...list,
        ...neighbour,
        rank: at + 1,
        lower_bound: neighbour.lowerBound,
        extra: propertyCells(neighbour.properties, properties),
      }));
    },
    properties,
  );
}

/** A row for each query. Cells about neighbours list them in order, separated by ` | `. */
export function predictionCsv(explain?: boolean): CsvLayout<Prediction | Failure> {
  const columns = [
    'id',
    'query',
    'property',
    'prediction',
    'lower',
    'upper',
    'probability',
    'given',
    'method',
    'exact',
  ];
  const lists = [
    'neighbours',
    'distances',
    'values',
    'corrections',
    'weights',
    ...explained(explain),
  ];
  return csvLayout([...columns, ...lists, 'warning', 'error'], (result) => {
    if ('error' in result) return [{ ...result }];
    const list = (key: keyof Prediction['neighbours'][number]): string =>
      result.neighbours.map((neighbour) => neighbour[key]).join(' | ');
    return [
      {
        ...result,
        lower: result.interval?.[0],
        upper: result.interval?.[1],
        probability: result.probabilities?.[result.prediction],
        neighbours: list('id'),
        distances: list('distance'),
        values: list('value'),
        corrections: list('correction'),
        weights: list('weight'),
        explanation: list('explanation'),
        warning: predictionWarnings(result).join('; '),
      },
    ];
  });
}

/** The two inputs of a comparison, with its result or why there is none. */
export type Comparison = { readonly a: string; readonly b: string } & (
  DistanceResult | { readonly error: string }
);

export function comparisonCsv(explain?: boolean): CsvLayout<Comparison> {
  return csvLayout(
    ['a', 'b', 'distance', 'exact', 'lower_bound', ...explained(explain), 'error'],
    (result) => [{ ...result, lower_bound: 'error' in result ? undefined : result.lowerBound }],
  );
}

export function evaluationCsv({ task, results }: Evaluation): string {
  const scores =
    task === 'regression' ? (['rmse', 'mae', 'r2'] as const) : (['accuracy', 'auc'] as const);
  const spread = task === 'regression' ? ['fold_rmse_mean', 'fold_rmse_deviation', 'coverage'] : [];
  const layout = csvLayout<(typeof results)[number]>(
    ['method', 'k', 'cost', ...scores, ...spread, 'exact'],
    (result) => [
      {
        ...result,
        fold_rmse_mean: result.foldRmseMean,
        fold_rmse_deviation: result.foldRmseDeviation,
        extra: scores.map((score) => result.baseline[score]),
      },
    ],
    scores.map((score) => `baseline_${score}`),
  );
  return layout.header + results.map(layout.rows).join('');
}

/** A row for each molecule under each method. */
export function heldOutCsv({ results }: Evaluation): string {
  const layout = csvLayout<(typeof results)[number]>(
    [
      'id',
      'smiles',
      'fold',
      'method',
      'k',
      'cost',
      'measured',
      'prediction',
      'lower',
      'upper',
      'probability',
      'exact',
    ],
    ({ method, k, cost, predictions }) =>
      predictions.map((held) => ({
        ...{ method, k, cost, ...held },
        lower: held.interval?.[0],
        upper: held.interval?.[1],
        probability: held.probabilities?.[held.prediction],
      })),
  );
  return layout.header + results.map(layout.rows).join('');
}
