import { describe, expect, it } from 'vitest';
import { readRecords } from '../../src/index.js';
import { collect } from '../../src/streams.js';
import { demoMolecules, fileWith, indexOf, newPath, openIndex } from '../support/files.js';

const labelled = (entries) =>
  entries.map(([smiles, y]) => ({ id: smiles, smiles, properties: { y } }));
const QUERY = 'CC(=O)Nc1ccc(Cl)cc1';

describe('from a few molecules', () => {
  const molecules = labelled([
    ['CCO', undefined],
    ['CCN', 1],
    ['OCC.Cl', '>100'],
    ['CCCCO', 4],
    ['c1ccccc1', 50],
  ]);

  it('takes the mean, or weighs by distance, of those that have a number', async () => {
    const index = await indexOf(molecules);
    const mean = await index.predict('CCO', { property: 'Y', k: 2 });
    expect(mean).toMatchObject({
      property: 'y',
      method: 'mean',
      prediction: 2.5,
      interval: undefined,
    });
    expect(mean.neighbours).toMatchObject([
      { id: 'CCN', distance: 1, value: 1, weight: 0.5 },
      { id: 'CCCCO', distance: 2, value: 4 },
    ]);
    expect(mean.warnings).toEqual([expect.stringMatching(/too few labelled molecules/)]);
    const weighted = await index.predict('CCO', { property: 'y', k: 2, method: 'weighted' });
    expect(weighted.prediction).toBeCloseTo((1 / 4 + 4 / 9) / (1 / 4 + 1 / 9), 12);
  });

  it('says when they are too few, or the property unknown', async () => {
    const index = await indexOf(molecules);
    await expect(index.predict('CCO', { property: 'y' })).rejects.toThrow(
      /too few labelled molecules: 3 .* k is 5/,
    );
    await expect(index.evaluate({ property: 'y' })).rejects.toThrow(
      /too few labelled molecules: 3 .* 15 folds/,
    );
    await expect(index.predict('CCO', { property: 'yy' })).rejects.toThrow(
      'unknown property "yy"; did you mean "y"?',
    );
  });

  it.each([
    [0, 1],
    ['inactive', 'active'],
  ])('votes on the classes %j and %j', async (no, yes) => {
    const index = await indexOf(
      labelled([
        ['CCN', yes],
        ['CCCO', no],
        ['CCS', no],
        ['c1ccccc1', yes],
      ]),
    );
    const vote = (k) => index.predict('CCN', { property: 'y', k });
    expect(await vote(3)).toMatchObject({
      prediction: no,
      probabilities: { [no]: 2 / 3, [yes]: 1 / 3 },
    });
    expect(await vote(2)).toMatchObject({ prediction: yes });
  });
});

it('adjusts each neighbour by what it shows, and comes nearer for it', async () => {
  const index = await indexOf(demoMolecules());
  const { prediction, interval, neighbours, far } = await index.predict(QUERY, {
    property: 'logp',
    method: 'adjusted',
  });
  expect(
    neighbours.reduce(
      (sum, { value, correction, weight }) => sum + weight * (value + correction),
      0,
    ),
  ).toBeCloseTo(prediction, 10);
  // RDKit computes 2.30 for it.
  expect(Math.abs(prediction - 2.3)).toBeLessThan(0.2);
  expect(
    Math.abs((await index.predict(QUERY, { property: 'logp' })).prediction - 2.3),
  ).toBeGreaterThan(0.2);
  expect([interval[0] < 2.3, interval[1] > 2.3, far]).toEqual([true, true, false]);
  const remote = await index.predict(`F${'C(F)(F)'.repeat(16)}F`, {
    property: 'logp',
    method: 'adjusted',
  });
  expect(remote).toMatchObject({
    far: true,
    warnings: [expect.stringMatching(/farther than usual/)],
  });
  expect(remote.interval[1] - remote.interval[0]).toBeGreaterThan(interval[1] - interval[0]);
});

it('keeps what it fits in the index, and renews it when the data change', async () => {
  const path = newPath();
  const molecules = demoMolecules();
  let calibrated = 0;
  const options = { property: 'logp', method: 'adjusted', onProgress: () => calibrated++ };
  const first = await (await indexOf(molecules, {}, path)).predict(QUERY, options);
  expect(calibrated).toBe(molecules.length);
  const index = openIndex(path);
  expect(await index.predict(QUERY, options)).toEqual(first);
  expect(calibrated).toBe(molecules.length);
  await index.add(
    molecules.map((molecule) => ({
      ...molecule,
      properties: { logp: 2 * molecule.properties.logp },
    })),
    { replace: true },
  );
  expect((await index.predict(QUERY, options)).prediction).toBeCloseTo(2 * first.prediction, 3);
});

it('keeps ids, order and given values in a batch, past a bad row', async () => {
  const index = await indexOf(demoMolecules());
  const file = fileWith('id,smiles,LogP\n007,CCCCCO,99\nb,C1CC,\nc,CCCCCO,\n');
  const [first, bad, last] = await collect(
    index.predictMany(readRecords(file), { property: 'logp', threads: 2 }),
  );
  expect(first).toMatchObject({ id: '007', given: 99, prediction: last.prediction });
  expect(bad).toMatchObject({
    id: 'b',
    error: expect.stringMatching(/input.csv:3: bad SMILES "C1CC"/),
  });
  expect(last).toMatchObject({ id: 'c', given: undefined });
});
