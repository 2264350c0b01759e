import type { PackedTree } from '../tree/packed.js';
import { FeatureCounter, featureNumber } from './features.js';

/**
 * The rows of a list of trees that have one feature: a bitmap of `bitmapBytes(rows)` bytes or,
 * where that is shorter, their numbers as 32-bit little-endian integers.
 */
export type Signature = Uint8Array;

/** Padded for vector loads. */
export function bitmapBytes(rows: number): number {
  return Math.ceil(rows / 128) * 16;
}

/** By feature, the signature of the trees over the groups that `groupsOf` names. */
export function buildSignatures(
  trees: readonly PackedTree[],
  groupsOf: (label: number) => readonly number[],
): Map<number, Signature> {
  const counter = new FeatureCounter(groupsOf);
  const rowsOf: number[][][][] = [];
  let row = 0;
  const note = (group: number, height: number, rank: number): void => {
    (((rowsOf[group] ??= [])[height] ??= [])[rank - 1] ??= []).push(row);
  };
  for (; row < trees.length; row++) counter.each(trees[row], note);

  const signatures = new Map<number, Signature>();
  rowsOf.forEach((heights, group) =>
    heights.forEach((ranks, height) =>
      ranks.forEach((rows, rank) =>
        signatures.set(featureNumber(group, height, rank + 1), signatureOf(rows, trees.length)),
      ),
    ),
  );
  return signatures;
}

function signatureOf(rows: readonly number[], rowCount: number): Signature {
  // Listing pays only when it saves most of the bitmap, as a list is slower to expand.
  if (rows.length * 16 < bitmapBytes(rowCount))
    return new Uint8Array(Uint32Array.from(rows).buffer);
  const bitmap = new Uint8Array(bitmapBytes(rowCount));
  for (const row of rows) bitmap[row >> 3] |= 1 << (row & 7);
  return bitmap;
}

/** Writes a signature as a bitmap of `bytes` bytes at `offset`. */
export function expandSignature(
  signature: Signature,
  target: Uint8Array,
  offset: number,
  bytes: number,
): void {
  if (signature.length === bytes) return target.set(signature, offset);
  target.fill(0, offset, offset + bytes);
  for (let at = 0; at < signature.length; at += 4) {
    const row =
      signature[at] |
      (signature[at + 1] << 8) |
      (signature[at + 2] << 16) |
      (signature[at + 3] << 24);
    target[offset + (row >> 3)] |= 1 << (row & 7);
  }
}
