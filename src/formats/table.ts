// SMILES files, CSV and TSV, which are all tables.

import { InputError, attempt, quote } from '../errors.js';
import { cellText } from './formula-guard.js';
import type { Line } from './lines.js';
import { unreadable, type InputRecord, type ReadOptions } from './record.js';
import { RowSplitter, WHITESPACE, isBlank, splitWords, type Row } from './rows.js';
import { describeLayout, findLayout, type TableLayout } from './table-layout.js';
import { isComment, kindOf } from './table-shape.js';
import { parseValue, type PropertyValue } from './values.js';

export async function* readTable(
  file: string,
  head: readonly Line[],
  lines: AsyncIterable<Line>,
  options: ReadOptions,
): AsyncGenerator<InputRecord> {
  const layout = findLayout(file, head, options);
  requireClearNumbers(file, layout, options.limit);
  const noted = new Set<string>();
  const noteOnce = (kind: string, text: string): void => {
    if (!noted.has(kind)) options.onNote?.(`${file}: ${text}`);
    noted.add(kind);
  };
  noteOnce('layout', describeLayout(layout));
  const [title, ...moreTitles] = titlesIn(head, layout);
  if (title) {
    const more = moreTitles.length > 0 ? ` and ${moreTitles.length} more lines above the data` : '';
    noteOnce('title', `skipped the title ${quote(title.text)}${more}`);
  }

  const splitter = new RowSplitter(layout.delimiter);
  function* recordsOf(rows: readonly Row[]): Generator<InputRecord> {
    for (const row of rows.filter((row) => !isBlank(row))) {
      if (isComment(row, layout.smilesColumn)) {
        noteOnce('comment', `line ${row.line} starts with #; such lines are skipped as comments`);
        continue;
      }
      const cells = alignCells(file, row, layout);
      if (layout.header && row.error === undefined && cells.length < layout.width) {
        noteOnce(
          'short',
          `line ${row.line} has fewer cells than the header; such rows lack their last values`,
        );
      }
      yield toRecord(file, row, cells, layout);
    }
  }
  for await (const line of lines) {
    if (line.number >= layout.firstLine) yield* recordsOf(splitter.push(line));
  }
  yield* recordsOf(splitter.finish());
}

/** An ambiguous number near the start stops the file before any of it is stored. */
function requireClearNumbers(file: string, layout: TableLayout, limit: number | undefined): void {
  for (const row of layout.sample.slice(0, limit)) {
    const properties = attempt(() => propertiesOf(alignCells(file, row, layout), layout));
    if (properties instanceof InputError) {
      throw new InputError(`${file}:${row.line}: ${properties.message}`);
    }
  }
}

/** The lines above the data, other than blanks, comments, `sep=` and the header. */
function titlesIn(head: readonly Line[], { firstLine, header }: TableLayout): Line[] {
  const above = head.filter(({ number }) => number < firstLine - (header ? 1 : 0));
  return above.filter(({ text }) => !/^[\s,;]*(#|$)|^"?sep=/.test(text));
}

/** Puts the words of a name, and a CXSMILES extension, back into one cell each. */
function alignCells(file: string, row: Row, layout: TableLayout): readonly string[] {
  const { delimiter, header, smilesColumn, idColumn, width } = layout;
  const cells = [...row.cells];
  const isLooseLine =
    delimiter === '\t' && !header && cells.length === 1 && kindOf(file) !== 'table';
  if (delimiter !== WHITESPACE && !isLooseLine) {
    if (!header && /^\|.*\|$/.test(cells[smilesColumn + 1] ?? '')) {
      cells.splice(smilesColumn, 2, `${cells[smilesColumn]} ${cells[smilesColumn + 1]}`);
    }
    return cells;
  }
  const words = isLooseLine ? splitWords(row.text) : cells;
  if (!header && smilesColumn === 0 && words.length > 1) {
    return [words[0], row.text.slice(row.text.indexOf(words[0]) + words[0].length)];
  }
  if (idColumn >= 0 && words.length > width) {
    words.splice(idColumn, 0, words.splice(idColumn, words.length - width + 1).join(' '));
  }
  return words;
}

function propertiesOf(
  cells: readonly string[],
  { properties }: TableLayout,
): [string, PropertyValue][] {
  return properties.flatMap(({ column, name, style }): [string, PropertyValue][] => {
    const value = attempt(() => parseValue(cellText(cells[column] ?? ''), style));
    if (value instanceof InputError) throw new InputError(`in ${quote(name)}, ${value.message}`);
    return value === undefined ? [] : [[name, value]];
  });
}

function toRecord(
  file: string,
  row: Row,
  cells: readonly string[],
  layout: TableLayout,
): InputRecord {
  const { line, text } = row;
  if (row.error !== undefined) return unreadable(file, line, text, row.error);
  const structure = cells[layout.smilesColumn] ?? '';
  const id = cellText(cells[layout.idColumn] ?? '') || undefined;
  const record = { file, line, text, structure, id, properties: [] };
  if (cells.slice(layout.width).some((cell) => cell.trim() !== '')) {
    return {
      ...record,
      error: `the row has ${cells.length} cells, but the table has ${layout.width} columns`,
    };
  }
  const properties = attempt(() => propertiesOf(cells, layout));
  return properties instanceof InputError
    ? { ...record, error: properties.message }
    : { ...record, properties };
}
