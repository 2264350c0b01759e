// Descriptions of a molecule beside its trees, for prediction and its evaluation.

import { atomLabel, centredTrees } from './encodings.js';
import type { Graph } from './graph.js';
import type { Toolkit } from './toolkit.js';

/** Stored models name it. Raise it whenever `structureCounts` changes. */
export const COUNTS_VERSION = 1;

/**
 * A count is multiplied by its kind's scale, so under one ridge penalty the small, common parts
 * carry most of a model and the large, rare ones refine it.
 */
const SCALE = { logSize: 10, atom: 1, bond: 0.7, shell: 0.4, angle: 0.4, chain: 0.25 };

/** Scaled counts of a molecule's parts, from single atoms to chains of four. */
export function structureCounts(graph: Graph): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (name: string, amount: number): void => {
    counts.set(name, (counts.get(name) ?? 0) + amount);
  };
  const pair = (a: string, b: string): string => (a < b ? `${a} ${b}` : `${b} ${a}`);
  const labels = graph.map(atomLabel);
  const detailed = graph.map((atom, at) => `${labels[at]}H${atom.hydrogens}`);

  for (const label of [...labels, ...detailed]) add(`atom ${label}`, SCALE.atom);
  // The first polar atom changes a molecule more than the fifth does.
  for (const [name, count] of [...counts]) add(`root of ${name}`, Math.sqrt(count));
  add('size', graph.length);
  add('log size', SCALE.logSize * Math.log(graph.length));

  graph.forEach(({ neighbours, charge }, atom) => {
    if (charge !== 0) add(`charge ${labels[atom]} ${charge}`, SCALE.atom);
    const shell = neighbours.map((next) => labels[next]).sort();
    add(`shell ${detailed[atom]} ${shell.join(' ')}`, SCALE.shell);
    for (const next of neighbours) {
      const others = neighbours.filter((other) => other !== next);
      for (const other of others.filter((other) => other < next)) {
        add(`angle ${labels[atom]} ${pair(labels[next], labels[other])}`, SCALE.angle);
      }
      if (next < atom) continue;
      add(`bond ${pair(labels[atom], labels[next])}`, SCALE.bond);
      add(`bond ${pair(detailed[atom], detailed[next])}`, SCALE.shell);
      for (const start of others) {
        for (const end of graph[next].neighbours.filter((end) => end !== atom && end !== start)) {
          const halves = [`${labels[start]},${labels[atom]}`, `${labels[end]},${labels[next]}`];
          add(`chain ${pair(halves[0], halves[1])}`, SCALE.chain);
        }
      }
    }
  });
  return counts;
}

/** The set bits of the Morgan fingerprint of radius 2 and 2,048 bits. */
export function morganBits(toolkit: Toolkit, smiles: string): number[] {
  const bits = toolkit.use(smiles, (mol) => {
    mol.remove_hs_in_place();
    return mol.get_morgan_fp(JSON.stringify({ radius: 2, nBits: 2048 }));
  });
  return Array.from(bits.matchAll(/1/g), (match) => match.index);
}

/** Equal for molecules with the same rings and linkers (Bemis and Murcko); '' without a ring. */
export function scaffoldKey(graph: Graph): string {
  const degree = graph.map((atom) => atom.neighbours.length);
  const pruned = [...graph.keys()].filter((atom) => degree[atom] <= 1);
  for (const atom of pruned) {
    for (const next of graph[atom].neighbours) if (--degree[next] === 1) pruned.push(next);
  }
  const kept = [...graph.keys()].filter((atom) => !pruned.includes(atom));
  if (kept.length === 0) return '';
  const scaffold = kept.map((atom) => ({
    ...graph[atom],
    neighbours: graph[atom].neighbours
      .map((next) => kept.indexOf(next))
      .filter((next) => next >= 0),
  }));
  return centredTrees(scaffold, atomLabel)[0].text;
}
