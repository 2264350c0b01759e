// Writes alkanes.csv, and renews the computed columns of compounds.csv: `npm run build:data`.

import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { loadToolkit } from '../src/chem/toolkit.js';
import { csvRow } from '../src/formats/write.js';
import { packageFile } from '../src/package-files.js';
import { enumerateAlkanes } from './alkanes.js';

const COMPUTED = { logp_computed: 'CrippenClogP', tpsa_computed: 'tpsa', weight_computed: 'amw' };

const toolkit = await loadToolkit();
const canonical = (smiles: string): string => toolkit.parse(smiles).canonical;

function write(file: string, molecules: readonly { name: string; smiles: string }[]): void {
  const rows = molecules.map(({ name, smiles }) => {
    const values = toolkit.use(
      smiles,
      (mol) => JSON.parse(mol.get_descriptors()) as Record<string, number>,
    );
    const computed = Object.values(COMPUTED).map((descriptor) =>
      Number(values[descriptor].toFixed(2)),
    );
    return csvRow([name, canonical(smiles), ...computed]);
  });
  writeFileSync(
    packageFile(`data/${file}`),
    csvRow(['name', 'smiles', ...Object.keys(COMPUTED)]) + rows.join(''),
  );
}

write(
  'alkanes.csv',
  enumerateAlkanes(10, canonical).flatMap((isomers, size) =>
    isomers.map((smiles, at) => ({
      name: `C${size + 1}H${2 * size + 4}-${at + 1}`.replace('C1H', 'CH'),
      smiles,
    })),
  ),
);
write('compounds.csv', parse(readFileSync(packageFile('data/compounds.csv')), { columns: true }));
