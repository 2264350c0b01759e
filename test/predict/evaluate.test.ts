import { describe, expect, it } from 'vitest';
import { tanimotoNeighbours } from '../../src/predict/baseline.js';
import { assignFolds } from '../../src/predict/folds.js';
import { CountMatrix } from '../../src/predict/ridge.js';
import { areaUnderRoc } from '../../src/predict/statistics.js';
import { seededRandom, shuffled } from '../../src/random.js';
import { demoMolecules, indexOf, openIndex } from '../support/files.js';
import { hasShared, sharedFile } from '../support/shared.js';

const molecules = demoMolecules();
const withValues = (valueOf) =>
  indexOf(
    molecules.map((molecule, row) => ({
      ...molecule,
      properties: { y: valueOf(molecule.properties.logp, row) },
    })),
  );

it('predicts each fold as an index of the other folds would, and pools the errors', async () => {
  const { results } = await (await indexOf(molecules)).evaluate({ property: 'logp', folds: 4 });
  const training = await indexOf(molecules.filter((_, row) => row % 4 !== 1));
  expect(results.map(({ method }) => method)).toEqual(['mean', 'weighted', 'adjusted']);
  for (const { method, predictions, rmse, mae } of results) {
    for (const held of predictions.filter(({ fold }) => fold === 2)) {
      expect(held.prediction).toBeCloseTo(
        (await training.predict(held.smiles, { property: 'logp', method })).prediction,
        1,
      );
    }
    const errors = predictions.map(({ prediction, measured }) => prediction - measured);
    expect(rmse).toBeCloseTo(Math.hypot(...errors) / Math.sqrt(errors.length), 10);
    expect(mae).toBeCloseTo(
      errors.reduce((sum, error) => sum + Math.abs(error), 0) / errors.length,
      10,
    );
  }
});

it.each(['rows', 'blocks', 'scaffold'])(
  'lets no value of a fold reach its predictions or intervals (%s)',
  async (split) => {
    const run = async (valueOf) =>
      (await (await withValues(valueOf)).evaluate({ property: 'y', split, folds: 6 })).results;
    const before = await run((value) => value);
    const isHeld = (row) => before[0].predictions[row].fold === 3;
    const after = await run((value, row) => (isHeld(row) ? 1000 - row : value));
    const part = (results, wanted) =>
      results.map(({ predictions }) =>
        predictions
          .filter((_, row) => isHeld(row) === wanted)
          .map(({ prediction, interval }) => [prediction, interval]),
      );
    expect(part(after, true)).toEqual(part(before, true));
    expect(part(after, false)).not.toEqual(part(before, false));
  },
);

it('shows no skill on a permuted property', async () => {
  const permuted = shuffled(molecules, seededRandom(1));
  const skill = async (valueOf) =>
    (await (await withValues(valueOf)).evaluate({ property: 'y' })).best;
  expect((await skill((value) => value)).r2).toBeGreaterThan(0.9);
  expect((await skill((_, row) => permuted[row].properties.logp)).r2).toBeLessThan(0.05);
  expect((await skill((value) => Number(value > 2))).auc).toBeGreaterThan(0.9);
  expect((await skill((_, row) => Number(permuted[row].properties.logp > 2))).auc).toBeLessThan(
    0.6,
  );
});

it('classifies into several classes, without the adjusted method', async () => {
  const index = await withValues((value) => (value < 1 ? 'low' : value < 3 ? 'middle' : 'high'));
  const { task, results } = await index.evaluate({ property: 'y' });
  expect([task, ...results.map(({ method }) => method)]).toEqual([
    'classification',
    'mean',
    'weighted',
  ]);
  expect(results[1].accuracy).toBeGreaterThan(0.5);
  expect(results[1].baseline.auc).toBeGreaterThan(0.5);
  await expect(index.evaluate({ property: 'y', method: 'adjusted' })).rejects.toThrow(
    /two classes/,
  );
});

it('saves the best settings as defaults, and counts structures that straddle folds', async () => {
  const index = await indexOf([
    ...molecules,
    { id: 'again', smiles: 'OC(=O)c1ccccc1OC(C)=O', properties: { logp: 1.31 } },
  ]);
  const predict = (options) => index.predict('CCCCCO', { property: 'logp', ...options });
  const options = { property: 'logp', k: [2, 7], cost: ['unit', 'chemical'], folds: 5 };
  const { results, best, straddling } = await index.evaluate(options);
  expect([results.length, straddling, best.rmse]).toEqual([
    12,
    2,
    Math.min(...results.map(({ rmse }) => rmse)),
  ]);
  expect((await predict()).method).toBe('mean');
  await index.evaluate({ ...options, save: true });
  expect(await predict()).toEqual(
    await predict({ method: best.method, k: best.k, cost: best.cost }),
  );
  expect(await predict({ method: 'mean' })).toMatchObject({
    method: 'mean',
    neighbours: { length: best.k },
  });
});

describe('its parts', () => {
  it('assign folds', () => {
    expect(assignFolds(7, 3, 'rows')).toEqual([0, 1, 2, 0, 1, 2, 0]);
    expect(assignFolds(7, 3, 'blocks')).toEqual([0, 0, 0, 1, 1, 2, 2]);
    expect(assignFolds(6, 2, 'scaffold', 0, (row) => 'abacab'[row])).toEqual([0, 1, 0, 1, 0, 1]);
    expect(assignFolds(30, 3, 'shuffle', 1)).toEqual(assignFolds(30, 3, 'shuffle', 1));
    expect(assignFolds(30, 3, 'shuffle', 1)).not.toEqual(assignFolds(30, 3, 'shuffle', 2));
  });

  it('count a tie as half in the area under the ROC curve', () => {
    expect(areaUnderRoc([0.1, 0.5, 0.5, 0.9], [false, true, false, true])).toBe(0.875);
  });

  it('find Tanimoto neighbours in other folds only', () => {
    const [first] = tanimotoNeighbours(
      [[1, 2, 3], [1, 2, 3], [1, 9], [1, 2, 3, 4], [7]],
      [0, 0, 1, 1, 1],
      2,
    );
    expect(first).toEqual([
      { row: 3, distance: 0.25 },
      { row: 2, distance: 0.75 },
    ]);
  });

  it('fit the closed form of ridge regression with a free intercept', () => {
    const matrix = new CountMatrix();
    for (const x of [1, 2, 3, 4]) matrix.addRow(new Map([['x', x]]));
    // The centred sums are 15 for x·y and 5 for x·x, and the penalty is 6.
    expect(matrix.fit([0, 1, 2, 3], [103, 106, 109, 112])[0]).toBeCloseTo(15 / 11, 10);
  });
});

it.skipIf(!hasShared).each([
  ['alkanes.csv', 'boiling_point_c', 4.0],
  ['SAMPL.csv', 'expt', 1.17],
  ['delaney-processed.csv', 'measured log solubility in mols per litre', 0.75],
  ['bace.csv', 'pIC50', 0.72],
])('beats fingerprints on %s', async (file, property, limit) => {
  const index = openIndex();
  await index.ingest(sharedFile(`data/${file}`));
  const { best, molecules: count } = await index.evaluate({ property });
  expect(best.rmse).toBeLessThanOrEqual(Math.min(limit, best.baseline.rmse));
  if (count > 1000) expect(Math.abs(best.coverage - 0.9)).toBeLessThanOrEqual(0.03);
});
