// A molecule as a short vector, for the approximate prefilter.
//
// Each node adds a few features: those of the path bound, and some on its surroundings. A repeated
// feature counts as a new one ("the second such node"), so all are 0 or 1, and squared Euclidean
// distance counts mismatches. Hashing them with random signs into few dimensions roughly keeps it.

import { FeatureCounter } from '../distance/features.js';
import { ALL_LABELS, ownGroup } from '../distance/label-groups.js';
import { mixBits } from '../random.js';
import { unpackTree, type PackedTree } from '../tree/packed.js';

/** A stored prefilter names it. Raise it whenever the vectors change. */
export const EMBEDDING_VERSION = 1;
export const DIMENSIONS = 256;

/** The kinds of feature, chosen and weighted for recall on drug-like molecules. */
const KINDS = {
  height: { salt: 1, weight: 0.7 },
  heightWithinLabel: { salt: 2, weight: 0.5 },
  root: { salt: 3, weight: 0.8 },
  edgeAtHeight: { salt: 4, weight: 0.7 },
  edgeAtDepth: { salt: 5, weight: 0.6 },
  labelAtDepth: { salt: 6, weight: 0.5 },
  labelAtHeight: { salt: 7, weight: 0.4 },
  grandparent: { salt: 8, weight: 0.4 },
  shape: { salt: 9, weight: 0.4 },
};

export class Embedder {
  readonly #counter = new FeatureCounter((label) => [ALL_LABELS, ownGroup(label)]);
  readonly #repeats = new Map<number, number>();

  /** The mean over the molecule's trees. */
  embed(trees: readonly PackedTree[]): number[] {
    const vector = new Array<number>(DIMENSIONS).fill(0);
    const add = ({ salt, weight }: (typeof KINDS)['root'], a: number, b = 0, c = 0): void => {
      const feature = mixBits(mixBits(mixBits(16 * a + salt) + b) + c) >> 2;
      const repeat = this.#repeats.get(feature) ?? 0;
      this.#repeats.set(feature, repeat + 1);
      const hash = mixBits(feature + repeat);
      vector[(hash >>> 1) % DIMENSIONS] += (hash & 1 ? weight : -weight) / trees.length;
    };

    for (const tree of trees) {
      this.#repeats.clear();
      this.#counter.each(tree, (group, height) => {
        if (height > 0)
          add(group === ALL_LABELS ? KINDS.height : KINDS.heightWithinLabel, group, height);
      });
      const { labels, parent } = unpackTree(tree);
      const sizes = labels.map(() => 1);
      const heights = labels.map(() => 0);
      for (let node = labels.length - 1; node > 0; node--) {
        sizes[parent[node]] += sizes[node];
        heights[parent[node]] = Math.max(heights[parent[node]], heights[node] + 1);
      }
      add(KINDS.root, labels[0]);
      const depths = [0];
      for (let node = 1; node < labels.length; node++) {
        const [label, above] = [labels[node], parent[node]];
        depths.push(depths[above] + 1);
        // Halving a depth or height lets a node move by one edit and often keep its features.
        add(KINDS.edgeAtHeight, label, labels[above], Math.min(heights[node], 3));
        add(KINDS.edgeAtDepth, label, labels[above], depths[node] >> 1);
        add(KINDS.labelAtDepth, label, depths[node] >> 1);
        add(KINDS.labelAtHeight, label, heights[node] >> 1);
        add(KINDS.shape, sizes[node], heights[node]);
        if (above > 0) add(KINDS.grandparent, label, labels[parent[above]]);
      }
    }
    return vector;
  }
}
