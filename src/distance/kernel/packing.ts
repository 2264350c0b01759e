// The hard core of the problem: choose pairs of subtrees, disjoint in x and disjoint in y, of the
// greatest total weight. Subtrees are disjoint when their leaf ranges are, so an item is a pair of
// intervals.
//
// Putting a price on each leaf of y in place of the disjointness there (Lagrangian relaxation)
// leaves interval scheduling on x, whose optimum plus all prices bounds the true one. Subgradient
// steps renew the prices at every node of the search, and an item is dropped as soon as the best
// relaxed solution that holds it falls short.

import { giveUp, isExhausted, prepend, spend } from './cells';
import { allocate, getInt, getReal, larger, setInt, setReal } from './memory';
import { NODE_CAPACITY } from './trees';

@unmanaged
class Item {
  weight!: f64;
  /** The weight less prices; after `dropHopeless`, the best relaxed total with this item in it. */
  promise!: f64;
  xStart!: u16;
  xEnd!: u16;
  yStart!: u16;
  yEnd!: u16;
  pair!: i32;
}

const ITEM_BYTES: usize = 32;
const PRICE = memory.data(NODE_CAPACITY * 4, 16);
const PRICE_BEFORE = memory.data(NODE_CAPACITY * 4, 16);
const BEST_FROM = memory.data(NODE_CAPACITY * 4, 16);
const BEST_BEFORE = memory.data(NODE_CAPACITY * 4, 16);
const DIRECTION = memory.data(NODE_CAPACITY * 4, 16);
const PICK_AT = memory.data(NODE_CAPACITY * 2, 16);
const DEMAND = memory.data(NODE_CAPACITY * 2, 16);
const CHOSEN = memory.data(NODE_CAPACITY * 2, 16);

/** Gains are whole numbers; this absorbs the rounding of fractional prices. */
const TOLERANCE = 0.01;
const FIRST_ROUNDS = 40;
const LATER_ROUNDS = 10;

let itemsStart: usize = 0;
let itemsEnd: usize = 0;
let stackEnd: usize = 0;
let xLeaves = 0;
let yLeaves = 0;
let wanted: f64 = 0;
let ceiling: f64 = 0;
export let packedGain: f64 = 0;
export let packedList: usize = 0;

function itemAt(address: usize): Item {
  return changetype<Item>(address);
}

function copyItem(target: usize, source: usize): void {
  for (let at: usize = 0; at < ITEM_BYTES; at += 8) store<u64>(target + at, load<u64>(source + at));
}

function collide(a: Item, b: Item): bool {
  return (a.xStart < b.xEnd && b.xStart < a.xEnd) || (a.yStart < b.yEnd && b.yStart < a.yEnd);
}

export function allocatePacking(mostItems: i32): void {
  const bytes = usize(2 * mostItems + min(8 * mostItems, 1 << 20) + 1024) * ITEM_BYTES;
  itemsStart = allocate(bytes);
  stackEnd = itemsStart + bytes;
}

/** Starts a problem over these numbers of leaves, every price at zero. */
export function startPacking(leavesOfX: i32, leavesOfY: i32): void {
  itemsEnd = itemsStart;
  xLeaves = leavesOfX;
  yLeaves = leavesOfY;
  for (let leaf = 0; leaf < yLeaves; leaf++) setReal(PRICE, leaf, 0);
}

/** Adds an item. They must come in order of falling `xStart`. */
export function addItem(
  xStart: i32,
  xEnd: i32,
  yStart: i32,
  yEnd: i32,
  weight: f64,
  pair: i32,
): void {
  const item = itemAt(itemsEnd);
  itemsEnd += ITEM_BYTES;
  item.weight = weight;
  item.xStart = u16(xStart);
  item.xEnd = u16(xEnd);
  item.yStart = u16(yStart);
  item.yEnd = u16(yEnd);
  item.pair = pair;
  const share = (0.5 * weight) / f64(yEnd - yStart);
  if (share > getReal(PRICE, yStart) || share > getReal(PRICE, yEnd - 1)) {
    for (let leaf = yStart; leaf < yEnd; leaf++) {
      setReal(PRICE, leaf, larger(getReal(PRICE, leaf), share));
    }
  }
}

/**
 * Looks for the best packing that reaches `need`, knowing that none exceeds `upperBound`.
 * If there is one, it is left in `packedGain` and `packedList`.
 */
export function pack(need: f64, upperBound: f64): bool {
  wanted = need;
  ceiling = upperBound;
  search(itemsStart, itemsEnd, 0, 0);
  return wanted > need;
}

function keepIfBetter(gained: f64, chosen: i32): void {
  if (gained < wanted) return;
  packedGain = gained;
  packedList = 0;
  for (let at = 0; at < chosen; at++) packedList = prepend(getInt(CHOSEN, at), packedList);
  wanted = gained > ceiling - 1 ? Infinity : gained + 1;
}

/** Solves the relaxation and returns its bound. PICK_AT holds the solution. */
function relax(start: usize, end: usize): f64 {
  let prices: f64 = 0;
  for (let leaf = 0; leaf < yLeaves; leaf++) {
    setReal(PRICE_BEFORE, leaf, prices);
    prices += getReal(PRICE, leaf);
  }
  setReal(PRICE_BEFORE, yLeaves, prices);
  setReal(BEST_FROM, xLeaves, 0);
  let best: f64 = 0;
  let at = start;
  for (let leaf = xLeaves - 1; leaf >= 0; leaf--) {
    let pick: usize = 0;
    for (; at < end && i32(itemAt(at).xStart) == leaf; at += ITEM_BYTES) {
      const item = itemAt(at);
      const price = getReal(PRICE_BEFORE, item.yEnd) - getReal(PRICE_BEFORE, item.yStart);
      item.promise = item.weight - price;
      const total = item.promise + getReal(BEST_FROM, item.xEnd);
      if (total > best) {
        best = total;
        pick = at;
      }
    }
    setReal(BEST_FROM, leaf, best);
    setInt(PICK_AT, leaf, i32(pick));
  }
  spend(i32((end - start) / ITEM_BYTES) + xLeaves + 2 * yLeaves);
  return best + prices;
}

/** Moves the prices against over- and under-use, far enough to lower the bound by about `drop`. */
function movePrices(drop: f64, momentum: f64): void {
  for (let leaf = 0; leaf <= yLeaves; leaf++) setInt(DEMAND, leaf, 0);
  for (let leaf = 0; leaf < xLeaves;) {
    const pick = usize(getInt(PICK_AT, leaf));
    if (pick == 0) {
      leaf++;
      continue;
    }
    const item = itemAt(pick);
    setInt(DEMAND, item.yStart, getInt(DEMAND, item.yStart) + 1);
    setInt(DEMAND, item.yEnd, getInt(DEMAND, item.yEnd) - 1);
    leaf = item.xEnd;
  }
  let excess = -1;
  let norm: f64 = 0;
  for (let leaf = 0; leaf < yLeaves; leaf++) {
    excess += getInt(DEMAND, leaf);
    let direction = f64(excess) + momentum * getReal(DIRECTION, leaf);
    if (direction < 0 && getReal(PRICE, leaf) == 0) direction = 0;
    setReal(DIRECTION, leaf, direction);
    norm += direction * direction;
  }
  const stride = drop / larger(norm, 1);
  for (let leaf = 0; leaf < yLeaves; leaf++) {
    setReal(PRICE, leaf, larger(0, getReal(PRICE, leaf) + stride * getReal(DIRECTION, leaf)));
  }
}

/** After `relax`, drops the items that no packing of gain `need` holds. Returns the new end. */
function dropHopeless(start: usize, end: usize, need: f64): usize {
  for (let leaf = 0; leaf <= xLeaves; leaf++) setReal(BEST_BEFORE, leaf, 0);
  const prices = getReal(PRICE_BEFORE, yLeaves);
  let leaf = 0;
  let before: f64 = 0;
  for (let at = end; at > start;) {
    at -= ITEM_BYTES;
    const item = itemAt(at);
    while (leaf < i32(item.xStart)) before = larger(before, getReal(BEST_BEFORE, ++leaf));
    const through = before + item.promise;
    if (through > getReal(BEST_BEFORE, item.xEnd)) setReal(BEST_BEFORE, item.xEnd, through);
    item.promise = prices + through + getReal(BEST_FROM, item.xEnd);
  }
  let kept = start;
  for (let at = start; at < end; at += ITEM_BYTES) {
    if (itemAt(at).promise < need - TOLERANCE) continue;
    copyItem(kept, at);
    kept += ITEM_BYTES;
  }
  spend(2 * i32((end - start) / ITEM_BYTES));
  return kept;
}

/** Copies to `target` the items that fit beside `item`. Returns the end of the copy. */
function keepCompatible(start: usize, end: usize, item: Item, target: usize): usize {
  for (let at = start; at < end; at += ITEM_BYTES) {
    if (collide(itemAt(at), item)) continue;
    copyItem(target, at);
    target += ITEM_BYTES;
  }
  spend(i32((end - start) / ITEM_BYTES));
  return target;
}

/** The most promising item; among near ties, the heaviest. */
function mostPromising(start: usize, end: usize): usize {
  let best = start;
  let bestScore = -Infinity;
  for (let at = start; at < end; at += ITEM_BYTES) {
    const score = itemAt(at).promise + 0.1 * itemAt(at).weight;
    if (score > bestScore) {
      bestScore = score;
      best = at;
    }
  }
  return best;
}

function packGreedily(start: usize, end: usize, gained: f64, chosen: i32): void {
  const taken = end;
  const scratch = end + ITEM_BYTES;
  while (start < end) {
    copyItem(taken, mostPromising(start, end));
    gained += itemAt(taken).weight;
    setInt(CHOSEN, chosen++, itemAt(taken).pair);
    end = keepCompatible(start, end, itemAt(taken), scratch);
    start = scratch;
  }
  keepIfBetter(gained, chosen);
}

/** A leaf that no item covers needs no price. */
function freeUnwantedLeaves(start: usize, end: usize): void {
  for (let leaf = 0; leaf <= yLeaves; leaf++) setInt(DEMAND, leaf, 0);
  for (let at = start; at < end; at += ITEM_BYTES) {
    const item = itemAt(at);
    setInt(DEMAND, item.yStart, max<i32>(getInt(DEMAND, item.yStart), item.yEnd));
  }
  let covered = 0;
  for (let leaf = 0; leaf < yLeaves; leaf++) {
    covered = max(covered, getInt(DEMAND, leaf));
    if (leaf >= covered) setReal(PRICE, leaf, 0);
  }
}

function search(start: usize, end: usize, gained: f64, chosen: i32): void {
  keepIfBetter(gained, chosen);
  const priceBytes = usize(yLeaves) << 3;
  if (end + (end - start) + priceBytes + 2 * ITEM_BYTES > stackEnd) giveUp();

  for (let rounds = chosen == 0 ? FIRST_ROUNDS : LATER_ROUNDS; ; rounds = LATER_ROUNDS) {
    if (start == end || isExhausted()) return;
    freeUnwantedLeaves(start, end);
    let lowest = Infinity;
    let boldness = 1.5;
    for (let round = 0; ; round++) {
      const bound = gained + relax(start, end);
      if (bound < wanted - TOLERANCE) return;
      if (bound < lowest) lowest = bound;
      else boldness *= 0.9;
      const isLast = round == rounds;
      if (!isLast) movePrices(boldness * (bound - wanted + 1), round == 0 ? 0 : 0.5);
      if (isLast || round % 5 == 0) {
        end = dropHopeless(start, end, wanted - gained);
        if (chosen == 0 || isLast) packGreedily(start, end, gained, chosen);
        if (start == end || bound < wanted - TOLERANCE) return;
      }
      if (isLast) break;
    }

    // Branch on the most promising item: take it, or do without it.
    const item = mostPromising(start, end);
    const savedPrices = end;
    const inner = savedPrices + ((priceBytes + 15) & ~15);
    memory.copy(savedPrices, PRICE, priceBytes);
    setInt(CHOSEN, chosen, itemAt(item).pair);
    const innerEnd = keepCompatible(start, end, itemAt(item), inner);
    search(inner, innerEnd, gained + itemAt(item).weight, chosen + 1);
    memory.copy(PRICE, savedPrices, priceBytes);
    end -= ITEM_BYTES;
    memory.copy(item, item + ITEM_BYTES, end - item);
  }
}
