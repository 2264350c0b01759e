// Top-down branch and bound, which is quickest when the wanted gain is close to the path bound.
//
// Between two forests, the largest tree's root is either deleted, which leaves its children in
// the forest, or mapped to a node of the other forest, whose ancestors are then deleted. A mapped
// pair is a subproblem of its own, remembered per cell. The path bound on what remains cuts
// nearly every branch.

import {
  cellCount,
  cellOf,
  forestGain,
  giveUp,
  isExhausted,
  pairOf,
  prepend,
  setForest,
  spend,
} from './cells';
import { add, clear, subtract } from './lanes';
import { allocate, getInt, setInt } from './memory';
import {
  NODE_CAPACITY,
  areTwins,
  below,
  gain,
  gainBound,
  hasOneChild,
  histogramBytes,
  histogramSteps,
  isLeaf,
  parentOf,
  subtree,
  subtreeEnd,
} from './trees';

const FREE = 0;
const MAPPED = 1;
const DELETED = 2;
const NODE_STATE = memory.data(NODE_CAPACITY * 4, 16);
const CHOSEN = memory.data(NODE_CAPACITY * 4, 16);

const BOUNDED: u8 = 1;
const SOLVED: u8 = 2;

/** Histograms on the stack; a search that needs more is left to the tables. */
const STACK_DEPTH: usize = 600;

let cellStates: usize = 0;
let stackEnd: usize = 0;
export let stackStart: usize = 0;
let chosenCount = 0;

// The innermost subproblem: its two nodes, the gain that would improve on what is known, and
// where its pairs start in CHOSEN.
let topX = 0;
let topY = 0;
let wanted: f64 = 0;
let firstChosen = 0;

export function startDescent(): void {
  const stateBytes = (usize(cellCount()) + 15) & ~15;
  cellStates = allocate(stateBytes);
  clear(cellStates, stateBytes);
  stackStart = allocate((STACK_DEPTH + 4) * histogramBytes);
  stackEnd = stackStart + STACK_DEPTH * histogramBytes;
}

/**
 * The best gain between the forests below i (of x) and j (of y) if it reaches `need`, and
 * otherwise an upper bound below `need`. Meaningless once the budget is exhausted.
 */
export function descend(i: i32, j: i32, need: f64, stack: usize): f64 {
  if (isLeaf(i) || isLeaf(j)) return 0;
  const cell = cellOf(i, j);
  const state = load<u8>(cellStates + cell);
  if (state == SOLVED || (state == BOUNDED && forestGain(cell) < need)) return forestGain(cell);

  const outerX = topX;
  const outerY = topY;
  const outerWanted = wanted;
  const outerFirst = firstChosen;
  topX = i;
  topY = j;
  wanted = need;
  firstChosen = chosenCount;
  branch(below(i), below(j), 0, stack);
  const solved = wanted > need;
  if (!solved) setForest(cell, need - 1, 0);
  store<u8>(cellStates + cell, solved ? SOLVED : BOUNDED);
  topX = outerX;
  topY = outerY;
  wanted = outerWanted;
  firstChosen = outerFirst;
  return forestGain(cell);
}

/** The root of the largest tree left below `top`, or -1. */
function largestRoot(top: i32): i32 {
  let largest = -1;
  let largestSize = 0;
  const end = subtreeEnd(top);
  for (let node = top + 1; node < end;) {
    const state = getInt(NODE_STATE, node);
    const next = state == DELETED ? node + 1 : subtreeEnd(node);
    if (state == FREE && next - node > largestSize) {
      largest = node;
      largestSize = next - node;
    }
    node = next;
  }
  return largest;
}

function keepSolution(gained: f64): void {
  let list: usize = 0;
  for (let at = firstChosen; at < chosenCount; at++) list = prepend(getInt(CHOSEN, at), list);
  setForest(cellOf(topX, topY), gained, list);
  wanted = gained + 1;
}

function branch(forestX: usize, forestY: usize, gained: f64, stack: usize): void {
  const rootX = inline.always(largestRoot(topX));
  const rootY = inline.always(largestRoot(topY));
  if (rootX < 0 || rootY < 0) {
    if (gained >= wanted) keepSolution(gained);
    return;
  }
  const fromX = subtreeEnd(rootX) - rootX >= subtreeEnd(rootY) - rootY;
  const root = fromX ? rootX : rootY;
  const own = fromX ? forestX : forestY;
  const other = fromX ? forestY : forestX;
  const rest = stack;
  const next = stack + histogramBytes;
  inline.always(subtract(rest, own, subtree(root), histogramBytes));

  const reachable = gained + inline.always(gainBound(own, other));
  setInt(NODE_STATE, root, MAPPED);
  placeBelow(root, fromX ? topY : topX, own, rest, other, gained, reachable, next);

  if (reachable >= wanted && !isExhausted()) {
    setInt(NODE_STATE, root, DELETED);
    inline.always(add(rest, rest, below(root), histogramBytes));
    if (gained + inline.always(gainBound(rest, other)) >= wanted) {
      branch(fromX ? rest : other, fromX ? other : rest, gained, next);
    }
  }
  setInt(NODE_STATE, root, FREE);
}

/** Mapping a deleted parent of an only child instead of that child changes nothing else. */
function parentDoesAsWell(node: i32, partner: i32, pairGain: f64): bool {
  const parent = parentOf(node);
  return (
    getInt(NODE_STATE, parent) == DELETED &&
    hasOneChild(parent) &&
    gain(parent, partner) >= pairGain
  );
}

/** Tries `node` against every free node below `top`. `rest` is `own` without its subtree. */
function placeBelow(
  node: i32,
  top: i32,
  own: usize,
  rest: usize,
  other: usize,
  gained: f64,
  reachable: f64,
  stack: usize,
): void {
  if (stack >= stackEnd) giveUp();
  const otherRest = stack;
  const next = stack + histogramBytes;
  const end = subtreeEnd(top);
  let previous = -1;
  for (let partner = top + 1; partner < end && reachable >= wanted && !isExhausted();) {
    const state = getInt(NODE_STATE, partner);
    if (state != FREE) {
      partner = state == DELETED ? partner + 1 : subtreeEnd(partner);
      continue;
    }
    // Equal trees of a forest are interchangeable, and canonical order makes them neighbours.
    if (previous >= 0 && areTwins(previous, partner)) {
      partner = subtreeEnd(partner);
      continue;
    }
    spend(6 + histogramSteps());
    inline.always(subtract(otherRest, other, subtree(partner), histogramBytes));
    const pairGain = gain(node, partner);
    const need = wanted - gained - pairGain - inline.always(gainBound(rest, otherRest));
    if (
      inline.always(gainBound(below(node), below(partner))) >= need &&
      !parentDoesAsWell(node, partner, pairGain) &&
      !parentDoesAsWell(partner, node, pairGain)
    ) {
      const fromX = node < partner;
      setInt(NODE_STATE, partner, MAPPED);
      const inner = descend(fromX ? node : partner, fromX ? partner : node, need, next);
      if (inner >= need && !isExhausted()) {
        setInt(CHOSEN, chosenCount++, pairOf(node, partner));
        branch(fromX ? rest : otherRest, fromX ? otherRest : rest, gained + pairGain + inner, next);
        chosenCount--;
      }
    }
    if (!isLeaf(partner)) {
      setInt(NODE_STATE, partner, DELETED);
      inline.always(add(otherRest, otherRest, below(partner), histogramBytes));
      const deeper = gained + inline.always(gainBound(own, otherRest));
      if (deeper >= wanted) placeBelow(node, partner, own, rest, otherRest, gained, deeper, next);
    }
    setInt(NODE_STATE, partner, FREE);
    previous = partner;
    partner = subtreeEnd(partner);
  }
}
