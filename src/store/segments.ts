import { ALL_LABELS, ownGroup } from '../distance/label-groups.js';
import { buildSignatures, type Signature } from '../distance/signatures.js';
import { splitTrees, type PackedTree } from '../tree/packed.js';
import { checksumOf, fromBlob, toBlob } from './blobs.js';
import { treeNumber, treeStarts, type Segment } from './collection.js';
import type { Connection } from './connection.js';

/** Part of the stored format. */
export const KEYS_PER_SEGMENT = 16_384;
/** Reading this many molecules one by one takes about as long as reading the whole segment. */
const SINGLE_READS = 400;

export function segmentOfKey(key: number): number {
  return Math.floor(key / KEYS_PER_SEGMENT);
}

function keyRange(segment: number): [number, number] {
  return [segment * KEYS_PER_SEGMENT, (segment + 1) * KEYS_PER_SEGMENT - 1];
}

export interface SegmentContent {
  readonly molecules: number;
  readonly keys: Uint32Array;
  readonly sizes: Uint16Array;
  readonly treesChecksum: number;
  readonly signatures: ReadonlyMap<number, Signature>;
}

/** What a segment should hold, given the trees table. */
export function deriveSegment(connection: Connection, number: number): SegmentContent {
  const codes = readCodes(connection, number);
  const lengths = connection.rows<[number, number]>(
    'SELECT molecule, length(packed) / 2 FROM trees WHERE molecule BETWEEN ? AND ? ORDER BY molecule',
    ...keyRange(number),
  );
  const trees = splitTrees(codes);
  const keys = new Uint32Array(trees.length);
  let row = 0;
  for (const [key, length] of lengths) {
    for (let left = length; left > 0 && row < trees.length; left -= trees[row++].length)
      keys[row] = key;
  }
  const groups: number[][] = [];
  return {
    molecules: lengths.length,
    keys,
    sizes: Uint16Array.from(trees, (tree) => tree.length),
    treesChecksum: checksumOf(toBlob(codes)),
    signatures: buildSignatures(
      trees,
      (label) => (groups[label] ??= [ALL_LABELS, ownGroup(label)]),
    ),
  };
}

export function rebuildSegment(connection: Connection, number: number, revision: string): void {
  const { molecules, keys, sizes, treesChecksum, signatures } = deriveSegment(connection, number);
  connection.run('DELETE FROM segments WHERE number = ?', number);
  if (molecules === 0) return;
  const blobs = [toBlob(keys), toBlob(sizes)];
  connection.run(
    'INSERT INTO segments VALUES (?, ?, ?, ?, ?, ?, ?)',
    ...[number, revision, molecules, ...blobs, checksumOf(...blobs), treesChecksum],
  );
  for (const [feature, rows] of signatures) {
    connection.run(
      'INSERT INTO signatures VALUES (?, ?, ?, ?)',
      number,
      feature,
      checksumOf(rows),
      rows,
    );
  }
}

function readCodes(connection: Connection, number: number): Uint16Array {
  const blob = connection.value<Buffer | null>(
    `SELECT CAST(group_concat(packed, '') AS BLOB)
     FROM (SELECT packed FROM trees WHERE molecule BETWEEN ? AND ? ORDER BY molecule)`,
    ...keyRange(number),
  );
  return fromBlob(Uint16Array, blob ?? Buffer.alloc(0));
}

/**
 * A segment that reads each part when it is first needed, and keeps it. It may be used only in a
 * transaction that has seen the same revision.
 */
export class StoredSegment implements Segment {
  readonly keys: Uint32Array;
  readonly sizes: Uint16Array;
  readonly #connection: Connection;
  readonly #treesChecksum: number;
  readonly #signatures = new Map<number, Signature | null>();
  #whole?: { codes: Uint16Array; starts: Uint32Array };
  #singleReads = 0;

  constructor(
    connection: Connection,
    readonly number: number,
    readonly revision: string,
  ) {
    this.#connection = connection;
    const [keys, sizes, checksum, treesChecksum] = connection.row<[Buffer, Buffer, number, number]>(
      'SELECT keys, sizes, checksum, trees_checksum FROM segments WHERE number = ?',
      number,
    )!;
    this.#verify(checksumOf(keys, sizes) === checksum);
    this.keys = fromBlob(Uint32Array, keys);
    this.sizes = fromBlob(Uint16Array, sizes);
    this.#treesChecksum = treesChecksum;
  }

  tree(row: number): PackedTree {
    if (!this.#whole && this.#singleReads++ < SINGLE_READS) return this.#readTree(row);
    const { codes, starts } = (this.#whole ??= {
      codes: this.codes(),
      starts: treeStarts(this.sizes),
    });
    return codes.subarray(starts[row], starts[row + 1]);
  }

  codes(): Uint16Array {
    if (this.#whole) return this.#whole.codes;
    const codes = readCodes(this.#connection, this.number);
    this.#verify(checksumOf(toBlob(codes)) === this.#treesChecksum);
    return codes;
  }

  signature(feature: number): Signature | undefined {
    let signature = this.#signatures.get(feature);
    if (signature === undefined) {
      const row = this.#connection.row<[Buffer, number]>(
        'SELECT rows, checksum FROM signatures WHERE segment = ? AND feature = ?',
        this.number,
        feature,
      );
      this.#verify(!row || checksumOf(row[0]) === row[1]);
      this.#signatures.set(feature, (signature = row?.[0] ?? null));
    }
    return signature ?? undefined;
  }

  allSignatures(): Map<number, Signature> {
    const rows = this.#connection.rows<[number, Buffer, number]>(
      'SELECT feature, rows, checksum FROM signatures WHERE segment = ?',
      this.number,
    );
    this.#verify(rows.every(([, signature, checksum]) => checksumOf(signature) === checksum));
    return new Map(rows.map(([feature, signature]) => [feature, signature]));
  }

  #readTree(row: number): PackedTree {
    const found = this.#connection.row<[Buffer, number]>(
      'SELECT packed, checksum FROM trees WHERE molecule = ?',
      this.keys[row],
    );
    this.#verify(found !== undefined && checksumOf(found[0]) === found[1]);
    return splitTrees(fromBlob(Uint16Array, found![0]))[treeNumber(this, row)];
  }

  #verify(isSound: boolean): void {
    if (!isSound) throw this.#connection.damaged(`segment ${this.number} fails its checksum`);
  }
}
