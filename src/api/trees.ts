import { ENCODINGS, encode, type Encoding } from '../chem/encodings.js';
import { loadToolkit } from '../chem/toolkit.js';
import { InputError, attempt, requireChoice } from '../errors.js';
import type { Source } from '../streams.js';
import {
  askedBy,
  only,
  toRecord,
  unreadableQuery,
  type Asked,
  type Failure,
  type Query,
} from './queries.js';

export interface TreesResult extends Asked {
  readonly trees: string[];
}

/**
 * The trees of a molecule, in bracket notation.
 *
 * @example
 * await moleculeTrees('CCO'); // ['{C{C}{O}}']
 */
export async function moleculeTrees(
  smiles: string,
  encoding: Encoding = 'atoms',
): Promise<string[]> {
  return (await only(treesOfMany([smiles], encoding))).trees;
}

export async function* treesOfMany(
  queries: Source<Query>,
  encoding: Encoding = 'atoms',
): AsyncGenerator<TreesResult | Failure> {
  requireChoice('encoding', encoding, ENCODINGS);
  for await (const query of queries) {
    const record = toRecord(query);
    const toolkit = await loadToolkit();
    const molecule = record.error
      ? new InputError(record.error)
      : attempt(() => encode(toolkit, record.structure, encoding));
    if (molecule instanceof InputError) yield unreadableQuery(record, molecule.message);
    else
      yield { ...askedBy(record, molecule.smiles), trees: molecule.trees.map((tree) => tree.text) };
  }
}
