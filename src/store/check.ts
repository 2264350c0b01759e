import { StoreError } from '../errors.js';
import { toBlob } from './blobs.js';
import type { Connection } from './connection.js';
import { KEYS_PER_SEGMENT, StoredSegment, deriveSegment } from './segments.js';
import type { Store } from './store.js';

/** Checks SQLite's structure, and that every segment is what its trees give. */
export function findStoreProblems({ connection }: Store): string[] {
  return connection.read(() => {
    const structure = connection.column<string>('PRAGMA integrity_check(10)');
    if (structure[0] !== 'ok') return structure.map((line) => line.replace(/\s+/g, ' '));
    const problems = connection
      .rows<[string]>('SELECT DISTINCT "table" FROM pragma_foreign_key_check')
      .map(([table]) => `the table ${table} has rows that belong to nothing`);
    const treeless = connection.value<number>(
      'SELECT count(*) FROM molecules WHERE key NOT IN (SELECT molecule FROM trees)',
    )!;
    if (treeless > 0) problems.push(`${treeless} molecules have no trees`);
    const segments = connection.column<number>(
      `SELECT number FROM segments UNION SELECT molecule / ${KEYS_PER_SEGMENT} FROM trees`,
    );
    for (const number of segments.filter((number) => !isSegmentSound(connection, number))) {
      problems.push(`the filter signatures of segment ${number} do not match its trees`);
    }
    return problems;
  });
}

function isSegmentSound(connection: Connection, number: number): boolean {
  const molecules = connection.value('SELECT molecules FROM segments WHERE number = ?', number);
  const same = (a: ArrayBufferView, b: ArrayBufferView | undefined): boolean =>
    b !== undefined && toBlob(a).equals(toBlob(b));
  try {
    const expected = deriveSegment(connection, number);
    if (molecules !== expected.molecules) return false;
    const stored = new StoredSegment(connection, number, '');
    const signatures = stored.allSignatures();
    // Reading the trees tests their checksum.
    stored.codes();
    return (
      same(expected.keys, stored.keys) &&
      same(expected.sizes, stored.sizes) &&
      signatures.size === expected.signatures.size &&
      [...expected.signatures].every(([feature, rows]) => same(rows, signatures.get(feature)))
    );
  } catch (error) {
    if (error instanceof StoreError) return false;
    throw error;
  }
}
