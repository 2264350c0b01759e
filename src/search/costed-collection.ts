// What the scan needs beyond the stored signatures depends on the costs: each tree's insertion
// cost, and the features of label clusters. Both are derived here and look like more signatures.

import type { CostTable } from '../distance/cost-table.js';
import { groupOfFeature } from '../distance/features.js';
import { FIRST_CLUSTER } from '../distance/label-groups.js';
import { bitmapBytes, buildSignatures, type Signature } from '../distance/signatures.js';
import type { Collection, Segment } from '../store/collection.js';
import { splitTrees, type PackedTree } from '../tree/packed.js';

const LARGEST_SCAN_WEIGHT = 256;
const BANDS_PER_GAIN = 8;

/** The scan counts in this many quanta, and rounds in the bound's disfavour. */
export function scanUnit(table: CostTable): number {
  return Math.ceil(table.largestGain / LARGEST_SCAN_WEIGHT);
}

/** Scores that differ only in this many low binary digits are verified together. */
export function bandDigits(table: CostTable): number {
  return Math.max(0, Math.floor(Math.log2(table.largestGain / scanUnit(table) / BANDS_PER_GAIN)));
}

/** The feature of trees whose insertion cost, in scan units, has a 0 at this binary digit. */
export function cheapnessFeature(digit: number): number {
  return -1 - digit;
}

class CostedSegment implements Segment {
  readonly keys: Uint32Array;
  readonly sizes: Uint16Array;
  readonly #stored: Segment;
  readonly #table: CostTable;
  #cheapness?: Signature[];
  #clusters?: Map<number, Signature>;

  constructor(stored: Segment, table: CostTable) {
    this.keys = stored.keys;
    this.sizes = stored.sizes;
    this.#stored = stored;
    this.#table = table;
  }

  tree(row: number): PackedTree {
    return this.#stored.tree(row);
  }

  codes(): Uint16Array {
    return this.#stored.codes();
  }

  signature(feature: number): Signature | undefined {
    if (feature < 0) return this.#cheapnessPlanes()[-1 - feature];
    if (groupOfFeature(feature) >= FIRST_CLUSTER) return this.#clusterSignatures().get(feature);
    return this.#stored.signature(feature);
  }

  allSignatures(): Map<number, Signature> {
    return new Map([
      ...this.#stored.allSignatures(),
      ...this.#clusterSignatures(),
      ...this.#cheapnessPlanes().map((plane, digit) => [cheapnessFeature(digit), plane] as const),
    ]);
  }

  #cheapnessPlanes(): Signature[] {
    if (this.#cheapness) return this.#cheapness;
    const table = this.#table;
    const unit = scanUnit(table);
    const trees = table.hasUniformGap ? undefined : splitTrees(this.codes());
    const costs = new Int32Array(this.sizes.length);
    let usedDigits = 1 << bandDigits(table);
    for (let row = 0; row < costs.length; row++) {
      costs[row] = (trees ? table.gapSum(trees[row]) : this.sizes[row] * table.gap[0]) / unit;
      usedDigits |= costs[row];
    }
    this.#cheapness = Array.from({ length: 32 - Math.clz32(usedDigits) }, (_, digit) => {
      const plane = new Uint8Array(bitmapBytes(costs.length));
      for (let row = 0; row < costs.length; row++) {
        plane[row >> 3] |= ((~costs[row] >> digit) & 1) << (row & 7);
      }
      return plane;
    });
    return this.#cheapness;
  }

  #clusterSignatures(): Map<number, Signature> {
    if (this.#clusters) return this.#clusters;
    const clusters = this.#table.groups.map((chain) =>
      chain.filter((group) => group >= FIRST_CLUSTER),
    );
    const trees = clusters.some((chain) => chain.length > 0) ? splitTrees(this.codes()) : [];
    return (this.#clusters = buildSignatures(trees, (label) => clusters[label]));
  }
}

export function withCosts(collection: Collection, table: CostTable): Collection {
  return {
    ...collection,
    segments: collection.segments.map((segment) => new CostedSegment(segment, table)),
  };
}
