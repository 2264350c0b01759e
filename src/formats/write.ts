import { stringify } from 'csv-stringify/sync';
import { guard, isGuarded } from './formula-guard.js';

export type Cell = string | number | boolean | null | undefined;

/** One row of CSV, with its line end. Text that a spreadsheet would run stays text. */
export function csvRow(cells: readonly Cell[]): string {
  return row(cells, ',', guard);
}

/** One row of a SMILES file, which is for toolkits and so leaves formulas as they are. */
export function smilesRow(cells: readonly Cell[]): string {
  return row(cells, '\t', (text) => (isGuarded(text) ? guard(text) : text));
}

function row(cells: readonly Cell[], delimiter: string, protect: (text: string) => string): string {
  const texts = cells.map((cell) =>
    typeof cell === 'string' ? protect(cell) : String(cell ?? ''),
  );
  // Where a spreadsheet splits at semicolons or tabs, what follows one must not become a cell.
  return stringify([texts], {
    delimiter,
    quoted_match: delimiter === ',' ? /[;\t\r]|\s$/ : /\r|\s$/,
  });
}
