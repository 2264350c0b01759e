// The solver's tail: pairs that are far apart, and queries that are large.

import { encode } from '../src/chem/encodings.js';
import { loadToolkit } from '../src/chem/toolkit.js';
import { closestPair } from '../src/distance/closest-pair.js';
import { CostTable } from '../src/distance/cost-table.js';
import { unitCosts } from '../src/distance/costs.js';
import { FastSolver } from '../src/distance/fast-solver.js';
import { DEFAULT_BUDGET } from '../src/distance/solvers.js';
import { seededRandom } from '../src/random.js';
import { figure, median, printTarget, timed } from './measure.js';
import { PLAIN, countProven, timeQueries, usingIndex, type Workbench } from './workbench.js';

const PAIRS = 10_000;
export const DRUGS = 'formats/chembl_approved_drugs.csv';

export async function pairs(bench: Workbench): Promise<void> {
  const toolkit = await loadToolkit();
  const molecules = [
    ...(await bench.smilesOf('Lipophilicity.csv')),
    ...(await bench.smilesOf('bace.csv')),
  ]
    .map((smiles) => encode(toolkit, smiles, 'atoms').trees)
    .filter(([tree]) => tree.labels.length <= 50);
  const table = CostTable.forTrees(unitCosts, molecules.flat());
  const solver = new FastSolver(false);
  const random = seededRandom(1);
  const draw = (): (typeof molecules)[number] => molecules[Math.floor(random() * molecules.length)];
  const times: number[] = [];
  let proven = 0;
  while (times.length < PAIRS) {
    const { ms, result } = await timed(() =>
      closestPair(solver, table, draw(), draw(), DEFAULT_BUDGET),
    );
    times.push(ms);
    proven += Number(result.exact);
  }
  const measured = `median ${figure(median(times))} ms, slowest ${figure(Math.max(...times))} ms`;
  printTarget('10,000 random pairs of up to 50 atoms, % proven', measured, (100 * proven) / PAIRS, {
    atLeast: 99.9,
  });
}

export async function drugs(bench: Workbench): Promise<void> {
  const baseline = median(await bench.baseline());
  const smiles = await bench.smilesOf(DRUGS);
  // Each drug finds itself first, so eleven are its ten nearest others.
  const timings = await usingIndex(bench.index('drugs', [bench.dataFile(DRUGS)]), (index) =>
    timeQueries(index, smiles, { ...PLAIN, k: 11 }),
  );
  const proven = countProven(timings);
  const slowest = Math.max(...timings.times);
  printTarget(
    'each approved drug against the others, % proven',
    `${proven} of ${smiles.length}; median ${figure(median(timings.times))} ms`,
    (100 * proven) / smiles.length,
    { atLeast: 97 },
  );
  printTarget(
    'the slowest of them, against Tanimoto',
    `${figure(slowest)} ms against ${figure(baseline)} ms`,
    slowest / baseline,
    { atMost: 50 },
  );
}
