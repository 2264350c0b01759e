import { describe, expect, it } from 'vitest';
import { encode } from '../../src/chem/encodings.js';
import { loadToolkit } from '../../src/chem/toolkit.js';
import { hasShared, sharedLines } from '../support/shared.js';

const toolkit = await loadToolkit();
const texts = (smiles, encoding = 'atoms') =>
  encode(toolkit, smiles, encoding).trees.map((tree) => tree.text);

describe('the atoms encoding', () => {
  it('gives the dominator tree from every centre, equal trees once', () => {
    expect(texts('CC(=O)Oc1ccccc1C(=O)O')).toEqual(['{c{O{C={C}{O=}}}{c{C={O=}{O}}{c}}{c{c}}{c}}']);
    expect(texts('CO')).toEqual(['{C{O}}', '{O{C}}']);
    expect(texts('C1CCCCC1')).toEqual(['{C@{C@{C@}}{C@{C@}}{C@}}']);
  });

  it('ignores salts, charges, isotopes, stereo and written hydrogens', () => {
    for (const form of [
      'C[C@H](N)C(=O)[O-].[Na+]',
      '[13CH3]C([NH3+])C(=O)O',
      '[2H]OC(=O)C([H])(C)N',
    ]) {
      expect(texts(form)).toEqual(texts('CC(N)C(=O)O'));
    }
  });

  it('breaks a tie between fragments by canonical SMILES', () => {
    expect(texts('OCC.NCC')).toEqual(texts('CCN'));
    expect(texts('NCC.OCC')).toEqual(texts('CCN'));
  });

  it.skipIf(!hasShared)('matches the independent trees', () => {
    for (const [smiles, ...trees] of sharedLines('golden/encoding.tsv').map((line) =>
      line.split('\t'),
    )) {
      expect(texts(smiles), smiles).toEqual(trees);
    }
  });
});

it.each(['atoms', 'hydrogens', 'smiles'])(
  '%s trees do not depend on how a SMILES is written',
  (encoding) => {
    const molecules = [
      'CN1CC[C@]23c4c5ccc(O)c4O[C@H]2[C@@H](O)C=C[C@H]3[C@H]1C5',
      'Cl.COc1cc2nc(N3CCN(C(=O)c4ccco4)CC3)nc(N)c2cc1OC',
      'C12C3C4C1C5C2C3C45',
      'C/C=C/c1c[nH]cn1.OC(=O)CCC(=O)O',
    ];
    for (const smiles of molecules) {
      const spellings = toolkit.use(smiles, (mol) =>
        Array.from({ length: mol.get_num_atoms() }, (_, atom) =>
          mol.get_smiles(
            JSON.stringify({ rootedAtAtom: atom, canonical: false, doKekule: atom % 2 === 0 }),
          ),
        ),
      );
      expect(new Set(spellings).size).toBeGreaterThan(1);
      for (const spelling of spellings)
        expect(texts(spelling, encoding)).toEqual(texts(smiles, encoding));
    }
  },
);

describe("the paper's encodings", () => {
  it('label one tree with hydrogen counts', () => {
    expect(texts('CCC(C)C', 'hydrogens')).toEqual(['{1{2{3}}{3}{3}}']);
    expect(texts('[2H]C([H])([2H])C', 'hydrogens')).toEqual(['{3{3}}']);
  });

  it('make nodes of atoms, written bonds and ring closures', () => {
    expect(texts('C1CC1C=O.Cl', 'smiles')).toEqual(['{O{={C{C{1}{C{C{1}}}}}}}']);
    expect(texts('[2H]OC', 'smiles')).toEqual(['{C{O}}']);
  });
});

describe('a bad SMILES', () => {
  it.each([
    ['CC O', /a space at position 3/],
    ['CCO₂', /non-ASCII character "₂" \(U\+2082\)/],
    ['', /empty/],
    ['CC\u200bO', /zero-width space/],
    ['CCO\nCCC', /line break/],
    ['C1CC', /unclosed ring/],
    ['CN(C)(C)C', /valence/],
    ['[H][H]', /no heavy atoms/],
    ['CC |nonsense|', /extension/],
    ['C'.repeat(900), /900 heavy atoms exceed the size limit of 500/],
  ])('is refused with its cause: %j', (smiles, cause) => {
    expect(() => toolkit.parse(smiles)).toThrow(cause);
    expect(toolkit.parse(' CCO ').smiles).toBe('CCO');
  });
});

it('takes the largest molecules of every shape', () => {
  const shapes = [
    'C'.repeat(500),
    `C1${'C'.repeat(498)}C1`,
    `C${'(C'.repeat(499)}${')'.repeat(499)}`,
    'c1ccc(cc1)'.repeat(83),
    'C([H])([H])'.repeat(500),
  ];
  for (const smiles of shapes) {
    for (const encoding of ['atoms', 'smiles']) {
      expect(encode(toolkit, smiles, encoding).graph.length).toBeGreaterThan(490);
    }
  }
});
