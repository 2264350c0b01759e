import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { enumerateAlkanes } from '../data/alkanes.js';
import { loadToolkit } from '../src/chem/toolkit.js';
import { hasShared, sharedFile } from './support/shared.js';

const toolkit = await loadToolkit();
const canonical = (smiles) => toolkit.parse(smiles).canonical;
const read = (path) => parse(readFileSync(path), { columns: true });

it('enumerates the known numbers of alkane isomers, and ships them', () => {
  const alkanes = enumerateAlkanes(10, canonical);
  expect(alkanes.map((isomers) => isomers.length)).toEqual([1, 1, 1, 2, 3, 5, 9, 18, 35, 75]);
  expect(read('data/alkanes.csv').map(({ smiles }) => smiles)).toEqual(alkanes.flat());
});

it.skipIf(!hasShared)("has the skeleton of ChEMBL's structure for every drug", () => {
  // The first layers of an InChI leave out stereo and the choice of tautomer.
  const skeleton = (smiles) =>
    toolkit.use(toolkit.fragmentSmiles(toolkit.parse(smiles)), (mol) =>
      mol.get_inchi().split('/').slice(1, 4).join(),
    );
  const approved = read(sharedFile('data/formats/chembl_approved_drugs.csv'));
  const compounds = read('data/compounds.csv');
  const drugs = compounds.slice(
    0,
    compounds.findIndex(({ name }) => name === 'water'),
  );
  expect(drugs.length).toBeGreaterThan(150);
  const wrong = drugs.filter(({ name, smiles }) => {
    const forms = approved.filter(({ pref_name }) =>
      `${pref_name} `.startsWith(`${name.toUpperCase()} `),
    );
    return !forms.some((form) => skeleton(form.smiles) === skeleton(smiles));
  });
  expect(wrong.map(({ name }) => name)).toEqual([]);
});
