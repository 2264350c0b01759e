import { expect, it } from 'vitest';
import { CostTable } from '../../src/distance/cost-table.js';
import { unitCosts } from '../../src/distance/costs.js';
import { FastSolver } from '../../src/distance/fast-solver.js';
import { flatten } from '../../src/distance/flat-tree.js';
import { Heuristics, NodeBag } from '../../src/distance/heuristics.js';
import { seededRandom } from '../../src/random.js';
import { bruteForce } from '../support/brute-force.js';
import { randomCosts, randomTree } from '../support/trees.js';

/** From `first` on: 1 leaves the forest below the root, which is what remains in a state of A*. */
function bagOf(table, tree, first) {
  const { labels, children } = flatten(table.pack(tree));
  const bag = new NodeBag();
  for (let node = first; node < labels.length; node++) bag.add(labels[node], children[node].length);
  return bag;
}

it.each([
  ['whole trees', 0],
  ['forests', 1],
])('h1 ≤ h2 ≤ h3 ≤ the distance, and so is Yoshino, on %s', (_, first) => {
  const random = seededRandom(first);
  const strict = { h2: 0, h3: 0, yoshino: 0 };
  for (let round = 0; round < 800; round++) {
    const [x, y, model] = [randomTree(random, 7), randomTree(random, 7), randomCosts(random)];
    const table = CostTable.forTrees(model, [x, y]);
    const heuristics = new Heuristics(table);
    const [h1, h2, h3, yoshino] = ['h1', 'h2', 'h3', 'yoshino'].map((name) =>
      table.toCost(heuristics[name](bagOf(table, x, first), bagOf(table, y, first))),
    );
    const distance =
      bruteForce(x, y, model.cost, { freeRoots: first === 0 }) -
      first * model.cost(x.labels[0], y.labels[0]);
    expect(h1).toBeLessThanOrEqual(h2 + 1e-9);
    expect(h2).toBeLessThanOrEqual(h3 + 1e-9);
    expect(h3).toBeLessThanOrEqual(distance + 1e-9);
    if (model === unitCosts) expect(yoshino).toBeLessThanOrEqual(distance);
    strict.h2 += h2 > h1;
    strict.h3 += h3 > h2;
    strict.yoshino += model === unitCosts && yoshino > h3;
  }
  for (const count of Object.values(strict)) expect(count).toBeGreaterThan(0);
});

it('the path bound never exceeds the distance, and with unit costs is at least h3', () => {
  const random = seededRandom(3);
  const solver = new FastSolver(true);
  let aboveH3 = 0;
  for (let round = 0; round < 800; round++) {
    const [x, y, model] = [randomTree(random, 7), randomTree(random, 7), randomCosts(random)];
    const table = CostTable.forTrees(model, [x, y]);
    solver.setQuery(table, [table.pack(x)]);
    const bound = table.toCost(solver.solve(0, table.pack(y), -1, 0).lowerBound);
    expect(bound).toBeLessThanOrEqual(bruteForce(x, y, model.cost, { freeRoots: true }) + 1e-9);
    if (model !== unitCosts) continue;
    const h3 = new Heuristics(table).h3(bagOf(table, x, 0), bagOf(table, y, 0));
    expect(bound).toBeGreaterThanOrEqual(h3);
    aboveH3 += bound > h3;
  }
  expect(aboveH3).toBeGreaterThan(10);
});
