// Finds the shape of a table from its contents, when no header names a SMILES column.

import { InputError, quote } from '../errors.js';
import { idRank } from './names.js';
import { WHITESPACE, splitWords, type Row } from './rows.js';
import {
  ambiguousSmiles,
  countSmiles,
  isComment,
  isSmiles,
  kindOf,
  namesIn,
  type FileKind,
  type Table,
  type TableShape,
} from './table-shape.js';
import { isNumberText } from './values.js';

const MOST_COLUMNS_EXAMINED = 1000;
/** A column with this share of the best column's SMILES is its rival. */
const RIVAL_SHARE = 0.8;

interface Counted extends Table {
  /** By column, how many rows hold a SMILES there; and the most, or that of the chosen column. */
  readonly counts: readonly number[];
  readonly count: number;
}

/** `chosen` is the SMILES column, if the user gave its number. */
export function findShapeByContent(
  file: string,
  tables: readonly Table[],
  chosen?: number,
): TableShape {
  const kind = kindOf(file);
  const { delimiter, rows, counts, count } = chooseDelimiter(
    tables.map((table) => withCounts(table, chosen)),
    kind,
  );
  const rivals = [...counts.keys()].filter((column) => counts[column] > RIVAL_SHARE * count);
  const isFirstByFormat = (delimiter === WHITESPACE || kind === 'smiles') && counts[0] >= count / 2;
  const smilesColumn = chosen ?? (isFirstByFormat ? 0 : (rivals[0] ?? 0));
  const firstData = rows.findIndex((row) => isSmiles(row.cells[smilesColumn]));
  if (firstData < 0 && delimiter !== WHITESPACE && rows.some((row) => row.cells.length > 1)) {
    throw new InputError(`${file}: no column holds SMILES; name one with --smiles-column`);
  }

  const { header, start } = readPreamble({ delimiter, rows }, firstData, smilesColumn);
  if (chosen === undefined && !isFirstByFormat && rivals.length > 1) {
    const names = rivals.map((column) => (header ? quote(header[column]) : String(column + 1)));
    throw ambiguousSmiles(file, names, header ? 'NAME' : 'NUMBER');
  }
  return {
    delimiter,
    header,
    smilesColumn,
    firstLine: rows[start]?.line ?? Infinity,
    sample: rows.slice(start),
  };
}

function withCounts({ delimiter, rows: all }: Table, chosen: number | undefined): Counted {
  const hasHashId = (row: Row): boolean =>
    delimiter !== WHITESPACE && row.cells.slice(1).some(isSmiles);
  const rows = all.filter((row) => !isComment(row, 0) || hasHashId(row));
  const split = delimiter === WHITESPACE ? rows : rows.filter((row) => row.cells.length > 1);
  const width = Math.min(
    MOST_COLUMNS_EXAMINED,
    Math.max(1, ...split.map((row) => row.cells.length)),
  );
  const counts = Array.from({ length: width }, (_, column) => countSmiles(split, column));
  return {
    delimiter,
    rows,
    counts,
    count: chosen === undefined ? Math.max(...counts) : (counts[chosen] ?? 0),
  };
}

function chooseDelimiter(tables: readonly Counted[], kind: FileKind): Counted {
  // Splitting at spaces would read the bad cell `CC O` as ethane, so it needs a clear lead.
  const score = ({ delimiter, count }: Counted): number =>
    delimiter === WHITESPACE ? count / 2 : count;
  const best = tables.reduce((a, b) => (score(b) > score(a) ? b : a));
  const withDelimiter = (wanted: string): Counted =>
    tables.find(({ delimiter }) => delimiter === wanted) ?? best;
  const splitShare = ({ rows }: Table): number =>
    rows.filter((row) => row.cells.length > 1).length / rows.length;
  const consistent = tables.find((table) => splitShare(table) === 1);
  if (kind === 'table' && (best.delimiter === WHITESPACE || best.count === 0)) {
    const isOneColumn = best.count === 0 || splitShare(best) <= 0.5;
    return consistent ?? (isOneColumn ? withDelimiter(',') : best);
  }
  if (best.count > 0) return best;
  return (kind === 'smiles' ? undefined : consistent) ?? withDelimiter(WHITESPACE);
}

/**
 * Sorts the rows before the first SMILES into titles, a header and bad records. In doubt a row
 * is a record, because a rejected record is reported and a skipped one is lost.
 */
function readPreamble(
  { delimiter, rows }: Table,
  firstData: number,
  smilesColumn: number,
): { header?: string[]; start: number } {
  if (firstData <= 0) return { start: 0 };
  const data = rows.slice(firstData);
  const width = data[0].cells.length;
  const isNumeric = (column: number): boolean =>
    data.some(({ cells }) => isNumberText(cells[column]?.trim() ?? ''));
  const isHeader = (row: Row): boolean => {
    const names = row.error === undefined ? namesIn(row, delimiter) : [];
    const fits = names.length === width || (delimiter === WHITESPACE && names.length === 2);
    const isWord = /^[\p{L} _-]{2,}\d?$/u.test(names[smilesColumn] ?? '');
    return (
      fits &&
      isWord &&
      !names.some(isNumberText) &&
      names.some((name, column) => idRank(name) > 0 || isNumeric(column))
    );
  };
  const header = rows.slice(0, firstData).findLastIndex(isHeader);
  if (header >= 0) return { header: namesIn(rows[header], delimiter), start: header + 1 };

  const isTitle = ({ cells, text }: Row): boolean => {
    const words = splitWords(text);
    const isAlone =
      delimiter === WHITESPACE || cells.filter((cell) => cell.trim() !== '').length < width;
    return isAlone && words.length > 2 && /^"?\p{L}\p{Ll}+:?$/u.test(words[0]);
  };
  return { start: rows.findIndex((row, at) => at === firstData || !isTitle(row)) };
}
