import { resolve } from 'node:path';
import Database from 'better-sqlite3';
import { StoreError, codeOf, messageOf } from '../errors.js';

const LOCK_WAIT_MS = 30_000;

/** A SQLite connection with prepared statements kept, and errors put in the user's terms. */
export class Connection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  #isDamaged = false;

  constructor(
    readonly path: string,
    readonly isReadOnly: boolean,
  ) {
    // An absolute path is always a file, where `:memory:` or an empty name would not be.
    this.#database = this.#guard(
      () => new Database(resolve(path), { readonly: isReadOnly, timeout: LOCK_WAIT_MS }),
    );
  }

  /** Whether to try writes that the user did not ask for, such as the cache's. */
  get mayWrite(): boolean {
    return !this.isReadOnly && !this.#isDamaged && this.#database.open;
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...parameters: unknown[]): T | undefined {
    return this.row<[T]>(sql, ...parameters)?.[0];
  }

  row<T extends unknown[]>(sql: string, ...parameters: unknown[]): T | undefined {
    return this.#guard(() => this.#prepare(sql).get(...parameters) as T | undefined);
  }

  rows<T extends unknown[]>(sql: string, ...parameters: unknown[]): T[] {
    return this.#guard(() => this.#prepare(sql).all(...parameters) as T[]);
  }

  column<T>(sql: string, ...parameters: unknown[]): T[] {
    return this.rows<[T]>(sql, ...parameters).map(([value]) => value);
  }

  run(
    sql: string,
    ...parameters: unknown[]
  ): { changes: number; lastInsertRowid: number | bigint } {
    return this.#guard(() => this.#prepare(sql).run(...parameters));
  }

  execute(script: string): void {
    this.#guard(() => this.#database.exec(script));
  }

  /** Runs `work` on one state of the file. */
  read<T>(work: () => T): T {
    return this.#transaction('BEGIN', work);
  }

  /** Runs `work` as one change, waiting for other writers. */
  write<T>(work: () => T): T {
    return this.#transaction('BEGIN IMMEDIATE', work);
  }

  /** Runs `work` unless the file is locked, full or read-only. Returns whether it ran. */
  tryWithoutWaiting(work: () => void): boolean {
    if (!this.mayWrite) return false;
    this.execute('PRAGMA busy_timeout = 0');
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof StoreError) return false;
      throw error;
    } finally {
      this.execute(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}`);
    }
  }

  /** Lets readers go on while this connection writes. `close` ends that again. */
  useWriteAheadLog(): void {
    // SQLite does not always wait for the lock that this change needs.
    const deadline = Date.now() + LOCK_WAIT_MS;
    for (;;) {
      try {
        return this.execute('PRAGMA journal_mode = WAL');
      } catch (error) {
        if (Date.now() > deadline || !/BUSY/.test(codeOf((error as Error).cause))) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      }
    }
  }

  /** The last one to close leaves a single file, which can then be read from read-only media. */
  close(tidy: boolean = true): void {
    if (!this.#database.open) return;
    if (tidy) {
      this.tryWithoutWaiting(() => {
        this.#rollBack();
        this.execute('PRAGMA journal_mode = DELETE');
      });
    }
    this.#database.close();
  }

  damaged(detail: string): StoreError {
    this.#isDamaged = true;
    return new StoreError(
      `${this.path} is damaged (${detail}); restore it or ingest into a new file`,
    );
  }

  #transaction<T>(begin: string, work: () => T): T {
    if (this.#database.inTransaction) return work();
    this.run(begin);
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      this.#rollBack();
    }
  }

  #rollBack(): void {
    if (this.#database.inTransaction) this.run('ROLLBACK');
  }

  #prepare(sql: string): Database.Statement {
    if (!this.#database.open) throw new StoreError(`the index ${this.path} is closed`);
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#database.prepare(sql);
      if (statement.reader) statement.raw();
      this.#statements.set(sql, statement);
    }
    return statement;
  }

  #guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_')) throw error;
      throw Object.assign(this.#explain(codeOf(error), messageOf(error)), { cause: error });
    }
  }

  #explain(code: string, message: string): StoreError {
    if (/NOTADB/.test(code)) return new StoreError(`${this.path} is not a moltree index`);
    if (/CORRUPT/.test(code) || /^no such (table|column)/.test(message))
      return this.damaged(message);
    if (/BUSY|LOCKED/.test(code)) {
      return new StoreError(`${this.path} is locked by another writer; try again when it is done`);
    }
    if (/FULL|IOERR_(WRITE|FSYNC|SHMSIZE|TRUNCATE)/.test(code)) {
      return new StoreError(
        `cannot write ${this.path}: the disk is full or the file may not grow (${message}); ` +
          'the index is sound, so make room and run the command again',
      );
    }
    return new StoreError(`cannot use ${this.path}: ${message}`);
  }
}
