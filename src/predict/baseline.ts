import type { NearRow } from './estimate.js';

/** For each row, its k nearest in other folds by Tanimoto similarity. Ties go to earlier rows. */
export function tanimotoNeighbours(
  fingerprints: readonly (readonly number[])[],
  foldOf: readonly number[],
  k: number,
): NearRow[][] {
  const rowsWithBit: number[][] = [];
  fingerprints.forEach((bits, row) => bits.forEach((bit) => (rowsWithBit[bit] ??= []).push(row)));
  const sizes = Int32Array.from(fingerprints, (bits) => bits.length);
  const shared = new Int32Array(fingerprints.length);
  return fingerprints.map((bits, own) => {
    shared.fill(0);
    for (const bit of bits) {
      const rows = rowsWithBit[bit];
      for (let at = 0; at < rows.length; at++) shared[rows[at]]++;
    }
    const nearest: NearRow[] = [];
    let limit = Infinity;
    for (let row = 0; row < shared.length; row++) {
      const distance = 1 - shared[row] / (bits.length + sizes[row] - shared[row]);
      if (distance >= limit || foldOf[row] === foldOf[own]) continue;
      nearest.splice(nearest.findLastIndex((near) => near.distance <= distance) + 1, 0, {
        row,
        distance,
      });
      if (nearest.length > k) nearest.pop();
      if (nearest.length === k) limit = nearest[k - 1].distance;
    }
    return nearest;
  });
}
