import { Command } from 'commander';
import type { Failure } from '../../src/api/queries.js';
import { treesOfMany, type TreesResult } from '../../src/api/trees.js';
import type { Encoding } from '../../src/chem/encodings.js';
import { csvLayout } from '../../src/report/csv.js';
import { queriesOf } from '../inputs.js';
import { heading } from '../neighbour-table.js';
import {
  addInputOptions,
  encodingOption,
  formatOption,
  withExamples,
  type Format,
  type InputFlags,
} from '../options.js';
import { printResults } from '../results.js';

export function treeCommand(): Command {
  const command = new Command('tree')
    .description('show the trees of molecules, in bracket notation')
    .addOption(encodingOption())
    .addOption(formatOption('table', 'csv', 'jsonl'))
    .action(tree);
  return withExamples(
    addInputOptions(command),
    "moltree tree 'CC(=O)Oc1ccccc1C(=O)O'",
    'moltree tree --input alkanes.csv --encoding hydrogens',
  );
}

async function tree(
  smiles: string[],
  flags: InputFlags & { format: Format; encoding?: Encoding },
): Promise<void> {
  const isAlone = smiles.length === 1 && smiles[0] !== '-';
  await printResults<TreesResult, Failure>(
    treesOfMany(queriesOf(smiles, flags), flags.encoding),
    flags,
    {
      title: 'trees',
      table: (result, isFirst) =>
        `${isAlone ? '' : heading(result, isFirst)}${result.trees.join('\n')}\n`,
      csv: () =>
        csvLayout(['query', 'id', 'tree', 'error'], (result) =>
          'error' in result
            ? [{ ...result }]
            : result.trees.map((text) => ({ ...result, tree: text })),
        ),
    },
  );
}
