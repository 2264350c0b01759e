import { InputError, quote, suggest } from '../errors.js';
import { cellText } from './formula-guard.js';
import type { Line } from './lines.js';
import { findNamedHeader } from './named-header.js';
import { bestRanked, idRank, likeness, smilesRank, takeName } from './names.js';
import type { ReadOptions } from './record.js';
import { WHITESPACE, isBlank, splitRows } from './rows.js';
import { ambiguousSmiles, kindOf, type TableShape } from './table-shape.js';
import { findShapeByContent } from './unnamed-table.js';
import { decimalStyles, isMissing, isNumberText, type DecimalStyle } from './values.js';

const DELIMITERS = ['\t', ',', ';', '|', WHITESPACE];

interface PropertyColumn {
  readonly column: number;
  readonly name: string;
  readonly style: DecimalStyle;
}

/** What each column of a table is taken for. */
export interface TableLayout extends TableShape {
  readonly width: number;
  /** -1 if there is none. */
  readonly idColumn: number;
  readonly properties: readonly PropertyColumn[];
}

export function findLayout(
  file: string,
  lines: readonly Line[],
  options: ReadOptions,
): TableLayout {
  const shape = findShape(file, lines, options.smilesColumn);
  const { header, smilesColumn, sample, delimiter } = shape;
  const isSmilesAndName = delimiter === WHITESPACE && smilesColumn === 0 && !header;
  const usualWidth =
    sample.map(({ cells }) => cells.length).sort((a, b) => a - b)[sample.length >> 1] ?? 1;
  const width = Math.max(header?.length ?? (isSmilesAndName ? 2 : usualWidth), smilesColumn + 1);
  const names = Array.from(
    { length: width },
    (_, column) => cellText(header?.[column] ?? '').replace(/\s+/g, ' ') || `column${column + 1}`,
  );
  const cellsOf = (column: number): string[] =>
    sample.map(({ cells }) => cellText(cells[column] ?? ''));

  const idColumn = findIdColumn(file, shape, names, cellsOf, options.idColumn);
  const columns = [...names.keys()].filter(
    (column) => column !== smilesColumn && column !== idColumn,
  );
  const styles = decimalStyles(columns.map(cellsOf), options.decimal, delimiter);
  const taken = new Set<string>();
  const properties = columns.map((column, at) => ({
    column,
    name: takeName(names[column], taken),
    style: styles[at],
  }));
  return { ...shape, header: header && names, width, idColumn, properties };
}

function findShape(file: string, lines: readonly Line[], wanted: string | undefined): TableShape {
  const first = lines.findIndex((line) => line.text.trim() !== '');
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(lines[first]?.text ?? '')?.[1];
  const body = declared ? lines.slice(first + 1) : lines;
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => ({
    delimiter,
    rows: splitRows(body, delimiter).filter((row) => !isBlank(row)),
  }));
  const rank = wanted === undefined ? smilesRank : (name: string) => likeness(name, wanted);
  const named = findNamedHeader(tables, rank, kindOf(file));
  if (named) {
    const { header, rivals, delimiter } = named;
    // In a SMILES file, what follows the SMILES is its name even if the header does not say so.
    if (delimiter === WHITESPACE && header.length === 1)
      return { ...named, header: [...header, 'name'] };
    // An export starts with these two, and may also have a property called "smiles".
    if (rivals.length === 1 || ['id,smiles', 'smiles,id'].includes(header.slice(0, 2).join()))
      return named;
    throw ambiguousSmiles(
      file,
      rivals.map((column) => quote(header[column])),
      'NAME',
    );
  }
  // Without a header to show it, a bar is part of a CXSMILES and not a delimiter.
  const others = tables.filter(({ delimiter }) => declared || delimiter !== '|');
  if (wanted === undefined) return findShapeByContent(file, others);
  if (/^[1-9]\d{0,3}$/.test(wanted)) return findShapeByContent(file, others, Number(wanted) - 1);
  const usual =
    findNamedHeader(tables, smilesRank, kindOf(file)) ?? findShapeByContent(file, others);
  throw noSuchColumn(file, wanted, usual.header ?? []);
}

function noSuchColumn(file: string, wanted: string, names: readonly string[]): InputError {
  return new InputError(`${file} has no column ${quote(wanted)}; ${suggest(wanted, names)}`);
}

function findIdColumn(
  file: string,
  { header, smilesColumn, delimiter }: TableShape,
  names: readonly string[],
  cellsOf: (column: number) => string[],
  wanted: string | undefined,
): number {
  if (wanted !== undefined) {
    const [named] = bestRanked(names, (name) => likeness(name, wanted));
    const column = named ?? (/^\d+$/.test(wanted) ? Number(wanted) - 1 : -1);
    if (column >= 0 && column < names.length) return column;
    throw noSuchColumn(file, wanted, names);
  }
  if (header)
    return (
      bestRanked(names, (name, column) => (column === smilesColumn ? 0 : idRank(name)))[0] ?? -1
    );

  // Without a header, the first other column, unless it holds measurements.
  const isSmilesFile =
    kindOf(file) === 'smiles' || (kindOf(file) === 'unknown' && /\s/.test(delimiter));
  const isMeasured = (column: number): boolean => {
    const cells = cellsOf(column).filter((cell) => !isMissing(cell));
    return cells.some((cell) => isNumberText(cell) && /[.,-]/.test(cell));
  };
  return names.findIndex(
    (_, column) => column !== smilesColumn && (isSmilesFile || !isMeasured(column)),
  );
}

export function describeLayout({
  header,
  smilesColumn,
  idColumn,
  properties,
}: TableLayout): string {
  const nameOf = (column: number): string =>
    header ? quote(header[column]) : `column ${column + 1}`;
  const shown = properties.slice(0, 8).map(({ name }) => quote(name));
  if (properties.length > shown.length) shown.push(`${properties.length - shown.length} more`);
  return [
    ...(header ? [] : ['no header']),
    `SMILES from ${nameOf(smilesColumn)}`,
    idColumn < 0 ? 'no ids' : `ids from ${nameOf(idColumn)}${header ? '' : ' where given'}`,
    ...(shown.length > 0 ? [`properties ${shown.join(', ')}`] : []),
    ...(properties.some(({ style }) => style.mark === ',' && style.basis !== 'assumed')
      ? ['decimal commas']
      : []),
  ].join('; ');
}
