import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { seededRandom } from '../../src/random.js';
import { canonicalTree, formatTree, parseTree } from '../../src/tree/bracket.js';
import { joinTrees, namedTree, packTree, splitTrees } from '../../src/tree/packed.js';
import { randomTree, shuffleChildren } from '../support/trees.js';

it('reads and writes bracket notation, with escapes', () => {
  expect(parseTree(' {a {b\\}c} {\\\\}} ')).toEqual({
    labels: ['a', 'b}c', '\\'],
    parent: [-1, 0, 0],
  });
  expect(formatTree(parseTree('{a{b\\}c{d}}{\\\\}}'))).toBe('{a{b\\}c{d}}{\\\\}}');
});

it.each([
  ['', /no "\{"/],
  ['{a{b}', /missing "\}"/],
  ['{a}}', /unmatched "\}" at character 4/],
  ['{a}{b}', /second root at character 4/],
  ['{a{b}c}', /"c" where a brace should be at character 6/],
  ['{a'.repeat(100_000), /limit of 2000 nodes/],
])('names the fault in %#', (text, fault) => {
  expect(() => parseTree(text)).toThrow(fault);
});

it('gives a tree or an input error for mangled text', () => {
  const text = fc.string({
    unit: fc.constantFrom('{', '{a', '}', '}', '\\', ' ', 'é', '\n'),
    maxLength: 12,
  });
  const property = fc.property(text, (given) => {
    let tree;
    try {
      tree = parseTree(given);
    } catch (error) {
      return error instanceof InputError;
    }
    return formatTree(parseTree(formatTree(tree))) === formatTree(tree);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

it('gives one canonical text for every order of children', () => {
  const random = seededRandom(1);
  const canonical = ({ labels, parent }) => canonicalTree(labels, parent);
  for (let round = 0; round < 200; round++) {
    const tree = randomTree(random, 15);
    expect(canonical(shuffleChildren(tree, random)).text).toBe(formatTree(canonical(tree)));
  }
});

it('packs trees back to back without loss', () => {
  const random = seededRandom(2);
  const trees = Array.from({ length: 200 }, () => randomTree(random, 15));
  const codes = joinTrees(trees.map((tree) => packTree(tree, (label) => 'abcd'.indexOf(label))));
  expect(splitTrees(codes).map((tree) => namedTree(tree, [...'abcd']))).toEqual(trees);
});
