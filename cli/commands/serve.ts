import { Command } from 'commander';
import type { ServerOptions } from '../../src/server/server.js';
import { indexOption, parseNumber, withExamples } from '../options.js';
import { note, print } from '../terminal.js';

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('search an index from a browser, or through a JSON API')
    .addOption(indexOption())
    .option('--port <n>', '0 takes any free port', parseNumber, 8765)
    .option(
      '--host <address>',
      'where to listen; anyone who reaches it can read the index',
      '127.0.0.1',
    )
    .option('--allow-host <names...>', 'other names under which it may be reached')
    .option(
      '--threads <n>',
      'worker threads (default: two more than the cores, up to 8)',
      parseNumber,
    )
    .action(serve);
  return withExamples(
    command,
    'moltree serve --db my.db',
    "curl 'http://127.0.0.1:8765/api/search?smiles=CCO&k=3'",
  );
}

async function serve(flags: ServerOptions & { db: string }): Promise<void> {
  // Loaded here, so that no other command pays for the HTTP framework.
  const { startServer } = await import('../../src/server/server.js');
  const url = await startServer(flags.db, {
    ...flags,
    onError: (error) => note(`error: ${error.message}`),
  });
  await print(`serving ${flags.db} at ${url}\n`);
}
