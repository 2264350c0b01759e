import { describe, expect, it } from 'vitest';
import { InputError, OptionError, distance } from '../../src/index.js';
import { collect } from '../../src/streams.js';
import { demoMolecules, indexOf, manySmiles, newPath, openIndex } from '../support/files.js';
import { hasShared, sharedFile, sharedJson } from '../support/shared.js';

const molecules = demoMolecules().filter((_, at) => at % 2);
const QUERIES = [
  'CC(=O)Nc1ccc(Cl)cc1',
  'CN1C(=O)CN=C(c2ccccn2)c2cc(Br)ccc21',
  'C[Se]c1cc[se]c1',
  'O',
];
const listed = ({ neighbours }) => neighbours.map(({ id, distance }) => [id, distance]);

it.each([
  { cost: 'unit' },
  { cost: 'chemical' },
  { cost: { gaps: { F: 0.6, C: 1.1 }, pairs: { c: { 'C@': 0.3 }, Se: { S: 0.125 } } } },
  { cost: (a, b) => Math.abs((a ?? '').length ** 0.5 - (b ?? '').length ** 0.5) + Number(a !== b) },
  { encoding: 'hydrogens', cost: 'hydrogens' },
  { encoding: 'smiles', cost: 'electrons', metric: 'ted' },
])('equals a full scan: cache off, cold, warm and saved, and in workers (%#)', async (options) => {
  const path = newPath();
  let index = await indexOf(molecules, { encoding: options.encoding }, path);
  const expected = [];
  for (const query of QUERIES) {
    const all = await Promise.all(
      molecules.map(async ({ id, smiles }) => ({
        id,
        ...(await distance(query, smiles, options)),
      })),
    );
    expected.push(
      listed({
        neighbours: all.sort((a, b) => a.distance - b.distance || b.identical - a.identical),
      }),
    );
  }
  for (const run of [
    { cache: false, k: 5 },
    { k: 5 },
    { k: 5 },
    { k: 12 },
    'reopen',
    { k: 12 },
    { k: 7, threads: 2 },
    { k: 30, threads: 2, cache: false },
  ]) {
    if (run === 'reopen') {
      index.close();
      index = openIndex(path);
      continue;
    }
    const results = await collect(index.searchMany(QUERIES, { ...options, ...run }));
    expect(results.map(listed)).toEqual(expected.map((all) => all.slice(0, run.k)));
    expect(results.every(({ exact }) => exact)).toBe(true);
  }
});

it('orders by distance, then identical first, then by ingestion', async () => {
  const index = await indexOf(
    ['CCCN', 'CC[NH3+]', 'CCN.Cl', 'NCC', 'CCO'].map((smiles, id) => ({ id, smiles })),
  );
  const { neighbours } = await index.search('CCN');
  expect(neighbours.map(({ id, distance, identical }) => [id, distance, identical])).toEqual([
    ['3', 0, true],
    ['1', 0, false],
    ['2', 0, false],
    ['0', 1, false],
    ['4', 1, false],
  ]);
  expect(listed(await index.search('CCN', { k: 1 }))).toEqual([['3', 0]]);
  expect((await index.search('CCN', { radius: 0 })).neighbours).toHaveLength(3);
  expect((await index.search('c1ccccc1', { radius: 1 })).neighbours).toEqual([]);
});

it('searches across segments, and sees later changes by another connection', async () => {
  const path = newPath();
  const smiles = manySmiles(16_500);
  const index = await indexOf(smiles, {}, path);
  const nearest = async (at) => (await index.search(smiles[at], { k: 1 })).neighbours[0];
  for (const at of [0, 16_382, 16_383, 16_499])
    expect(await nearest(at)).toMatchObject({ distance: 0, identical: true });
  const other = openIndex(path);
  const { id } = await nearest(16_499);
  other.remove(id);
  expect((await nearest(16_499)).id).not.toBe(id);
  await other.add([{ id: 'new', smiles: 'Brc1cnc(I)s1' }]);
  expect(listed(await index.search('Brc1cnc(I)s1', { k: 1 }))).toEqual([['new', 0]]);
  expect(await index.check()).toMatchObject({ ok: true, molecules: 16_500 });
});

describe('the cache', () => {
  const stats = async (index, options) =>
    (await index.search(QUERIES[1], { ...options, stats: true })).stats;

  it('answers a repeated query, and serves pairs to another', async () => {
    const index = await indexOf(molecules);
    expect((await stats(index)).solverCalls).toBeGreaterThan(0);
    expect((await stats(index)).solverCalls).toBe(0);
    expect((await stats(index, { k: 3 })).solverCalls).toBeLessThan(
      (await stats(index, { k: 3, cache: false })).solverCalls,
    );
    expect((await stats(index, { cost: 'chemical' })).solverCalls).toBeGreaterThan(0);
  });

  it('never passes off what a spent budget left', async () => {
    const index = await indexOf(molecules);
    const hasty = await index.search(QUERIES[1], { budget: 50_000, k: 40 });
    expect(hasty.exact).toBe(false);
    expect(
      hasty.neighbours.some(({ exact, lowerBound, distance }) => !exact && lowerBound < distance),
    ).toBe(true);
    expect(await index.search(QUERIES[1], { k: 40 })).toEqual(
      await index.search(QUERIES[1], { k: 40, cache: false }),
    );
  });

  it('keeps to its limit, and can be cleared', async () => {
    const index = await indexOf(molecules);
    index.setCacheLimit(10_000);
    await collect(index.searchMany(molecules));
    const { bytes, queries } = index.info().cache;
    expect(bytes).toBeLessThanOrEqual(10_000);
    expect(queries).toBeGreaterThan(2);
    index.clearCache();
    expect(index.info().cache).toEqual({ bytes: 0, queries: 0, limitBytes: 10_000 });
  });
});

it('gives the matrix of all pairs, or of those within a radius, and caches it', async () => {
  const some = molecules.slice(0, 16);
  const index = await indexOf(some);
  const expected = [];
  for (const [at, a] of some.entries()) {
    for (const b of some.slice(at + 1))
      expected.push({
        a: a.id,
        b: b.id,
        distance: (await distance(a.smiles, b.smiles)).distance,
        exact: true,
      });
  }
  expect(await collect(index.matrix({ threads: 2 }))).toMatchObject(expected);
  expect(index.info().cache.queries).toBe(15);
  // With no budget to solve them, the distances can only come from the cache.
  expect((await collect(index.matrix({ budget: 0 }))).map((pair) => pair.distance)).toEqual(
    expected.map((pair) => pair.distance),
  );
  expect(await collect(index.matrix({ radius: 8, cache: false }))).toMatchObject(
    expected.filter((pair) => pair.distance <= 8),
  );
});

it('raises typed errors, and lets a batch go on', async () => {
  const index = await indexOf(['CCO']);
  await expect(index.search('C1CC')).rejects.toThrow(InputError);
  for (const options of [
    { k: 0 },
    { k: 1e6 },
    { radius: -1 },
    { metric: 'utde' },
    { cost: 'electrons' },
    { threads: 0 },
  ]) {
    await expect(index.search('CC', options)).rejects.toThrow(OptionError);
  }
  const results = await collect(
    index.searchMany([{ smiles: 'C1CC', id: 'a' }, 'CC'], { threads: 2 }),
  );
  expect(results).toMatchObject([
    { id: 'a', error: expect.stringContaining('unclosed ring') },
    { query: 'CC', exact: true },
  ]);
  expect(await (await indexOf([])).search('CC')).toEqual({
    query: 'CC',
    exact: true,
    neighbours: [],
  });
});

it.skipIf(!hasShared)(
  'gives all the reference lists on ZINC 250k, proven',
  { timeout: 1_200_000 },
  async () => {
    const index = openIndex();
    expect(await index.ingest(sharedFile('data/250k_rndm_zinc_drugs_clean.smi.gz'))).toMatchObject({
      added: 249_456,
      rejected: 0,
    });
    const golden = sharedJson('golden/zinc-top10.jsonl');
    const results = await collect(index.searchMany(golden.map(({ query }) => query)));
    expect(
      results.map(({ query, exact, neighbours }) => ({
        query,
        exact,
        distances: neighbours.map(({ distance }) => distance),
      })),
    ).toEqual(golden.map((list) => ({ ...list, exact: true })));
  },
);
