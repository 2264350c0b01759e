// The ordered distance of Zhang and Shasha (1989), mirrored to suit preorder. With S the best gain
// between what is left of two subtrees from nodes i and j on, and T that between two subtrees:
//
//   S[i][j] = max( S[i + 1][j],  S[i][j + 1],  T[i][j] + S[end of i][end of j] )
//
// When both remainders are single trees, the last term is gain(i, j) + S[i + 1][j + 1], and the
// result is T[i][j]. So only the highest node of each rightmost path needs a table of its own.

import type { CostTable } from './cost-table.js';
import type { FlatTree } from './flat-tree.js';
import type { Alignment } from './polynomial-solver.js';

/** Lets every molecule within the size limit through on the default budget. */
const CELLS_PER_STEP = 20;

export function alignOrdered(
  table: CostTable,
  x: FlatTree,
  y: FlatTree,
  budget: number,
): Alignment {
  const xRoots = keyRoots(x);
  const yRoots = keyRoots(y);
  const steps = Math.ceil((nodesUnder(x, xRoots) * nodesUnder(y, yRoots)) / CELLS_PER_STEP);
  if (steps > budget) {
    const gain = table.gain(x.labels[0], y.labels[0]);
    return {
      gain,
      isBest: false,
      steps: 0,
      mapping: () => x.parent.map((up) => (up < 0 ? 0 : -1)),
    };
  }

  const width = y.size + 1;
  const treeGain = new Float64Array(x.size * width);
  const suffixGain = new Float64Array((x.size + 1) * width);

  function fill(xRoot: number, yRoot: number): void {
    const xEnd = x.subtreeEnd[xRoot];
    const yEnd = y.subtreeEnd[yRoot];
    for (let j = yRoot; j <= yEnd; j++) suffixGain[xEnd * width + j] = 0;
    for (let i = xEnd - 1; i >= xRoot; i--) {
      suffixGain[i * width + yEnd] = 0;
      for (let j = yEnd - 1; j >= yRoot; j--) {
        const cell = i * width + j;
        const areTrees = x.subtreeEnd[i] === xEnd && y.subtreeEnd[j] === yEnd;
        const paired = areTrees
          ? table.gain(x.labels[i], y.labels[j]) + suffixGain[cell + width + 1]
          : treeGain[cell] + suffixGain[x.subtreeEnd[i] * width + y.subtreeEnd[j]];
        suffixGain[cell] = Math.max(paired, suffixGain[cell + width], suffixGain[cell + 1]);
        if (areTrees) treeGain[cell] = suffixGain[cell];
      }
    }
  }

  for (const xRoot of xRoots) for (const yRoot of yRoots) fill(xRoot, yRoot);

  function mapping(): number[] {
    const partner = x.labels.map(() => -1);
    for (const pending = [[0, 0]]; pending.length > 0;) {
      let [i, j] = pending.pop()!;
      const xEnd = x.subtreeEnd[i];
      const yEnd = y.subtreeEnd[j];
      fill(i, j);
      while (i < xEnd && j < yEnd) {
        const cell = i * width + j;
        if (suffixGain[cell] === suffixGain[cell + width]) i++;
        else if (suffixGain[cell] === suffixGain[cell + 1]) j++;
        else if (x.subtreeEnd[i] === xEnd && y.subtreeEnd[j] === yEnd) partner[i++] = j++;
        else {
          pending.push([i, j]);
          [i, j] = [x.subtreeEnd[i], y.subtreeEnd[j]];
        }
      }
    }
    return partner;
  }

  return { gain: treeGain[0], isBest: true, steps, mapping };
}

/** The root and every node with a later sibling, from last to first. */
function keyRoots({ parent, subtreeEnd }: FlatTree): number[] {
  return [...parent.keys()]
    .filter((node) => node === 0 || subtreeEnd[node] < subtreeEnd[parent[node]])
    .reverse();
}

function nodesUnder(tree: FlatTree, roots: readonly number[]): number {
  return roots.reduce((sum, root) => sum + tree.subtreeEnd[root] - root, 0);
}
