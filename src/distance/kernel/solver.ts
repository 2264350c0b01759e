// Entry point of the default UTED solver. It maximises gain: what a mapping saves over deleting
// all of x and inserting all of y. Gains are whole numbers held in doubles.

import {
  allocateCells,
  cellCount,
  isExhausted,
  limitWork,
  recordMapping,
  resetWork,
  spend,
  work,
} from './cells';
import { descend, stackStart, startDescent } from './descent';
import { larger } from './memory';
import { fillTables, startTables } from './tables';
import { below, gain, gainBound, histogramSteps, linkParents, loadY, yTop } from './trees';

export { allocate, mark, release } from './memory';
export { mappingAddress } from './cells';
export { inputAddress, loadX, setTables } from './trees';

/** The gain of the best mapping found (or -1), a proven upper bound on any gain, and the steps. */
const RESULT = memory.data(24, 16);

export function resultAddress(): usize {
  return RESULT;
}

function finish(found: f64, upperBound: f64): void {
  store<f64>(RESULT, found);
  store<f64>(RESULT, upperBound, 8);
  store<f64>(RESULT, work, 16);
}

/**
 * Solves the loaded x against the `size` nodes at the input address, as far as it takes to find
 * the best gain or to show that it is below `need`. The descent goes first, asking for `stride`
 * less each time, for up to `patience` steps a cell; then the tables take over.
 */
export function solve(
  size: i32,
  need: f64,
  freeRoots: bool,
  budget: f64,
  stride: f64,
  patience: f64,
): void {
  resetWork();
  spend((2 + histogramSteps()) * size);
  loadY(size);
  const i = freeRoots ? 0 : 1;
  const j = yTop + i;
  const rootGain = freeRoots ? 0 : gain(i, j);
  let upperBound = rootGain + gainBound(below(i), below(j));
  if (upperBound < need) return finish(-1, upperBound);

  linkParents(yTop);
  allocateCells();
  startDescent();
  limitWork(min(budget, patience * f64(cellCount())));
  for (;;) {
    const target = larger(need, upperBound - stride);
    const found = rootGain + descend(i, j, target - rootGain, stackStart);
    if (isExhausted()) break;
    if (found >= target) {
      recordMapping(i, j);
      return finish(found, found);
    }
    upperBound = found;
    if (upperBound < need) return finish(-1, upperBound);
  }

  limitWork(budget);
  startTables();
  let best = rootGain + fillTables(Infinity, freeRoots);
  recordMapping(i, j);
  if (best == upperBound || isExhausted()) return finish(best, upperBound);
  const target = larger(need, best + 1);
  const found = rootGain + fillTables(target, freeRoots);
  if (found > best) {
    best = found;
    recordMapping(i, j);
  }
  finish(best, isExhausted() ? upperBound : larger(best, target - 1));
}
