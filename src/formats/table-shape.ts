// What is known of a table once its start has been examined, and the tests that examine it.

import { looksLikeSmiles } from '../chem/smiles-text.js';
import { InputError } from '../errors.js';
import { WHITESPACE, type Row } from './rows.js';

export interface TableShape {
  readonly delimiter: string;
  readonly header?: readonly string[];
  readonly smilesColumn: number;
  /** Lines before this one are the header, titles and comments. */
  readonly firstLine: number;
  /** The data rows among the first lines. */
  readonly sample: readonly Row[];
}

/** The first rows of a file that are not blank, as one delimiter splits them. */
export interface Table {
  readonly delimiter: string;
  readonly rows: readonly Row[];
}

/** By the name of the file. */
export type FileKind = 'smiles' | 'table' | 'unknown';

export function kindOf(file: string): FileKind {
  if (/\.(smi|smiles|cxsmi|cxsmiles|ism|can)(\.gz)?$/i.test(file)) return 'smiles';
  return /\.(csv|tsv|tab)(\.gz)?$/i.test(file) ? 'table' : 'unknown';
}

export function isSmiles(cell: string | undefined): boolean {
  return cell !== undefined && looksLikeSmiles(cell.trim());
}

export function countSmiles(rows: readonly Row[], column: number): number {
  return rows.filter((row) => isSmiles(row.cells[column])).length;
}

/** No SMILES starts with `#`; but an id may, as in `#12`, and so do a spreadsheet's errors. */
export function isComment({ text, cells }: Row, smilesColumn: number): boolean {
  if (!/^\s*"?#(?!N\/A|[A-Z/0]+[!?])/.test(text)) return false;
  if (smilesColumn === 0 || cells.length === 1) return true;
  return /^\s*"?#(\s|#|$)/.test(text) && !isSmiles(cells[smilesColumn]);
}

/** A row as a header, which may be written as a comment. */
export function namesIn({ cells }: Row, delimiter: string): string[] {
  const [first, ...others] = cells.map((cell) => cell.trim());
  return delimiter === WHITESPACE && first === '#'
    ? others
    : [first.replace(/^#+\s*(?=\S)/, ''), ...others];
}

export function ambiguousSmiles(
  file: string,
  columns: readonly string[],
  how: 'NAME' | 'NUMBER',
): InputError {
  return new InputError(
    `${file}: the columns ${columns.join(' and ')} could each be the SMILES; choose one with --smiles-column ${how}`,
  );
}
