import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll } from 'vitest';
import { MoleculeIndex } from '../../src/index.js';

export const root = resolve(import.meta.dirname, '../..');
export const folder = mkdtempSync(join(tmpdir(), 'moltree-test-'));
const opened = [];
let made = 0;

afterAll(() => {
  for (const index of opened) index.close();
  rmSync(folder, { recursive: true, force: true });
});

export const newPath = (name = 'index.db') => join(folder, `${made++}-${name}`);

export function fileWith(content, name = 'input.csv') {
  const path = newPath(name);
  writeFileSync(path, content);
  return path;
}

export function openIndex(path = newPath(), options = {}) {
  const index = MoleculeIndex.open(path, { create: true, ...options });
  opened.push(index);
  return index;
}

export async function indexOf(molecules, options = {}, path = newPath()) {
  const index = openIndex(path, options);
  await index.add(
    molecules.map((molecule) => (typeof molecule === 'string' ? { smiles: molecule } : molecule)),
  );
  return index;
}

export const demoFile = (name) => join(root, 'data', name);

export function demoMolecules(name = 'compounds.csv') {
  return parse(readFileSync(demoFile(name)), { columns: true }).map((row) => ({
    id: row.name,
    smiles: row.smiles,
    properties: { logp: Number(row.logp_computed) },
  }));
}

/** Any number of different small molecules. */
export function manySmiles(count) {
  const parts = ['C', 'N', 'O', 'C(C)', 'C(=O)', 'c1ccccc1', 'S', 'C(F)'];
  return Array.from(
    { length: count },
    (_, n) => `C${[...n.toString(8)].map((digit) => parts[digit]).join('C')}`,
  );
}

export function molblock(title, symbols = ['C', 'O']) {
  const pad = (number) => String(number).padStart(3);
  return [
    title,
    '  test',
    '',
    `${pad(symbols.length)}${pad(Math.max(0, symbols.length - 1))}  0  0  0  0  0  0  0  0999 V2000`,
    ...symbols.map(
      (symbol) =>
        `    0.0000    0.0000    0.0000 ${symbol.padEnd(3)} 0  0  0  0  0  0  0  0  0  0  0  0`,
    ),
    ...symbols.slice(1).map((_, at) => `${pad(at + 1)}${pad(at + 2)}  1  0`),
    'M  END\n',
  ].join('\n');
}
