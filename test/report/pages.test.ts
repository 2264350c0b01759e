import { beforeAll, expect, it } from 'vitest';
import { moltree } from '../support/command.js';
import { demoMolecules, indexOf, newPath } from '../support/files.js';

const db = newPath();
const MARKUP = '<img src=x onerror=alert(1)>"\'';
const page = (...args) => moltree([...args, '--format', 'html']).stdout;

beforeAll(async () => {
  const molecules = demoMolecules().slice(0, 40);
  const hostile = molecules.map(({ id, smiles, properties }, row) => ({
    id: id + MARKUP,
    smiles,
    properties: { [MARKUP]: properties.logp, kind: MARKUP + (row % 2) },
  }));
  (await indexOf(hostile, {}, db)).close();
});

it.each([
  ['query', 'CCO', MARKUP, '--db', db],
  ['predict', 'CCO', '--db', db, '--property', MARKUP],
  ['predict', 'CCO', '--db', db, '--property', 'kind'],
  ['evaluate', '--db', db, '--property', MARKUP],
  ['evaluate', '--db', db, '--property', 'kind'],
  ['distance', `CC |$${MARKUP};$|`, 'CO'],
  ['distance', '--trees', `{${MARKUP}}`, '{a}'],
])("%s writes one self-contained page, on which users' text stays text", (...args) => {
  const html = page(...args);
  expect(html).toMatch(/^<!doctype html>[^]*<\/html>\n$/);
  expect(html).toContain('&#60;img src=x');
  expect(html).not.toMatch(/<img|<script|https?:|url\(|@import/);
});

it('marks each edit on its own side, by shape', () => {
  const [first, second] = page('distance', 'Oc1ccc(F)cc1', 'Nc1ccccc1Cl').match(
    /<svg class="structure".*?<\/svg>/g,
  );
  const marks = (svg) =>
    [...svg.matchAll(/<(\w+) class="(add|remove|exchange)"/g)]
      .map(([, shape, kind]) => `${kind} ${shape}`)
      .sort();
  expect(marks(first)).toEqual(['exchange polygon', 'remove polygon']);
  expect(marks(second)).toEqual(['add circle', 'exchange polygon']);
});

it('plots every molecule under every method', () => {
  expect(page('evaluate', '--db', db, '--property', MARKUP).match(/<circle cx/g)).toHaveLength(
    3 * 40,
  );
});
