// From lines to rows of cells.

import { CsvError, parse } from 'csv-parse/sync';
import { MAX_RECORD_BYTES, TOO_LONG, type Line } from './lines.js';

/** Stands for any run of spaces and tabs, as in a SMILES file. */
export const WHITESPACE = ' ';
const MOST_LINES_IN_A_ROW = 200;

export interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
  readonly error?: string;
}

export function isBlank({ cells, error }: Row): boolean {
  return error === undefined && cells.every((cell) => cell.trim() === '');
}

/** Words, except that a CXSMILES extension stays with the SMILES before it. */
export function splitWords(text: string): string[] {
  // Other spaces, such as a no-break space, are left for the SMILES check to name.
  return text.match(/[^ \t]+(?:[ \t]+\|[^|]*\|(?![^ \t]))?/g) ?? [];
}

/** Gathers lines into rows. A quote that never closes costs its own row and no other. */
export class RowSplitter {
  readonly #delimiter: string;
  #held: Line[] = [];

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
  }

  /** The rows that this line completes. */
  push(line: Line): Row[] {
    const isOpen = this.#held.length > 0;
    this.#held.push(line);
    if (isOpen && (line.isTooLong || this.#held.length > MOST_LINES_IN_A_ROW))
      return this.#giveUp();
    if (line.isTooLong) return [this.#take([], TOO_LONG)];
    if (isOpen && !line.text.includes('"')) return [];
    const text = this.#text();
    if (text.length > MAX_RECORD_BYTES) return this.#giveUp();
    if (this.#delimiter === WHITESPACE) return [this.#take(splitWords(text))];
    if (!text.includes('"') || (text.startsWith('#') && !text.includes(this.#delimiter))) {
      return [this.#take(text.split(this.#delimiter))];
    }
    // Within one line a stray quote is text, as in 5" or "Ro" 31; across lines it is not trusted.
    let cells = this.#parse(text, false);
    if (cells === 'broken' && !isOpen) cells = this.#parse(text, true);
    if (cells === 'open') return [];
    return cells === 'broken' ? this.#giveUp() : [this.#take(cells)];
  }

  /** The rows that are left at the end of the file. */
  finish(): Row[] {
    const rows: Row[] = [];
    while (this.#held.length > 0) rows.push(...this.#giveUp());
    return rows;
  }

  #parse(text: string, isRelaxed: boolean): string[] | 'open' | 'broken' {
    try {
      const options = { delimiter: this.#delimiter, relax_quotes: isRelaxed, trim: !isRelaxed };
      const rows = parse(text, { ...options, relax_column_count: true, record_delimiter: '\n' });
      return rows.length === 1 ? rows[0] : 'broken';
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      return error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'open' : 'broken';
    }
  }

  #giveUp(): Row[] {
    const later = this.#held.splice(1);
    return [this.#take([], 'a quote is never closed'), ...later.flatMap((line) => this.push(line))];
  }

  #text(): string {
    return this.#held.map((line) => line.text).join('\n');
  }

  #take(cells: string[], error?: string): Row {
    const row = { line: this.#held[0].number, text: this.#text(), cells, error };
    this.#held = [];
    return row;
  }
}

export function splitRows(lines: readonly Line[], delimiter: string): Row[] {
  const splitter = new RowSplitter(delimiter);
  return [...lines.flatMap((line) => splitter.push(line)), ...splitter.finish()];
}
