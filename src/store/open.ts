import { accessSync, constants, existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { StoreError, codeOf } from '../errors.js';
import { packageFile } from '../package-files.js';
import { Connection } from './connection.js';

/** "mltr", in the header of the SQLite file. */
const APPLICATION_ID = 0x6d6c7472;

/** `read` never writes. `search` writes the cache if it can. The others must be able to write. */
export type Access = 'read' | 'search' | 'write' | 'create';

/** The scripts that lead to formats 1, 2 and so on. */
function packagedMigrations(): string[] {
  return readdirSync(packageFile('migrations'))
    .filter((name) => /^\d+_.*\.sql$/.test(name))
    .sort()
    .map((name) => readFileSync(packageFile(`migrations/${name}`), 'utf8'));
}

/**
 * Opens an index and brings it to the latest format. `initialise` runs in the transaction that
 * makes a new one. A file that is refused is not changed.
 */
export function openDatabase(
  path: string,
  access: Access,
  initialise: (connection: Connection) => void,
  migrations: readonly string[] = packagedMigrations(),
): Connection {
  const missing = new StoreError(`no index at ${path}; make one with "moltree ingest"`);
  if (!existsSync(path) && access !== 'create') throw missing;
  if (existsSync(path)) checkIdentity(path, migrations.length);

  const folder = dirname(resolve(path));
  if (!existsSync(folder)) throw new StoreError(`cannot create ${path}: its folder does not exist`);
  const isWritable = canWrite(folder) && (!existsSync(path) || canWrite(path));
  if (!isWritable && (access === 'write' || access === 'create')) {
    throw new StoreError(`cannot write ${path}: the file or its folder is read-only`);
  }

  const connection = new Connection(path, !isWritable || access === 'read');
  try {
    connection.execute(
      'PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -4000',
    );
    const format = formatOf(connection);
    if (format === 0 && access !== 'create') throw missing;
    checkFormat(path, format, migrations.length);
    if (format < migrations.length) migrate(connection, migrations, initialise);
    return connection;
  } catch (error) {
    connection.close(false);
    throw error;
  }
}

export function formatOf(connection: Connection): number {
  return connection.value<number>('PRAGMA user_version')!;
}

function migrate(
  connection: Connection,
  migrations: readonly string[],
  initialise: (connection: Connection) => void,
): void {
  if (formatOf(connection) === 0) connection.execute('PRAGMA auto_vacuum = INCREMENTAL');
  connection.write(() => {
    // Another process may have done this while we waited for the lock.
    const format = formatOf(connection);
    for (const script of migrations.slice(format)) connection.execute(script);
    connection.execute(`PRAGMA application_id = ${APPLICATION_ID}`);
    connection.execute(`PRAGMA user_version = ${migrations.length}`);
    if (format === 0) initialise(connection);
  });
}

function checkIdentity(path: string, latest: number): void {
  if (!statSync(path).isFile()) throw new StoreError(`${path} is not a file, so not an index`);
  // SQLite takes a file shorter than its header for an empty database.
  const { size } = statSync(path);
  if (size > 0 && size < 100) throw new StoreError(`${path} is not a moltree index`);
  // A writable connection would fold a log that is there into the file, and a read-only one
  // would leave behind a log that it made.
  const hasLog = existsSync(`${path}-wal`) || existsSync(`${path}-journal`);
  const connection = new Connection(path, hasLog || !canWrite(path));
  try {
    connection.read(() => {
      const isEmpty = connection.value('PRAGMA schema_version') === 0;
      if (!isEmpty && connection.value('PRAGMA application_id') !== APPLICATION_ID) {
        throw new StoreError(`${path} is not a moltree index: it is another program's SQLite file`);
      }
      checkFormat(path, formatOf(connection), latest);
    });
  } catch (error) {
    // A write that was cut short has to be rolled back first, which takes a writable connection.
    if (!(error instanceof StoreError) || codeOf(error.cause) !== 'SQLITE_READONLY_ROLLBACK')
      throw error;
  } finally {
    connection.close(false);
  }
}

function checkFormat(path: string, format: number, latest: number): void {
  if (format <= latest) return;
  throw new StoreError(
    `${path} has the newer format ${format}, and this release reads up to ${latest}; upgrade moltree`,
  );
}

function canWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
