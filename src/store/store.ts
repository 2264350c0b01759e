import { randomUUID } from 'node:crypto';
import { ENCODINGS, ENCODING_VERSION, type Encoding } from '../chem/encodings.js';
import { toolkitVersion } from '../chem/toolkit.js';
import { StoreError } from '../errors.js';
import type { PropertyValue } from '../formats/values.js';
import type { Collection } from './collection.js';
import type { Connection } from './connection.js';
import { formatOf, openDatabase, type Access } from './open.js';
import { StoredSegment } from './segments.js';

export interface StoredMolecule {
  readonly key: number;
  readonly id: string;
  readonly smiles: string;
  readonly canonical: string;
}

const MOLECULE = 'SELECT key, id, smiles, coalesce(canonical, smiles) FROM molecules';
type MoleculeRow = [number, string, string, string];

function toMolecule([key, id, smiles, canonical]: MoleculeRow): StoredMolecule {
  return { key, id, smiles, canonical };
}

export function setMeta(connection: Connection, name: string, value: string | number): void {
  connection.run('INSERT OR REPLACE INTO meta VALUES (?, ?)', name, value);
}

export function readMeta<T>(connection: Connection, name: string): T {
  const value = connection.value<T>('SELECT value FROM meta WHERE name = ?', name);
  if (value === undefined) throw connection.damaged(`it does not record its ${name}`);
  return value;
}

/** Records that the molecules changed, and returns the name of the new state. */
export function newRevision(connection: Connection): string {
  const token = randomUUID();
  connection.run('INSERT INTO revisions (token) VALUES (?)', token);
  connection.run('DELETE FROM models');
  return token;
}

/** An open index file, for reading. `MoleculeWriter` changes one. */
export class Store {
  readonly connection: Connection;
  readonly encoding: Encoding;
  #collection?: Omit<Collection, 'segments'> & { readonly segments: readonly StoredSegment[] };

  /** `encoding` is that of a new index, and must be that of an existing one. */
  constructor(path: string, access: Access, encoding?: Encoding) {
    const connection = openDatabase(path, access, (created) => {
      setMeta(created, 'encoding', encoding ?? 'atoms');
      setMeta(created, 'encoding_version', ENCODING_VERSION);
      setMeta(created, 'rdkit_version', toolkitVersion());
      newRevision(created);
    });
    this.connection = connection;
    try {
      this.encoding = readMeta(connection, 'encoding');
      const version = readMeta<number>(connection, 'encoding_version');
      if (!ENCODINGS.includes(this.encoding) || version > ENCODING_VERSION) {
        throw new StoreError(
          `${path} has the newer encoding ${this.encoding} ${version}; upgrade moltree`,
        );
      }
      if (encoding !== undefined && encoding !== this.encoding) {
        throw new StoreError(
          `${path} has the ${this.encoding} encoding, not ${encoding}; an index has only one, so use another file`,
        );
      }
    } catch (error) {
      connection.close(false);
      throw error;
    }
  }

  get path(): string {
    return this.connection.path;
  }

  /** Runs `work` on the present state of the index, which no writer can change meanwhile. */
  read<T>(work: (collection: Collection) => T): T {
    return this.connection.read(() => work(this.#refresh()));
  }

  /** Whether the present state is, or descends from, that one. */
  hasRevision(token: string): boolean {
    return this.connection.value('SELECT 1 FROM revisions WHERE token = ?', token) === 1;
  }

  provenance(): { format: number; encodingVersion: number; rdkitVersion: string } {
    return {
      format: formatOf(this.connection),
      encodingVersion: readMeta(this.connection, 'encoding_version'),
      rdkitVersion: readMeta(this.connection, 'rdkit_version'),
    };
  }

  molecule(key: number): StoredMolecule {
    const row = this.connection.row<MoleculeRow>(`${MOLECULE} WHERE key = ?`, key);
    if (row) return toMolecule(row);
    throw new StoreError(
      `a molecule was removed from ${this.path} during this command; run it again`,
    );
  }

  /** In order of ingestion, a page at a time, so that no lock is held in between. */
  *molecules(): Generator<StoredMolecule & { properties: [string, PropertyValue][] }> {
    for (let after = 0; ;) {
      const page = this.connection.read(() =>
        this.connection
          .rows<MoleculeRow>(`${MOLECULE} WHERE key > ? ORDER BY key LIMIT 1000`, after)
          .map((row) => ({ ...toMolecule(row), properties: this.propertiesOf(row[0]) })),
      );
      if (page.length === 0) return;
      yield* page;
      after = page[page.length - 1].key;
    }
  }

  propertiesOf(key: number): [string, PropertyValue][] {
    return this.connection.rows(
      `SELECT name, value FROM property_values JOIN properties ON number = property
       WHERE molecule = ? ORDER BY property`,
      key,
    );
  }

  close(): void {
    this.connection.close();
  }

  #refresh(): Collection {
    const { connection } = this;
    const revision = connection.value<string>(
      'SELECT token FROM revisions ORDER BY number DESC LIMIT 1',
    )!;
    if (revision === this.#collection?.revision) return this.#collection;
    const known = new Map(this.#collection?.segments.map((segment) => [segment.number, segment]));
    const rows = connection.rows<[number, string, number]>(
      'SELECT number, revision, molecules FROM segments ORDER BY number',
    );
    this.#collection = {
      revision,
      labels: connection.column<string>('SELECT label FROM labels ORDER BY number'),
      molecules: rows.reduce((sum, [, , molecules]) => sum + molecules, 0),
      segments: rows.map(([number, changed]) => {
        const segment = known.get(number);
        return segment?.revision === changed
          ? segment
          : new StoredSegment(connection, number, changed);
      }),
    };
    return this.#collection;
  }
}
