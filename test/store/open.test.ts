import {
  copyFileSync,
  existsSync,
  readFileSync,
  readdirSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { MoleculeIndex, StoreError } from '../../src/index.js';
import { openDatabase } from '../../src/store/open.js';
import { moltree } from '../support/command.js';
import {
  demoFile,
  demoMolecules,
  fileWith,
  folder,
  indexOf,
  newPath,
  openIndex,
  root,
} from '../support/files.js';

function withSql(path, sql) {
  new Database(path).exec(sql).close();
  return path;
}

async function closedIndex() {
  const path = newPath();
  (await indexOf(demoMolecules(), {}, path)).close();
  return path;
}

function fixture() {
  const path = newPath();
  copyFileSync(join(root, 'test/fixtures/format-1.db'), path);
  return path;
}

describe('the format-1 fixture', () => {
  it('opens whole', async () => {
    const index = openIndex(fixture(), { create: false });
    expect(index.info()).toMatchObject({
      molecules: 25,
      encoding: 'atoms',
      properties: ['logp_computed', 'tpsa_computed', 'weight_computed', 'note'],
    });
    expect([...index.molecules()].slice(-2)).toEqual([
      {
        id: '007',
        smiles: 'CC(=O)[O-].[Na+]',
        properties: { logp_computed: '>100', note: 'café' },
      },
      { id: 'mol-26', smiles: 'OCC', properties: {} },
    ]);
    expect(await index.check()).toMatchObject({ ok: true });
    for (const cache of [true, false]) {
      const { neighbours } = await index.search('CC(=O)Nc1ccc(Cl)cc1', { k: 1, cache });
      expect(neighbours).toMatchObject([
        { id: 'acetaminophen', distance: 1, properties: { logp_computed: 1.35 } },
      ]);
    }
    expect(await index.predict('CCO', { property: 'tpsa_computed' })).toMatchObject({
      method: 'adjusted',
      neighbours: { length: 3 },
    });
    expect(await index.add([{ smiles: 'OCC' }, { smiles: 'CCN' }])).toMatchObject({
      added: 1,
      unchanged: 1,
    });
  });

  it('takes a later migration whole, or not at all', () => {
    const path = fixture();
    const first = readFileSync(join(root, 'migrations/001_initial.sql'), 'utf8');
    const change = 'ALTER TABLE molecules ADD COLUMN extra;';
    const before = readFileSync(path);
    expect(() => openDatabase(path, 'search', () => {}, [first, `${change} NONSENSE`])).toThrow(
      StoreError,
    );
    expect(readFileSync(path).equals(before)).toBe(true);
    const connection = openDatabase(path, 'search', () => {}, [first, change]);
    expect(
      connection.row(
        'SELECT count(*), count(extra), (SELECT user_version FROM pragma_user_version) FROM molecules',
      ),
    ).toEqual([25, 0, 2]);
    connection.close();
  });
});

it.each(
  Object.entries({
    'is not a moltree index': async () => fileWith('smiles\nCCO\n'.repeat(50)),
    'not a moltree index': async () => fileWith('x'),
    "another program's": async () =>
      withSql(newPath(), 'PRAGMA journal_mode = WAL; CREATE TABLE mine (x)'),
    'newer format 99': async () => withSql(await closedIndex(), 'PRAGMA user_version = 99'),
    'newer encoding': async () =>
      withSql(await closedIndex(), "UPDATE meta SET value = 9 WHERE name = 'encoding_version'"),
    'is damaged': async () => {
      const path = await closedIndex();
      truncateSync(path, 30_000);
      return path;
    },
    damaged: async () => {
      const path = await closedIndex();
      writeFileSync(path, readFileSync(path).fill(0xab, 20_000, 90_000));
      return path;
    },
  }),
)('refuses a file and leaves it untouched: %s', async (message, make) => {
  const path = await make();
  const before = readFileSync(path);
  for (const args of [
    ['query', 'CCO'],
    ['ingest', demoFile('alkanes.csv')],
    ['check'],
    ['remove', 'aspirin'],
  ]) {
    const { status, stderr } = moltree([...args, '--db', path]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/\n\s+at |unexpected/);
  }
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(folder).filter((name) => name.startsWith(`${basename(path)}-`))).toEqual([]);
});

it.each([
  'UPDATE signatures SET rows = zeroblob(length(rows))',
  'UPDATE trees SET packed = zeroblob(length(packed))',
  'UPDATE segments SET sizes = zeroblob(length(sizes))',
])('notices damage inside a blob: %s', async (sql) => {
  const index = openIndex(withSql(await closedIndex(), sql));
  expect((await index.check()).ok).toBe(false);
  await expect(index.search('CCO')).rejects.toThrow(/damaged/);
});

it('has check find trees that do not belong to their SMILES', async () => {
  const index = openIndex(
    withSql(await closedIndex(), "UPDATE molecules SET smiles = 'C' WHERE id = 'aspirin'"),
  );
  expect((await index.check()).problems).toEqual([expect.stringMatching(/"aspirin"/)]);
});

it('creates an index only when asked, and keeps one encoding', async () => {
  const path = newPath();
  expect(() => MoleculeIndex.open(path)).toThrow(/no index at/);
  expect(moltree(['ingest', newPath('missing.csv'), '--db', path]).stderr).toMatch(/no such file/);
  expect(existsSync(path)).toBe(false);
  openIndex(path, { encoding: 'smiles' });
  expect(openIndex(path).info().encoding).toBe('smiles');
  expect(() => openIndex(path, { encoding: 'atoms' })).toThrow(/has the smiles encoding/);
});
