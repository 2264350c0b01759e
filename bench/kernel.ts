// `npm run bench:kernel -- [FOLDER]`: what SIMD gains, by timing the same kernels built without it.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { packageFile } from '../src/package-files.js';
import {
  TARGET_HEADER,
  figure,
  machine,
  median,
  outputFile,
  printRow,
  printTarget,
  runCommand,
} from './measure.js';
import { Workbench } from './workbench.js';

const bench = new Workbench(process.argv[2] ?? packageFile('../shared'));
const scalar = outputFile('scalar');
for (const name of ['solver', 'bitslice']) {
  const source = `src/distance/kernel/${name}.ts`;
  execFileSync(
    'npx',
    [
      'asc',
      source,
      '--config',
      'src/distance/kernel/asconfig.json',
      '-o',
      `${scalar}/${name}.wasm`,
    ],
    { cwd: packageFile('.') },
  );
}
writeFileSync(outputFile('queries.smi'), bench.queries.join('\n'));

function medianQuery(folder: string): number {
  process.env.MOLTREE_KERNEL_FOLDER = folder;
  const { stdout } = runCommand(
    ...['query', '--input', outputFile('queries.smi'), '--db', bench.zinc()],
    ...['--threads', '1', '--no-cache', '--stats', '--format', 'jsonl'],
  );
  return median(
    stdout
      .trim()
      .split('\n')
      .map((line) => (JSON.parse(line) as { stats: { ms: number } }).stats.ms),
  );
}

const [withSimd, without] = [packageFile('dist/kernel'), scalar].map(medianQuery);
console.log(machine());
printRow(TARGET_HEADER, true);
printTarget(
  'SIMD, speed-up of the median query',
  `${figure(withSimd)} ms against ${figure(without)} ms`,
  without / withSimd,
  { atLeast: 1.5 },
);
