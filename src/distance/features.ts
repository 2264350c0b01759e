// The features behind the path bound.
//
// Keep only a tree's nodes of one label group, and give each its height in what is left (a leaf
// has height 1). The counts of nodes by height are the conjugate of the lengths that come from
// always taking the longest path that is left. Deleting a node lowers exactly one count by one,
// so a mapping has at most sum over h of min(count_x(h), count_y(h)) pairs within the group.
//
// A feature says "at least `rank` nodes of `group` have `height`", which turns that sum into the
// number of features that two trees share. Height 0 counts all nodes of the group.

import { unpackTree, type PackedTree } from '../tree/packed.js';
import { MAX_NODES } from '../tree/tree.js';

const FIELD = 2048;

/** Part of the stored format. */
export function featureNumber(group: number, height: number, rank: number): number {
  return (group * FIELD + height) * FIELD + rank;
}

export function groupOfFeature(feature: number): number {
  return Math.floor(feature / (FIELD * FIELD));
}

export function heightOfFeature(feature: number): number {
  return Math.floor(feature / FIELD) % FIELD;
}

export class FeatureCounter {
  readonly #heightBelow = new Int32Array(MAX_NODES);
  readonly #nodesOfHeight = new Int32Array(MAX_NODES + 1);
  readonly #groupsOf: (label: number) => readonly number[];

  constructor(groupsOf: (label: number) => readonly number[]) {
    this.#groupsOf = groupsOf;
  }

  /** Calls `visit` once for each feature of the tree. */
  each(tree: PackedTree, visit: (group: number, height: number, rank: number) => void): void {
    const { labels, parent } = unpackTree(tree);
    const chains = labels.map(this.#groupsOf);
    const present: number[] = [];
    for (const chain of chains) {
      for (const group of chain) if (!present.includes(group)) present.push(group);
    }
    const heightBelow = this.#heightBelow;
    const nodesOfHeight = this.#nodesOfHeight;
    for (const group of present) {
      let height = 0;
      for (let node = labels.length - 1; node >= 0; node--) {
        height = heightBelow[node];
        heightBelow[node] = 0;
        if (holds(chains[node], group)) {
          height++;
          visit(group, 0, ++nodesOfHeight[0]);
          visit(group, height, ++nodesOfHeight[height]);
        }
        if (node > 0 && height > heightBelow[parent[node]]) heightBelow[parent[node]] = height;
      }
      while (height >= 0) nodesOfHeight[height--] = 0;
    }
  }

  list(tree: PackedTree): number[] {
    const features: number[] = [];
    this.each(tree, (group, height, rank) => features.push(featureNumber(group, height, rank)));
    return features;
  }
}

function holds(chain: readonly number[], group: number): boolean {
  for (let at = 0; at < chain.length; at++) if (chain[at] === group) return true;
  return false;
}
