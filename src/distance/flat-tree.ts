import { unpackTree, type PackedTree } from '../tree/packed.js';
import { childrenOf, subtreeEnds, type Tree } from '../tree/tree.js';

/** A tree with the arrays that the solvers written in TypeScript walk. */
export interface FlatTree extends Tree<number> {
  readonly size: number;
  readonly subtreeEnd: readonly number[];
  readonly children: readonly (readonly number[])[];
}

export function flatten(packed: PackedTree): FlatTree {
  const { labels, parent } = unpackTree(packed);
  return {
    labels,
    parent,
    size: labels.length,
    subtreeEnd: subtreeEnds(parent),
    children: childrenOf(parent),
  };
}
