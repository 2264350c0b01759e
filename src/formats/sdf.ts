// SD files and single molfiles, V2000 and V3000. RDKit reads the connection table; this finds
// the records and their data fields.

import { InputError, attempt, quote, suggest } from '../errors.js';
import { MAX_RECORD_BYTES, TOO_LONG, type Line } from './lines.js';
import { bestRanked, idRank, likeness, takeName } from './names.js';
import { unreadable, type InputRecord, type ReadOptions } from './record.js';
import { decimalStyles, parseValue, type PropertyValue } from './values.js';

const COUNTS_LINE = /^[ \d]{2}\d[ \d]{2}\d[ \d]*V[23]000\s*$/i;
const END_LINE = /^M {2}END/;
const FIELD_HEADER = /^>[^<]*<(.*)>|^>\s+(DT\d+)/;
const HEADER_LINES = 3;

export function isSdf(file: string, head: readonly Line[]): boolean {
  return (
    /\.(sdf|sd|mol|mdl)(\.gz)?$/i.test(file) ||
    head.some(({ text }) => COUNTS_LINE.test(text) || END_LINE.test(text))
  );
}

interface Block {
  readonly line: number;
  readonly lines: string[];
  bytes: number;
}

async function* blocksOf(lines: AsyncIterable<Line>): AsyncGenerator<Block> {
  let block: Block | undefined;
  const isFilled = (): boolean => block!.lines.some((text) => text.trim() !== '');
  for await (const { number, text, isTooLong } of lines) {
    block ??= { line: number, lines: [], bytes: 0 };
    const isLast = text.trimEnd().endsWith('$$$$');
    // A writer that forgets the line end puts the mark on the line of the last value.
    const content = isLast ? text.trimEnd().slice(0, -4) : text;
    block.bytes += isTooLong ? Infinity : content.length + 1;
    if (block.bytes <= MAX_RECORD_BYTES || block.lines.length === 0) block.lines.push(content);
    if (!isLast) continue;
    if (isFilled()) yield block;
    block = undefined;
  }
  if (block && isFilled()) yield block;
}

export async function* readSdf(
  file: string,
  lines: AsyncIterable<Line>,
  options: ReadOptions,
): AsyncGenerator<InputRecord> {
  const wanted = options.idColumn;
  const idSources = new Set<string>();
  let isFirst = true;
  for await (const block of blocksOf(lines)) {
    const text = block.lines.join('\n');
    const parts = block.bytes > MAX_RECORD_BYTES ? TOO_LONG : splitBlock(block.lines);
    if (typeof parts === 'string') {
      yield {
        ...unreadable(file, block.line, text, parts),
        id: block.lines[0].trim() || undefined,
      };
      continue;
    }
    const { title, molblock, fields } = parts;
    const names = fields.map(([name]) => name);
    const rank = (name: string): number =>
      wanted === undefined ? (title === '' ? idRank(name) : 0) : likeness(name, wanted);
    const [idField = -1] = bestRanked(names, rank);
    if (isFirst && wanted !== undefined && idField < 0) {
      throw new InputError(
        `${file} has no field ${quote(wanted)} in its first record; ${suggest(wanted, names)}`,
      );
    }
    const id = (fields[idField]?.[1] ?? title) || undefined;
    const source =
      idField >= 0
        ? `ids from the field ${quote(names[idField])}`
        : id
          ? 'ids from the title line'
          : 'no ids';
    if (!idSources.has(source)) {
      options.onNote?.(
        isFirst
          ? `${file}: SDF; ${source}; data fields as properties`
          : `${file}: line ${block.line}: ${source}`,
      );
      idSources.add(source);
    }
    isFirst = false;

    const record = { file, line: block.line, text, structure: { molblock }, id, properties: [] };
    const properties = attempt(() =>
      propertiesOf(
        fields.filter((_, at) => at !== idField),
        options,
      ),
    );
    yield properties instanceof InputError
      ? { ...record, error: properties.message }
      : { ...record, properties };
  }
}

function propertiesOf(
  fields: readonly [string, string][],
  { decimal }: ReadOptions,
): [string, PropertyValue][] {
  return fields.flatMap(([name, text]): [string, PropertyValue][] => {
    const value = parseValue(text, decimalStyles([[text]], decimal)[0]);
    return value === undefined ? [] : [[name, value]];
  });
}

/** Text in place of the parts is the reason why there are none. */
function splitBlock(
  lines: readonly string[],
): { title: string; molblock: string; fields: [string, string][] } | string {
  const end = lines.findIndex((line) => END_LINE.test(line));
  if (end < 0) return 'the record has no "M  END" line';
  const marked = lines.findIndex((line) => COUNTS_LINE.test(line));
  const counts = marked >= 0 && marked < end ? marked : HEADER_LINES;
  if (lines.slice(counts + 1).some((line) => COUNTS_LINE.test(line))) {
    return 'the record holds two molecules; a "$$$$" line is missing';
  }
  // Blank lines get lost or added around a record, so the header is counted back from its end.
  const title = (lines[counts - HEADER_LINES] ?? '').trim();
  const program = lines[counts - 2] ?? '';
  const molblock = ['', program, '', ...lines.slice(counts, end + 1), ''].join('\n');
  return { title, molblock, fields: fieldsOf(lines.slice(end + 1)) };
}

/** A value runs to the next field header, so a blank line inside one loses nothing. */
function fieldsOf(lines: readonly string[]): [string, string][] {
  const fields: [string, string[]][] = [];
  const taken = new Set<string>();
  let expectsValue = false;
  for (const line of lines) {
    const header = FIELD_HEADER.exec(line);
    // Straight after a header, `>100 <see note>` is a value.
    if (header && !(expectsValue && /^>\S/.test(line) && !line.startsWith('><'))) {
      fields.push([takeName((header[1] ?? header[2]).trim() || 'field', taken), []]);
      expectsValue = true;
      continue;
    }
    fields.at(-1)?.[1].push(line);
    expectsValue = false;
  }
  return fields.map(([name, value]) => [name, value.join('\n').trim()]);
}
