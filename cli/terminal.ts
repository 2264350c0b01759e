// Results go to standard output; progress, notes and errors to standard error.

import { once } from 'node:events';
import { inChunks, type Source } from '../src/streams.js';

const PROGRESS_EVERY_MS = 100;
const ROWS_PER_WRITE = 500;
const CLEAR_LINE = '\r\x1b[K';

let progressShownAt = performance.now();
let isProgressShown = false;

/** Users' text may not move the cursor or break a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** A reporter that keeps one line up to date, on a terminal only. */
export function progress(activity: string): (done: number, total?: number) => void {
  return (done, total) => {
    if (!process.stderr.isTTY || performance.now() - progressShownAt < PROGRESS_EVERY_MS) return;
    const counts = [done, total].flatMap((count) => count?.toLocaleString('en-US') ?? []);
    process.stderr.write(`${CLEAR_LINE}${activity} ${counts.join(' of ')}`);
    progressShownAt = performance.now();
    isProgressShown = true;
  };
}

/** Aligned columns. Those that hold only numbers are set to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const columns = cells[0].map((_, column) => ({
    width: cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
    isNumeric: cells.slice(1).every((row) => /^[-+\d.,e%± ]*$/.test(row[column] ?? '')),
  }));
  const line = (row: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, at) => (row[at] ?? '')[isNumeric ? 'padStart' : 'padEnd'](width))
      .join('  ');
  return cells.map((row) => `${line(row).trimEnd()}\n`).join('');
}

/** Names and values, one pair a line. */
export function formatFacts(facts: readonly (readonly [string, string])[]): string {
  const width = Math.max(...facts.map(([name]) => name.length));
  return facts.map(([name, value]) => `${name.padEnd(width)}  ${printable(value)}\n`).join('');
}

/** Prints many short rows in few writes. */
export async function printAll<T>(
  header: string,
  items: Source<T>,
  format: (item: T) => string,
): Promise<void> {
  let start = header;
  for await (const chunk of inChunks(items, () => ROWS_PER_WRITE)) {
    await print(start + chunk.map(format).join(''));
    start = '';
  }
  await print(start);
}
