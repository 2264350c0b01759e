import type { Signature } from '../distance/signatures.js';
import type { PackedTree } from '../tree/packed.js';

/** The trees of a range of molecules, one row each, with their filter signatures. */
export interface Segment {
  /** By row, the key of its molecule. Never falls. */
  readonly keys: Uint32Array;
  /** By row, its number of nodes. */
  readonly sizes: Uint16Array;
  tree(row: number): PackedTree;
  /** All rows, back to back. */
  codes(): Uint16Array;
  /** Undefined when no row has the feature. */
  signature(feature: number): Signature | undefined;
  allSignatures(): ReadonlyMap<number, Signature>;
}

/** One state of an index, as search sees it. */
export interface Collection {
  readonly revision: string;
  /** By number. */
  readonly labels: readonly string[];
  readonly molecules: number;
  /** In order of their keys. None is empty. */
  readonly segments: readonly Segment[];
}

/** By row, where its tree starts in `codes()`; one more entry marks the end. */
export function treeStarts(sizes: Uint16Array): Uint32Array {
  const starts = new Uint32Array(sizes.length + 1);
  for (let row = 0; row < sizes.length; row++) starts[row + 1] = starts[row] + sizes[row];
  return starts;
}

/** Which of its molecule's trees a row is. */
export function treeNumber({ keys }: Segment, row: number): number {
  let first = row;
  while (first > 0 && keys[first - 1] === keys[row]) first--;
  return row - first;
}

/** The rows of one molecule; none if it is not in the collection. */
export function locate(
  { segments }: Collection,
  key: number,
): { segment: Segment; rows: number[] } {
  const segment = segments.find(({ keys }) => keys[keys.length - 1] >= key) ?? segments[0];
  const rows: number[] = [];
  if (!segment) return { segment, rows };
  // Keys are spread evenly, so a guess and a short walk touch less memory than halving does.
  const { keys } = segment;
  const last = keys.length - 1;
  const share = Math.min(1, Math.max(0, (key - keys[0]) / (keys[last] - keys[0] + 1)));
  let row = Math.floor(share * last);
  while (row > 0 && keys[row - 1] >= key) row--;
  for (; row <= last && keys[row] <= key; row++) if (keys[row] === key) rows.push(row);
  return { segment, rows };
}

/** One more than the greatest key. */
export function keyLimit({ segments }: Pick<Collection, 'segments'>): number {
  return (segments.at(-1)?.keys.at(-1) ?? 0) + 1;
}

/** The keys of all molecules, rising. */
export function keysOf({ segments }: Pick<Collection, 'segments'>): number[] {
  return segments.flatMap(({ keys }) =>
    [...keys].filter((key, row) => row === 0 || key !== keys[row - 1]),
  );
}
