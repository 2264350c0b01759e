// The options that several commands share.

import { existsSync, readFileSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { COST_PRESETS, type Costs } from '../src/chem/cost-presets.js';
import { sheetModel, type CostSheet } from '../src/distance/costs.js';
import { InputError, OptionError, messageOf, quote, suggest } from '../src/errors.js';
import type { ReadOptions } from '../src/formats/record.js';

export type Format = 'table' | 'csv' | 'jsonl' | 'html';

export interface IndexFlags {
  readonly db: string;
  readonly format: Format;
}

export interface InputFlags extends Omit<ReadOptions, 'onNote'> {
  readonly input?: string;
}

/** Ranges are for the library to check. */
export function parseNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export function parseCosts(text: string): Costs {
  const preset = COST_PRESETS.find((name) => name === text);
  if (preset) return preset;
  if (!existsSync(text)) {
    if (/[./\\]/.test(text))
      throw new InputError(`cannot read the cost file ${text}: no such file`);
    throw new OptionError(
      `the costs ${quote(text)} are neither a file nor one of ${COST_PRESETS.join(', ')}; ${suggest(text, COST_PRESETS)}`,
    );
  }
  try {
    const sheet = JSON.parse(readFileSync(text, 'utf8').replace(/^\ufeff/, '')) as CostSheet;
    sheetModel(sheet);
    return sheet;
  } catch (error) {
    throw new InputError(
      `${text}: ${error instanceof SyntaxError ? 'not JSON: ' : ''}${messageOf(error)}`,
    );
  }
}

export function indexOption(): Option {
  return new Option('--db <file>', 'the index').makeOptionMandatory();
}

export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'how to print').choices(formats).default(formats[0]);
}

export function threadsOption(): Option {
  return new Option(
    '--threads <n>',
    'worker threads (default: all cores, for a job that runs over a second)',
  ).argParser(parseNumber);
}

export function encodingOption(): Option {
  return new Option('--encoding <name>', 'atoms (default), hydrogens or smiles');
}

export function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading files:')
    .option('--smiles-column <column>', 'name or number of the SMILES column')
    .option('--id-column <column>', 'name or number of the id column, or an SDF field')
    .option('--decimal <mark>', 'point or comma, where 1,234 could be read both ways')
    .option('--limit <n>', 'read only the first records', parseNumber);
}

export function addInputOptions(command: Command): Command {
  return addReadOptions(
    command
      .argument('[smiles...]', 'the molecules')
      .option('--input <file>', 'read them from a file; - is standard input'),
  );
}

/** `costOption` replaces the usual one. */
export function addDistanceOptions(command: Command, costOption?: Option): Command {
  const costs = `${COST_PRESETS.join(', ')} or a JSON file (default: unit)`;
  return command
    .optionsGroup('Distance:')
    .option('--metric <name>', 'uted (default), cuted or ted')
    .addOption(costOption ?? new Option('--cost <costs>', costs).argParser(parseCosts))
    .option('--free-roots', 'do not require root to map to root')
    .option('--solver <name>', "auto (default) or the paper's astar")
    .option('--heuristic <name>', 'for astar: h1, h2, h3 (default) or yoshino')
    .option(
      '--budget <steps>',
      'when to stop solving and report bounds (default: 2e8)',
      parseNumber,
    );
}

export function addEngineOptions(command: Command, costOption?: Option): Command {
  return addDistanceOptions(command, costOption)
    .addOption(threadsOption())
    .option('--no-cache', 'neither read nor write cached distances');
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`,
  );
}

export function propertyOption(): Option {
  return new Option('--property <name>', 'what to predict').makeOptionMandatory();
}

export function taskOption(): Option {
  return new Option('--task <name>', 'regression or classification (default: by the values)');
}
