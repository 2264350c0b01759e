// The two trees of a pair, in one numbering: x takes nodes 0 to yTop - 1 and y the rest, each in
// preorder. Nodes 0 and yTop are placeholders above the real roots, which serve free roots.
//
// Every node also has a histogram of the (label group, height within the group) features in its
// subtree. A height depends only on the subtree, so the histogram of a forest is the sum of its
// trees' histograms, and the path bound on the gain between two forests is one weighted overlap.

import { clear, countNode, weightedOverlap } from './lanes';
import { allocate, getInt, getReal, mark, release, setInt } from './memory';

// These four mirror src/tree/tree.ts and src/tree/packed.ts.
const MAX_NODES = 2000;
const HAS_CHILD = 0x8000;
const HAS_SIBLING = 0x4000;
const LABEL_MASK = 0x3fff;

export const NODE_CAPACITY = 2 * (MAX_NODES + 2);
const SUBTREE_END = memory.data(NODE_CAPACITY * 4, 16);
const SIBLINGS_END = memory.data(NODE_CAPACITY * 4, 16);
const PARENT = memory.data(NODE_CAPACITY * 4, 16);
const BELOW = memory.data(NODE_CAPACITY * 4, 16);
const CODE = memory.data(NODE_CAPACITY * 4, 16);
const GAIN_INDEX = memory.data(NODE_CAPACITY * 4, 16);
const INPUT = memory.data(MAX_NODES * 2, 16);

export let yTop = 0;
export let nodeEnd = 0;
export let histogramBytes: usize = 0;
let gainPerWeight: f64 = 1;

let gains: usize = 0;
let gainRows: usize = 0;
let memberships: usize = 0;
let laneHeights: usize = 0;
let weights: usize = 0;
/**
 * Three histograms a node: of its subtree; of that and its later siblings' subtrees; and, lane by
 * lane, the greatest height of the lane's group among those.
 */
let records: usize = 0;
/** The last two for an empty forest. */
let nothing: usize = 0;

/** Where the caller writes a packed tree before `loadX` or `loadY`. */
export function inputAddress(): usize {
  return INPUT;
}

/** Adopts the tables of one query. `writeTables` in ../fast-solver.ts describes their layout. */
export function setTables(
  gainTable: usize,
  gainRowTable: usize,
  membershipTable: usize,
  laneHeightTable: usize,
  weightTable: usize,
  bytesPerHistogram: usize,
  weightUnit: f64,
): void {
  gains = gainTable;
  gainRows = gainRowTable;
  memberships = membershipTable;
  laneHeights = laneHeightTable;
  weights = weightTable;
  histogramBytes = bytesPerHistogram;
  gainPerWeight = weightUnit;
  nothing = allocate(2 * histogramBytes);
  clear(nothing, 2 * histogramBytes);
  records = mark();
}

export function subtreeEnd(node: i32): i32 {
  return getInt(SUBTREE_END, node);
}

export function parentOf(node: i32): i32 {
  return getInt(PARENT, node);
}

export function isLeaf(node: i32): bool {
  return subtreeEnd(node) == node + 1;
}

export function hasOneChild(node: i32): bool {
  return !isLeaf(node) && subtreeEnd(node + 1) == subtreeEnd(node);
}

/** What mapping two real nodes, one of each tree in either order, saves over deleting both. */
export function gain(a: i32, b: i32): f64 {
  return getReal(gains, getInt(GAIN_INDEX, a) + getInt(GAIN_INDEX, b));
}

/** The histogram of the forest below a node. */
export function below(node: i32): usize {
  return usize(getInt(BELOW, node));
}

/** The histogram of a node's whole subtree. */
export function subtree(node: i32): usize {
  return records + usize(node) * 3 * histogramBytes;
}

/** What working through a histogram counts for in the budget. */
export function histogramSteps(): i32 {
  return i32(histogramBytes >> 5);
}

/** An upper bound on the gain between the forests that have these histograms. */
export function gainBound(a: usize, b: usize): f64 {
  return f64(inline.always(weightedOverlap(a, b, weights, histogramBytes))) * gainPerWeight;
}

/** Whether two nodes head identical subtrees. */
export function areTwins(a: i32, b: i32): bool {
  const size = subtreeEnd(a) - a;
  if (size != subtreeEnd(b) - b) return false;
  if ((getInt(CODE, a) ^ getInt(CODE, b)) & ~HAS_SIBLING) return false;
  for (let offset = 1; offset < size; offset++) {
    if (getInt(CODE, a + offset) != getInt(CODE, b + offset)) return false;
  }
  return true;
}

export function loadX(size: i32): void {
  yTop = size + 1;
  loadTree(0, size);
  linkParents(0);
  for (let node = 1; node < yTop; node++) {
    setInt(GAIN_INDEX, node, getInt(gainRows, getInt(GAIN_INDEX, node)));
  }
}

export function loadY(size: i32): void {
  loadTree(yTop, size);
}

/** From the last node to the first, so that children and later siblings are always done. */
function loadTree(top: i32, size: i32): void {
  nodeEnd = top + size + 1;
  const bytes = histogramBytes;
  release(records);
  allocate(usize(nodeEnd) * 3 * bytes);
  for (let node = nodeEnd - 1; node > top; node--) {
    const code = i32(load<u16>(INPUT + (usize(node - top - 1) << 1)));
    const label = code & LABEL_MASK;
    const end = select(getInt(SIBLINGS_END, node + 1), node + 1, code & HAS_CHILD);
    const children = select(subtree(node + 1) + bytes, nothing, code & HAS_CHILD);
    const siblings = select(subtree(end) + bytes, nothing, code & HAS_SIBLING);
    setInt(CODE, node, code);
    setInt(GAIN_INDEX, node, label);
    setInt(SUBTREE_END, node, end);
    setInt(SIBLINGS_END, node, select(getInt(SIBLINGS_END, end), end, code & HAS_SIBLING));
    setInt(BELOW, node, i32(children));
    const membership = memberships + usize(label) * bytes;
    inline.always(countNode(subtree(node), children, siblings, membership, laneHeights, bytes));
  }
  setInt(SUBTREE_END, top, nodeEnd);
  setInt(BELOW, top, i32(subtree(top + 1)));
}

/** Only a search needs parents, and most pairs are ruled out before one starts. */
export function linkParents(top: i32): void {
  setInt(PARENT, top + 1, top);
  const end = subtreeEnd(top);
  for (let node = top + 1; node < end; node++) {
    const code = getInt(CODE, node);
    if (code & HAS_CHILD) setInt(PARENT, node + 1, node);
    if (code & HAS_SIBLING) setInt(PARENT, subtreeEnd(node), parentOf(node));
  }
}
