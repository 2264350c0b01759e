// Finds the header of a table by the name of its SMILES column.

import { bestRanked } from './names.js';
import { WHITESPACE, type Row } from './rows.js';
import {
  countSmiles,
  isComment,
  isSmiles,
  namesIn,
  type FileKind,
  type Table,
  type TableShape,
} from './table-shape.js';

const MOST_ROWS_ABOVE_HEADER = 100;
/** A lone cell that is longer is a sentence. */
const LONGEST_LONE_NAME = 40;

export interface NamedShape extends TableShape {
  readonly header: readonly string[];
  /** Every column that could be the SMILES. */
  readonly rivals: readonly number[];
}

/** 2 for the very name that is looked for, 1 for one like it. */
type Rank = (name: string) => number;

/** `tables` are the same lines under each delimiter, the likeliest first. */
export function findNamedHeader(
  tables: readonly Table[],
  rank: Rank,
  kind: FileKind,
): NamedShape | undefined {
  const shapes = tables.flatMap((table) => headerOf(table, rank) ?? []);
  return shapes.length === 0
    ? undefined
    : shapes.reduce((a, b) => (isBetterDelimiter(b, a, kind) ? b : a));
}

/** Titles and comments above the header may mention SMILES too, so the fittest row is taken. */
function headerOf(table: Table, rank: Rank): NamedShape | undefined {
  let best: { shape: NamedShape; fitness: number } | undefined;
  for (const [at, row] of table.rows.slice(0, MOST_ROWS_ABOVE_HEADER).entries()) {
    if (best && isSmiles(row.cells[best.shape.smilesColumn]) && !isComment(row, 0)) break;
    const shape = row.error === undefined ? asHeader(table, at, rank) : undefined;
    if (!shape) continue;
    const fitness = rank(shape.header[shape.smilesColumn]) + (isComment(row, 0) ? 0 : 2);
    if (!best || fitness >= best.fitness) best = { shape, fitness };
  }
  return best?.shape;
}

function asHeader({ delimiter, rows }: Table, at: number, rank: Rank): NamedShape | undefined {
  const row = rows[at];
  const header = namesIn(row, delimiter);
  const named = bestRanked(header, rank);
  if (named.length === 0) return undefined;
  const sample = rows.slice(at + 1).filter((below) => !isComment(below, named[0]));
  const filled = named.filter((column) => countSmiles(sample, column) > 0);
  const rivals = filled.length > 0 ? filled : named;
  const [smilesColumn] = rivals;

  const isData = (other: Row): boolean =>
    !isComment(other, 0) &&
    other.cells.length >= header.length &&
    isSmiles(other.cells[smilesColumn]);
  if (rows.slice(0, at).some(isData)) return undefined;
  // A cell that says just "SMILES" is trusted. Any other mention must fit the rows below it.
  if (rank(header[smilesColumn]) < 2 || delimiter === WHITESPACE) {
    const fits =
      sample.length === 0
        ? !row.cells.some(isSmiles)
        : filled.length > 0 && sample.some(({ cells }) => cells.length >= header.length);
    const isSentence =
      header.length === 1 && (header[0].length > LONGEST_LONE_NAME || /[,;\t|]/.test(header[0]));
    if (!fits || isSentence) return undefined;
  }
  return {
    delimiter,
    header,
    smilesColumn,
    rivals,
    firstLine: row.line + row.text.split('\n').length,
    sample,
  };
}

function isBetterDelimiter(later: NamedShape, earlier: NamedShape, kind: FileKind): boolean {
  const [found, foundBefore] = [later, earlier].map(({ sample, smilesColumn }) =>
    countSmiles(sample, smilesColumn),
  );
  const hasMoreColumns = later.header.length > earlier.header.length;
  if (later.delimiter !== WHITESPACE)
    return found > foundBefore || (found === foundBefore && hasMoreColumns);
  // Splitting at spaces would read the bad cell `CC O` as ethane, so it needs a clear lead.
  if (earlier.header.length > 1 || kind === 'table')
    return foundBefore === 0 && found > 0 && hasMoreColumns;
  return kind === 'smiles' ? found > foundBefore : found > Math.max(1, 2 * foundBefore);
}
