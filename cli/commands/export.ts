import { Command } from 'commander';
import { csvRow, smilesRow } from '../../src/formats/write.js';
import { propertyCells } from '../../src/report/csv.js';
import { withIndex } from '../inputs.js';
import { formatOption, indexOption, withExamples } from '../options.js';
import { printAll } from '../terminal.js';

export function exportCommand(): Command {
  const command = new Command('export')
    .description('print all molecules in a form that ingests back the same')
    .addOption(indexOption())
    .addOption(formatOption('csv', 'smiles', 'smi', 'jsonl'))
    .action(exportAll);
  return withExamples(
    command,
    'moltree export --db my.db > all.csv',
    'moltree export --db my.db --format smiles > all.smi',
  );
}

async function exportAll({ db, format }: { db: string; format: string }): Promise<void> {
  await withIndex(db, {}, (index) => {
    const names = index.info().properties;
    const molecules = index.molecules();
    if (format === 'jsonl')
      return printAll('', molecules, (molecule) => `${JSON.stringify(molecule)}\n`);
    if (format === 'csv') {
      return printAll(csvRow(['id', 'smiles', ...names]), molecules, ({ id, smiles, properties }) =>
        csvRow([id, smiles, ...propertyCells(properties, names)]),
      );
    }
    // A SMILES file has a header only when there are properties to name.
    return printAll(
      names.length > 0 ? smilesRow(['smiles', 'id', ...names]) : '',
      molecules,
      ({ id, smiles, properties }) => smilesRow([smiles, id, ...propertyCells(properties, names)]),
    );
  });
}
