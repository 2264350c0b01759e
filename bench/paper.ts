// `npm run bench:paper -- FOLDER`: the experiments of Paassen (2021), from alkanes.csv and
// zinc100-score.csv in that folder.

import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { METRICS } from '../src/distance/solvers.js';
import { MoleculeIndex, moleculeTrees } from '../src/index.js';
import { packageFile } from '../src/package-files.js';
import { mean } from '../src/predict/statistics.js';
import { parseTree } from '../src/tree/bracket.js';
import { TARGET_HEADER, figure, machine, outputFile, printRow, printTarget } from './measure.js';
import { regression, runtimePlot, solveAllPairs, type Run } from './paper-runtime.js';

const SETS = [
  {
    name: 'alkanes',
    file: 'alkanes.csv',
    property: 'boiling_point_c',
    encoding: 'hydrogens',
    custom: 'hydrogens',
    unit: 100,
  },
  {
    name: 'ZINC',
    file: 'zinc100-score.csv',
    property: 'score',
    encoding: 'smiles',
    custom: 'electrons',
    unit: 1,
  },
] as const;
const SOLVERS = ['h1', 'h2', 'h3', 'yoshino', 'default'] as const;
const WARM_UP_TREES = 60;

const given = process.argv.slice(2).find((word) => !word.startsWith('--'));
const folder =
  given === undefined ? packageFile('../shared/data') : resolve(process.env.INIT_CWD ?? '.', given);
const missing = SETS.find(({ file }) => !existsSync(join(folder, file)));
if (missing) {
  console.error(`error: ${folder} has no ${missing.file}; usage: npm run bench:paper -- FOLDER`);
  process.exit(1);
}

const sets: ((typeof SETS)[number] & { index: MoleculeIndex; runs: Run[] })[] = [];
console.log(machine());
for (const set of SETS) {
  const path = outputFile(`paper-${set.name}.db`);
  rmSync(path, { force: true });
  const index = MoleculeIndex.open(path, { create: true, encoding: set.encoding });
  await index.ingest(join(folder, set.file), { strict: true });
  const texts = await Promise.all(
    [...index.molecules()].map(({ smiles }) => moleculeTrees(smiles, set.encoding)),
  );
  const trees = texts.map(([text]) => parseTree(text));
  console.log(
    `${set.name}: ${trees.length} trees of ${mean(trees.map(({ labels }) => labels.length)).toFixed(2)} nodes on average`,
  );
  const runs = (['unit', set.custom] as const).flatMap((costs) => {
    const solvers = SOLVERS.filter((solver) => solver !== 'yoshino' || costs === 'unit');
    const done = solvers.map((solver) => {
      solveAllPairs(trees.slice(0, WARM_UP_TREES), costs, solver);
      return solveAllPairs(trees, costs, solver);
    });
    const odd = done.find(({ distances }) => distances.join() !== done[0].distances.join());
    if (odd) throw new Error(`${odd.solver} disagrees with ${done[0].solver} on ${set.name}`);
    return done;
  });
  sets.push({ ...set, index, runs });
}

console.log('\nTable 1: means over all pairs');
printRow(
  [
    '',
    'set',
    ...sets[0].runs.map(({ solver, isUnit }) => `${solver}, ${isUnit ? 'unit' : 'custom'}`),
  ],
  true,
);
const searchSize = (counts: readonly number[]): string =>
  mean(counts) > 0 ? figure(mean(counts)) : '';
const rows: Record<string, (run: Run) => string> = {
  ms: ({ times }) => figure(mean(times)),
  'search size': ({ generated }) => searchSize(generated),
  expanded: ({ expanded }) => searchSize(expanded),
  slope: (run) => regression(run).slope.toFixed(2),
};
for (const [title, cell] of Object.entries(rows)) {
  for (const { name, runs } of sets) printRow([title, name, ...runs.map(cell)]);
}

console.log('\nTable 2: RMSE of the 5-NN mean, mean ± deviation over 15 folds; alkanes in 100 °C');
printRow(
  [
    'set',
    'folds',
    ...['unit', 'custom'].flatMap((costs) =>
      METRICS.map((metric) => `${metric.toUpperCase()}, ${costs}`),
    ),
  ],
  true,
);
for (const { name, index, property, custom, unit } of sets) {
  for (const split of ['blocks', 'rows'] as const) {
    const cells: string[] = [];
    for (const cost of ['unit', custom] as const) {
      for (const metric of METRICS) {
        const { best } = await index.evaluate({
          property,
          method: 'mean',
          split,
          cost,
          metric,
          cache: false,
        });
        cells.push(
          [best.foldRmseMean!, best.foldRmseDeviation!]
            .map((value) => (value / unit).toFixed(2))
            .join(' ± '),
        );
      }
    }
    printRow([name, split, ...cells]);
  }
  index.close();
}

printRow(TARGET_HEADER, true);
for (const { name, runs } of sets) {
  for (const costs of ['unit', 'custom']) {
    const own = runs.filter(({ isUnit }) => isUnit === (costs === 'unit'));
    const times = own.map((run) => mean(run.times));
    const [ours, best] = [times[times.length - 1], Math.min(...times.slice(0, -1))];
    printTarget(
      `${name}, ${costs}: default solver against the best A*`,
      `${figure(ours)} ms against ${figure(best)} ms`,
      best / ours,
      { atLeast: 10 },
    );
    const [h1, , h3] = own.map(({ expanded }) => mean(expanded));
    printTarget(
      `${name}, ${costs}: expansions, h3 against h1`,
      `${figure(h3)} against ${figure(h1)}`,
      h3 / h1,
      { atMost: 1 },
    );
  }
}
writeFileSync(outputFile('paper-runtime.svg'), runtimePlot(sets).markup);
console.log(`\nThe plot is in ${relative('.', outputFile('paper-runtime.svg'))}`);
