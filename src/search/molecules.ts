import type { PackedMolecule } from '../chem/batch.js';
import type { Encoding } from '../chem/encodings.js';
import { InputError, StoreError } from '../errors.js';
import type { InputRecord } from '../formats/record.js';
import { locate, type Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { inChunks, mapAhead, type Source } from '../streams.js';
import { namedTree, splitTrees } from '../tree/packed.js';
import type { Tree } from '../tree/tree.js';
import type { Hit } from './ranking.js';
import type { Crew } from './workers.js';

export interface EncodedRecord<Record> {
  readonly record: Record;
  /** The error gives the cause alone. */
  readonly molecule: PackedMolecule | InputError;
  readonly labels: readonly string[];
}

/** Takes records through RDKit, in order, `chunkSize` at a time. */
export async function* encodeRecords<Record extends Pick<InputRecord, 'structure' | 'error'>>(
  records: Source<Record>,
  encoding: Encoding,
  crew: Crew,
  chunkSize: number,
): AsyncGenerator<EncodedRecord<Record>> {
  const encodeChunk = async (chunk: Record[]): Promise<EncodedRecord<Record>[]> => {
    const readable = chunk.filter((record) => record.error === undefined);
    const { labels, molecules } = await crew.encode(
      readable.map((record) => record.structure),
      encoding,
    );
    let next = 0;
    return chunk.map((record) => {
      const molecule = record.error ?? molecules[next++];
      return {
        record,
        labels,
        molecule: typeof molecule === 'string' ? new InputError(molecule) : molecule,
      };
    });
  };
  for await (const chunk of mapAhead(
    inChunks(records, () => chunkSize),
    () => crew.window,
    encodeChunk,
  )) {
    yield* chunk;
  }
}

export function treesOfPacked({ codes }: PackedMolecule, labels: readonly string[]): Tree[] {
  return splitTrees(codes).map((tree) => namedTree(tree, labels));
}

export function treesOfStored(collection: Collection, key: number): Tree[] {
  const { segment, rows } = locate(collection, key);
  if (rows.length === 0)
    throw new StoreError('a molecule was removed during this command; run it again');
  return rows.map((row) => namedTree(segment.tree(row), collection.labels));
}

/** The final order: by distance, then identical molecules first, then by order of ingestion. */
export function firstHits(store: Store, hits: readonly Hit[], canonical: string, k: number): Hit[] {
  const isIdentical = (hit: Hit): boolean =>
    hit.distance === 0 && store.molecule(hit.key).canonical === canonical;
  const identical = new Set(hits.filter(isIdentical));
  return [...identical, ...hits.filter((hit) => !identical.has(hit))].slice(0, k);
}
