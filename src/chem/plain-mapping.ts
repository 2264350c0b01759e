// Several mappings may have the least cost, and some read badly: "C → Cl; add N" for what is
// plainly "C → N; add Cl". This picks one that exchanges like for like and keeps the most bonds.

import { closestPair, type ClosestPair } from '../distance/closest-pair.js';
import { CostTable } from '../distance/cost-table.js';
import { presetModel, type CostFunction } from '../distance/costs.js';
import type { PairSolver } from '../distance/pair-solver.js';
import type { EncodedMolecule } from './encodings.js';

const MOST_TREE_PAIRS = 32;
const BUDGET_PER_PAIR = 1e6;
/** Finer costs than this leave no room below their quantum, and have few ties anyway. */
const MOST_QUANTA = 1000;

/** A metric: 1 each for another element and for another kind of ring, and 1 for the gap. */
const unlikeness: CostFunction = (a, b) => {
  if (a === null || b === null) return Number(a !== b);
  const element = (label: string): string => label.replace(/[=@]/g, '').toLowerCase();
  const ring = (label: string): string =>
    /^[a-z]/.test(label) ? 'aromatic' : String(label.endsWith('@'));
  return Number(element(a) !== element(b)) + Number(ring(a) !== ring(b));
};

/** For the `atoms` encoding. `best` must be proven, with `table` its costs. */
export function plainestMapping(
  solver: PairSolver,
  table: CostTable,
  first: EncodedMolecule,
  second: EncodedMolecule,
  best: ClosestPair,
): ClosestPair {
  if (table.largestGain > MOST_QUANTA) return best;
  // All tie-breaks together stay below half a quantum, so they cannot outweigh a real cost.
  const weight = table.quantum / (2 * (first.graph.length + second.graph.length + 1));
  const cost: CostFunction = (a, b) => table.model.cost(a, b) + weight * unlikeness(a, b);
  const finer = new CostTable(presetModel('', cost), table.labels);
  const threshold = best.distance + table.quantum / 2;

  const treePairs = first.trees.flatMap((_, xTree) =>
    second.trees.map((_, yTree) => ({ xTree, yTree })),
  );
  const [plainest] = (treePairs.length > MOST_TREE_PAIRS ? [best] : treePairs)
    .map(({ xTree, yTree }) => ({
      ...closestPair(
        solver,
        finer,
        [first.trees[xTree]],
        [second.trees[yTree]],
        BUDGET_PER_PAIR,
        threshold,
      ),
      xTree,
      yTree,
    }))
    .filter(({ distance }) => distance <= threshold)
    .sort(
      (a, b) =>
        keptBonds(first, second, b) - keptBonds(first, second, a) || a.distance - b.distance,
    );
  return plainest
    ? { ...best, xTree: plainest.xTree, yTree: plainest.yTree, partner: plainest.partner }
    : best;
}

function keptBonds(
  first: EncodedMolecule,
  second: EncodedMolecule,
  { xTree, yTree, partner }: ClosestPair,
): number {
  const image = new Map(
    first.trees[xTree].source.map((atom, node) => [
      atom,
      second.trees[yTree].source[partner[node]],
    ]),
  );
  const bonds = first.graph.flatMap(({ neighbours }, atom) =>
    neighbours.map((next) => [image.get(atom)!, image.get(next)!]),
  );
  return bonds.filter(([a, b]) => second.graph[a]?.neighbours.includes(b)).length;
}
