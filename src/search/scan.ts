// The filter: a lower bound from the query to every stored tree, without reading one.
//
//   bound = delete(x) + insert(y) - the weights of the features that x and y share
//
// The last two terms are a sum of bitmaps, added bit-sliced, 128 rows at a time. Rows then come
// out in bands of equal bound, least first, so a search touches only those that could matter.

import type { CostTable } from '../distance/cost-table.js';
import { FeatureCounter, featureNumber } from '../distance/features.js';
import { ALL_LABELS, groupsOf, weighGroups } from '../distance/label-groups.js';
import { bitmapBytes, expandSignature, type Signature } from '../distance/signatures.js';
import { instantiateKernel } from '../package-files.js';
import type { Segment } from '../store/collection.js';
import { distinctLabels, type PackedTree } from '../tree/packed.js';
import { bandDigits, cheapnessFeature, scanUnit } from './costed-collection.js';

/** The exports of distance/kernel/bitslice.ts. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  mark(): number;
  release(address: number): void;
  fullAdd(sum: number, a: number, b: number, bytes: number): void;
  greatest(planes: number, first: number, count: number, bytes: number, spare: number): number;
  findRows(
    planes: number,
    first: number,
    count: number,
    bytes: number,
    value: number,
    rows: number,
  ): number;
}

/** From weak to strong: sizes alone, label histograms, or the path bound. */
export type ScanBound = 'size' | 'histogram' | 'path';

/** A query with more trees than this is scanned once, with the features of them all. */
const MOST_PASSES = 8;

/** One scan of the collection, on behalf of some of the query's trees. */
export interface Pass {
  readonly trees: readonly number[];
  /** By segment. */
  readonly scores: readonly Scores[];
}

interface Scores {
  readonly address: number;
  readonly planes: number;
  readonly bytes: number;
  readonly rowCount: number;
  /** A row is in the band `top - (its score, less the low digits)`. */
  readonly top: number;
  readonly firstBand: number;
}

export class Scanner {
  passes: readonly Pass[] = [];
  firstBand = 0;
  lastBand = 0;
  /** Whether the weights lose nothing of the costs; the path bound then implies h1 and h2. */
  isTight = true;
  readonly #kernel = instantiateKernel<Kernel>('bitslice');
  readonly #heapStart = this.#kernel.mark();
  #memory = new Uint8Array();
  #foundRows = 0;
  #lowDigits = 0;
  #deleteCost = 0;
  #bandWidth = 0;
  #slack = 0;

  /**
   * `base` is the table that the segments were costed with. `table` is the query's, which is the
   * same unless the query has new labels.
   */
  scan(
    segments: readonly Segment[],
    base: CostTable,
    table: CostTable,
    trees: readonly PackedTree[],
    bound: ScanBound,
  ): void {
    const unit = scanUnit(base) * (base.quantum / table.quantum);
    const groups = bound === 'size' ? [] : base.groups;
    const gain = (a: number, b: number): number => table.gain(a, b);
    const { weights, isTight } = weighGroups(
      groups,
      base.labels.length,
      gain,
      distinctLabels(trees),
      unit,
    );
    this.isTight = isTight;
    this.#lowDigits = bandDigits(base);
    this.#deleteCost = Math.min(...trees.map((tree) => table.gapSum(tree)));
    this.#bandWidth = unit * 2 ** this.#lowDigits;
    // Two tables may round the same cost differently.
    this.#slack = base.quantum === table.quantum ? 0 : table.largestGain * 1e-6;

    this.#kernel.release(this.#heapStart);
    this.#foundRows = this.#allocate(
      32 * Math.max(0, ...segments.map(({ keys }) => bitmapBytes(keys.length))),
    );
    const counter = new FeatureCounter((label) =>
      bound === 'size' ? [ALL_LABELS] : groupsOf(groups, label),
    );
    const numbers = [...trees.keys()];
    const together = bound !== 'path' || trees.length > MOST_PASSES;
    this.passes = (together ? [numbers] : numbers.map((number) => [number])).map((members) => {
      const features = new Map<number, number>();
      for (const member of members) {
        counter.each(trees[member], (group, height, rank) => {
          if (height > 0 !== (bound === 'path') || !weights.has(group)) return;
          features.set(featureNumber(group, height, rank), weights.get(group)!);
        });
      }
      const terms = [...features];
      return { trees: members, scores: segments.map((segment) => this.#score(segment, terms)) };
    });
    const all = this.passes.flatMap((pass) => pass.scores);
    this.firstBand = all.reduce((least, { firstBand }) => Math.min(least, firstBand), Infinity);
    this.lastBand = all.reduce((most, { top }) => Math.max(most, top), -Infinity);
  }

  /** The lower bound, in the query's quanta, of every row in a band. It rises with the band. */
  boundOf(band: number): number {
    return Math.max(0, Math.ceil(this.#deleteCost + band * this.#bandWidth - this.#slack));
  }

  /** The rows of one segment in a band, rising. Valid until the next call. */
  rows(pass: Pass, segment: number, band: number): ArrayLike<number> {
    const { address, planes, bytes, rowCount, top, firstBand } = pass.scores[segment];
    if (band < firstBand || band > top) return [];
    let count = this.#kernel.findRows(
      address,
      this.#lowDigits,
      planes,
      bytes,
      top - band,
      this.#foundRows,
    );
    const rows = new Int32Array(this.#memory.buffer, this.#foundRows, count);
    while (count > 0 && rows[count - 1] >= rowCount) count--;
    return count === rows.length ? rows : rows.subarray(0, count);
  }

  /** Adds up, for each row, 2^digits - 1 - insert(y) and the weights of its features. */
  #score(segment: Segment, terms: readonly (readonly [number, number])[]): Scores {
    const byDigit: Signature[][] = [];
    for (let plane; (plane = segment.signature(cheapnessFeature(byDigit.length)));)
      byDigit.push([plane]);
    const range = 2 ** byDigit.length;
    let most = range - 1;
    for (const [feature, weight] of terms) {
      const signature = segment.signature(feature);
      if (!signature) continue;
      most += weight;
      for (let digit = 0; weight >> digit > 0; digit++) {
        if ((weight >> digit) & 1) (byDigit[digit] ??= []).push(signature);
      }
    }

    const kernel = this.#kernel;
    const planes = 32 - Math.clz32(most);
    const bytes = bitmapBytes(segment.keys.length);
    const address = this.#allocate(planes * bytes);
    const spare = this.#allocate((planes + 2) * bytes);
    this.#sum(byDigit, address, planes, bytes, spare);
    const top = (range >> this.#lowDigits) - 1;
    const firstBand = top - kernel.greatest(address, this.#lowDigits, planes, bytes, spare);
    kernel.release(spare);
    return { address, planes, bytes, rowCount: segment.keys.length, top, firstBand };
  }

  /** Carry-save addition: each digit holds back one bitmap until a second comes to add with it. */
  #sum(
    byDigit: readonly Signature[][],
    sums: number,
    planes: number,
    bytes: number,
    spare: number,
  ): void {
    const memory = this.#memory;
    memory.fill(0, sums, sums + planes * bytes);
    const free = Array.from({ length: planes + 2 }, (_, slot) => spare + slot * bytes);
    const waiting = new Array<number>(planes + 1).fill(0);
    const add = (bitmap: number, digit: number): void => {
      for (; waiting[digit] !== 0; digit++) {
        this.#kernel.fullAdd(sums + digit * bytes, bitmap, waiting[digit], bytes);
        free.push(waiting[digit]);
        waiting[digit] = 0;
      }
      // The sum fits its planes, so a carry out of the last is empty.
      if (digit < planes) waiting[digit] = bitmap;
      else free.push(bitmap);
    };
    for (let digit = 0; digit < planes; digit++) {
      for (const signature of byDigit[digit] ?? []) {
        const bitmap = free.pop()!;
        expandSignature(signature, memory, bitmap, bytes);
        add(bitmap, digit);
      }
      if (waiting[digit] === 0) continue;
      const empty = free.pop()!;
      memory.fill(0, empty, empty + bytes);
      add(empty, digit);
    }
  }

  #allocate(bytes: number): number {
    const address = this.#kernel.allocate(bytes);
    if (this.#memory.length === 0) this.#memory = new Uint8Array(this.#kernel.memory.buffer);
    return address;
  }
}
