import { InputError, quote } from '../errors.js';

/**
 * The cost of exchanging two labels; `null` stands for the gap, so `(a, null)` deletes a node.
 * It must be a metric, though two labels may be 0 apart.
 *
 * @example
 * const cost: CostFunction = (a, b) => (a === b ? 0 : a === null || b === null ? 2 : 1);
 */
export type CostFunction = (a: string | null, b: string | null) => number;

/**
 * Costs as data, which is also the format of a cost file.
 *
 * @example
 * const cost: CostSheet = { gaps: { F: 0.8 }, pairs: { F: { Cl: 0.3 } } };
 */
export interface CostSheet {
  /** Deleting or inserting a label that `gaps` does not list. Default 1. */
  readonly gap?: number;
  /** Exchanging two labels that `pairs` does not list. Default 1. */
  readonly replace?: number;
  readonly gaps?: Readonly<Record<string, number>>;
  /** One direction is enough. */
  readonly pairs?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export interface CostModel {
  readonly cost: CostFunction;
  /** Equal for equal costs in any process; absent for a function, which has no such name. */
  readonly key?: string;
  /** Throws unless the costs are a metric on these labels. */
  check(labels: readonly string[]): void;
}

/** A model that is a metric by construction. */
export function presetModel(key: string, cost: CostFunction): CostModel {
  return { key, cost, check: () => {} };
}

export const unitCosts = presetModel('unit', (a, b) => (a === b ? 0 : 1));

export function functionModel(cost: CostFunction): CostModel {
  return { cost, check: (labels) => checkMetric(cost, labels) };
}

export function sheetModel(sheet: CostSheet): CostModel {
  const fields = entriesOf(sheet, 'the costs');
  for (const [field] of fields) {
    if (!['gap', 'replace', 'gaps', 'pairs'].includes(field)) {
      throw new InputError(`costs: unknown key ${quote(field)}; use gap, replace, gaps and pairs`);
    }
  }
  const gap = costValue(sheet.gap ?? 1, '"gap"');
  const replace = costValue(sheet.replace ?? 1, '"replace"');
  const listed = new Map<string, Map<string | null, number>>();
  const rowOf = (label: string): Map<string | null, number> =>
    listed.get(label) ?? listed.set(label, new Map()).get(label)!;
  for (const [label, value] of entriesOf(sheet.gaps ?? {}, '"gaps"')) {
    rowOf(label).set(null, costValue(value, `the gap of ${quote(label)}`));
  }
  for (const [a, row] of entriesOf(sheet.pairs ?? {}, '"pairs"')) {
    for (const [b, value] of entriesOf(row, `the pairs of ${quote(a)}`)) {
      rowOf(a).set(b, costValue(value, `${quote(a)} to ${quote(b)}`));
      rowOf(b);
    }
  }

  const lookUp = (a: string | null, b: string | null): number | undefined =>
    a === null ? undefined : listed.get(a)?.get(b);
  const cost: CostFunction = (a, b) =>
    lookUp(a, b) ?? lookUp(b, a) ?? (a === b ? 0 : a === null || b === null ? gap : replace);
  checkMetric(cost, [...listed.keys()]);
  return {
    cost,
    key: JSON.stringify(sheet),
    check(labels) {
      // Unlisted labels are all alike, so two of them stand for the rest.
      const unlisted = labels.filter((label) => !listed.has(label)).slice(0, 2);
      if (unlisted.length > 0) checkMetric(cost, [...listed.keys(), ...unlisted]);
    },
  };
}

function entriesOf(value: unknown, place: string): [string, unknown][] {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    return Object.entries(value);
  }
  throw new InputError(`costs: ${place} must be a JSON object`);
}

function costValue(value: unknown, place: string): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  const shown = typeof value === 'number' ? value : JSON.stringify(value);
  throw new InputError(`costs: ${place} must be a finite number of at least 0, not ${shown}`);
}

function checkMetric(cost: CostFunction, labels: readonly string[]): void {
  const points = [...labels, null];
  const names = points.map((point) => (point === null ? 'the gap' : quote(point)));
  const between = (a: number, b: number): string => `${names[a]} to ${names[b]}`;
  const matrix = points.map((from, a) =>
    points.map((to, b) =>
      from === null && to === null ? 0 : costValue(cost(from, to), between(a, b)),
    ),
  );
  const stated = (a: number, b: number): string => `${between(a, b)} costs ${matrix[a][b]}`;
  const exceeds = (a: number, b: number): boolean => a > b * (1 + 1e-12);
  for (const [a, row] of matrix.entries()) {
    if (row[a] !== 0) throw new InputError(`costs: ${stated(a, a)}, but must cost 0`);
    for (let b = 0; b < row.length; b++) {
      if (exceeds(row[b], matrix[b][a])) {
        throw new InputError(`costs are not symmetric: ${stated(a, b)}, but ${stated(b, a)}`);
      }
    }
  }
  for (const [a, row] of matrix.entries()) {
    for (let b = 0; b < a; b++) {
      const via = row.findIndex((first, c) => exceeds(row[b], first + matrix[b][c]));
      if (via < 0) continue;
      throw new InputError(
        `costs break the triangle inequality: ${stated(a, b)}, ` +
          `but ${stated(a, via)} and ${stated(via, b)}`,
      );
    }
  }
}
