import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeBatch } from '../../src/chem/batch.js';
import { demoMolecules, molblock } from '../support/files.js';

const edits = (pieces) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...pieces)), {
    minLength: 1,
    maxLength: 3,
  });
const mangle = (text, changes) =>
  changes.reduce(
    (now, [place, cut, piece]) =>
      now.slice(0, place % now.length) + piece + now.slice((place % now.length) + cut),
    text,
  );

it.each(['atoms', 'hydrogens', 'smiles'])(
  'gives %s trees or a reason for mangled structures, and stays sound',
  async (encoding) => {
    const smiles = fc.tuple(
      fc.constantFrom(...demoMolecules().map((molecule) => molecule.smiles)),
      edits([...'()[]=#.%*1/@~: |n', '[H]', '[2H]', '->[Fe]', '']),
    );
    const blocks = fc.tuple(
      fc.constant(molblock('a', ['C', 'N', 'H', 'O'])),
      edits([...'0149 -\nRHA*', '999', 'M  CHG', '']),
    );
    const structures = [
      ...fc.sample(smiles, { seed: 1, numRuns: 1500 }).map((sample) => mangle(...sample)),
      ...fc
        .sample(blocks, { seed: 1, numRuns: 500 })
        .map((sample) => ({ molblock: mangle(...sample) })),
      'CCO',
    ];
    const { molecules } = await encodeBatch(structures, encoding);
    for (const molecule of molecules) {
      if (typeof molecule === 'string') expect(molecule).toMatch(/^.{10,}$/);
      else expect(molecule.codes.length).toBeGreaterThan(0);
    }
    expect(molecules.at(-1).canonical).toBe('CCO');
  },
);
