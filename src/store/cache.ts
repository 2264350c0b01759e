import { checksumOf, fromBlob, toBlob } from './blobs.js';
import type { Connection } from './connection.js';
import { readMeta, setMeta } from './store.js';

/** Pair numbers, each followed by a value in quanta. A later entry overrides an earlier one. */
export interface PairValues {
  readonly proven: Float64Array;
  /** Lower bounds, which are never taken for distances. */
  readonly bounds: Float64Array;
}

export interface CacheEntry extends PairValues {
  /** The last search made with these trees, and its answer as JSON. */
  readonly request: string;
  readonly answer: string;
}

export interface CacheUsage {
  /** How many queries have distances in the cache. */
  readonly queries: number;
  readonly bytes: number;
  readonly limitBytes: number;
}

/** Writes are gathered, as a commit costs more than a query. */
const PENDING_BYTES = 2_000_000;
const ROW_OVERHEAD = 50;

/** Distances that searches have found. Losing any of it changes no answer. */
export class DistanceCache {
  readonly #connection: Connection;
  #pending = new Map<string, CacheEntry & { scheme: string; trees: string; bytes: number }>();
  #pendingBytes = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** `scheme` names the metric and costs, `trees` the query. */
  get(scheme: string, trees: string): CacheEntry | undefined {
    const pending = this.#pending.get(scheme + trees);
    if (pending) return pending;
    const row = this.#connection.row<[number, string, string, Buffer, Buffer]>(
      'SELECT checksum, request, answer, proven, bounds FROM cache WHERE scheme = ? AND trees = ?',
      scheme,
      trees,
    );
    if (!row) return undefined;
    const [checksum, request, answer, proven, bounds] = row;
    if (checksumOf(request, answer, proven, bounds) !== checksum) return undefined;
    return {
      request,
      answer,
      proven: fromBlob(Float64Array, proven),
      bounds: fromBlob(Float64Array, bounds),
    };
  }

  put(scheme: string, trees: string, entry: CacheEntry): void {
    const { request, answer, proven, bounds } = entry;
    const keyBytes = 2 * (scheme.length + trees.length) + ROW_OVERHEAD;
    const bytes = keyBytes + request.length + answer.length + proven.byteLength + bounds.byteLength;
    this.#pending.set(scheme + trees, { request, answer, proven, bounds, scheme, trees, bytes });
    this.#pendingBytes += bytes;
  }

  flushIfFull(): void {
    if (this.#pendingBytes > PENDING_BYTES) this.flush();
  }

  /** What cannot be written now, because another process holds the file, is dropped. */
  flush(): void {
    const connection = this.#connection;
    const entries = [...this.#pending.values()];
    this.#pending = new Map();
    this.#pendingBytes = 0;
    if (entries.length === 0) return;
    const writeAll = (): void => {
      for (const { scheme, trees, bytes, request, answer, proven, bounds } of entries) {
        const content = [request, answer, toBlob(proven), toBlob(bounds)];
        connection.run('DELETE FROM cache WHERE scheme = ? AND trees = ?', scheme, trees);
        connection.run(
          'INSERT INTO cache VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)',
          ...[scheme, trees, bytes, checksumOf(...content), ...content],
        );
      }
      this.#evict();
    };
    connection.tryWithoutWaiting(() => connection.write(writeAll));
  }

  usage(): CacheUsage {
    this.flush();
    return {
      queries: this.#connection.value<number>('SELECT count(*) FROM cache')!,
      bytes: readMeta(this.#connection, 'cache_bytes'),
      limitBytes: readMeta(this.#connection, 'cache_limit'),
    };
  }

  clear(): void {
    this.#pending.clear();
    this.#shrink(() => this.#connection.run('DELETE FROM cache'));
  }

  setLimit(bytes: number): void {
    this.#shrink(() => setMeta(this.#connection, 'cache_limit', bytes));
  }

  #shrink(change: () => void): void {
    this.#connection.write(() => {
      change();
      this.#evict();
    });
    this.#connection.execute('PRAGMA incremental_vacuum');
  }

  /** Drops the entries written longest ago. */
  #evict(): void {
    const connection = this.#connection;
    const limit = readMeta<number>(connection, 'cache_limit');
    while (readMeta<number>(connection, 'cache_bytes') > limit) {
      const { changes } = connection.run(
        'DELETE FROM cache WHERE number = (SELECT min(number) FROM cache)',
      );
      if (changes === 0) return;
    }
  }
}
