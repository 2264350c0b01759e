import { describe, expect, it } from 'vitest';
import { AStarSolver } from '../../src/distance/astar.js';
import { closestPair } from '../../src/distance/closest-pair.js';
import { CostTable } from '../../src/distance/cost-table.js';
import { functionModel, unitCosts } from '../../src/distance/costs.js';
import { FastSolver } from '../../src/distance/fast-solver.js';
import { createSolver, solverSettings } from '../../src/distance/solvers.js';
import { seededRandom } from '../../src/random.js';
import { canonicalTree, parseTree } from '../../src/tree/bracket.js';
import { bruteForce, isValidMapping, mappingCost, pairsOf } from '../support/brute-force.js';
import { hasShared, sharedJson } from '../support/shared.js';
import { below, randomCosts, randomTree, shuffleChildren } from '../support/trees.js';

const solverFor = (options) => createSolver(solverSettings(options, unitCosts));

const cases = [
  ...[false, true].flatMap((freeRoots) =>
    [
      { name: 'auto', solver: new FastSolver(freeRoots) },
      { name: 'top-down alone', solver: new FastSolver(freeRoots, Infinity) },
      { name: 'tables alone', solver: new FastSolver(freeRoots, 0) },
      ...['h1', 'h2', 'h3', 'yoshino'].map((name) => ({
        name,
        solver: new AStarSolver(name, freeRoots),
      })),
    ].map((entry) => ({ ...entry, freeRoots, golden: freeRoots ? 'uted_free_roots' : 'uted' })),
  ),
  ...['cuted', 'ted'].map((metric) => ({
    name: metric,
    metric,
    solver: solverFor({ metric }),
    golden: metric,
  })),
];

function solve(solver, x, y, model = unitCosts, budget = 1e9, threshold = Infinity) {
  return closestPair(solver, CostTable.forTrees(model, [x, y]), [x], [y], budget, threshold);
}

function expectSoundMapping(result, x, y, model, kind) {
  const pairs = pairsOf(result.partner);
  expect(isValidMapping(x, y, pairs, kind)).toBe(true);
  expect(mappingCost(x, y, pairs, model.cost)).toBeCloseTo(result.distance, 8);
}

describe.each(cases)('$name for $golden', (kind) => {
  const { solver, name } = kind;
  const costsFor = (random) => (name === 'yoshino' ? unitCosts : randomCosts(random));

  it('equals brute force, with a valid mapping that costs what is reported', () => {
    const random = seededRandom(1);
    for (let round = 0; round < 300; round++) {
      const [x, y, model] = [randomTree(random, 7), randomTree(random, 7), costsFor(random)];
      const result = solve(solver, x, y, model);
      expect(result.exact).toBe(true);
      expect(result.distance).toBeCloseTo(bruteForce(x, y, model.cost, kind), 8);
      expectSoundMapping(result, x, y, model, kind);
    }
  });

  it('is exact up to a threshold, and rules the pair out below the distance', () => {
    const random = seededRandom(2);
    for (let round = 0; round < 200; round++) {
      const [x, y, model] = [randomTree(random, 9), randomTree(random, 9), costsFor(random)];
      const { distance } = solve(solver, x, y, model);
      expect(solve(solver, x, y, model, 1e9, distance)).toMatchObject({ distance, exact: true });
      if (distance === 0) continue;
      const threshold = distance * 0.99 * random();
      const { lowerBound } = solve(solver, x, y, model, 1e9, threshold);
      expect(lowerBound).toBeGreaterThan(threshold);
      expect(lowerBound).toBeLessThanOrEqual(distance);
    }
  });

  it.skipIf(kind.metric)('brackets the distance wherever its budget runs out', () => {
    const random = seededRandom(3);
    const reference = new FastSolver(kind.freeRoots);
    let stopped = 0;
    for (let round = 0; round < 200; round++) {
      const [x, y, model] = [
        randomTree(random, 16, 8),
        randomTree(random, 16, 8),
        costsFor(random),
      ];
      const { distance } = solve(reference, x, y, model);
      const result = solve(solver, x, y, model, 2 ** below(random, 15));
      expect(result.lowerBound).toBeLessThanOrEqual(distance);
      expect(result.distance).toBeGreaterThanOrEqual(distance);
      expect(result.exact).toBe(result.lowerBound === result.distance);
      expectSoundMapping(result, x, y, model, kind);
      if (!result.exact) stopped++;
    }
    expect(stopped).toBeGreaterThan(10);
  });

  it.skipIf(!hasShared)('matches the independent small pairs', () => {
    const place = (label) => (label === null ? 0 : { a: 2, b: 3, c: 5, d: 9 }[label]);
    const weighted = functionModel((a, b) => Math.abs(place(a) - place(b)));
    for (const pair of sharedJson('golden/small-pairs.jsonl')) {
      const [x, y] = [parseTree(pair.x), parseTree(pair.y)];
      expect(solve(solver, x, y).distance).toBe(pair.unit[kind.golden]);
      if (name === 'yoshino') continue;
      expect(solve(solver, x, y, weighted).distance).toBe(pair.weighted[kind.golden]);
    }
  });
});

describe('the default solver', () => {
  it.skipIf(!hasShared)('matches the integer program on molecule pairs', () => {
    const solver = new FastSolver(false);
    for (const { x, y, uted } of sharedJson('golden/molecule-pairs.jsonl')) {
      expect(solve(solver, parseTree(x), parseTree(y))).toMatchObject({
        distance: uted,
        exact: true,
      });
    }
  });

  it.each([false, true])(
    'gives one answer by both searches on larger trees (free roots: %s)',
    (freeRoots) => {
      const random = seededRandom(4);
      const [topDown, tables] = [new FastSolver(freeRoots, Infinity), new FastSolver(freeRoots, 0)];
      for (let round = 0; round < 600; round++) {
        const [x, y] = [randomTree(random, 22, 10), randomTree(random, 22, 10)].map(
          ({ labels, parent }) => canonicalTree(labels, parent),
        );
        const model = randomCosts(random);
        const expected = solve(topDown, x, y, model);
        const result = solve(tables, x, y, model, 1e9, round % 2 ? Infinity : expected.distance);
        expect(result).toMatchObject({ distance: expected.distance, exact: true });
        expectSoundMapping(result, x, y, model, { freeRoots });
      }
    },
  );

  it('has no limit on leaves or depth below the size limit', () => {
    const solver = new FastSolver(false);
    const star = (leaves) => parseTree(`{r${'{a{b}}{c}'.repeat(leaves)}}`);
    expect(solve(solver, star(300), star(290))).toMatchObject({ distance: 30, exact: true });
    const chain = (length) => parseTree('{a'.repeat(length) + '}'.repeat(length));
    expect(solve(solver, chain(2000), chain(1990))).toMatchObject({ distance: 10, exact: true });
  });
});

describe('the distances', () => {
  const [uted, free, cuted, ted] = [
    {},
    { freeRoots: true },
    { metric: 'cuted' },
    { metric: 'ted' },
  ].map((options) => {
    const solver = solverFor(options);
    return (x, y, model) => solve(solver, x, y, model).distance;
  });

  it("give 1, 3 and 3 for the paper's Figure 1", () => {
    const [x, y] = [parseTree('{a{b{c}{d}}{e}}'), parseTree('{a{e}{d}{c}}')];
    expect([uted(x, y), cuted(x, y), ted(x, y)]).toEqual([1, 3, 3]);
  });

  it('follow the definition where the published pseudocode does not', () => {
    const astar = solverFor({ solver: 'astar' });
    expect(solve(astar, parseTree('{a{b}{c}}'), parseTree('{a{b{c}}}')).distance).toBe(2);
    expect(solve(astar, parseTree('{a{c}{d}}'), parseTree('{a{b{c}{d}}}')).distance).toBe(1);
  });

  it('are metrics, with free-root UTED the least', () => {
    const random = seededRandom(5);
    for (let round = 0; round < 200; round++) {
      const [x, y, z] = [0, 1, 2].map(() => randomTree(random, 14));
      const model = randomCosts(random);
      for (const d of [uted, free, cuted, ted]) {
        expect(d(x, x, model)).toBe(0);
        expect(d(x, y, model)).toBeCloseTo(d(y, x, model), 8);
        expect(d(x, z, model)).toBeLessThanOrEqual(d(x, y, model) + d(y, z, model) + 1e-8);
        expect(free(x, y, model)).toBeLessThanOrEqual(d(x, y, model));
      }
    }
  });

  it('ignore the order of children, except TED', () => {
    const random = seededRandom(6);
    let tedChanged = 0;
    for (let round = 0; round < 200; round++) {
      const [x, y, model] = [randomTree(random, 14), randomTree(random, 14), randomCosts(random)];
      const [otherX, otherY] = [shuffleChildren(x, random), shuffleChildren(y, random)];
      for (const d of [uted, free, cuted])
        expect(d(otherX, otherY, model)).toBeCloseTo(d(x, y, model), 8);
      if (ted(otherX, otherY) !== ted(x, y)) tedChanged++;
    }
    expect(tedChanged).toBeGreaterThan(10);
  });
});

it("refuses Yoshino's heuristic with other than unit costs", () => {
  const model = functionModel((a, b) => (a === b ? 0 : 2));
  expect(() => solverSettings({ heuristic: 'yoshino' }, model)).toThrow(/needs unit costs/);
});
