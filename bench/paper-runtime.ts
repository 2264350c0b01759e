// The paper's Table 1 and its plot of time against m·n.

import { costModel, type Costs } from '../src/chem/cost-presets.js';
import { AStarSolver, type AStarVerdict } from '../src/distance/astar.js';
import { CostTable } from '../src/distance/cost-table.js';
import { FastSolver } from '../src/distance/fast-solver.js';
import type { Heuristic } from '../src/distance/heuristics.js';
import { mean, quantile } from '../src/predict/statistics.js';
import { markup, type Html } from '../src/report/html.js';
import { plot } from '../src/report/plot.js';
import type { Tree } from '../src/tree/tree.js';

export interface Run {
  readonly solver: Heuristic | 'default';
  readonly isUnit: boolean;
  /** By pair. */
  readonly sizes: number[];
  readonly times: number[];
  readonly distances: number[];
  readonly generated: number[];
  readonly expanded: number[];
}

const COLOURS = {
  h1: '#8a6bbf',
  h2: '#2a7fbf',
  h3: '#12804a',
  yoshino: '#d9821a',
  default: '#1b2530',
};

/** Every pair once. The time of preparing a tree is spread over its pairs. */
export function solveAllPairs(trees: readonly Tree[], costs: Costs, name: Run['solver']): Run {
  const table = CostTable.forTrees(costModel(costs), trees);
  const solver = name === 'default' ? new FastSolver(false) : new AStarSolver(name, false);
  const packed = trees.map((tree) => table.pack(tree));
  const run: Run = {
    solver: name,
    isUnit: costs === 'unit',
    sizes: [],
    times: [],
    distances: [],
    generated: [],
    expanded: [],
  };
  for (const [at, x] of packed.slice(0, -1).entries()) {
    const started = performance.now();
    solver.setQuery(table, [x]);
    const preparation = (performance.now() - started) / (packed.length - at - 1);
    for (const y of packed.slice(at + 1)) {
      const before = performance.now();
      const verdict: Partial<AStarVerdict> = solver.solve(0, y, Infinity, Infinity);
      run.times.push(performance.now() - before + preparation);
      if (verdict.distance !== verdict.lowerBound) throw new Error(`${name} left a pair unproven`);
      run.sizes.push(x.length * y.length);
      run.distances.push(verdict.distance!);
      run.generated.push(verdict.generated ?? 0);
      run.expanded.push(verdict.expanded ?? 0);
    }
  }
  return run;
}

/** The least-squares line through the logarithms of size and time. */
export function regression({ sizes, times }: Run): { slope: number; timeAt(size: number): number } {
  const [xs, ys] = [sizes.map(Math.log), times.map(Math.log)];
  const [xMean, yMean] = [mean(xs), mean(ys)];
  const slope =
    mean(xs.map((x, at) => (x - xMean) * (ys[at] - yMean))) / mean(xs.map((x) => (x - xMean) ** 2));
  return { slope, timeAt: (size) => Math.exp(yMean + slope * (Math.log(size) - xMean)) };
}

export function runtimePlot(sets: readonly { name: string; runs: readonly Run[] }[]): Html {
  const panels = sets.map(({ name, runs }, at) => {
    const [from, most] = [0.01, 1].map((share) => quantile(runs[0].sizes, share));
    const ends = runs.flatMap((run) => [from, most].map(regression(run).timeAt));
    const panel = plot(
      { label: `m·n, ${name}`, from, to: 1.2 * most, isLog: true },
      { label: 'ms a pair', from: Math.min(...ends) / 2, to: 2 * Math.max(...ends), isLog: true },
      (place) =>
        runs.map((run) => {
          const [start, end] = [from, most].map((size) =>
            place(size, regression(run).timeAt(size)).join(' '),
          );
          return line(`M${start}L${end}`, run);
        }),
    );
    return markup`<svg x="${400 * at}" width="400" height="400">${panel}</svg>`;
  });
  const legend = sets[0].runs.map((run, at) => {
    const [x, y] = [400 * sets.length + 8, 24 + 22 * at];
    return markup`${line(`M${x} ${y}h28`, run)}<text x="${x + 36}" y="${y + 4}">${run.solver}, ${run.isUnit ? 'unit' : 'custom'}</text>`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${400 * sets.length + 150} 400" font-family="system-ui, sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>${panels}${legend}</svg>
`;
}

function line(path: string, { solver, isUnit }: Run): Html {
  return markup`<path d="${path}" stroke="${COLOURS[solver]}" stroke-width="2" stroke-dasharray="${isUnit ? 'none' : '5 4'}"/>`;
}
