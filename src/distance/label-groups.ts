// The path bound for any costs. Labels fall into nested groups: all of them, clusters of labels
// that gain much from each other, and each label alone. Give the groups weights so that
//
//   gain(a, b) <= the sum of the weights of the groups that hold both a and b.
//
// A mapping then gains at most the sum, over groups, of weight × its pairs within the group; and
// those are at most the overlap of the two trees' heights within the group (see features.ts).

import { LABEL_MASK } from '../tree/packed.js';

export const ALL_LABELS = 0;
export const FIRST_CLUSTER = LABEL_MASK + 2;
const MOST_CLUSTER_LEVELS = 4;
const ONLY_ALL = [ALL_LABELS];

/** By label, its groups from the widest to the narrowest. */
export type LabelGroups = readonly (readonly number[])[];

/** The group of one label alone. */
export function ownGroup(label: number): number {
  return label + 1;
}

/** A label that came after the groups were made is only in the widest. */
export function groupsOf(groups: LabelGroups, label: number): readonly number[] {
  return groups[label] ?? ONLY_ALL;
}

type Gain = (a: number, b: number) => number;

/** Single-linkage clusters of the labels by gain, cut at a few levels. */
export function groupLabels(count: number, gain: Gain): LabelGroups {
  const { order, link } = visitByGain(count, gain);
  const levels = [...new Set(link.slice(1))].sort((a, b) => a - b).slice(1);
  const kept = Math.min(levels.length, MOST_CLUSTER_LEVELS);
  const groups = order.map(() => [ALL_LABELS]);
  const seen = new Set<number>();
  for (let cut = 0; cut < kept; cut++) {
    const level = levels[Math.floor(((cut + 0.5) * levels.length) / kept)];
    for (let start = 0, end = 1; start < count; start = end++) {
      while (end < count && link[end] >= level) end++;
      if (end - start < 2 || seen.has(start * count + end)) continue;
      const cluster = FIRST_CLUSTER + seen.size;
      seen.add(start * count + end);
      for (const label of order.slice(start, end)) groups[label].push(cluster);
    }
  }
  return groups.map((chain, label) => [...chain, ownGroup(label)]);
}

/** Prim's order, in which each cluster is a run of labels linked at or above its level. */
function visitByGain(count: number, gain: Gain): { order: number[]; link: number[] } {
  const order = Array.from({ length: count }, (_, label) => label);
  const link = order.map(() => 0);
  for (let done = 1; done < count; done++) {
    let best = done;
    for (let at = done; at < count; at++) {
      link[at] = Math.max(link[at], gain(order[done - 1], order[at]));
      if (link[at] > link[best]) best = at;
    }
    [order[done], order[best]] = [order[best], order[done]];
    [link[done], link[best]] = [link[best], link[done]];
  }
  return { order, link };
}

export interface GroupWeights {
  /** By group, in multiples of the unit asked for. Groups of weight 0 are left out. */
  readonly weights: ReadonlyMap<number, number>;
  /** Whether the weights add up to exactly the gain, for every pair. */
  readonly isTight: boolean;
}

/** Weights that cover every gain between the query's labels and the first `count` labels. */
export function weighGroups(
  groups: LabelGroups,
  count: number,
  gain: Gain,
  queryLabels: readonly number[],
  unit: number,
): GroupWeights {
  const most = new Map<number, number>();
  const least = new Map<number, number>();
  for (const a of queryLabels) {
    const chain = groupsOf(groups, a);
    const highs = chain.map((group) => most.get(group) ?? 0);
    const lows = chain.map((group) => least.get(group) ?? Infinity);
    for (let b = 0; b < count; b++) {
      const other = groupsOf(groups, b);
      let depth = 0;
      while (depth + 1 < chain.length && chain[depth + 1] === other[depth + 1]) depth++;
      highs[depth] = Math.max(highs[depth], gain(a, b));
      lows[depth] = Math.min(lows[depth], gain(a, b));
    }
    chain.forEach((group, depth) => {
      most.set(group, highs[depth]);
      least.set(group, lows[depth]);
    });
  }

  const weights = new Map<number, number>();
  let isTight = true;
  for (const label of queryLabels) {
    let covered = 0;
    for (const group of groupsOf(groups, label)) {
      const weight = Math.ceil(most.get(group)! / unit - 1e-12) - covered;
      if (weight > 0) {
        weights.set(group, weight);
        covered += weight;
      }
      if (least.get(group)! < covered * unit) isTight = false;
    }
  }
  return { weights, isTight };
}
