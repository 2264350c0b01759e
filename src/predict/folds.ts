import { InputError } from '../errors.js';
import { seededRandom, shuffled } from '../random.js';

export const SPLITS = ['rows', 'blocks', 'shuffle', 'scaffold'] as const;

/** Row number modulo the folds, unshuffled blocks, a seeded shuffle, or whole scaffolds. */
export type Split = (typeof SPLITS)[number];

export const DEFAULT_FOLDS = 15;

/** By row, its fold from 0. `scaffoldOf` is called only for a scaffold split. */
export function assignFolds(
  rows: number,
  folds: number,
  split: Split,
  seed: number = 0,
  scaffoldOf: (row: number) => string = String,
): number[] {
  const numbers = Array.from({ length: rows }, (_, row) => row);
  if (split === 'blocks') return numbers.map((row) => Math.floor((row * folds) / rows));
  if (split === 'scaffold') return byScaffold(numbers.map(scaffoldOf), folds);
  const cyclic = numbers.map((row) => row % folds);
  return split === 'rows' ? cyclic : shuffled(cyclic, seededRandom(seed));
}

/** The commonest scaffolds first, each into the fold that is smallest so far. */
function byScaffold(scaffolds: readonly string[], folds: number): number[] {
  const counts = new Map<string, number>();
  for (const scaffold of scaffolds) counts.set(scaffold, (counts.get(scaffold) ?? 0) + 1);
  if (counts.size < folds) {
    throw new InputError(
      `too few scaffolds for ${folds} folds: the molecules have ${counts.size} (all without a ring share one)`,
    );
  }
  const sizes = new Array<number>(folds).fill(0);
  const foldOf = new Map<string, number>();
  for (const [scaffold, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const fold = sizes.indexOf(Math.min(...sizes));
    foldOf.set(scaffold, fold);
    sizes[fold] += count;
  }
  return scaffolds.map((scaffold) => foldOf.get(scaffold)!);
}
