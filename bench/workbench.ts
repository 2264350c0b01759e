import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { MoleculeIndex, readRecords, type SearchOptions, type SearchResult } from '../src/index.js';
import { packageFile } from '../src/package-files.js';
import { collect } from '../src/streams.js';
import { outputFile, runCommand, timed } from './measure.js';

export const PLAIN: SearchOptions = { threads: 1, cache: false };

export interface Timings {
  readonly times: number[];
  readonly results: SearchResult[];
}

/** The data of the benchmarks, with the indexes and the baseline that they share. */
export class Workbench {
  readonly zincFile: string;
  /** The queries, each with its ten least distances in ZINC 250k. */
  readonly golden: readonly { query: string; distances: number[] }[];
  #baseline?: Promise<number[]>;

  /** `folder` holds `data` and `golden`. */
  constructor(readonly folder: string) {
    this.zincFile = this.dataFile('250k_rndm_zinc_drugs_clean.smi.gz');
    if (!existsSync(this.zincFile))
      throw new Error(`${this.zincFile} is missing; see docs/performance.md`);
    const lines = readFileSync(join(folder, 'golden/zinc-top10.jsonl'), 'utf8').trim().split('\n');
    this.golden = lines.map((line) => JSON.parse(line) as Workbench['golden'][number]);
  }

  get queries(): string[] {
    return this.golden.map(({ query }) => query);
  }

  dataFile(name: string): string {
    return join(this.folder, 'data', name);
  }

  async smilesOf(name: string, limit?: number): Promise<string[]> {
    return (await collect(readRecords(this.dataFile(name), { limit }))).map(({ structure }) =>
      String(structure),
    );
  }

  /** An index that is made once and then kept between runs. */
  index(name: string, ingestArguments: readonly string[], startFrom?: string): string {
    const path = outputFile(`${name}.db`);
    if (existsSync(path)) return path;
    const unfinished = `${path}-unfinished`;
    rmSync(unfinished, { force: true });
    if (startFrom) copyFileSync(startFrom, unfinished);
    runCommand('ingest', ...ingestArguments, '--db', unfinished);
    renameSync(unfinished, path);
    return path;
  }

  zinc(): string {
    return this.index('zinc', [this.zincFile]);
  }

  everything(): string {
    const extra = readdirSync(this.dataFile('extra')).map((name) => this.dataFile(`extra/${name}`));
    return this.index('everything', extra, this.zinc());
  }

  /** By query, the milliseconds of Python RDKit's Tanimoto top 10 in ZINC 250k. */
  baseline(): Promise<number[]> {
    const python =
      process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
    const measure = async (): Promise<number[]> => {
      const child = spawn(
        python,
        [packageFile('bench/tanimoto.py'), this.zincFile, outputFile('fingerprints.pickle')],
        {
          stdio: ['pipe', 'pipe', 'inherit'],
        },
      );
      child.stdin.on('error', () => {}).end(`${this.queries.join('\n')}\n`);
      const times = (await collect(createInterface(child.stdout))).map(Number);
      if (times.length === this.golden.length) return times;
      throw new Error(
        `the baseline needs RDKit for ${python} (Debian: python3-rdkit); PYTHON names another Python`,
      );
    };
    return (this.#baseline ??= measure());
  }
}

export async function usingIndex<T>(
  path: string,
  work: (index: MoleculeIndex) => Promise<T>,
): Promise<T> {
  const index = MoleculeIndex.open(path);
  try {
    return await work(index);
  } finally {
    index.close();
  }
}

/** Each query alone, from SMILES to neighbours. */
export async function timeQueries(
  index: MoleculeIndex,
  queries: readonly string[],
  options: SearchOptions,
): Promise<Timings> {
  const timings: Timings = { times: [], results: [] };
  for (const query of queries) {
    const { ms, result } = await timed(() => index.search(query, options));
    timings.times.push(ms);
    timings.results.push(result);
  }
  return timings;
}

/** As `timeQueries`, after a pass that reads what the queries need into memory. */
export async function timeWarmQueries(
  index: MoleculeIndex,
  queries: readonly string[],
  options: SearchOptions,
): Promise<Timings> {
  await timeQueries(index, queries, options);
  return timeQueries(index, queries, options);
}

export function countProven({ results }: Timings): number {
  return results.filter(({ exact }) => exact).length;
}
