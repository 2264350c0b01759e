// A collection in shared memory. Sending it to a worker copies none of its contents.

import type { Signature } from '../distance/signatures.js';
import { treeStarts, type Collection, type Segment } from '../store/collection.js';
import type { PackedTree } from '../tree/packed.js';

interface SegmentArrays {
  readonly keys: Uint32Array;
  readonly sizes: Uint16Array;
  readonly starts: Uint32Array;
  readonly codes: Uint16Array;
  /** Rising. The signature of features[n] lies between offsets[n] and offsets[n + 1]. */
  readonly features: Float64Array;
  readonly offsets: Uint32Array;
  readonly signatures: Uint8Array;
}

export interface SharedCollection extends Omit<Collection, 'segments'> {
  readonly segments: readonly SegmentArrays[];
}

type NumberArray = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

export function sharedCopy<T extends NumberArray>(array: T): T {
  const type = array.constructor as new (buffer: SharedArrayBuffer) => T;
  const copy = new type(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

export function shareCollection(collection: Collection): SharedCollection {
  return { ...collection, segments: collection.segments.map(shareSegment) };
}

function shareSegment(segment: Segment): SegmentArrays {
  const byFeature = segment.allSignatures();
  const features = Float64Array.from(byFeature.keys()).sort();
  const offsets = new Uint32Array(features.length + 1);
  features.forEach(
    (feature, at) => (offsets[at + 1] = offsets[at] + byFeature.get(feature)!.length),
  );
  const signatures = new Uint8Array(new SharedArrayBuffer(offsets[features.length]));
  features.forEach((feature, at) => signatures.set(byFeature.get(feature)!, offsets[at]));
  return {
    keys: sharedCopy(segment.keys),
    sizes: sharedCopy(segment.sizes),
    starts: sharedCopy(treeStarts(segment.sizes)),
    codes: sharedCopy(segment.codes()),
    features: sharedCopy(features),
    offsets: sharedCopy(offsets),
    signatures,
  };
}

export function openSharedCollection(shared: SharedCollection): Collection {
  return { ...shared, segments: shared.segments.map((arrays) => new SharedSegment(arrays)) };
}

class SharedSegment implements Segment {
  readonly keys: Uint32Array;
  readonly sizes: Uint16Array;
  readonly #arrays: SegmentArrays;

  constructor(arrays: SegmentArrays) {
    this.keys = arrays.keys;
    this.sizes = arrays.sizes;
    this.#arrays = arrays;
  }

  tree(row: number): PackedTree {
    const { codes, starts } = this.#arrays;
    return codes.subarray(starts[row], starts[row + 1]);
  }

  codes(): Uint16Array {
    return this.#arrays.codes;
  }

  signature(feature: number): Signature | undefined {
    const { features, offsets, signatures } = this.#arrays;
    const at = firstAtLeast(features, feature);
    return features[at] === feature ? signatures.subarray(offsets[at], offsets[at + 1]) : undefined;
  }

  allSignatures(): Map<number, Signature> {
    return new Map(
      Array.from(this.#arrays.features, (feature) => [feature, this.signature(feature)!]),
    );
  }
}

/** The first position of a sorted array that holds `value` or more. */
function firstAtLeast(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
