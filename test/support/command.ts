import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { root } from './files.js';

export const main = join(root, 'dist/cli/main.js');

export function moltree(args, options = {}) {
  return spawnSync(process.execPath, [main, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
}

export const parseLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The objects that a command prints. Throws if it fails. */
export function jsonl(args, options) {
  const { status, stdout, stderr } = moltree([...args, '--format', 'jsonl'], options);
  if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
  return parseLines(stdout);
}

export function start(args) {
  const child = spawn(process.execPath, [main, ...args]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (chunk) => (output[name] += chunk));
  child.stdin.on('error', () => {});
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}

export async function until(condition) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await setTimeout(50)) {
    if (Date.now() > deadline) throw new Error(`waited in vain for ${condition}`);
  }
}
