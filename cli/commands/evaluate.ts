import { Command, Option } from 'commander';
import type { EvaluateOptions, Evaluation } from '../../src/predict/evaluate.js';
import { evaluationCsv, heldOutCsv } from '../../src/report/csv.js';
import { evaluationSection } from '../../src/report/evaluation-section.js';
import { pageFrame } from '../../src/report/page.js';
import { evaluationTitle, scoreTable } from '../../src/report/phrases.js';
import { withIndex } from '../inputs.js';
import {
  addEngineOptions,
  formatOption,
  indexOption,
  parseCosts,
  parseNumber,
  propertyOption,
  taskOption,
  withExamples,
  type Format,
  type IndexFlags,
} from '../options.js';
import { OutputFile } from '../output-file.js';
import { formatTable, note, print, printable, progress } from '../terminal.js';

interface Flags extends IndexFlags, EvaluateOptions {
  readonly predictions?: string;
}

export function evaluateCommand(): Command {
  const costs = new Option(
    '--cost <costs,...>',
    'presets or JSON files to compare (default: unit)',
  );
  const command = new Command('evaluate')
    .description('cross-validate predictions, beside a fingerprint baseline')
    .addOption(indexOption())
    .addOption(propertyOption())
    .option('--method <name>', 'mean, weighted or adjusted (default: compare all)')
    .option('-k, --k <n,...>', 'numbers of neighbours to compare (default: 5)', (text) =>
      text.split(',').map(parseNumber),
    )
    .option('--folds <n>', 'how many folds (default: 15)', parseNumber)
    .option(
      '--split <name>',
      'rows (default: row number modulo folds), blocks, shuffle or scaffold',
    )
    .option('--seed <n>', 'for a shuffle, which it implies (default: 0)', parseNumber)
    .addOption(taskOption())
    .option('--predictions <file>', "write each molecule's prediction to this CSV file")
    .option('--save', "keep the best method, k and costs as the property's default")
    .addOption(formatOption('table', 'csv', 'jsonl', 'html'))
    .action(evaluate);
  return withExamples(
    addEngineOptions(
      command,
      costs.argParser((text) => text.split(',').map(parseCosts)),
    ),
    'moltree evaluate --db my.db --property logS',
    'moltree evaluate --db my.db --property logS -k 3,5,10 --cost unit,chemical --save',
    'moltree evaluate --db my.db --property active --split scaffold --format html > report.html',
  );
}

async function evaluate(flags: Flags): Promise<void> {
  await withIndex(flags.db, {}, async (index) => {
    const evaluation = await index.evaluate({
      ...flags,
      onProgress: progress('neighbours found:'),
    });
    await print(formatEvaluation(evaluation, flags.format));
    for (const text of evaluation.notes) note(`note: ${text}`);
    const { method, k, cost } = evaluation.best;
    if (flags.save)
      note(`saved for ${evaluation.property}: method ${method}, k ${k}, ${cost} costs`);
    if (flags.predictions === undefined) return;
    const file = new OutputFile(flags.predictions, [flags.db]);
    file.write(heldOutCsv(evaluation));
    file.close();
  });
}

function formatEvaluation(evaluation: Evaluation, format: Format): string {
  const { results, best, ...about } = evaluation;
  if (format === 'csv') return evaluationCsv(evaluation);
  if (format === 'html')
    return pageFrame('moltree: cross-validation', 'cross-validation').join(
      evaluationSection(evaluation).markup,
    );
  if (format === 'table') {
    return `${printable(evaluation.property)}: ${evaluationTitle(evaluation)}\n${formatTable(scoreTable(evaluation))}`;
  }
  return results
    .map(
      (result) =>
        `${JSON.stringify({ ...result, predictions: undefined, best: result === best, ...about })}\n`,
    )
    .join('');
}
