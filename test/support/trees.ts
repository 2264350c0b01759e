import { functionModel, unitCosts } from '../../src/distance/costs.js';
import { shuffled } from '../../src/random.js';
import { parseTree } from '../../src/tree/bracket.js';
import { childrenOf } from '../../src/tree/tree.js';

export const below = (random, count) => Math.floor(random() * count);
export const pick = (random, items) => items[below(random, items.length)];

function write(labels, children, node) {
  return `{${labels[node]}${children[node].map((child) => write(labels, children, child)).join('')}}`;
}

/** From paths to stars, over one to four labels. */
export function randomTree(random, mostNodes, leastNodes = 1) {
  const size = leastNodes + below(random, mostNodes - leastNodes + 1);
  const alphabet = 'abcd'.slice(0, 1 + below(random, 4));
  const reach = 1 + below(random, size);
  const parent = Array.from({ length: size }, (_, node) =>
    node === 0 ? -1 : node - 1 - below(random, Math.min(node, reach)),
  );
  const labels = parent.map(() => pick(random, alphabet));
  return parseTree(write(labels, childrenOf(parent), 0));
}

export function shuffleChildren(tree, random) {
  const children = childrenOf(tree.parent).map((list) => shuffled(list, random));
  return parseTree(write(tree.labels, children, 0));
}

/** Unit costs, or distances between points of a plane: whole, decimal, thirds or irrational. */
export function randomCosts(random) {
  const kind = below(random, 5);
  if (kind === 0) return unitCosts;
  const coordinate = () => (kind === 4 ? random() : below(random, 4) * [1, 0.1, 1 / 3][kind - 1]);
  const points = new Map();
  const at = (label) =>
    points.get(label) ?? points.set(label, [coordinate(), coordinate()]).get(label);
  return functionModel((a, b) => Math.abs(at(a)[0] - at(b)[0]) + Math.abs(at(a)[1] - at(b)[1]));
}
