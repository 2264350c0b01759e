import { Command } from 'commander';
import { Comparer, type DistanceOptions, type DistanceResult } from '../../src/api/compare.js';
import { loadToolkit } from '../../src/chem/toolkit.js';
import { InputError, OptionError, attempt } from '../../src/errors.js';
import { readPairs, type Pair } from '../../src/formats/pairs.js';
import { comparisonCsv, type Comparison } from '../../src/report/csv.js';
import { comparisonSection } from '../../src/report/molecule-sections.js';
import { distanceText } from '../../src/report/phrases.js';
import type { Source } from '../../src/streams.js';
import {
  addDistanceOptions,
  encodingOption,
  formatOption,
  parseNumber,
  withExamples,
  type Format,
} from '../options.js';
import { printResults } from '../results.js';
import { printable } from '../terminal.js';

interface Flags extends DistanceOptions {
  readonly input?: string;
  readonly trees?: boolean;
  readonly format: Format;
}

type Compared = Pair & DistanceResult;

export function distanceCommand(): Command {
  const command = new Command('distance')
    .description('the edit distance between two molecules or trees')
    .argument('[a]')
    .argument('[b]')
    .option('--input <file>', 'pairs in two tab-separated columns, no header; - is standard input')
    .option('--trees', 'take bracket notation, not SMILES')
    .addOption(encodingOption().conflicts('trees'))
    .option('--threshold <distance>', 'stop once the distance is proven to be greater', parseNumber)
    .option('--explain', 'say which atoms differ')
    .addOption(formatOption('table', 'csv', 'jsonl', 'html'))
    .action(distance);
  return withExamples(
    addDistanceOptions(command),
    "moltree distance 'c1ccccc1' 'Clc1ccncc1' --explain",
    "moltree distance '{a{b}{c}}' '{a{b{c}}}' --trees --metric cuted",
  );
}

async function distance(a: string | undefined, b: string | undefined, flags: Flags): Promise<void> {
  const { input } = flags;
  if (input === undefined ? b === undefined : a !== undefined) {
    throw new OptionError('give either two molecules as arguments or a file of pairs with --input');
  }
  const explain = flags.explain || flags.format === 'html';
  const comparer = new Comparer(
    { ...flags, explain },
    flags.trees ? undefined : (flags.encoding ?? 'atoms'),
  );
  const pairs = input === undefined ? [{ a: a!, b: b! }] : readPairs(input);
  await printResults<Compared, Comparison & { error: string }>(
    compareAll(comparer, pairs, flags),
    flags,
    {
      title: 'edit distance',
      table: (result) => {
        const cells = [
          ...(input === undefined ? [] : [result.a, result.b]),
          distanceText(result),
          result.explanation,
        ];
        return `${cells.flatMap((cell) => (cell === undefined ? [] : printable(cell))).join(input === undefined ? '\n' : '\t')}\n`;
      },
      csv: () => comparisonCsv(explain),
      html: (toolkit, result) => comparisonSection(flags.trees ? undefined : toolkit, result),
    },
  );
}

async function* compareAll(
  comparer: Comparer,
  pairs: Source<Pair>,
  { trees }: Flags,
): AsyncGenerator<Comparison> {
  for await (const { a, b, place, error } of pairs) {
    const toolkit = trees ? undefined : await loadToolkit();
    const result = error
      ? new InputError(error)
      : attempt(() => (toolkit ? comparer.molecules(toolkit, a, b) : comparer.trees(a, b)));
    yield result instanceof InputError
      ? { a, b, error: (place ? `${place}: ` : '') + result.message }
      : { a, b, ...result };
  }
}
