import { InputError, requireChoice, requireInteger } from '../errors.js';
import { peek } from '../streams.js';
import { nameOf, type InputSource } from './bytes.js';
import { readLines, type Line } from './lines.js';
import type { InputRecord, ReadOptions } from './record.js';
import { isSdf, readSdf } from './sdf.js';
import { readTable } from './table.js';

/** The layout of a file is worked out from this much of its start. */
const HEAD_LINES = 1000;
const HEAD_CHARACTERS = 300_000;

/**
 * Streams the records of a file in any format that `ingest` reads, for use as queries.
 *
 * @example
 * const predictions = index.predictMany(readRecords('new.csv'), { property: 'logS' });
 */
export async function* readRecords(
  source: InputSource,
  options: ReadOptions = {},
): AsyncGenerator<InputRecord> {
  if (options.decimal !== undefined)
    requireChoice('decimal mark', options.decimal, ['point', 'comma']);
  let left =
    options.limit === undefined ? Infinity : requireInteger('limit', options.limit, 0, 1e15);
  if (left === 0) return;
  const file = nameOf(source);
  let characters = 0;
  const isEnough = (head: readonly Line[]): boolean => {
    characters += head.at(-1)?.text.length ?? 0;
    return head.length >= HEAD_LINES || (characters >= HEAD_CHARACTERS && head.length >= 5);
  };
  const { head, all } = await peek(readLines(source, options.onNote), isEnough);
  if (head.length < HEAD_LINES && head.every(({ text }) => text.trim() === '')) {
    throw new InputError(`${file} is empty`);
  }
  for await (const record of isSdf(file, head)
    ? readSdf(file, all, options)
    : readTable(file, head, all, options)) {
    yield record;
    if (--left === 0) return;
  }
}
