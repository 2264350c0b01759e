// The two trees of a pair, in one numbering: x takes nodes 0 to yTop - 1 and y the rest, each in
// preorder. Nodes 0 and yTop are placeholders above the real roots, which serve free roots.
//
// Every node also has a histogram of the (label group, height within the group) features in its
// subtree. A height depends only on the subtree, so the histogram of a forest is the sum of its
// trees' histograms, and the path bound on the gain between two forests is one weighted overlap.

import { add, clear, maximum, weightedOverlap } from './lanes';
import { allocate, getInt, getReal, mark, release, setInt } from './memory';

// These four mirror src/tree/tree.ts and src/tree/packed.ts.
const MAX_NODES = 2000;
const HAS_CHILD = 0x8000;
const HAS_SIBLING = 0x4000;
const LABEL_MASK = 0x3fff;

export const NODE_CAPACITY = 2 * (MAX_NODES + 2);
const SUBTREE_END = memory.data(NODE_CAPACITY * 4, 16);
const PARENT = memory.data(NODE_CAPACITY * 4, 16);
const CODE = memory.data(NODE_CAPACITY * 4, 16);
const GAIN_INDEX = memory.data(NODE_CAPACITY * 4, 16);
const INPUT = memory.data(MAX_NODES * 2, 16);

export let yTop = 0;
export let nodeEnd = 0;
export let histogramBytes: usize = 0;
export let gainPerWeight: f64 = 1;

let gains: usize = 0;
let gainRows: usize = 0;
let memberships: usize = 0;
let membershipBytes: usize = 0;
let groupSlots: usize = 0;
let weights: usize = 0;
let histograms: usize = 0;
let tablesEnd: usize = 0;

/** Where the caller writes a packed tree before `loadX` or `loadY`. */
export function inputAddress(): usize {
  return INPUT;
}

/** Adopts the tables of one query. `writeTables` in ../fast-solver.ts describes their layout. */
export function setTables(
  gainTable: usize,
  gainRowTable: usize,
  membershipTable: usize,
  bytesPerMembership: usize,
  groupSlotTable: usize,
  weightTable: usize,
  bytesPerHistogram: usize,
  weightUnit: f64,
): void {
  gains = gainTable;
  gainRows = gainRowTable;
  memberships = membershipTable;
  membershipBytes = bytesPerMembership;
  groupSlots = groupSlotTable;
  weights = weightTable;
  histogramBytes = bytesPerHistogram;
  gainPerWeight = weightUnit;
  tablesEnd = mark();
  histograms = tablesEnd;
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
  return histograms + usize(node) * 2 * histogramBytes;
}

/** The histogram of a node's whole subtree. */
export function subtree(node: i32): usize {
  return below(node) + histogramBytes;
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
  for (let node = 1; node < yTop; node++) {
    setInt(GAIN_INDEX, node, getInt(gainRows, getInt(GAIN_INDEX, node)));
  }
}

export function loadY(size: i32): void {
  loadTree(yTop, size);
}

function loadTree(top: i32, size: i32): void {
  nodeEnd = top + size + 1;
  readShape(top);
  release(tablesEnd);
  allocate(usize(nodeEnd) * 2 * histogramBytes);
  countFeatures(top);
}

function readShape(top: i32): void {
  let parent = top;
  for (let node = top + 1; node < nodeEnd; node++) {
    const code = i32(load<u16>(INPUT + (usize(node - top - 1) << 1)));
    setInt(CODE, node, code);
    setInt(GAIN_INDEX, node, code & LABEL_MASK);
    setInt(PARENT, node, parent);
    if (code & HAS_CHILD) {
      parent = node;
      continue;
    }
    let closed = node;
    setInt(SUBTREE_END, closed, node + 1);
    while (parent != top && !(getInt(CODE, closed) & HAS_SIBLING)) {
      closed = parent;
      parent = parentOf(closed);
      setInt(SUBTREE_END, closed, node + 1);
    }
  }
  setInt(SUBTREE_END, top, nodeEnd);
}

function countFeatures(top: i32): void {
  const start = mark();
  const bytes = histogramBytes;
  const heightBytes = membershipBytes;
  const heights = allocate(usize(nodeEnd - top) * heightBytes);
  inline.always(clear(heights, usize(nodeEnd - top) * heightBytes));
  inline.always(clear(below(top), usize(nodeEnd - top) * 2 * bytes));
  for (let node = nodeEnd - 1; node > top; node--) {
    const parent = parentOf(node);
    const own = heights + usize(node - top) * heightBytes;
    const above = heights + usize(parent - top) * heightBytes;
    const membership = memberships + usize(getInt(GAIN_INDEX, node)) * 2 * heightBytes;
    inline.always(add(own, own, membership, heightBytes));
    inline.always(maximum(above, above, own, heightBytes));
    const features = subtree(node);
    for (let list = membership + heightBytes; load<i16>(list) >= 0; list += 2) {
      const group = i32(load<i16>(list));
      const slot = getInt(groupSlots, group) + load<i16>(own + (usize(group) << 1)) - 1;
      // A height that the query never reaches has no slot: it could overlap nothing.
      if (slot < getInt(groupSlots, group + 1)) store<i16>(features + (usize(slot) << 1), 1);
    }
  }
  for (let node = nodeEnd - 1; node > top; node--) {
    inline.always(add(subtree(node), subtree(node), below(node), bytes));
    const siblings = below(parentOf(node));
    inline.always(add(siblings, siblings, subtree(node), bytes));
  }
  release(start);
}
