import { LABEL_MASK, packTree, type PackedTree } from '../tree/packed.js';
import type { Tree } from '../tree/tree.js';
import type { CostModel } from './costs.js';
import { groupLabels, type LabelGroups } from './label-groups.js';

/**
 * A cost model tabulated over an alphabet, in whole multiples of `quantum`. Every solver and
 * bound computes with those whole numbers, so sums are exact and ties are real ties.
 */
export class CostTable {
  readonly quantum: number;
  /** By label. */
  readonly gap: Float64Array;
  /** The greatest gain of any pair of labels. */
  readonly largestGain: number;
  readonly hasUniformGap: boolean;
  readonly groups: LabelGroups;
  readonly #replace: Float64Array;
  readonly #numbers: Map<string, number>;

  constructor(
    readonly model: CostModel,
    readonly labels: readonly string[],
    groups?: LabelGroups,
  ) {
    model.check(labels);
    const size = labels.length;
    const gap = Float64Array.from(labels, (label) => model.cost(label, null));
    const replace = new Float64Array(size * size);
    const distinct = new Set(gap);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < a; b++) {
        distinct.add(
          (replace[a * size + b] = replace[b * size + a] = model.cost(labels[a], labels[b])),
        );
      }
    }
    this.quantum = commonQuantum([...distinct]);
    // Rounding up keeps the triangle inequality, on which h2 and h3 rest.
    const toWhole = (cost: number): number => Math.max(0, Math.ceil(cost / this.quantum - 0.01));
    this.gap = gap.map(toWhole);
    // The check of the model allows for rounding errors, but a gain may never be negative.
    this.#replace = replace.map((cost, at) =>
      Math.min(toWhole(cost), this.gap[at % size] + this.gap[Math.floor(at / size)]),
    );
    this.#numbers = new Map(labels.map((label, number) => [label, number]));
    this.largestGain = Math.max(1, 2 * Math.max(0, ...this.gap));
    this.hasUniformGap = this.gap.every((cost) => cost === this.gap[0]);
    this.groups = groups ?? groupLabels(size, (a, b) => this.gain(a, b));
  }

  static forTrees(model: CostModel, trees: readonly Tree[]): CostTable {
    return new CostTable(model, [...new Set(trees.flatMap((tree) => tree.labels))]);
  }

  /** This table, or one that adds the trees' new labels and keeps the numbers and groups. */
  covering(trees: readonly Tree[]): CostTable {
    const added = trees.flatMap((tree) => tree.labels.filter((label) => !this.#numbers.has(label)));
    if (added.length === 0) return this;
    return new CostTable(this.model, [...this.labels, ...new Set(added)], this.groups);
  }

  replace(a: number, b: number): number {
    return this.#replace[a * this.labels.length + b];
  }

  /** What mapping two labels saves over deleting one and inserting the other. Never negative. */
  gain(a: number, b: number): number {
    return this.gap[a] + this.gap[b] - this.replace(a, b);
  }

  /** The cost of deleting a whole tree. */
  gapSum(tree: PackedTree): number {
    if (this.hasUniformGap) return tree.length * this.gap[0];
    let sum = 0;
    for (let node = 0; node < tree.length; node++) sum += this.gap[tree[node] & LABEL_MASK];
    return sum;
  }

  pack(tree: Tree): PackedTree {
    return packTree(tree, (label) => this.#numbers.get(label)!);
  }

  /** From whole multiples of the quantum to the model's own scale. */
  toCost(quanta: number): number {
    return this.quantum === 1 ? quanta : Number((quanta * this.quantum).toPrecision(13));
  }

  /** The most quanta that do not exceed `cost`. */
  toQuanta(cost: number): number {
    return Math.floor((cost / this.quantum) * (1 + 1e-10));
  }
}

/** The greatest common divisor of the costs, or else a unit of about 1e-11 of the largest. */
function commonQuantum(costs: readonly number[]): number {
  const largest = costs.reduce((a, b) => Math.max(a, b), 0);
  if (largest === 0) return 1;
  let divisor = largest;
  for (const cost of costs) {
    for (let rest = cost; rest > largest * 1e-7;) [divisor, rest] = [rest, divisor % rest];
    divisor = largest / Math.round(largest / divisor);
  }
  const divides = (cost: number): boolean =>
    Math.abs(cost - Math.round(cost / divisor) * divisor) <= largest * 1e-14;
  return costs.every(divides) ? divisor : 10 ** (Math.ceil(Math.log10(largest)) - 11);
}
