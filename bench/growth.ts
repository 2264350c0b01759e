// How the cost of a query grows with the collection, with k and with the query.

import { statSync } from 'node:fs';
import { loadToolkit } from '../src/chem/toolkit.js';
import { quantile } from '../src/predict/statistics.js';
import { DRUGS } from './hard-targets.js';
import { figure, median, printRow, runCommand } from './measure.js';
import {
  PLAIN,
  countProven,
  timeQueries,
  timeWarmQueries,
  usingIndex,
  type Timings,
  type Workbench,
} from './workbench.js';

const COLUMNS = ['median ms', '99th percentile ms', 'proven'];
const ATOM_RANGES = [
  [1, 15],
  [16, 25],
  [26, 35],
  [36, 50],
  [51, 80],
  [81, 500],
];
const QUERIES_PER_RANGE = 20;

function cells(timings: Timings): string[] {
  const { times } = timings;
  return [
    figure(median(times)),
    figure(quantile(times, 0.99)),
    `${countProven(timings)} of ${times.length}`,
  ];
}

export async function growth(bench: Workbench): Promise<void> {
  printRow(['molecules', ...COLUMNS, 'cold command ms', 'file MB'], true);
  for (const path of [
    bench.index('zinc25k', [bench.zincFile, '--limit', '25000']),
    bench.zinc(),
    bench.everything(),
  ]) {
    const cold = median(
      bench.queries
        .slice(0, 7)
        .map((smiles) => runCommand('query', smiles, '--db', path, '--no-cache').ms),
    );
    await usingIndex(path, async (index) => {
      const warm = cells(await timeWarmQueries(index, bench.queries, PLAIN));
      printRow([
        index.info().molecules.toLocaleString('en-US'),
        ...warm,
        figure(cold),
        figure(statSync(path).size / 1e6),
      ]);
    });
  }

  const toolkit = await loadToolkit();
  const drugs = (await bench.smilesOf(DRUGS)).map((smiles) => ({
    smiles,
    atoms: toolkit.parse(smiles).graph.length,
  }));
  await usingIndex(bench.zinc(), async (index) => {
    await timeQueries(index, bench.queries, PLAIN);
    printRow(['k, in ZINC 250k', ...COLUMNS], true);
    for (const k of [1, 10, 100, 1000])
      printRow([
        k,
        ...cells(await timeQueries(index, bench.queries.slice(0, 100), { ...PLAIN, k })),
      ]);
  });
  await usingIndex(bench.everything(), async (index) => {
    await timeQueries(index, bench.queries, PLAIN);
    printRow(['heavy atoms of an approved drug, in 1.28 million', ...COLUMNS], true);
    for (const [least, most] of ATOM_RANGES) {
      const chosen = drugs
        .filter(({ atoms }) => atoms >= least && atoms <= most)
        .slice(0, QUERIES_PER_RANGE);
      const range = `${least} to ${Math.max(...chosen.map(({ atoms }) => atoms))}`;
      printRow([
        range,
        ...cells(
          await timeQueries(
            index,
            chosen.map(({ smiles }) => smiles),
            PLAIN,
          ),
        ),
      ]);
    }
  });
}
