// What both searches share: the work counter and, for each pair of nodes, the best known gain
// between the forests below them, with the topmost pairs of the mapping that achieves it.

import { allocate, getInt, getReal, setInt, setReal } from './memory';
import { NODE_CAPACITY, isLeaf, nodeEnd, yTop } from './trees';

const PARTNER = memory.data(NODE_CAPACITY * 2, 16);

export let work: f64 = 0;
let workLimit: f64 = 0;
let forestGains: usize = 0;
let forestLists: usize = 0;

export function resetWork(): void {
  work = 0;
}

export function limitWork(limit: f64): void {
  workLimit = limit;
}

export function spend(steps: i32): void {
  work += f64(steps);
}

export function isExhausted(): bool {
  return work > workLimit;
}

/** Stops the running search as if its budget were spent. */
export function giveUp(): void {
  workLimit = -1;
}

export function cellCount(): i32 {
  return yTop * (nodeEnd - yTop);
}

export function cellOf(i: i32, j: i32): i32 {
  return i * (nodeEnd - yTop) + j - yTop;
}

export function allocateCells(): void {
  forestGains = allocate(usize(cellCount()) << 3);
  forestLists = allocate(usize(cellCount()) << 2);
}

export function forestGain(cell: i32): f64 {
  return getReal(forestGains, cell);
}

export function forestList(cell: i32): usize {
  return usize(getInt(forestLists, cell));
}

export function setForest(cell: i32, gain: f64, list: usize): void {
  setReal(forestGains, cell, gain);
  setInt(forestLists, cell, i32(list));
}

/** Two nodes, in either order, as one number: x's in the high half. */
export function pairOf(a: i32, b: i32): i32 {
  return a < b ? (a << 16) | b : (b << 16) | a;
}

/** Puts a pair in front of a list; 0 is the empty list. */
export function prepend(pair: i32, list: usize): usize {
  const head = allocate(8);
  store<i32>(head, pair);
  store<usize>(head, list, 4);
  return head;
}

/** Where `recordMapping` leaves, for each real node of x, its partner in y or -1. */
export function mappingAddress(): usize {
  return PARTNER;
}

/** Writes out the mapping below the pair (i, j). Node numbers lose their placeholder offset. */
export function recordMapping(i: i32, j: i32): void {
  memory.fill(PARTNER, 0xff, usize(yTop) << 2);
  recordPair(i, j);
}

function recordPair(i: i32, j: i32): void {
  if (i > 0) setInt(PARTNER, i - 1, j - yTop - 1);
  if (isLeaf(i) || isLeaf(j)) return;
  for (let list = forestList(cellOf(i, j)); list != 0; list = load<usize>(list, 4)) {
    const pair = load<i32>(list);
    recordPair(pair >> 16, pair & 0xffff);
  }
}
