// The constrained unordered distance of Zhang (1996), in which disjoint subtrees map to disjoint
// subtrees. With T the best gain between two subtrees and F that between the forests below them:
//
//   F[i][j] = max( F[child of i][j],  F[i][child of j],  best matching of the children by T )
//   T[i][j] = max( T[child of i][j],  T[i][child of j],  gain(i, j) + F[i][j] )

import { AssignmentSolver } from './assignment.js';
import type { CostTable } from './cost-table.js';
import type { FlatTree } from './flat-tree.js';
import type { Alignment } from './polynomial-solver.js';

export function alignConstrained(table: CostTable, x: FlatTree, y: FlatTree): Alignment {
  const treeGain = new Float64Array(x.size * y.size);
  const forestGain = new Float64Array(x.size * y.size);
  const assignment = new AssignmentSolver();

  /** The cell that holds the most after stepping down to one child of i or of j; -1 if none. */
  function bestBelow(gains: Float64Array, i: number, j: number): number {
    let best = -1;
    for (const child of x.children[i]) {
      if (best < 0 || gains[child * y.size + j] > gains[best]) best = child * y.size + j;
    }
    for (const child of y.children[j]) {
      if (best < 0 || gains[i * y.size + child] > gains[best]) best = i * y.size + child;
    }
    return best;
  }

  function matchChildren(i: number, j: number, matched?: number[]): number {
    const xs = x.children[i];
    const ys = y.children[j];
    const cellOf =
      xs.length <= ys.length
        ? (row: number, column: number) => xs[row] * y.size + ys[column]
        : (row: number, column: number) => xs[column] * y.size + ys[row];
    const rows = Math.min(xs.length, ys.length);
    const columns = Math.max(xs.length, ys.length);
    const gain = -assignment.solve(rows, columns, (row, column) => -treeGain[cellOf(row, column)]);
    for (let column = 0; matched && column < columns; column++) {
      if (assignment.rowOf[column] >= 0) matched.push(cellOf(assignment.rowOf[column], column));
    }
    return gain;
  }

  for (let i = x.size - 1; i >= 0; i--) {
    for (let j = y.size - 1; j >= 0; j--) {
      const cell = i * y.size + j;
      if (x.children[i].length > 0 && y.children[j].length > 0) {
        forestGain[cell] = Math.max(matchChildren(i, j), forestGain[bestBelow(forestGain, i, j)]);
      }
      const below = bestBelow(treeGain, i, j);
      const mapped = table.gain(x.labels[i], y.labels[j]) + forestGain[cell];
      treeGain[cell] = below < 0 ? mapped : Math.max(mapped, treeGain[below]);
    }
  }

  function mapping(): number[] {
    const partner = x.labels.map(() => -1);
    const nodesOf = (cell: number): [number, number] => [Math.floor(cell / y.size), cell % y.size];
    for (const pending = [0]; pending.length > 0;) {
      let cell = pending.pop()!;
      const [i, j] = nodesOf(cell);
      if (treeGain[cell] > table.gain(x.labels[i], y.labels[j]) + forestGain[cell]) {
        pending.push(bestBelow(treeGain, i, j));
        continue;
      }
      partner[i] = j;
      while (matchChildren(...nodesOf(cell)) < forestGain[cell]) {
        cell = bestBelow(forestGain, ...nodesOf(cell));
      }
      matchChildren(...nodesOf(cell), pending);
    }
    return partner;
  }

  return { gain: treeGain[0], isBest: true, steps: 20 * x.size * y.size, mapping };
}
