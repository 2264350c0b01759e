import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/random.js';
import { formatTree } from '../../src/tree/bracket.js';
import { jsonl, main, moltree, parseLines } from '../support/command.js';
import { demoFile, fileWith, molblock, newPath, root } from '../support/files.js';
import { randomTree } from '../support/trees.js';

const db = newPath();
const QUERY = 'CC(=O)Nc1ccc(Cl)cc1';
const csv = (...args) => parse(moltree([...args, '--format', 'csv']).stdout, { columns: true });

beforeAll(() => jsonl(['ingest', demoFile('compounds.csv'), '--db', db]));

describe('each command prints its documented keys', () => {
  it('query', () => {
    const [result] = jsonl(['query', QUERY, '--db', db, '-k', '1', '--stats', '--explain']);
    const neighbour = {
      id: 'acetaminophen',
      smiles: 'CC(=O)Nc1ccc(O)cc1',
      distance: 1,
      exact: true,
      identical: false,
      explanation: 'Cl 9 → O',
    };
    expect(result).toMatchObject({
      query: QUERY,
      exact: true,
      neighbours: [{ ...neighbour, properties: { logp_computed: 1.35 } }],
    });
    expect(Object.keys(result.stats.removed)).toEqual([
      'h1',
      'histogram',
      'h2',
      'path',
      'cache',
      'solver',
    ]);
    expect(result.stats.ms).toBeGreaterThan(0);
    expect(csv('query', QUERY, '--db', db, '-k', '1')).toMatchObject([
      { query: QUERY, rank: '1', id: 'acetaminophen', logp_computed: '1.35' },
    ]);
  });

  it('predict', () => {
    const args = [
      'predict',
      '--input',
      fileWith(`${molblock('007')}> <logp_computed>\n-9\n\n$$$$\n`, 'q.sdf'),
      '--db',
      db,
      '--property',
      'logp_computed',
    ];
    const [result] = jsonl(args);
    expect(result).toMatchObject({
      query: 'CO',
      id: '007',
      property: 'logp_computed',
      given: -9,
      neighbours: { length: 5 },
    });
    expect(csv(...args)).toMatchObject([
      { id: '007', given: '-9', prediction: String(result.prediction) },
    ]);
  });

  it('evaluate', () => {
    const file = newPath('held.csv');
    const lines = jsonl([
      'evaluate',
      '--db',
      db,
      '--property',
      'logp_computed',
      '--folds',
      '5',
      '--predictions',
      file,
    ]);
    const scores = { rmse: expect.any(Number), mae: expect.any(Number), r2: expect.any(Number) };
    expect(lines).toMatchObject(
      ['mean', 'weighted', 'adjusted'].map((method) => ({ method, ...scores, baseline: scores })),
    );
    expect(parse(readFileSync(file), { columns: true })).toHaveLength(3 * lines[0].molecules);
  });

  it('distance', () => {
    const input = '{a{b{c}{d}}{e}}\t{a{e}{d}{c}}\n{a}\n{a}\t{b}\n';
    expect(
      jsonl(['distance', '--trees', '--input', '-', '--metric', 'cuted'], { input }),
    ).toMatchObject([
      { distance: 3, exact: true },
      { error: expect.stringMatching(/standard input:2: expected two columns/) },
      { distance: 1 },
    ]);
    const cost = fileWith('{"pairs": {"O": {"N": 0.25}}}', 'costs.json');
    expect(moltree(['distance', 'CCO', 'CCN', '--cost', cost]).stdout).toBe('0.25\n');
  });

  it('tree, info and matrix', () => {
    expect(jsonl(['tree', '--input', '-'], { input: gzipSync('CO a\n') })).toEqual([
      { query: 'CO', id: 'a', trees: ['{C{O}}', '{O{C}}'] },
    ]);
    expect(jsonl(['info', '--db', db])).toMatchObject([
      {
        molecules: 216,
        encoding: 'atoms',
        properties: ['logp_computed', 'tpsa_computed', 'weight_computed'],
      },
    ]);
    expect(csv('matrix', '--db', db, '--radius', '1')).toContainEqual({
      a: 'methanol',
      b: 'ethanol',
      distance: '1',
      exact: 'true',
      lower_bound: '1',
    });
  });
});

it.each([
  [['query', 'C1CC', '--db', db], 1, /bad SMILES "C1CC": RDKit: unclosed ring/],
  [['query', 'CC O', '--db', db], 1, /a space at position 3/],
  [['tree', ''], 1, /SMILES is empty/],
  [['distance', 'CCO\nCCC', 'C'], 1, /line break/],
  [['query', 'C', '--db', 'nowhere.db'], 1, /no index at nowhere.db/],
  [['predict', 'C', '--db', db, '--property', 'logp_compute'], 1, /did you mean "logp_computed"/],
  [
    ['distance', 'C', 'N', '--cost', fileWith('{"pairs":{"C":{"N":5}}}', 'c.json')],
    1,
    /c.json: costs break the triangle inequality: "N" to "C"/,
  ],
  [['distance', 'C', 'N', '--cost', 'chemicl'], 2, /did you mean "chemical"/],
  [['distance', 'C', 'N', '--cost', 'chemical', '--heuristic', 'yoshino'], 2, /needs unit costs/],
  [['query', 'C', '--db', db, '--cost', 'hydrogens'], 2, /those that do: unit, chemical/],
  [['query', 'C', '--db', db, '-k', '1e9'], 2, /k must be a whole number from 1 to 10000/],
  [['query', 'C', '--db', db, '-k', 'ten'], 2, /must be a number/],
  [['query', '--db', db], 2, /--input/],
  [['query', 'C'], 2, /--db/],
  [['qeury'], 2, /Did you mean query/],
  [
    ['ingest', demoFile('alkanes.csv'), '--db', db, '--rejects', db],
    2,
    /also read by this command/,
  ],
])('%j fails in one line', (args, code, message) => {
  const { status, stdout, stderr } = moltree(args);
  expect([status, stdout]).toEqual([code, '']);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
  expect(existsSync('nowhere.db')).toBe(false);
});

it('gives every command help with examples', () => {
  const names = [...moltree(['--help']).stdout.matchAll(/^ {2}(\w+) \[options]/gm)].map(
    ([, name]) => name,
  );
  expect(names).toHaveLength(14);
  for (const name of names)
    expect(moltree([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:\n'),
    });
});

it('reports rejects, writes them out, and still succeeds', () => {
  const [input, rejects] = [fileWith('CCO a\nC1CC =b\n', 'in.smi'), newPath('rejects.csv')];
  const { status, stdout, stderr } = moltree([
    'ingest',
    input,
    '--db',
    newPath(),
    '--rejects',
    rejects,
  ]);
  expect([status, stdout]).toEqual([
    0,
    '2 read: 1 added, 0 unchanged, 1 rejected; 0 with salts stripped\n',
  ]);
  expect(stderr).toContain('in.smi:2 (=b): RDKit: unclosed ring');
  expect(parse(readFileSync(rejects), { columns: true })).toEqual([
    { file: input, line: '2', id: "'=b", reason: 'RDKit: unclosed ring', record: 'C1CC =b' },
  ]);
  expect(moltree(['ingest', input, '--db', newPath(), '--strict']).status).toBe(1);
});

it.each([
  [
    'csv',
    'id,smiles,x,=note,smiles\n007,CCO,-1.5,=1+1,CC\n007,CCO,2,"a,""b""\nc",\n-x,CC |$;$|,>100,\'=\',\n,N,1e21,,\n',
  ],
  ['smiles', 'id,smiles,x\n007,CCO,-1.5\na b,CC |$;$|,\n'],
  ['smiles', 'id,smiles\n1.5,CCO\nCCN,CC |$;$|\n"a\tb",N\n'],
])('exports %s that ingests back the same', (format, content) => {
  const [first, second] = [newPath(), newPath()];
  jsonl(['ingest', fileWith(content), '--db', first, '--strict']);
  const input = moltree(['export', '--db', first, '--format', format]).stdout;
  const file = fileWith(input, `export.${format}`);
  jsonl(['ingest', file, '--db', second, '--strict']);
  expect(jsonl(['export', '--db', second])).toEqual(jsonl(['export', '--db', first]));
  expect(jsonl(['ingest', file, '--db', first])).toMatchObject([{ added: 0 }]);
});

it('stops A* on a pair too hard for it, with bounds, in under 1 GB', () => {
  const random = seededRandom(1);
  const trees = [0, 1].map(() => formatTree(randomTree(random, 45, 45)));
  const args = ['distance', '--trees', ...trees, '--format', 'jsonl'];
  const probe = join(root, 'dist/bench/report-memory.js');
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', probe, main, ...args, '--heuristic', 'h1', '--budget', '1e12'],
    { encoding: 'utf8' },
  );
  const [[stopped], [truth]] = [parseLines(stdout), jsonl(args)];
  expect([stopped.exact, truth.exact]).toEqual([false, true]);
  expect(stopped.lowerBound).toBeLessThanOrEqual(truth.distance);
  expect(stopped.distance).toBeGreaterThanOrEqual(truth.distance);
  expect(Number(/maxRSS (\d+)/.exec(stderr)[1])).toBeLessThan(1e6);
});
