// The features behind the path bound.
//
// Keep only a tree's nodes of one label group, and give each its height in what is left (a leaf
// has height 1). The counts of nodes by height are the conjugate of the lengths that come from
// always taking the longest path that is left. Deleting a node lowers exactly one count by one,
// so a mapping has at most sum over h of min(count_x(h), count_y(h)) pairs within the group.
//
// A feature says "at least `rank` nodes of `group` have `height`", which turns that sum into the
// number of features that two trees share. Height 0 counts all nodes of the group.

import { HAS_CHILD, HAS_SIBLING, LABEL_MASK, type PackedTree } from '../tree/packed.js';
import { MAX_NODES } from '../tree/tree.js';

const FIELD = 2048;

/** Part of the stored format. */
export function featureNumber(group: number, height: number, rank: number): number {
  return (group * FIELD + height) * FIELD + rank;
}

export function groupOfFeature(feature: number): number {
  return Math.floor(feature / (FIELD * FIELD));
}

export class FeatureCounter {
  readonly #heights = new Int32Array(MAX_NODES + 1);
  readonly #nodesOfHeight = new Int32Array(MAX_NODES + 1);
  readonly #groupsOf: (label: number) => readonly number[];
  /** By label; and by group, a table of which labels are in it. Both fill as labels turn up. */
  readonly #chains: (readonly number[] | undefined)[] = [];
  readonly #members = new Map<number, number[]>();

  constructor(groupsOf: (label: number) => readonly number[]) {
    this.#groupsOf = groupsOf;
  }

  /** Calls `visit` once for each feature of the tree. */
  each(tree: PackedTree, visit: (group: number, height: number, rank: number) => void): void {
    const present: number[] = [];
    for (let node = 0; node < tree.length; node++) {
      const chain = this.#chains[tree[node] & LABEL_MASK] ?? this.#learn(tree[node] & LABEL_MASK);
      for (let at = 0; at < chain.length; at++) {
        if (!holds(present, chain[at])) present.push(chain[at]);
      }
    }
    // From the last node to the first, a stack holds the greatest height among open siblings.
    const heights = this.#heights;
    const nodesOfHeight = this.#nodesOfHeight;
    for (const group of present) {
      const members = this.#members.get(group)!;
      let open = 0;
      for (let node = tree.length - 1; node >= 0; node--) {
        const code = tree[node];
        let height = code & HAS_CHILD ? heights[--open] : 0;
        if (members[code & LABEL_MASK] === 1) {
          height++;
          visit(group, 0, ++nodesOfHeight[0]);
          visit(group, height, ++nodesOfHeight[height]);
        }
        if (!(code & HAS_SIBLING)) heights[open++] = height;
        else if (height > heights[open - 1]) heights[open - 1] = height;
      }
      for (let height = heights[0]; height >= 0; height--) nodesOfHeight[height] = 0;
    }
  }

  #learn(label: number): readonly number[] {
    const chain = this.#groupsOf(label);
    for (const group of chain) {
      if (!this.#members.has(group)) this.#members.set(group, []);
      this.#members.get(group)![label] = 1;
    }
    return (this.#chains[label] = chain);
  }
}

function holds(chain: readonly number[], group: number): boolean {
  for (let at = 0; at < chain.length; at++) if (chain[at] === group) return true;
  return false;
}
