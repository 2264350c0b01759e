import { Command } from 'commander';
import type { Failure } from '../../src/api/queries.js';
import type { PredictOptions, Prediction } from '../../src/api/predict.js';
import { predictionCsv } from '../../src/report/csv.js';
import { failureSection, predictionSection } from '../../src/report/molecule-sections.js';
import { given, percent, short, signed } from '../../src/report/numbers.js';
import { certainty, predictionWarnings } from '../../src/report/phrases.js';
import { queriesOf, withIndex } from '../inputs.js';
import { heading, neighbourTable } from '../neighbour-table.js';
import {
  addEngineOptions,
  addInputOptions,
  formatOption,
  indexOption,
  parseNumber,
  propertyOption,
  taskOption,
  withExamples,
  type IndexFlags,
  type InputFlags,
} from '../options.js';
import { printResults } from '../results.js';
import { printable, progress } from '../terminal.js';

export function predictCommand(): Command {
  const command = new Command('predict')
    .summary('predict a property from the nearest molecules')
    .description(
      'Predicts a property from the nearest molecules that have it. What "evaluate --save" has kept replaces the defaults.',
    )
    .addOption(indexOption())
    .addOption(propertyOption())
    .option('-k, --k <n>', 'how many neighbours (default: 5)', parseNumber)
    .option('--method <name>', 'mean (default), weighted or adjusted')
    .addOption(taskOption())
    .option('--explain', 'say which atoms differ')
    .addOption(formatOption('table', 'csv', 'jsonl', 'html'))
    .action(predict);
  return withExamples(
    addEngineOptions(addInputOptions(command)),
    "moltree predict 'CCCCO' --db my.db --property logS --method adjusted --explain",
    'moltree predict --input new.csv --db my.db --property logS --format csv',
  );
}

async function predict(
  smiles: string[],
  flags: IndexFlags & InputFlags & PredictOptions,
): Promise<void> {
  const queries = queriesOf(smiles, flags);
  const explain = flags.explain || flags.format === 'html';
  await withIndex(flags.db, {}, (index) =>
    printResults<Prediction, Failure>(
      index.predictMany(queries, { ...flags, explain, onProgress: progress('calibrating:') }),
      flags,
      {
        title: 'predictions',
        table: predictionTable,
        csv: () => predictionCsv(explain),
        html: (toolkit, result) =>
          'error' in result ? failureSection(result) : predictionSection(toolkit, result),
      },
    ),
  );
}

function predictionTable(result: Prediction, isFirst: boolean): string {
  const { property, prediction, method, neighbours } = result;
  type Near = (typeof neighbours)[number];
  const remarks = [
    method,
    certainty(result),
    result.given === undefined ? '' : `given: ${given(result.given)}`,
  ];
  const lines = [
    `${property}: ${short(prediction)}  (${remarks.filter(Boolean).join('; ')})`,
    ...predictionWarnings(result).map((warning) => `warning: ${warning}`),
  ];
  const table = neighbourTable<Near>(neighbours, [
    ['value', ({ value }) => given(value)],
    ...(method === 'adjusted'
      ? [['correction', ({ correction }: Near) => signed(correction)] as const]
      : []),
    ['weight', ({ weight }) => percent(weight)],
  ]);
  return `${heading(result, isFirst)}${lines.map(printable).join('\n')}\n${table}`;
}
