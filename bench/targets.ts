// `npm run bench -- [--shared FOLDER] [SECTION...]`: every target, both sides from the same run.

import { parseArgs } from 'node:util';
import { messageOf, requireChoice } from '../src/errors.js';
import { packageFile } from '../src/package-files.js';
import { growth } from './growth.js';
import { drugs, pairs } from './hard-targets.js';
import { ingest } from './ingest-targets.js';
import { TARGET_HEADER, machine, printRow } from './measure.js';
import { methods, prediction } from './prediction-targets.js';
import { approximate, cache, cold, exact, million, threads } from './search-targets.js';
import { Workbench } from './workbench.js';

const TARGETS = {
  exact,
  million,
  approximate,
  cold,
  threads,
  ingest,
  cache,
  pairs,
  drugs,
  prediction,
};
/** These print tables of their own, and run only when named. */
const SECTIONS = { ...TARGETS, growth, methods };

try {
  const { values, positionals } = parseArgs({
    options: { shared: { type: 'string', default: packageFile('../shared') } },
    allowPositionals: true,
  });
  const known = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];
  const names = (positionals.length > 0 ? positionals : Object.keys(TARGETS)).map((name) =>
    requireChoice('section', name, known),
  );
  const bench = new Workbench(values.shared);
  console.log(machine());
  if (names.some((name) => name in TARGETS)) printRow(TARGET_HEADER, true);
  for (const name of names) await SECTIONS[name](bench);
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
