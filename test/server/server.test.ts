import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { moltree, start, until } from '../support/command.js';
import { demoMolecules, indexOf, newPath } from '../support/files.js';

const db = newPath();
const QUERY = 'CC(=O)Nc1ccc(Cl)cc1';
const MARKUP = '<img src=x onerror="window.hacked=1">';
const RESIDUES = [
  'C(C)',
  'C(Cc1ccccc1)',
  'C(CC(C)C)',
  'C(CO)',
  'C(CCCCN)',
  'C(Cc1c[nH]cn1)',
  'C(CC(=O)O)',
];
const peptide = (seed) =>
  Array.from(
    { length: 45 },
    (_, at) => `N${RESIDUES[(seed * at * at + at * (seed >> 1) + (at >> 2)) % 7]}C(=O)`,
  ).join('');
let server;
let url;

beforeAll(async () => {
  const hostile = { id: MARKUP, smiles: 'CC(=O)Nc1ccc(Br)cc1', properties: { [MARKUP]: MARKUP } };
  const large = Array.from({ length: 20 }, (_, seed) => peptide(seed + 2));
  (await indexOf([...demoMolecules(), hostile, ...large], {}, db)).close();
  server = start(['serve', '--db', db, '--port', '0']);
  await until(() => (url = /http:\S+/.exec(server.output.stdout)?.[0]));
});

afterAll(() => server.child.kill());

// A kept connection can time out unnoticed while a test waits for a command.
const headers = { connection: 'close' };
const get = (path, parameters) =>
  fetch(`${url}${path}?${new URLSearchParams(parameters)}`, { headers });
const post = (path, body) => fetch(url + path, { method: 'POST', body, headers });

describe('the API', () => {
  it('listens on loopback, and answers as the command does', async () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const command = (...args) =>
      JSON.parse(moltree([...args, '--db', db, '--format', 'jsonl', '--no-cache']).stdout);
    const expected = command('query', QUERY, '-k', '3');
    expect(await (await get('api/search', { smiles: QUERY, k: 3 })).json()).toEqual(expected);
    expect(
      await (await post('api/search', JSON.stringify({ smiles: QUERY, k: 3 }))).json(),
    ).toEqual(expected);
    const predicted = await (
      await get('api/predict', { smiles: QUERY, property: 'logp', method: 'weighted' })
    ).json();
    expect(predicted).toEqual(
      command('predict', QUERY, '--property', 'logp', '--method', 'weighted'),
    );
    expect(await (await get('api/info')).json()).toMatchObject({ molecules: 237 });
  });

  it.each([
    ['api/search', { smiles: 'C1CC' }, 400, /unclosed ring/],
    ['api/search', {}, 400, /smiles is missing/],
    ['api/search', { smiles: 'C', k: 101 }, 400, /from 1 to 100/],
    ['api/search', { smiles: 'C', cost: 'package.json' }, 400, /unknown cost preset/],
    ['api/search', { smiles: 'C', budget: 1e12 }, 400, /unknown parameter "budget"/],
    ['api/predict', { smiles: 'C', property: 'logq' }, 400, /did you mean "logp"/],
    ['api/ingest', {}, 404, /no such route/],
  ])('refuses %s with %j', async (path, parameters, status, message) => {
    const response = await get(path, parameters);
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
  });

  it('limits what it takes and gives, and writes nothing', async () => {
    const before = readFileSync(db);
    expect((await post('api/search', JSON.stringify({ smiles: 'C'.repeat(20_000) }))).status).toBe(
      413,
    );
    expect((await post('api/search', '[')).status).toBe(400);
    expect((await fetch(`${url}api/search`, { method: 'DELETE', headers })).status).toBe(404);
    expect(
      (await (await get('api/search', { smiles: 'CCO', radius: 1000 })).json()).neighbours,
    ).toHaveLength(100);
    expect(readFileSync(db).equals(before)).toBe(true);
  });

  it('checks the Host header', async () => {
    const statusFor = (host) =>
      new Promise((resolve) =>
        request(`${url}api/info`, { headers: { ...headers, host } }, (response) =>
          resolve(response.resume().statusCode),
        ).end(),
      );
    const hosts = ['localhost:80', 'other.example', '127.0.0.1.other.example'];
    expect(await Promise.all(hosts.map(statusFor))).toEqual([200, 403, 403]);
  });

  it('answers an easy query while a hard one runs', async () => {
    const order = [];
    const hard = get('api/search', { smiles: peptide(1).replaceAll('C(=O)N', 'OC'), k: 20 }).then(
      () => order.push('hard'),
    );
    await get('api/info');
    await get('api/search', { smiles: 'CCO' }).then(() => order.push('easy'));
    await hard;
    expect(order).toEqual(['easy', 'hard']);
  });

  it('says when its port is taken', () => {
    expect(moltree(['serve', '--db', db, '--port', new URL(url).port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('port is in use'),
    });
  });
});

const browserPath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
    )
    .find((path) => existsSync(path));

it.skipIf(!browserPath)(
  'the page draws, searches, predicts, follows links and downloads',
  async () => {
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    const browser = await chromium.launch({ executablePath: browserPath, args });
    try {
      const page = await browser.newPage();
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('request', (sent) => !sent.url().startsWith(url) && faults.push(sent.url()));
      const ids = () => page.locator('.neighbour h3').allTextContents();

      await page.goto(url);
      await page.getByLabel('SMILES').fill(QUERY);
      await page.locator('#preview .structure').waitFor();
      await page.getByLabel('Predict').selectOption('logp');
      await page.locator('.prediction').waitFor();
      expect((await ids()).slice(0, 2)).toEqual(['acetaminophen', MARKUP]);
      expect(await page.locator('.neighbour').first().locator('.structure .exchange').count()).toBe(
        2,
      );
      expect(await page.locator('.prediction').textContent()).toMatch(/90% interval/);
      expect(await page.evaluate('window.hacked ?? document.images.length')).toBe(0);

      const download = page.waitForEvent('download');
      await page.getByText('Download CSV').click();
      expect(await text(await (await download).createReadStream())).toMatch(
        /^query,.*\n.*acetaminophen/,
      );

      const bookmark = page.url();
      await page.getByRole('link', { name: 'acetaminophen' }).click();
      await page.locator('.edits', { hasText: 'identical' }).waitFor();
      expect(await page.getByLabel('SMILES').inputValue()).toBe('CC(=O)Nc1ccc(O)cc1');

      await page.getByLabel('SMILES').fill('C1CC');
      await page.getByRole('button', { name: 'Search' }).click();
      expect(await page.getByRole('alert').textContent()).toMatch(/unclosed ring/);

      await page.goto(bookmark);
      expect([await page.getByLabel('SMILES').inputValue(), (await ids()).length]).toEqual([
        QUERY,
        10,
      ]);
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  },
);
