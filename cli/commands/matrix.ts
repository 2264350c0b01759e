import { Command } from 'commander';
import type { MatrixOptions } from '../../src/api/matrix.js';
import { quote } from '../../src/errors.js';
import { csvRow } from '../../src/formats/write.js';
import { withIndex } from '../inputs.js';
import {
  addEngineOptions,
  formatOption,
  indexOption,
  parseNumber,
  withExamples,
  type IndexFlags,
} from '../options.js';
import { printAll, progress, warn } from '../terminal.js';

export function matrixCommand(): Command {
  const command = new Command('matrix')
    .description('the distance of every pair of molecules, one row each')
    .addOption(indexOption())
    .option('--radius <distance>', 'only pairs this near', parseNumber)
    .addOption(formatOption('csv', 'jsonl'))
    .action(matrix);
  return withExamples(
    addEngineOptions(command),
    'moltree matrix --db my.db > distances.csv',
    'moltree matrix --db my.db --radius 1',
  );
}

async function matrix(flags: IndexFlags & MatrixOptions): Promise<void> {
  const onUnproven = (id: string): void =>
    warn(`the budget left some pair of ${quote(id)} unproven`);
  await withIndex(flags.db, {}, (index) => {
    const pairs = index.matrix({ ...flags, onUnproven, onProgress: progress('molecules done:') });
    if (flags.format === 'jsonl') return printAll('', pairs, (pair) => `${JSON.stringify(pair)}\n`);
    return printAll(csvRow(['a', 'b', 'distance', 'exact', 'lower_bound']), pairs, (pair) =>
      csvRow([pair.a, pair.b, pair.distance, pair.exact, pair.lowerBound]),
    );
  });
}
