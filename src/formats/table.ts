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
  for (const row of layout.sample.slice(0, options.limit)) {
    const properties = attempt(() => propertiesOf(alignCells(file, row, layout), layout));
    if (properties instanceof InputError)
      throw new InputError(`${file}:${row.line}: ${properties.message}`);
  }
  options.onNote?.(`${file}: ${describeLayout(layout)}`);
  const above = head.filter(
    ({ number, text }) => number < layout.firstLine && !/^\s*(#|$)|^"?sep=/.test(text),
  );
  const titles = above.slice(0, layout.header ? -1 : undefined);
  if (titles.length > 0)
    options.onNote?.(
      `${file}: skipped the title ${quote(titles[0].text)}${titles.length > 1 ? ` and ${titles.length - 1} more lines above the data` : ''}`,
    );

  const splitter = new RowSplitter(layout.delimiter);
  let hasNotedShortRow = false;
  function* recordsOf(rows: readonly Row[]): Generator<InputRecord> {
    for (const row of rows) {
      if (isBlank(row) || isComment(row, layout.smilesColumn)) continue;
      const cells = alignCells(file, row, layout);
      if (
        layout.header &&
        row.error === undefined &&
        cells.length < layout.width &&
        !hasNotedShortRow
      ) {
        hasNotedShortRow = true;
        options.onNote?.(
          `${file}: line ${row.line} has fewer cells than the header; in such rows the last values are missing`,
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
