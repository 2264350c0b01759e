// The forms in which a molecule can be asked about, and how a bad one is reported.

import { encode, type EncodedMolecule, type Encoding } from '../chem/encodings.js';
import type { Structure, Toolkit } from '../chem/toolkit.js';
import { InputError, attempt, quote } from '../errors.js';
import type { InputRecord } from '../formats/record.js';
import type { Source } from '../streams.js';

/** A SMILES, a SMILES with an id to carry through, or a record from `readRecords`. */
export type Query = string | { readonly smiles: string; readonly id?: string } | InputRecord;

/** The query that an answer belongs to. */
export interface Asked {
  /** Its SMILES, as given. */
  readonly query: string;
  readonly id?: string;
}

/** Stands in a batch for a query that could not be answered. */
export interface Failure extends Asked {
  readonly error: string;
}

export function toRecord(query: Query): InputRecord {
  const given = typeof query === 'string' ? { smiles: query } : query;
  if (given && 'structure' in given) return given;
  if (typeof given?.smiles !== 'string')
    throw new InputError('a molecule must be given as a SMILES string');
  return {
    file: '',
    line: 0,
    text: given.smiles,
    structure: given.smiles,
    id: given.id,
    properties: [],
  };
}

export async function* toRecords(queries: Source<Query>): AsyncGenerator<InputRecord> {
  for await (const query of queries) yield toRecord(query);
}

export function failureOf(record: InputRecord, cause: string): Failure {
  const { file, line } = record;
  const place = file === '' ? '' : `${file}:${line}: `;
  return { ...askedBy(record, ''), error: place + cause };
}

/** Why a record gave no molecule, as the error of a batch. */
export function unreadableQuery(record: InputRecord, cause: string): Failure {
  return failureOf(record, record.error ?? badMolecule(record.structure, cause).message);
}

function badMolecule(structure: Structure, cause: string): InputError {
  return new InputError(
    typeof structure === 'string' ? `bad SMILES ${quote(structure)}: ${cause}` : cause,
  );
}

export function encodeNamed(
  toolkit: Toolkit,
  structure: Structure,
  encoding: Encoding,
): EncodedMolecule {
  const molecule = attempt(() => encode(toolkit, structure, encoding));
  if (molecule instanceof InputError) throw badMolecule(structure, molecule.message);
  return molecule;
}

/** The one result of a batch of one, or its error. */
export async function only<Result extends object>(
  results: AsyncIterable<Result | Failure>,
): Promise<Result> {
  for await (const result of results) {
    if ('error' in result) throw new InputError(result.error);
    return result;
  }
  throw new InputError('no molecule was given');
}

/** `smiles` names a query that came as a molfile. */
export function askedBy({ structure, id }: InputRecord, smiles: string): Asked {
  const query = typeof structure === 'string' ? structure : smiles;
  return id === undefined ? { query } : { query, id };
}
