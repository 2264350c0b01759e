import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../src/package-files.js';
import { quantile } from '../src/predict/statistics.js';

export function outputFile(name: string): string {
  mkdirSync(packageFile('bench/out'), { recursive: true });
  return join(packageFile('bench/out'), name);
}

export function machine(): string {
  return `${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** Three significant digits. */
export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });
}

export async function timed<T>(work: () => T | Promise<T>): Promise<{ ms: number; result: T }> {
  const started = performance.now();
  const result = await work();
  return { ms: performance.now() - started, result };
}

const REPORT_MEMORY = pathToFileURL(packageFile('dist/bench/report-memory.js')).href;

/** Runs the command as a user would, and measures the whole process. */
export function runCommand(...args: string[]): { ms: number; megabytes: number; stdout: string } {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_MEMORY, packageFile('dist/cli/main.js'), ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 30 },
  );
  if (status !== 0) throw new Error(`moltree ${args.join(' ')} failed: ${stderr}`);
  return {
    ms: performance.now() - started,
    megabytes: Number(/maxRSS (\d+)\s*$/.exec(stderr)![1]) / 1024,
    stdout,
  };
}

/** Prints a Markdown row; a header also gets its rule. */
export function printRow(cells: readonly (string | number)[], isHeader: boolean = false): void {
  console.log(`${isHeader ? '\n' : ''}| ${cells.join(' | ')} |`);
  if (isHeader) console.log(`|${'---|'.repeat(cells.length)}`);
}

type Limit = { atMost: number } | { atLeast: number };

/** Prints one target with its outcome. A miss fails the run. */
export function printTarget(name: string, measured: string, value: number, limit: Limit): void {
  const isMet = 'atMost' in limit ? value <= limit.atMost : value >= limit.atLeast;
  const target = 'atMost' in limit ? `≤ ${limit.atMost}` : `≥ ${limit.atLeast}`;
  printRow([name, measured, Number(value.toPrecision(4)), target, isMet ? 'met' : '**missed**']);
  if (!isMet) process.exitCode = 1;
}

export const TARGET_HEADER = ['measure', 'measured', 'result', 'target', ''];
