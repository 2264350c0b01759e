import { InputError, quote } from '../errors.js';
import type { InputSource } from '../formats/bytes.js';
import { ColumnTally } from '../formats/column-tally.js';
import { readRecords } from '../formats/read.js';
import type { InputRecord, ReadOptions } from '../formats/record.js';
import { encodeRecords } from '../search/encode-records.js';
import type { Crew } from '../search/workers.js';
import type { Store } from '../store/store.js';
import { MoleculeWriter, type NewMolecule } from '../store/writer.js';
import type { Source } from '../streams.js';

/** A record that was not stored. */
export interface Reject {
  readonly file: string;
  readonly line: number;
  readonly id?: string;
  readonly reason: string;
  /** The record as it stands in the file. */
  readonly text: string;
}

/** Options of `MoleculeIndex.ingest`. `limit` counts over all files. */
export interface IngestOptions extends ReadOptions {
  /** Stores nothing, and throws, if any record is rejected. */
  readonly strict?: boolean;
  /** Makes the records of an id in these files the only ones under that id. */
  readonly replace?: boolean;
  /** By default all cores, once the ingest has run for a second. */
  readonly threads?: number;
  /** Is told of every rejected record. */
  readonly onReject?: (reject: Reject) => void;
  /** Is told now and then how many records have been read. */
  readonly onProgress?: (records: number) => void;
}

/** Every record read is added, unchanged or rejected. */
export interface IngestSummary {
  readonly read: number;
  readonly added: number;
  readonly unchanged: number;
  readonly rejected: number;
  /** Older records that `replace` removed. */
  readonly replaced: number;
  /** Added records whose trees leave out salts, solvents or other smaller fragments. */
  readonly saltsStripped: number;
  /** Added records whose id was already there with other content. */
  readonly repeatedIds: number;
  /** The first 100; `onReject` gets them all. */
  readonly rejects: readonly Reject[];
  readonly warnings: readonly string[];
}

const RECORDS_PER_TASK = 200;
const KEPT_REJECTS = 100;
/** A commit rebuilds the last segment, so commits grow rarer as an ingest goes on. */
const COMMIT_MS = { first: 1000, most: 8000 };
const COMMIT_CHARACTERS = 16_000_000;

/** One run of `ingest`, on a connection of its own. */
export class Ingestion {
  readonly #counts = {
    read: 0,
    added: 0,
    unchanged: 0,
    rejected: 0,
    replaced: 0,
    saltsStripped: 0,
    repeatedIds: 0,
  };
  readonly #rejects: Reject[] = [];
  readonly #columns = new Map<string, ColumnTally>();
  readonly #store: Store;
  readonly #writer: MoleculeWriter;
  readonly #crew: Crew;
  readonly #options: IngestOptions;
  #pending: (NewMolecule & { hasOtherFragments: boolean })[] = [];
  #commitMs = COMMIT_MS.first;
  #repeatedId?: string;

  constructor(store: Store, crew: Crew, options: IngestOptions) {
    this.#store = store;
    this.#writer = new MoleculeWriter(store);
    this.#crew = crew;
    this.#options = options;
  }

  readFiles(sources: readonly InputSource[]): Promise<IngestSummary> {
    const { limit } = this.#options;
    return this.run(
      sources.map(
        (source) => () =>
          readRecords(source, {
            ...this.#options,
            limit: limit === undefined ? limit : limit - this.#counts.read,
          }),
      ),
    );
  }

  async run(files: readonly (() => Source<InputRecord>)[]): Promise<IngestSummary> {
    const { strict, replace } = this.#options;
    if (strict) this.#writer.begin();
    for (const open of files) await this.#readFile(open());
    if (strict && this.#counts.rejected > 0) {
      const [{ file, line, reason }] = this.#rejects;
      const { rejected, read } = this.#counts;
      throw new InputError(
        `nothing was stored, as ${rejected} of ${read} records failed; the first is ${file}:${line}: ${reason}`,
      );
    }
    if (!strict) this.#writer.begin();
    if (replace) this.#counts.replaced = this.#writer.removeReplaced();
    this.#writer.commit();
    return { ...this.#counts, rejects: this.#rejects, warnings: this.#warnings() };
  }

  async #readFile(records: Source<InputRecord>): Promise<void> {
    this.#writer.startFile();
    let room = this.#writer.batchSize();
    let characters = 0;
    let due = performance.now() + this.#commitMs;
    try {
      for await (const { record, molecule, labels } of encodeRecords(
        records,
        this.#store.encoding,
        this.#crew,
        RECORDS_PER_TASK,
      )) {
        if (++this.#counts.read % RECORDS_PER_TASK === 0)
          this.#options.onProgress?.(this.#counts.read);
        if (molecule instanceof InputError) {
          this.#reject(record, molecule.message);
          continue;
        }
        this.#pending.push({ ...molecule, labels, id: record.id, properties: record.properties });
        characters += record.text.length;
        if (
          this.#pending.length < room &&
          characters < COMMIT_CHARACTERS &&
          performance.now() < due
        )
          continue;
        this.#flush();
        this.#commitMs = Math.min(2 * this.#commitMs, COMMIT_MS.most);
        [room, characters, due] = [this.#writer.batchSize(), 0, performance.now() + this.#commitMs];
      }
    } catch (error) {
      // What a file gave before it broke off is kept, so that a rerun has less to do.
      if (!(error instanceof InputError) || this.#options.strict) throw error;
      this.#flush();
      const { added } = this.#counts;
      throw added === 0
        ? error
        : new InputError(`${error.message}; the ${added} records added before that are kept`);
    }
    this.#flush();
  }

  #reject({ file, line, id, text }: InputRecord, reason: string): void {
    const reject = { file, line, id, reason, text };
    if (this.#counts.rejected++ < KEPT_REJECTS) this.#rejects.push(reject);
    this.#options.onReject?.(reject);
  }

  #flush(): void {
    const { strict, replace } = this.#options;
    const molecules = this.#pending;
    this.#pending = [];
    if (molecules.length === 0) return;
    if (!strict) this.#writer.begin();
    for (const molecule of molecules) {
      const outcome = this.#writer.put(molecule);
      if (replace && molecule.id !== undefined) this.#writer.markReplaced(molecule.id);
      this.#counts[outcome === 'unchanged' ? outcome : 'added']++;
      if (outcome === 'unchanged') continue;
      if (molecule.hasOtherFragments) this.#counts.saltsStripped++;
      if (outcome === 'repeated' && !replace) {
        this.#counts.repeatedIds++;
        this.#repeatedId ??= molecule.id;
      }
      for (const [name, value] of molecule.properties) {
        if (!this.#columns.has(name)) this.#columns.set(name, new ColumnTally());
        this.#columns.get(name)!.add(value);
      }
    }
    if (!strict) this.#writer.commit();
  }

  #warnings(): string[] {
    const warnings = [...this.#columns].flatMap(([name, tally]) => tally.warning(name));
    if (this.#repeatedId === undefined) return warnings;
    const { repeatedIds } = this.#counts;
    return [
      `${repeatedIds === 1 ? '1 record repeats' : `${repeatedIds} records repeat`} an id with other content (first ${quote(this.#repeatedId)}); ` +
        'all are kept, and --replace would update instead',
      ...warnings,
    ];
  }
}
