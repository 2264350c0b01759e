import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { jsonl, main, moltree, parseLines, start, until } from '../support/command.js';
import { demoFile, fileWith, folder, manySmiles, newPath } from '../support/files.js';

const COUNT = 6000;
const lines = manySmiles(COUNT).map((smiles) => `${smiles}\n`);
const file = fileWith(lines.join(''), 'many.smi');
const stored = (db) =>
  Number(
    /"molecules":(\d+)/.exec(moltree(['info', '--db', db, '--format', 'jsonl']).stdout)?.[1] ?? 0,
  );

function expectRerunToComplete(db) {
  const [{ ok, molecules }] = jsonl(['check', '--db', db]);
  expect(ok).toBe(true);
  expect(molecules).toBeLessThan(COUNT);
  expect(jsonl(['ingest', file, '--db', db])).toMatchObject([
    { added: COUNT - molecules, unchanged: molecules },
  ]);
  expect(jsonl(['export', '--db', db]).map(({ id, smiles }) => `${id} ${smiles}\n`)).toEqual(
    lines.map((line, at) => `mol-${at + 1} ${line}`),
  );
  expect(existsSync(`${db}-wal`)).toBe(false);
}

/** An ingest that has committed some records, and waits for the rest of its input. */
async function ingestUnderWay(db, ...flags) {
  const running = start(['ingest', '-', '--db', db, '--threads', '1', ...flags]);
  let sent = 0;
  await until(() => {
    running.child.stdin.write(lines.slice(sent, (sent = Math.min(sent + 600, COUNT - 1))).join(''));
    return stored(db) > 0;
  });
  return { ...running, finish: () => running.child.stdin.end(lines.slice(sent).join('')) };
}

it.each(['SIGKILL', 'SIGINT'])(
  '%s in mid-ingest leaves a sound index that a rerun completes',
  async (signal) => {
    const db = newPath();
    const { child, ended } = await ingestUnderWay(db);
    child.kill(signal);
    expect(await ended).toMatchObject(
      signal === 'SIGINT'
        ? { status: 130, stderr: expect.stringContaining('interrupted') }
        : { signal },
    );
    expect(stored(db)).toBeGreaterThan(0);
    expectRerunToComplete(db);
  },
);

it('so does a kill inside a transaction', async () => {
  const db = newPath();
  const { child, ended, output } = start(['ingest', '-', '--db', db, '--strict', '--threads', '1']);
  child.stdin.write(`${lines.slice(0, -1).join('')}C1CC\n${'C\n'.repeat(400)}`);
  await until(() => output.stderr.includes('rejected'));
  child.kill('SIGKILL');
  await ended;
  expect(stored(db)).toBe(0);
  expectRerunToComplete(db);
});

it('so does a disk that fills up', () => {
  const db = newPath();
  const limited = [
    '-c',
    'ulimit -f 500; exec "$@"',
    'bash',
    process.execPath,
    main,
    'ingest',
    file,
    '--db',
    db,
  ];
  const { status, stderr } = spawnSync('bash', limited, { encoding: 'utf8' });
  expect([status, stderr.trim().split('\n').at(-1)]).toEqual([
    1,
    expect.stringMatching(/^error: cannot write .*disk is full/),
  ]);
  expectRerunToComplete(db);
});

it('so does a truncated gzip, whose last broken line is not taken for a molecule', () => {
  const db = newPath();
  const packed = gzipSync(readFileSync(file));
  const { status, stderr } = moltree([
    'ingest',
    fileWith(packed.subarray(0, packed.length * 0.7), 'cut.smi.gz'),
    '--db',
    db,
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/error: cannot read .*cut.smi.gz: the gzip data is truncated/),
  ]);
  expectRerunToComplete(db);
});

it('answers queries during an ingest', async () => {
  const db = newPath();
  const { ended, finish } = await ingestUnderWay(db);
  const ask = () =>
    expect(jsonl(['query', 'CC', '--db', db, '-k', '1'])).toMatchObject([
      { exact: true, neighbours: [{ id: 'mol-1' }] },
    ]);
  ask();
  finish();
  let isDone = false;
  ended.then(() => (isDone = true));
  await until(() => (ask(), isDone));
  expect([(await ended).status, stored(db)]).toEqual([0, COUNT]);
});

it('lets two writers take turns, also on an index that neither has made yet', async () => {
  const db = newPath();
  const runs = [file, demoFile('compounds.csv'), file].map(
    (input) => start(['ingest', input, '--db', db, '--format', 'jsonl']).ended,
  );
  const ended = await Promise.all(runs);
  expect(ended.map(({ status }) => status)).toEqual([0, 0, 0]);
  const [first, other, again] = ended.map(({ stdout }) => parseLines(stdout)[0]);
  expect(first.added + again.added).toBe(COUNT);
  expect(jsonl(['check', '--db', db])).toMatchObject([
    { ok: true, molecules: COUNT + other.added },
  ]);
});

it('searches and predicts on a read-only index', (context) => {
  const locked = join(folder, 'locked');
  const db = join(locked, 'index.db');
  mkdirSync(locked);
  jsonl(['ingest', demoFile('alkanes.csv'), '--db', db]);
  // Root ignores permissions unless it gives that power up.
  const drop = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : ['env'];
  const run = (...args) => spawnSync(drop[0], [...drop.slice(1), ...args], { encoding: 'utf8' });
  chmodSync(db, 0o444);
  chmodSync(locked, 0o555);
  try {
    if (run('test', '!', '-w', db).status !== 0)
      context.skip('cannot make a file read-only for this user');
    const before = readFileSync(db);
    const command = (...args) => run(process.execPath, main, ...args, '--db', db);
    expect(command('query', 'CCC')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('C3H8-1'),
    });
    expect(
      command('predict', 'CCC', '--property', 'logp_computed', '--method', 'adjusted').status,
    ).toBe(0);
    expect(command('ingest', file)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('read-only'),
    });
    expect([readFileSync(db).equals(before), readdirSync(locked)]).toEqual([true, ['index.db']]);
  } finally {
    chmodSync(locked, 0o755);
  }
});

it('ends quietly when its pipe is closed', async () => {
  const db = newPath();
  jsonl(['ingest', demoFile('compounds.csv'), '--db', db]);
  for (const args of [['matrix'], ['query', '--input', file, '--format', 'jsonl']]) {
    const { child, ended } = start([...args, '--db', db]);
    child.stdout.once('data', () => child.stdout.destroy());
    const { status, stderr } = await ended;
    expect([status, stderr.replace(/.*no header.*\n/, '')]).toEqual([0, '']);
  }
});
