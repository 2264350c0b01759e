import { describe, expect, it } from 'vitest';
import { closestPair } from '../../src/distance/closest-pair.js';
import { CostTable } from '../../src/distance/cost-table.js';
import { ALL_LABELS, ownGroup } from '../../src/distance/label-groups.js';
import { buildSignatures } from '../../src/distance/signatures.js';
import { createSolver, solverSettings } from '../../src/distance/solvers.js';
import { seededRandom } from '../../src/random.js';
import { withCosts } from '../../src/search/costed-collection.js';
import { Scanner } from '../../src/search/scan.js';
import { Searcher } from '../../src/search/searcher.js';
import { openSharedCollection, shareCollection } from '../../src/search/shared-collection.js';
import { joinTrees } from '../../src/tree/packed.js';
import { bruteForce } from '../support/brute-force.js';
import { below, pick, randomCosts, randomTree } from '../support/trees.js';

/** Molecules of one or two trees with the same labels, in three segments. The label d is left to queries. */
function randomCase(random, count, mostNodes) {
  const variants = (tree, number) =>
    Array.from({ length: number }, () => ({
      labels: tree.labels,
      parent: randomTree(random, tree.labels.length, tree.labels.length).parent,
    }));
  const withoutD = (tree) => ({
    ...tree,
    labels: tree.labels.map((label) => (label === 'd' ? 'e' : label)),
  });
  const molecules = Array.from({ length: count }, () =>
    variants(withoutD(randomTree(random, mostNodes)), 1 + below(random, 2)),
  );
  const model = randomCosts(random);
  const table = CostTable.forTrees(model, molecules.flat());
  const segments = [0, 1, 2].map((part) => {
    const rows = molecules.flatMap((trees, at) =>
      Math.floor((3 * at) / count) === part ? trees.map((tree) => ({ key: at + 1, tree })) : [],
    );
    const packed = rows.map(({ tree }) => table.pack(tree));
    const signatures = buildSignatures(packed, (label) => [ALL_LABELS, ownGroup(label)]);
    return {
      trees: rows.map(({ tree }) => tree),
      keys: Uint32Array.from(rows, ({ key }) => key),
      sizes: Uint16Array.from(packed, ({ length }) => length),
      tree: (row) => packed[row],
      codes: () => joinTrees(packed),
      signature: (feature) => signatures.get(feature),
      allSignatures: () => signatures,
    };
  });
  const collection = withCosts(
    { revision: '', labels: table.labels, molecules: count, segments },
    table,
  );
  const query = () => variants(randomTree(random, mostNodes), pick(random, [1, 1, 2, 10]));
  return { molecules, model, table, segments, collection, query };
}

function fullScan({ molecules, model, table }, trees, settings) {
  const solver = createSolver({ ...settings, solver: 'auto' });
  const covering = table.covering(trees);
  expect(covering.model).toBe(model);
  return molecules
    .map((own, at) => ({
      key: at + 1,
      distance: closestPair(solver, covering, trees, own, 1e9).distance,
    }))
    .sort((a, b) => a.distance - b.distance || a.key - b.key);
}

it.each(['size', 'histogram', 'path'])(
  'the %s scan gives each row once, with a bound that holds',
  (kind) => {
    const random = seededRandom(1);
    const scanner = new Scanner();
    let tight = 0;
    for (let round = 0; round < 25; round++) {
      const { model, table, segments, collection, query } = randomCase(random, 24, 6);
      const trees = query().slice(0, 2);
      const covering = table.covering(trees);
      scanner.scan(
        collection.segments,
        table,
        covering,
        trees.map((tree) => covering.pack(tree)),
        kind,
      );
      for (const pass of scanner.passes) {
        segments.forEach((segment, number) => {
          const seen = [];
          for (let band = scanner.firstBand; band <= scanner.lastBand; band++) {
            for (const row of Array.from(scanner.rows(pass, number, band))) {
              seen.push(row);
              const bound = covering.toCost(scanner.boundOf(band));
              const distance = Math.min(
                ...pass.trees.map((tree) =>
                  bruteForce(trees[tree], segment.trees[row], model.cost, { freeRoots: true }),
                ),
              );
              expect(bound).toBeLessThanOrEqual(distance + 1e-9);
              tight += bound > 0 && bound > distance - 1e-9;
            }
          }
          expect(seen.sort((a, b) => a - b)).toEqual([...segment.trees.keys()]);
        });
      }
    }
    expect(tight).toBeGreaterThan(20);
  },
);

describe.each([
  {},
  { freeRoots: true },
  { metric: 'cuted' },
  { metric: 'ted' },
  { solver: 'astar' },
])('search with %j', (options) => {
  it('equals a full scan, under any costs, with or without what it has learned', () => {
    const random = seededRandom(2);
    for (let round = 0; round < 20; round++) {
      const data = randomCase(random, round === 0 ? 900 : 90, 9);
      const settings = solverSettings(options, data.model);
      const collection =
        round % 2 ? data.collection : openSharedCollection(shareCollection(data.collection));
      const searcher = new Searcher(collection, data.table, settings);
      const trees = data.query();
      const all = fullScan(data, trees, settings);
      let known = { proven: new Float64Array(), bounds: new Float64Array() };
      for (const [k, radius] of [
        [3, Infinity],
        [1, Infinity],
        [20, Infinity],
        [Infinity, all[9].distance],
        [5, all[2].distance],
        [2000, Infinity],
      ]) {
        const { hits, exact, learned, stats } = searcher.rank({
          trees,
          k,
          radius,
          known,
          withStats: true,
        });
        expect(exact).toBe(true);
        expect(hits.slice(0, k).map(({ key, distance }) => ({ key, distance }))).toEqual(
          all.filter(({ distance }) => distance <= radius).slice(0, k),
        );
        expect(Object.values(stats.removed).reduce((a, b) => a + b) + hits.length).toBe(all.length);
        known = learned;
      }
    }
  });
});

it('calls a list exact only when it is, whatever the budget', () => {
  const random = seededRandom(3);
  const outcomes = { true: 0, false: 0 };
  for (let round = 0; round < 120; round++) {
    const data = randomCase(random, 30, 18);
    const settings = solverSettings({ budget: 2 ** (6 + below(random, 14)) }, data.model);
    const trees = data.query();
    const all = fullScan(data, trees, settings);
    const { hits, exact } = new Searcher(data.collection, data.table, settings).rank({
      trees,
      k: 4,
      radius: Infinity,
    });
    expect(hits.length).toBeGreaterThanOrEqual(4);
    for (const { key, distance, lowerBound } of hits) {
      const truth = all.find((other) => other.key === key).distance;
      expect(lowerBound).toBeLessThanOrEqual(truth);
      expect(distance).toBeGreaterThanOrEqual(truth);
    }
    if (exact)
      expect(hits.slice(0, 4)).toEqual(
        all.slice(0, 4).map((hit) => ({ ...hit, lowerBound: hit.distance })),
      );
    outcomes[exact]++;
  }
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(15);
});
