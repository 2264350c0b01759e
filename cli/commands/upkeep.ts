// The commands that look after an index.

import { Command } from 'commander';
import { StoreError } from '../../src/errors.js';
import { counted } from '../../src/report/numbers.js';
import { cacheText } from '../../src/report/phrases.js';
import { withIndex } from '../inputs.js';
import {
  formatOption,
  indexOption,
  parseNumber,
  withExamples,
  type IndexFlags,
} from '../options.js';
import { note, print, progress } from '../terminal.js';

function upkeepCommand(name: string, description: string, ...examples: string[]): Command {
  const command = new Command(name).description(description).addOption(indexOption());
  return withExamples(command.addOption(formatOption('table', 'jsonl')), ...examples);
}

function report({ format }: IndexFlags, result: object, text: string): Promise<void> {
  return print(`${format === 'jsonl' ? JSON.stringify(result) : text}\n`);
}

export function removeCommand(): Command {
  return upkeepCommand(
    'remove',
    'remove every record with one of these ids',
    'moltree remove CHEMBL25 CHEMBL112 --db my.db',
  )
    .argument('<ids...>')
    .action((ids: string[], flags: IndexFlags) =>
      withIndex(flags.db, {}, (index) => {
        const removed = index.remove(ids);
        return report(flags, { removed }, `${counted(removed, 'record')} removed`);
      }),
    );
}

export function checkCommand(): Command {
  return upkeepCommand('check', 'test that an index is sound', 'moltree check --db my.db').action(
    (flags: IndexFlags) =>
      withIndex(flags.db, {}, async (index) => {
        const result = await index.check();
        result.problems.forEach(note);
        await report(
          flags,
          result,
          result.ok ? `ok: ${counted(result.molecules, 'molecule')}` : 'not sound',
        );
        if (!result.ok)
          throw new StoreError(
            `${flags.db} is damaged or out of date: ${counted(result.problems.length, 'problem')}`,
          );
      }),
  );
}

export function cacheCommand(): Command {
  return upkeepCommand(
    'cache',
    'show, clear or limit the cached distances',
    'moltree cache --db my.db --clear',
    'moltree cache --db my.db --limit 500',
  )
    .option('--clear', 'forget them all')
    .option('--limit <megabytes>', 'drop the oldest past this size (at first 64)', parseNumber)
    .action((flags: IndexFlags & { clear?: boolean; limit?: number }) =>
      withIndex(flags.db, {}, (index) => {
        if (flags.clear) index.clearCache();
        if (flags.limit !== undefined) index.setCacheLimit(Math.round(flags.limit * 1e6));
        const { cache } = index.info();
        return report(flags, cache, cacheText(cache));
      }),
    );
}

export function prefilterCommand(): Command {
  return upkeepCommand(
    'prefilter',
    'build or update the HNSW graph of approximate search',
    'moltree prefilter --db my.db',
  )
    .option('--rebuild', 'start afresh, which also drops removed molecules from it')
    .action((flags: IndexFlags & { rebuild?: boolean }) =>
      withIndex(flags.db, {}, async (index) => {
        await index.buildPrefilter({
          rebuild: flags.rebuild,
          onProgress: progress('molecules added:'),
        });
        await report(flags, { ok: true }, 'the prefilter is up to date');
      }),
    );
}
