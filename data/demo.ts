// The README's demo: three commands, each printed before it runs.

import { spawnSync } from 'node:child_process';
import { packageFile } from '../src/package-files.js';

const QUERY = 'CN1C(=O)CN=C(c2ccccc2F)c2cc(Cl)ccc21';
const COMMANDS = [
  ['ingest', 'data/compounds.csv', 'data/alkanes.csv', '--db', 'demo.db', '--replace'],
  ['query', QUERY, '--db', 'demo.db', '-k', '3', '--explain'],
  ['predict', QUERY, '--db', 'demo.db', '--property', 'logp_computed', '--method', 'adjusted'],
];

for (const command of COMMANDS) {
  console.log(
    `\n$ moltree ${command.map((word) => (word === QUERY ? `'${word}'` : word)).join(' ')}`,
  );
  const { status } = spawnSync(process.execPath, [packageFile('dist/cli/main.js'), ...command], {
    cwd: packageFile('.'),
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(1);
}
