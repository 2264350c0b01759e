import { expect, it } from 'vitest';
import { costModel } from '../../src/chem/cost-presets.js';
import { functionModel } from '../../src/distance/costs.js';
import { treeDistance } from '../../src/index.js';

it('takes a sheet in one direction, with defaults for the rest', () => {
  const cost = { gaps: { a: 0.7 }, pairs: { b: { c: 0.1 } } };
  expect(treeDistance('{r{a}{c}{c}{c}}', '{r{b}{b}{b}}', { cost }).distance).toBe(1);
  expect(treeDistance('{r{x}}', '{s}', { cost }).distance).toBe(2);
});

it('lets two labels be 0 apart', () => {
  expect(treeDistance('{a{b}}', '{b{a}}', { cost: { pairs: { a: { b: 0 } } } }).distance).toBe(0);
});

it.each([
  [
    { pairs: { a: { b: 0.5 }, b: { a: 0.6 } } },
    /not symmetric: "b" to "a" costs 0.6, but "a" to "b" costs 0.5/,
  ],
  [
    { pairs: { a: { b: 0.1, c: 0.1 } } },
    /triangle inequality: "c" to "b" costs 1, but "c" to "a" costs 0.1/,
  ],
  [{ pairs: { a: { b: 3 } } }, /triangle inequality.*the gap/],
  [{ gap: 0.2 }, /triangle inequality/],
  [{ pairs: { a: { a: 1 } } }, /"a" to "a" costs 1, but must cost 0/],
  [{ gaps: { a: -1 } }, /the gap of "a" must be a finite number/],
  [{ gasp: {} }, /unknown key "gasp"/],
  [(a, b) => (a === b ? 0 : a === null ? 2 : 1), /not symmetric/],
  [() => NaN, /finite number/],
])('refuses costs that are no metric (%#)', (cost, fault) => {
  expect(() => treeDistance('{a{b}}', '{c}', { cost })).toThrow(fault);
});

it.each([
  ['chemical', ['C', 'C=@', 'c', 'n', 'se', 'N==', 'O', 'S@', 'F', 'Cl', 'Pt', '*']],
  ['hydrogens', ['0', '1', '2', '3', '4']],
  [
    'electrons',
    [
      'C',
      'c',
      'Cl',
      '[NH3+]',
      '[O-]',
      '[C@@H]',
      '[13CH3:2]',
      '[se]',
      '[Co@OH12+3]',
      '=',
      '#',
      '/',
      '1',
      '%12',
      '*',
    ],
  ],
])('the %s preset is a metric', (name, labels) => {
  expect(() => functionModel(costModel(name).cost).check(labels)).not.toThrow();
});

it('gives the presets their documented values', () => {
  const [chemical, hydrogens, electrons] = ['chemical', 'hydrogens', 'electrons'].map(
    (name) => costModel(name).cost,
  );
  expect([
    chemical('F', 'Cl'),
    chemical('c', 'n'),
    chemical('C', 'N'),
    chemical('C', null),
  ]).toEqual([0.5, 0.5, 1, 1]);
  expect([hydrogens('3', '1'), hydrogens('3', null)]).toEqual([2, 4]);
  expect([electrons('C', 'O'), electrons('[NH3+]', null), electrons('=', '1')]).toEqual([2, 9, 2]);
});

it('refuses a preset that does not fit the encoding, naming those that do', () => {
  expect(() => costModel('hydrogens', 'atoms')).toThrow(
    /do not fit the atoms encoding; those that do: unit, chemical/,
  );
});
