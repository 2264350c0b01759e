import type { PackedMolecule } from '../chem/batch.js';
import type { Encoding } from '../chem/encodings.js';
import { InputError } from '../errors.js';
import type { InputRecord } from '../formats/record.js';
import { inChunks, mapAhead, type Source } from '../streams.js';
import type { Crew } from './workers.js';

export interface EncodedRecord {
  readonly record: InputRecord;
  /** The error gives the cause alone. */
  readonly molecule: PackedMolecule | InputError;
  readonly labels: readonly string[];
}

/** Takes records through RDKit, in order, `chunkSize` at a time. */
export async function* encodeRecords(
  records: Source<InputRecord>,
  encoding: Encoding,
  crew: Crew,
  chunkSize: number,
): AsyncGenerator<EncodedRecord> {
  const encodeChunk = async (chunk: InputRecord[]): Promise<EncodedRecord[]> => {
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
