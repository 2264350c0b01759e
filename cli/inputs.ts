import { MoleculeIndex, type OpenOptions } from '../src/api/molecule-index.js';
import type { Query } from '../src/api/queries.js';
import { OptionError } from '../src/errors.js';
import { readRecords } from '../src/formats/read.js';
import type { Source } from '../src/streams.js';
import type { InputFlags } from './options.js';
import { note } from './terminal.js';

/** Also closes the index when a signal or a closed pipe ends the process. */
export async function withIndex(
  path: string,
  options: OpenOptions,
  work: (index: MoleculeIndex) => Promise<void>,
): Promise<void> {
  const index = MoleculeIndex.open(path, options);
  const close = (): void => index.close();
  process.once('exit', close);
  try {
    await work(index);
  } finally {
    process.off('exit', close);
    close();
  }
}

export function queriesOf(smiles: readonly string[], flags: InputFlags): Source<Query> {
  const input = flags.input ?? (smiles.length === 1 && smiles[0] === '-' ? '-' : undefined);
  if (flags.input === undefined ? smiles.length === 0 : smiles.length > 0) {
    throw new OptionError('give either SMILES as arguments or a file with --input');
  }
  return input === undefined ? smiles : readRecords(input, { ...flags, onNote: note });
}
