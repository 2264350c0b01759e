import { copyFileSync, existsSync, rmSync, statSync, truncateSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { moltree } from '../support/command.js';
import { demoMolecules, fileWith, indexOf, newPath, openIndex } from '../support/files.js';

const hasHnsw = await import('hnswlib-node').then(
  () => true,
  () => false,
);
const options = { candidates: 30, k: 1 };
const nearest = async (index, smiles) => (await index.search(smiles, options)).neighbours[0].id;
const IBUPROFEN = 'CC(C)Cc1ccc(C(C)C(=O)O)cc1';

describe.skipIf(!hasHnsw)('approximate search', () => {
  it('says that it is approximate, and ranks its candidates exactly', async () => {
    const index = await indexOf(demoMolecules());
    let [found, wanted] = [0, 0];
    for (const { smiles } of demoMolecules().slice(0, 40)) {
      const result = await index.search(smiles, { candidates: 40, k: 3 });
      const all = (await index.search(smiles, { k: 300 })).neighbours;
      expect(result).toMatchObject({ approximate: true, exact: false });
      for (const neighbour of result.neighbours) expect(all).toContainEqual(neighbour);
      found += result.neighbours.filter(({ distance }) => distance <= all[2].distance).length;
      wanted += 3;
    }
    expect(found / wanted).toBeGreaterThan(0.9);
  });

  it('follows ingests and removals', async () => {
    const path = newPath();
    const index = await indexOf(demoMolecules(), {}, path);
    expect(await nearest(index, IBUPROFEN)).toBe('ibuprofen');
    index.remove('ibuprofen');
    expect(await nearest(index, IBUPROFEN)).not.toBe('ibuprofen');
    await index.add([{ id: 'again', smiles: IBUPROFEN }]);
    expect(await nearest(index, IBUPROFEN)).toBe('again');
    const written = statSync(`${path}.hnsw`).mtimeMs;
    expect(await nearest(openIndex(path), IBUPROFEN)).toBe('again');
    expect(statSync(`${path}.hnsw`).mtimeMs).toBe(written);
  });

  it.each(['missing', 'cut short', 'from another index'])(
    'is rebuilt when its file is %s',
    async (fault) => {
      const [path, other] = [newPath(), newPath()];
      await (await indexOf(demoMolecules(), {}, path)).buildPrefilter();
      const size = statSync(`${path}.hnsw`).size;
      if (fault === 'missing') rmSync(`${path}.hnsw`);
      else if (fault === 'cut short') truncateSync(`${path}.hnsw`, size >> 1);
      else {
        await (await indexOf(demoMolecules().reverse(), {}, other)).buildPrefilter();
        for (const ending of ['.hnsw', '.hnsw.json']) copyFileSync(other + ending, path + ending);
      }
      expect(await nearest(openIndex(path), IBUPROFEN)).toBe('ibuprofen');
      expect(statSync(`${path}.hnsw`).size).toBe(size);
    },
  );
});

it('leaves all else working when hnswlib-node does not load', async () => {
  const path = newPath();
  (await indexOf(['CCO'], {}, path)).close();
  const block = fileWith(
    `const Module = require('node:module'), load = Module._load;
     Module._load = (name, ...rest) => { if (name === 'hnswlib-node') throw new Error('not built'); return load(name, ...rest); };`,
    'block.cjs',
  );
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require ${createRequire(import.meta.url).resolve(block)}`,
  };
  expect(moltree(['query', 'CCO', '--db', path], { env }).status).toBe(0);
  const { status, stderr } = moltree(['query', 'CCO', '--db', path, '--approximate'], { env });
  expect([status, existsSync(`${path}.hnsw`)]).toEqual([1, false]);
  expect(stderr).toMatch(/^error: approximate search needs the optional package hnswlib-node.*\n$/);
});
