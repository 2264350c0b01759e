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
  const bytes = bitmapBytes(trees.length);
  const bitmaps = new Map<number, Uint8Array>();
  // The same bitmaps by group, height and rank, as a feature's number is slow to hash.
  const byGroup = new Map<number, Uint8Array[][]>();
  let byHeight: Uint8Array[][] = [];
  let lastGroup = -1;
  let row = 0;
  const note = (group: number, height: number, rank: number): void => {
    if (group !== lastGroup) {
      byHeight = byGroup.get(group) ?? byGroup.set(group, []).get(group)!;
      lastGroup = group;
    }
    // Heights and ranks both come in rising order, so these arrays have no holes.
    if (height === byHeight.length) byHeight.push([]);
    const byRank = byHeight[height];
    if (rank > byRank.length) {
      byRank.push(new Uint8Array(bytes));
      bitmaps.set(featureNumber(group, height, rank), byRank[rank - 1]);
    }
    byRank[rank - 1][row >> 3] |= 1 << (row & 7);
  };
  for (; row < trees.length; row++) counter.each(trees[row], note);
  return new Map([...bitmaps].map(([feature, bitmap]) => [feature, compact(bitmap)]));
}

/** A list pays only when it saves most of the bitmap, as it is slower to expand. */
function compact(bitmap: Uint8Array): Signature {
  const words = new Int32Array(bitmap.buffer);
  const rows: number[] = [];
  for (let at = 0; at < words.length; at++) {
    for (let word = words[at]; word !== 0; word &= word - 1) {
      if (16 * rows.push(32 * at + 31 - Math.clz32(word & -word)) >= bitmap.length) return bitmap;
    }
  }
  return new Uint8Array(Uint32Array.from(rows).buffer);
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
