import { writeFileSync } from 'node:fs';
import type { MoleculeIndex, SearchOptions, SearchResult } from '../src/index.js';
import { mean, quantile, sum } from '../src/predict/statistics.js';
import { collect } from '../src/streams.js';
import { figure, median, outputFile, printTarget, runCommand, timed } from './measure.js';
import {
  PLAIN,
  countProven,
  timeQueries,
  timeWarmQueries,
  usingIndex,
  type Workbench,
} from './workbench.js';

const ROUNDS = 5;

function ratio(name: string, ours: number, other: number, atMost: number): void {
  printTarget(name, `${figure(ours)} ms against ${figure(other)} ms`, ours / other, { atMost });
}

/** Runs the sides in turn, so that a machine's changing speed affects them alike. */
async function alternately(...sides: (() => Promise<number>)[]): Promise<number[]> {
  const times = sides.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, side] of sides.entries()) times[at].push(await side());
  }
  return times.map(median);
}

export async function exact(bench: Workbench): Promise<void> {
  const baseline = median(await bench.baseline());
  await usingIndex(bench.zinc(), async (index) => {
    const unit = await timeWarmQueries(index, bench.queries, PLAIN);
    const right = unit.results.filter(
      ({ exact, neighbours }, at) =>
        exact &&
        neighbours.map(({ distance }) => distance).join() === bench.golden[at].distances.join(),
    );
    ratio('exact query, median, against Tanimoto', median(unit.times), baseline, 1);
    ratio(
      'its 99th percentile, against the Tanimoto median',
      quantile(unit.times, 0.99),
      baseline,
      10,
    );
    printTarget(
      'lists proven and equal to the reference',
      `of ${unit.results.length}`,
      right.length,
      { atLeast: unit.results.length },
    );
    const chemical = await timeWarmQueries(index, bench.queries, { ...PLAIN, cost: 'chemical' });
    ratio(
      `\`chemical\` costs (${countProven(chemical)} proven), against unit costs`,
      median(chemical.times),
      median(unit.times),
      5,
    );
  });
}

export async function million(bench: Workbench): Promise<void> {
  const [small, large] = [bench.zinc(), bench.everything()];
  const medianOn = (path: string): Promise<number> =>
    usingIndex(path, async (index) =>
      median((await timeWarmQueries(index, bench.queries, PLAIN)).times),
    );
  ratio(
    '1.28 million molecules, median, against 250k',
    await medianOn(large),
    await medianOn(small),
    3,
  );
  writeFileSync(outputFile('queries.smi'), bench.queries.join('\n'));
  const { megabytes } = runCommand(
    'query',
    '--input',
    outputFile('queries.smi'),
    '--db',
    large,
    '--threads',
    '2',
    '--no-cache',
  );
  printTarget('its peak memory in MB', 'all queries, two threads', megabytes, { atMost: 1500 });
}

/** A neighbour counts if it is no farther than the true tenth. */
function recall(bench: Workbench, results: readonly SearchResult[]): number {
  return mean(
    results.map(
      ({ neighbours }, at) =>
        neighbours.filter(({ distance }) => distance <= bench.golden[at].distances[9]).length / 10,
    ),
  );
}

export async function approximate(bench: Workbench): Promise<void> {
  await usingIndex(bench.zinc(), async (index) => {
    const options = { ...PLAIN, approximate: true };
    await timeQueries(index, bench.queries, PLAIN);
    const { results } = await timeWarmQueries(index, bench.queries, options);
    printTarget('`--approximate`, recall', 'ties count', recall(bench, results), { atLeast: 0.95 });
    const meanOf = (how: SearchOptions) => async () =>
      mean((await timeQueries(index, bench.queries, how)).times);
    const [quick, full] = await alternately(meanOf(options), meanOf(PLAIN));
    ratio('its mean time, against exact', quick, full, 0.25);
  });
}

export async function cold(bench: Workbench): Promise<void> {
  const runs = bench.queries.slice(0, 21).map((smiles) => ({
    query: runCommand('query', smiles, '--db', bench.zinc(), '--no-cache'),
    tree: runCommand('tree', smiles),
  }));
  ratio(
    'cold `moltree query`, against `moltree tree`',
    median(runs.map(({ query }) => query.ms)),
    median(runs.map(({ tree }) => tree.ms)),
    2,
  );
  printTarget(
    'its peak memory in MB',
    `the most of ${runs.length} runs`,
    Math.max(...runs.map(({ query }) => query.megabytes)),
    { atMost: 400 },
  );
}

async function timeBatch(
  index: MoleculeIndex,
  queries: readonly string[],
  options: SearchOptions,
): Promise<number> {
  return (await timed(() => collect(index.searchMany(queries, options)))).ms;
}

export async function threads(bench: Workbench): Promise<void> {
  await usingIndex(bench.zinc(), async (index) => {
    const sides = [1, 2].map(
      (count) => () => timeBatch(index, bench.queries, { ...PLAIN, threads: count }),
    );
    for (const warmUp of [...sides, ...sides]) await warmUp();
    const [one, two] = await alternately(...sides);
    printTarget(
      'a batch on two threads, speed-up',
      `${figure(two)} ms against ${figure(one)} ms`,
      one / two,
      { atLeast: 1.7 },
    );
  });
}

export async function cache(bench: Workbench): Promise<void> {
  await usingIndex(bench.zinc(), async (index) => {
    const total = async (options: SearchOptions): Promise<number> =>
      sum((await timeQueries(index, bench.queries, options)).times);
    const cached = { ...PLAIN, cache: true };
    const fill = async (): Promise<number> => {
      index.clearCache();
      // `info` makes the cache write what it has gathered.
      return (await total(cached)) + (await timed(() => index.info())).ms;
    };
    await total(PLAIN);
    const [without, filling, repeated] = await alternately(
      () => total(PLAIN),
      fill,
      () => total(cached),
    );
    index.clearCache();
    printTarget(
      'repeated queries, cached, speed-up',
      `${figure(repeated)} ms against ${figure(without)} ms`,
      without / repeated,
      { atLeast: 3 },
    );
    ratio('filling the cache, against no cache', filling, without, 1.15);
  });
}
