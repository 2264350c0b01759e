/** The most nodes that a tree may have, which also limits its nesting. */
export const MAX_NODES = 2000;

/** A rooted tree, flattened in preorder. Node 0 is the root. */
export interface Tree<Label = string> {
  readonly labels: readonly Label[];
  /** By node; -1 for the root. */
  readonly parent: readonly number[];
}

/** By node, the first node past its subtree: the descendants of v are v + 1 to end[v] - 1. */
export function subtreeEnds(parent: readonly number[]): number[] {
  const end = parent.map((_, node) => node + 1);
  for (let node = parent.length - 1; node > 0; node--) {
    end[parent[node]] = Math.max(end[parent[node]], end[node]);
  }
  return end;
}

/** By node, its children in order. The nodes may be numbered in any order. */
export function childrenOf(parent: readonly number[]): number[][] {
  const children = parent.map((): number[] => []);
  parent.forEach((above, node) => {
    if (above >= 0) children[above].push(node);
  });
  return children;
}
