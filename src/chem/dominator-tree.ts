import type { Graph } from './graph.js';

/** The atoms in breadth-first order from `root`. Fills `depth`, by atom. */
function breadthFirst(graph: Graph, root: number, depth: number[]): number[] {
  depth.fill(-1);
  depth[root] = 0;
  const order = [root];
  for (const atom of order) {
    for (const next of graph[atom].neighbours) {
      if (depth[next] >= 0) continue;
      depth[next] = depth[atom] + 1;
      order.push(next);
    }
  }
  return order;
}

/** The atoms of least eccentricity. */
export function centres(graph: Graph): number[] {
  const depth = graph.map(() => -1);
  // Each search bounds every other atom's eccentricity from below, so few searches are needed.
  const atLeast = graph.map(() => 0);
  let radius = Infinity;
  let found: number[] = [];
  for (let atom = graph.length - 1; atom >= 0;) {
    const eccentricity = depth[breadthFirst(graph, atom, depth).at(-1)!];
    if (eccentricity < radius) [radius, found] = [eccentricity, []];
    if (eccentricity === radius) found.push(atom);
    atLeast[atom] = Infinity;
    atom = -1;
    for (let other = 0; other < graph.length; other++) {
      atLeast[other] = Math.max(atLeast[other], depth[other], eccentricity - depth[other]);
      if (atLeast[other] <= radius && (atom < 0 || atLeast[other] < atLeast[atom])) atom = other;
    }
  }
  return found.sort((a, b) => graph[a].position - graph[b].position);
}

/** By atom, the nearest atom that lies on every shortest path to the root; -1 for the root. */
export function dominators(graph: Graph, root: number): number[] {
  const depth = graph.map(() => -1);
  const parent = graph.map(() => -1);
  for (const atom of breadthFirst(graph, root, depth)) {
    for (let nearer of graph[atom].neighbours) {
      if (depth[nearer] !== depth[atom] - 1) continue;
      let common = parent[atom] < 0 ? nearer : parent[atom];
      while (common !== nearer) {
        if (depth[common] > depth[nearer]) common = parent[common];
        else nearer = parent[nearer];
      }
      parent[atom] = common;
    }
  }
  return parent;
}
