#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { MoltreeError, OptionError, codeOf, messageOf } from '../src/errors.js';
import { packageVersion } from '../src/package-files.js';
import { distanceCommand } from './commands/distance.js';
import { evaluateCommand } from './commands/evaluate.js';
import { exportCommand } from './commands/export.js';
import { infoCommand } from './commands/info.js';
import { ingestCommand } from './commands/ingest.js';
import { matrixCommand } from './commands/matrix.js';
import { predictCommand } from './commands/predict.js';
import { queryCommand } from './commands/query.js';
import { serveCommand } from './commands/serve.js';
import { treeCommand } from './commands/tree.js';
import { cacheCommand, checkCommand, prefilterCommand, removeCommand } from './commands/upkeep.js';
import { withExamples } from './options.js';
import { clearProgress, note } from './terminal.js';

const [FAILURE, WRONG_USAGE] = [1, 2];

function createProgram(): Command {
  const program = new Command('moltree')
    .description(
      'Exact similarity search and property prediction for molecules, by tree edit distance.',
    )
    .version(packageVersion())
    .exitOverride()
    .configureOutput({ outputError: (message) => note(message.trim()) });
  const commands = [
    ...[ingestCommand, queryCommand, predictCommand, evaluateCommand, distanceCommand, treeCommand],
    ...[matrixCommand, serveCommand, infoCommand, exportCommand, removeCommand, checkCommand],
    ...[cacheCommand, prefilterCommand],
  ];
  for (const create of commands) program.addCommand(create().copyInheritedSettings(program));
  return withExamples(
    program,
    'moltree ingest compounds.csv --db my.db',
    "moltree query 'CC(=O)Nc1ccc(O)cc1' --db my.db --explain",
    "moltree predict 'CC(=O)Nc1ccc(O)cc1' --db my.db --property logS",
  );
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  const isExpected = error instanceof MoltreeError;
  note(
    `error: ${isExpected ? '' : 'unexpected failure (MOLTREE_DEBUG=1 shows where): '}${messageOf(error)}`,
  );
  if (process.env.MOLTREE_DEBUG) console.error(error);
  return error instanceof OptionError ? WRONG_USAGE : FAILURE;
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) =>
  process.exit(
    ['EPIPE', 'ECONNRESET'].includes(codeOf(error))
      ? 0
      : exitCodeFor(new MoltreeError(`cannot write the output: ${error.message}`)),
  ),
);
process.stderr.on('error', () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
clearProgress();
