import { rmSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { createRequire } from 'node:module';
import type { MainModule } from '@rdkit/rdkit';
import { figure, outputFile, printTarget, runCommand, timed } from './measure.js';
import type { Workbench } from './workbench.js';

const SMALL = 25_000;

/** Molecules a second, for what any ingest must ask of RDKit. */
async function bareRdkit(smiles: readonly string[]): Promise<number> {
  const rdkit = await (
    createRequire(import.meta.url)('@rdkit/rdkit') as () => Promise<MainModule>
  )();
  const { ms } = await timed(() => {
    for (const text of smiles) {
      const mol = rdkit.get_mol(text)!;
      mol.get_smiles();
      mol.get_json();
      mol.delete();
    }
  });
  return (1000 * smiles.length) / ms;
}

export async function ingest(bench: Workbench): Promise<void> {
  const path = outputFile('ingest.db');
  const run = (...limit: string[]): { rate: number; megabytes: number; bytesEach: number } => {
    rmSync(path, { force: true });
    const { ms, megabytes, stdout } = runCommand(
      'ingest',
      bench.zincFile,
      '--db',
      path,
      '--threads',
      '2',
      '--format',
      'jsonl',
      ...limit,
    );
    const { added } = JSON.parse(stdout) as { added: number };
    return { rate: (1000 * added) / ms, megabytes, bytesEach: statSync(path).size / added };
  };
  const small = run('--limit', String(SMALL));
  const whole = run();
  rmSync(path);
  const bare = await bareRdkit(await bench.smilesOf(basename(bench.zincFile), SMALL));
  printTarget(
    'ingest on two threads, against bare RDKit on one',
    `${figure(whole.rate)} against ${figure(bare)} a second`,
    whole.rate / bare,
    { atLeast: 1.3 },
  );
  printTarget(
    'its peak memory, 250k against 25k',
    `${figure(whole.megabytes)} MB against ${figure(small.megabytes)} MB`,
    whole.megabytes / small.megabytes,
    { atMost: 1.25 },
  );
  printTarget('bytes a molecule on disk', 'ZINC 250k', whole.bytesEach, { atMost: 500 });
}
