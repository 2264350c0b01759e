// Between molecules, as RDKit and the store give them, and the trees and hits of a search.

import type { PackedMolecule } from '../chem/batch.js';
import { StoreError } from '../errors.js';
import { locate, type Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { namedTree, splitTrees } from '../tree/packed.js';
import type { Tree } from '../tree/tree.js';
import type { Hit } from './ranking.js';

export function treesOfPacked({ codes }: PackedMolecule, labels: readonly string[]): Tree[] {
  return splitTrees(codes).map((tree) => namedTree(tree, labels));
}

export function treesOfStored(collection: Collection, key: number): Tree[] {
  const { segment, rows } = locate(collection, key);
  if (rows.length === 0)
    throw new StoreError('a molecule was removed during this command; run it again');
  return rows.map((row) => namedTree(segment.tree(row), collection.labels));
}

/** The final order: by distance, then identical molecules first, then by order of ingestion. */
export function firstHits(store: Store, hits: readonly Hit[], canonical: string, k: number): Hit[] {
  const isIdentical = (hit: Hit): boolean =>
    hit.distance === 0 && store.molecule(hit.key).canonical === canonical;
  const identical = new Set(hits.filter(isIdentical));
  return [...identical, ...hits.filter((hit) => !identical.has(hit))].slice(0, k);
}
