import { subtreeEnds, type Tree } from './tree.js';

export const HAS_CHILD = 0x8000;
export const HAS_SIBLING = 0x4000;
export const LABEL_MASK = 0x3fff;

/**
 * A tree in two bytes a node, in preorder: the number of the label, a bit for "has a child" and
 * a bit for "has a later sibling". It shows its own end, so trees can lie back to back.
 */
export type PackedTree = Uint16Array;

export function packTree(tree: Tree, numberOf: (label: string) => number): PackedTree {
  const end = subtreeEnds(tree.parent);
  const codes = new Uint16Array(end.length);
  for (let node = 0; node < codes.length; node++) {
    const hasSibling = node > 0 && end[node] < end[tree.parent[node]];
    codes[node] =
      numberOf(tree.labels[node]) |
      (end[node] > node + 1 ? HAS_CHILD : 0) |
      (hasSibling ? HAS_SIBLING : 0);
  }
  return codes;
}

export function unpackTree(codes: PackedTree): Tree<number> {
  const labels: number[] = [];
  const parent: number[] = [];
  let open = -1;
  for (let node = 0; node < codes.length; node++) {
    labels.push(codes[node] & LABEL_MASK);
    parent.push(open);
    if (codes[node] & HAS_CHILD) open = node;
    else {
      for (let last = node; open >= 0 && !(codes[last] & HAS_SIBLING); open = parent[open]) {
        last = open;
      }
    }
  }
  return { labels, parent };
}

/** The tree with the names of its labels. */
export function namedTree(codes: PackedTree, alphabet: readonly string[]): Tree {
  const { labels, parent } = unpackTree(codes);
  return { labels: labels.map((label) => alphabet[label]), parent };
}

/** Separates trees that lie back to back. An unfinished last tree is left out. */
export function splitTrees(codes: Uint16Array): PackedTree[] {
  const trees: PackedTree[] = [];
  let start = 0;
  let promised = 1;
  for (let at = 0; at < codes.length; at++) {
    promised += (codes[at] & HAS_CHILD ? 1 : 0) + (codes[at] & HAS_SIBLING ? 1 : 0) - 1;
    if (promised > 0) continue;
    trees.push(codes.subarray(start, at + 1));
    start = at + 1;
    promised = 1;
  }
  return trees;
}

export function joinTrees(trees: readonly PackedTree[]): Uint16Array {
  const codes = new Uint16Array(trees.reduce((sum, tree) => sum + tree.length, 0));
  let at = 0;
  for (const tree of trees) {
    codes.set(tree, at);
    at += tree.length;
  }
  return codes;
}

/** Renames labels: `numbers` gives the new number for each old one. */
export function relabel(codes: Uint16Array, numbers: readonly number[]): Uint16Array {
  return codes.map((code) => (code & ~LABEL_MASK) | numbers[code & LABEL_MASK]);
}

export function distinctLabels(trees: readonly PackedTree[]): number[] {
  const labels = new Set<number>();
  for (const tree of trees) for (const code of tree) labels.add(code & LABEL_MASK);
  return [...labels];
}
