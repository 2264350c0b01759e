import { expect, it } from 'vitest';
import { distance, moleculeTrees, treeDistance } from '../../src/index.js';
import { demoMolecules } from '../support/files.js';

const explain = async (a, b, options) =>
  (await distance(a, b, { explain: true, ...options })).explanation;

it.each([
  ['c1ccccc1', 'Clc1ccncc1', 'aromatic C 4 → N; add Cl on atom 1'],
  ['Oc1ccccc1', 'Nc1ccccc1', 'O 1 → N'],
  ['c1ccccc1O', 'Nc1ccccc1', 'O 7 → N'],
  ['[Na+].[H]OC(=O)c1ccccc1F', 'OC(=O)c1ccccc1', 'remove F 12'],
  [
    'Oc1ccccc1',
    'Oc1ccccc1.Cl',
    'no edits: they differ only in what the trees leave out, such as salts, charge or stereo',
  ],
  ['OCC', 'CCO', 'identical'],
])('explains %s against %s with the atom numbers as given', async (a, b, expected) => {
  expect(await explain(a, b)).toBe(expected);
});

it('numbers atoms as given under the other encodings too', async () => {
  expect(await explain('c1ccccc1F', 'Clc1ccccc1', { encoding: 'smiles' })).toBe('F 7 → Cl');
  expect(await explain('CCC', 'CNC', { encoding: 'hydrogens' })).toBe('CH2 2 → NH');
});

it('lists as many edits as the unit distance, each atom at most once', async () => {
  const molecules = demoMolecules();
  for (let at = 1; at < molecules.length; at += 3) {
    const { distance: count, edits } = await distance(
      molecules[at - 1].smiles,
      molecules[at].smiles,
      { explain: true },
    );
    expect(edits).toHaveLength(count);
    for (const side of ['atom', 'otherAtom']) {
      const atoms = edits.flatMap((edit) => edit[side] ?? []);
      expect(new Set(atoms).size).toBe(atoms.length);
    }
  }
});

it('reports bounds past a threshold', () => {
  const [x, y] = ['{a{b{c}{d}}{e{f}{g}}}', '{a{c{g{b}}}{d{f}{e}}}'];
  const truth = treeDistance(x, y).distance;
  const result = treeDistance(x, y, { threshold: 1 });
  expect(result.lowerBound).toBeGreaterThan(1);
  expect(result.lowerBound).toBeLessThanOrEqual(truth);
  expect(result.distance).toBeGreaterThanOrEqual(truth);
});

it('does what its doc comments show', async () => {
  expect(await moleculeTrees('CCO')).toEqual(['{C{C}{O}}']);
  expect(treeDistance('{a{b}{c}}', '{a{c}{b}}')).toMatchObject({
    distance: 0,
    mapping: [
      [0, 0],
      [1, 2],
      [2, 1],
    ],
  });
  expect(treeDistance('{a{b}{c}}', '{a{c}{b}}', { metric: 'ted' }).distance).toBe(2);
  expect(await explain('Oc1ccccc1', 'Nc1ccccc1')).toBe('O 1 → N');
});
