// Bottom-up dynamic programming, which is quickest for trees that are far apart. With F the best
// gain between the forests below two nodes and T that between their subtrees:
//
//   T[i][j] = max( gain(i, j) + F[i][j],  T[child of i][j],  T[i][child of j] )
//   i has the one child c:  F[i][j] = max( F[c][j],  T[c][child of j] )     (and its mirror image)
//   both branch:            F[i][j] = the best packing of subtree pairs, weighted by T
//
// Only packings need a search. A mapping through (i, j) gains at most the best alignment of their
// ancestors, plus F[i][j], plus the path bound on the nodes beside them; so a packing is only
// solved as far as it could help to reach the gain that is needed. Every entry is achievable,
// and exact wherever that matters.

import {
  cellCount,
  cellOf,
  forestGain,
  forestList,
  isExhausted,
  pairOf,
  prepend,
  setForest,
  spend,
} from './cells';
import { add, clear, subtract } from './lanes';
import { allocate, getInt, getReal, larger, setInt, setReal } from './memory';
import { addItem, allocatePacking, pack, packedGain, packedList, startPacking } from './packing';
import {
  NODE_CAPACITY,
  below,
  gain,
  gainBound,
  hasOneChild,
  histogramBytes,
  isLeaf,
  nodeEnd,
  parentOf,
  subtree,
  subtreeEnd,
  yTop,
} from './trees';

const LEAVES_BEFORE = memory.data(NODE_CAPACITY * 4, 16);
const TAKEN_IN = memory.data(NODE_CAPACITY * 4, 16);
const STEPS_PER_CELL = 5;

let treeGains: usize = 0;
let treePairs: usize = 0;
let ancestorGains: usize = 0;
let besides: usize = 0;
/** Per node of x, the partners that make an item of a packing, in falling order, then 0. */
let itemPartners: usize = 0;
let greedyRound = 0;

export function startTables(): void {
  treeGains = allocate(usize(cellCount()) << 3);
  treePairs = allocate(usize(cellCount()) << 2);
  itemPartners = allocate(usize(cellCount()) << 2);
  let leaves = 0;
  for (let node = 0; node <= nodeEnd; node++) {
    setInt(LEAVES_BEFORE, node, leaves);
    if (node < nodeEnd && isLeaf(node)) leaves++;
  }
  allocatePacking(min(cellCount(), 4 * leafCount(0) * leafCount(yTop)));
  alignAncestors();
  countBesides();
}

function leafCount(node: i32): i32 {
  return getInt(LEAVES_BEFORE, subtreeEnd(node)) - getInt(LEAVES_BEFORE, node);
}

function beside(node: i32): usize {
  return besides + usize(node) * histogramBytes;
}

/** The histogram of the nodes that are neither above nor below each node. */
function countBesides(): void {
  besides = allocate(usize(nodeEnd) * histogramBytes);
  for (let node = 0; node < nodeEnd; node++) {
    if (node == 0 || node == yTop) {
      clear(beside(node), histogramBytes);
      continue;
    }
    add(beside(node), beside(parentOf(node)), below(parentOf(node)), histogramBytes);
    subtract(beside(node), beside(node), subtree(node), histogramBytes);
  }
}

/** The best gain between the paths from the roots down to each pair of nodes. */
function alignAncestors(): void {
  ancestorGains = allocate(usize(cellCount()) << 3);
  for (let j = yTop; j < nodeEnd; j++) setReal(ancestorGains, cellOf(0, j), 0);
  for (let i = 1; i < yTop; i++) {
    const row = cellOf(i, 0);
    const rowAbove = cellOf(parentOf(i), 0);
    setReal(ancestorGains, row + yTop, 0);
    for (let j = yTop + 1; j < nodeEnd; j++) {
      const skip = larger(
        getReal(ancestorGains, rowAbove + j),
        getReal(ancestorGains, row + parentOf(j)),
      );
      const map = getReal(ancestorGains, rowAbove + parentOf(j)) + gain(i, j);
      setReal(ancestorGains, row + j, larger(skip, map));
    }
  }
}

/**
 * Fills the tables and returns the gain of the mapping found below the top pair: the two
 * placeholders for free roots, else the roots. Unless the budget runs out, that is the best gain
 * whenever the best reaches `need`, which counts the pair of roots. An infinite need searches
 * nothing and gives a quick mapping.
 */
export function fillTables(need: f64, freeRoots: bool): f64 {
  for (let i = yTop - 1; i > 0; i--) {
    let partners = cellOf(i, yTop);
    const headsBranch = !hasOneChild(parentOf(i));
    for (let j = nodeEnd - 1; j > yTop; j--) {
      const cell = cellOf(i, j);
      if (isLeaf(i) || isLeaf(j)) setForest(cell, 0, 0);
      else if (hasOneChild(i)) fillAboveOnlyChild(cell, cellOf(i + 1, j), i + 1, j);
      else if (hasOneChild(j)) fillAboveOnlyChild(cell, cell + 1, j + 1, i);
      else fillBranching(i, j, freeRoots || canBothBeRoots(i, j) ? need : Infinity);
      inline.always(fillTree(i, j));
      if (headsBranch && need < Infinity && isItem(i, j)) setInt(itemPartners, partners++, j);
    }
    setInt(itemPartners, partners, 0);
  }
  spend(STEPS_PER_CELL * cellCount());
  const roots = cellOf(1, yTop + 1);
  if (!freeRoots) return forestGain(roots);
  setForest(0, getReal(treeGains, roots), prepend(getInt(treePairs, roots), 0));
  return forestGain(0);
}

/** With root mapped to root, a root only meets the nodes that have every leaf below them. */
function canBothBeRoots(i: i32, j: i32): bool {
  if (i == 1) return leafCount(j) == leafCount(yTop);
  return j != yTop + 1 || leafCount(i) == leafCount(0);
}

function fillTree(i: i32, j: i32): void {
  const cell = cellOf(i, j);
  let best = gain(i, j) + forestGain(cell);
  setInt(treePairs, cell, pairOf(i, j));
  let source = cell;
  for (let child = i + 1; child < subtreeEnd(i); child = subtreeEnd(child)) {
    if (getReal(treeGains, cellOf(child, j)) > best) {
      source = cellOf(child, j);
      best = getReal(treeGains, source);
    }
  }
  for (let child = j + 1; child < subtreeEnd(j); child = subtreeEnd(child)) {
    if (getReal(treeGains, cellOf(i, child)) > best) {
      source = cellOf(i, child);
      best = getReal(treeGains, source);
    }
  }
  setReal(treeGains, cell, best);
  setInt(treePairs, cell, getInt(treePairs, source));
}

function fillAboveOnlyChild(cell: i32, cellBelow: i32, only: i32, other: i32): void {
  let best = forestGain(cellBelow);
  let source = -1;
  for (let child = other + 1; child < subtreeEnd(other); child = subtreeEnd(child)) {
    const candidate = only < child ? cellOf(only, child) : cellOf(child, only);
    if (getReal(treeGains, candidate) > best) {
      best = getReal(treeGains, candidate);
      source = candidate;
    }
  }
  setForest(cell, best, source < 0 ? forestList(cellBelow) : prepend(getInt(treePairs, source), 0));
}

/** The first node at or below `node` that does not have exactly one child. */
function branchPoint(node: i32): i32 {
  while (hasOneChild(node)) node++;
  return node;
}

/** A packing needs only children of branching nodes, and no pair that fewer leaves do as well. */
function isItem(i: i32, j: i32): bool {
  if (hasOneChild(parentOf(j))) return false;
  const weight = getReal(treeGains, cellOf(i, j));
  if (weight <= 0) return false;
  const forkX = branchPoint(i);
  const forkY = branchPoint(j);
  for (let child = forkX + 1; child < subtreeEnd(forkX); child = subtreeEnd(child)) {
    if (getReal(treeGains, cellOf(child, j)) >= weight) return false;
  }
  for (let child = forkY + 1; child < subtreeEnd(forkY); child = subtreeEnd(child)) {
    if (getReal(treeGains, cellOf(i, child)) >= weight) return false;
  }
  return true;
}

function fillBranching(i: i32, j: i32, need: f64): void {
  const cell = cellOf(i, j);
  matchChildrenGreedily(i, j);
  for (let child = i + 1; child < subtreeEnd(i); child = subtreeEnd(child)) {
    inheritIfBetter(cell, cellOf(child, j));
  }
  for (let child = j + 1; child < subtreeEnd(j); child = subtreeEnd(child)) {
    inheritIfBetter(cell, cellOf(i, child));
  }
  if (need == Infinity || isExhausted()) return;

  const outside = getReal(ancestorGains, cell) + gainBound(beside(i), beside(j));
  const useful = larger(need - outside, forestGain(cell) + 1);
  const ceiling = gainBound(below(i), below(j));
  if (ceiling < useful) return;
  listItems(i, j);
  if (pack(useful, ceiling)) setForest(cell, packedGain, packedList);
}

function inheritIfBetter(cell: i32, source: i32): void {
  if (forestGain(source) > forestGain(cell)) {
    setForest(cell, forestGain(source), forestList(source));
  }
}

function matchChildrenGreedily(i: i32, j: i32): void {
  let total: f64 = 0;
  let list: usize = 0;
  const round = ++greedyRound;
  // Taking the best pair of all costs a cube; past a few children, each child takes its best.
  for (let isWide = false; ;) {
    let best: f64 = 0;
    let bestX = -1;
    let bestY = -1;
    let tried = 0;
    for (let a = i + 1; a < subtreeEnd(i) && !(isWide && bestX >= 0); a = subtreeEnd(a)) {
      if (getInt(TAKEN_IN, a) == round) continue;
      for (let b = j + 1; b < subtreeEnd(j); b = subtreeEnd(b), tried++) {
        if (getInt(TAKEN_IN, b) == round || getReal(treeGains, cellOf(a, b)) <= best) continue;
        best = getReal(treeGains, cellOf(a, b));
        bestX = a;
        bestY = b;
      }
    }
    spend(tried);
    if (bestX < 0) break;
    if (tried > 256) isWide = true;
    setInt(TAKEN_IN, bestX, round);
    setInt(TAKEN_IN, bestY, round);
    total += best;
    list = prepend(getInt(treePairs, cellOf(bestX, bestY)), list);
  }
  setForest(cellOf(i, j), total, list);
}

function listItems(i: i32, j: i32): void {
  const firstX = getInt(LEAVES_BEFORE, i);
  const firstY = getInt(LEAVES_BEFORE, j);
  startPacking(leafCount(i), leafCount(j));
  for (let a = subtreeEnd(i) - 1; a > i; a--) {
    const xStart = getInt(LEAVES_BEFORE, a) - firstX;
    const xEnd = xStart + leafCount(a);
    let at = cellOf(a, yTop);
    for (let b = getInt(itemPartners, at); b > j; b = getInt(itemPartners, ++at)) {
      if (b >= subtreeEnd(j)) continue;
      const yStart = getInt(LEAVES_BEFORE, b) - firstY;
      const cell = cellOf(a, b);
      const weight = getReal(treeGains, cell);
      addItem(xStart, xEnd, yStart, yStart + leafCount(b), weight, getInt(treePairs, cell));
    }
    spend(1 + at - cellOf(a, yTop));
  }
}
