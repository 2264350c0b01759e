import { hash } from 'node:crypto';
import { InputError } from '../errors.js';
import { foldName } from '../formats/names.js';
import type { PropertyValue } from '../formats/values.js';
import { LABEL_MASK, relabel } from '../tree/packed.js';
import { checksumOf, toBlob } from './blobs.js';
import type { Connection } from './connection.js';
import { KEYS_PER_SEGMENT, rebuildSegment, segmentOfKey } from './segments.js';
import { newRevision, type Store } from './store.js';

/** Leaves label numbers free for those that only a query has. */
const MAX_LABELS = (LABEL_MASK + 1) / 4;

const LARGEST_BATCH = KEYS_PER_SEGMENT / 2;

export interface NewMolecule {
  readonly id?: string;
  readonly smiles: string;
  readonly canonical: string;
  readonly properties: readonly (readonly [string, PropertyValue])[];
  /** Its packed trees, back to back, over `labels`. */
  readonly codes: Uint16Array;
  readonly labels: readonly string[];
}

/** `repeated` is an addition under an id that is already there. */
export type Outcome = 'added' | 'repeated' | 'unchanged';

type Values = [property: number, value: PropertyValue][];

/** A set of molecule keys, at one bit each. */
class KeySet {
  #bits = new Uint8Array(1024);

  has(key: number): boolean {
    return (this.#bits[key >>> 3] & (1 << (key & 7))) !== 0;
  }

  add(key: number): void {
    if (key >>> 3 >= this.#bits.length) {
      const bits = new Uint8Array(key >>> 2);
      bits.set(this.#bits);
      this.#bits = bits;
    }
    this.#bits[key >>> 3] |= 1 << (key & 7);
  }
}

/** Adds and removes molecules. The index is whole after every commit. */
export class MoleculeWriter {
  readonly #connection: Connection;
  readonly #changedSegments = new Set<number>();
  readonly #labelNumbers = new Map<readonly string[], number[]>();
  readonly #propertyNumbers = new Map<string, number>();
  /** The records that this run has added or found unchanged; and those of the present file. */
  readonly #seenInRun = new KeySet();
  #seenInFile = new KeySet();
  /** For content that a file repeats without ids, the last key that it has used up. */
  #lastCopy = new Map<number, number>();

  constructor({ connection }: Store) {
    this.#connection = connection;
    const verdict = connection.value<string>('PRAGMA quick_check(1)')!;
    if (verdict !== 'ok') throw connection.damaged(verdict.split('\n').at(-1)!);
    connection.useWriteAheadLog();
    connection.execute(
      'CREATE TEMP TABLE IF NOT EXISTS replaced_ids (id TEXT PRIMARY KEY) WITHOUT ROWID',
    );
  }

  /** Closing the store before `commit` undoes everything since. */
  begin(): void {
    this.#connection.run('BEGIN IMMEDIATE');
  }

  commit(): void {
    if (this.#changedSegments.size > 0) {
      const revision = newRevision(this.#connection);
      for (const segment of this.#changedSegments)
        rebuildSegment(this.#connection, segment, revision);
      this.#changedSegments.clear();
    }
    this.#labelNumbers.clear();
    this.#connection.run('COMMIT');
  }

  /** How many molecules to add before a commit, so that no commit has two segments to rebuild. */
  batchSize(): number {
    return LARGEST_BATCH - (this.#nextKey() % LARGEST_BATCH);
  }

  /** Records without ids are told apart by counting their copies within one file. */
  startFile(): void {
    this.#seenInFile = new KeySet();
    this.#lastCopy = new Map();
    this.#propertyNumbers.clear();
  }

  put(molecule: NewMolecule): Outcome {
    const values = this.#numberProperties(molecule.properties);
    const content = JSON.stringify([molecule.smiles, values]);
    const digest = parseInt(hash('sha1', content).slice(0, 11), 16);
    let key = this.#findSame(molecule.id, digest, content);
    let outcome: Outcome = 'unchanged';
    if (key === undefined) {
      outcome = molecule.id !== undefined && this.#hasId(molecule.id) ? 'repeated' : 'added';
      key = this.#insert(molecule, digest, values);
    }
    this.#seenInRun.add(key);
    this.#seenInFile.add(key);
    return outcome;
  }

  /** Marks an id, for `removeReplaced`. */
  markReplaced(id: string): void {
    this.#connection.run('INSERT OR IGNORE INTO replaced_ids VALUES (?)', id);
  }

  /** Removes the records with a marked id that this run did not bring. Returns how many. */
  removeReplaced(): number {
    const keys = this.#connection.column<number>(
      'SELECT key FROM replaced_ids JOIN molecules USING (id)',
    );
    return this.#remove(keys.filter((key) => !this.#seenInRun.has(key)));
  }

  /** Returns how many records had the id. */
  removeId(id: string): number {
    return this.#remove(
      this.#connection.column<number>('SELECT key FROM molecules WHERE id = ?', id),
    );
  }

  #remove(keys: readonly number[]): number {
    for (const key of keys) {
      this.#connection.run('DELETE FROM molecules WHERE key = ?', key);
      this.#changedSegments.add(segmentOfKey(key));
    }
    return keys.length;
  }

  #findSame(id: string | undefined, digest: number, content: string): number | undefined {
    for (let after = id === undefined ? (this.#lastCopy.get(digest) ?? 0) : 0; ;) {
      const row = this.#connection.row<[number, string]>(
        `SELECT key, smiles FROM molecules WHERE digest = ? AND key > ?
         AND ${id === undefined ? 'NOT has_own_id' : '+id = ?'} ORDER BY key LIMIT 1`,
        ...[digest, after, ...(id === undefined ? [] : [id])],
      );
      if (!row) return undefined;
      after = row[0];
      if (id === undefined && this.#seenInFile.has(after)) {
        this.#lastCopy.set(digest, after);
        continue;
      }
      const values = this.#connection.rows(
        'SELECT property, value FROM property_values WHERE molecule = ? ORDER BY property',
        after,
      );
      if (JSON.stringify([row[1], values]) === content) return after;
    }
  }

  #insert(molecule: NewMolecule, digest: number, values: Values): number {
    const connection = this.#connection;
    const { id, smiles, canonical } = molecule;
    const packed = toBlob(relabel(molecule.codes, this.#numberLabels(molecule.labels)));
    const key = this.#nextKey();
    connection.run(
      'INSERT INTO molecules VALUES (?, ?, ?, ?, ?, ?)',
      ...[key, id ?? this.#makeId(key), Number(id !== undefined), smiles],
      ...[canonical === smiles ? null : canonical, digest],
    );
    connection.run('INSERT INTO trees VALUES (?, ?, ?)', key, packed, checksumOf(packed));
    for (const [property, value] of values) {
      connection.run('INSERT INTO property_values VALUES (?, ?, ?)', key, property, value);
    }
    this.#changedSegments.add(segmentOfKey(key));
    return key;
  }

  #nextKey(): number {
    return (
      (this.#connection.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'molecules'") ??
        0) + 1
    );
  }

  #hasId(id: string): boolean {
    return this.#connection.value('SELECT 1 FROM molecules WHERE id = ?', id) === 1;
  }

  #makeId(key: number): string {
    let id = `mol-${key}`;
    while (this.#hasId(id)) id += 'x';
    return id;
  }

  #numberLabels(labels: readonly string[]): number[] {
    const connection = this.#connection;
    let numbers = this.#labelNumbers.get(labels);
    numbers ??= labels.map((label) => {
      const known = connection.value<number>('SELECT number FROM labels WHERE label = ?', label);
      if (known !== undefined) return known;
      const number = connection.value<number>('SELECT count(*) FROM labels')!;
      if (number === MAX_LABELS)
        throw new InputError(`an index holds at most ${MAX_LABELS} labels`);
      connection.run('INSERT INTO labels VALUES (?, ?)', number, label);
      return number;
    });
    this.#labelNumbers.set(labels, numbers);
    return numbers;
  }

  /** A column joins the property of another file that differs only in case or spacing. */
  #numberProperties(properties: NewMolecule['properties']): Values {
    const numbers = this.#propertyNumbers;
    for (const [name] of properties) {
      if (numbers.has(name)) continue;
      const used = [...numbers.values()];
      const stored = this.#connection.rows<[number, string]>('SELECT number, name FROM properties');
      const isFree = (other: string): boolean => !properties.some(([given]) => given === other);
      const match =
        stored.find(([, other]) => other === name) ??
        stored.find(
          ([number, other]) =>
            foldName(other) === foldName(name) && isFree(other) && !used.includes(number),
        );
      const insert = 'INSERT INTO properties (name) VALUES (?)';
      numbers.set(name, match?.[0] ?? Number(this.#connection.run(insert, name).lastInsertRowid));
    }
    const values = properties.map(([name, value]): Values[number] => [numbers.get(name)!, value]);
    if (new Set(values.map(([number]) => number)).size === values.length)
      return values.sort(([a], [b]) => a - b);
    // Two spellings that shared a property turn out to be columns of their own.
    numbers.clear();
    return this.#numberProperties(properties);
  }
}
