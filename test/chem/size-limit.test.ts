import { expect, it } from 'vitest';
import { countRings } from '../../src/chem/ring-count.js';
import { molblockSize, smilesSize } from '../../src/chem/size-limit.js';
import { loadToolkit } from '../../src/chem/toolkit.js';
import { demoMolecules, molblock } from '../support/files.js';

const toolkit = await loadToolkit();
const necklace = (beads) => `C9(CC1)CCC1${'C1CCC(CC1)'.repeat(beads - 2)}C1CCC9CC1`;

it('counts the rings that RDKit lists, from a SMILES or a molfile', () => {
  const cages = [
    'C12C3C4C1C5C2C3C45',
    'C1CC2CCC1CC2',
    'C1C2CC3CC1CC(C2)C3.C1CC1',
    necklace(3),
    necklace(9),
  ];
  for (const smiles of [...cages, ...demoMolecules().map((molecule) => molecule.smiles)]) {
    toolkit.use(smiles, (mol) => {
      const listed = JSON.parse(mol.get_json()).molecules[0].extensions[0].atomRings?.length ?? 0;
      const sizes = [
        smilesSize(smiles),
        molblockSize(mol.get_v2Kmolblock()),
        molblockSize(mol.get_v3Kmolblock()),
      ];
      expect(
        sizes.map((size) => countRings(size.bonds())),
        smiles,
      ).toEqual([listed, listed, listed]);
    });
  }
});

it('refuses what would stall or break RDKit', () => {
  expect(() => toolkit.parse(necklace(40))).toThrow(/different rings exceed the size limit/);
  expect(() => toolkit.parse({ molblock: molblock('', Array(900).fill('C')) })).toThrow(
    /900 heavy atoms/,
  );
  expect(() => toolkit.parse(`C${'.[H]'.repeat(3000)}`)).toThrow(/3001 atoms/);
  expect(toolkit.parse(necklace(8)).graph).toHaveLength(48);
});
