import { InputError, requireNonNegative } from '../errors.js';
import type { EngineOptions, SearchEngine } from '../search/engine.js';
import { treesOfStored } from '../search/molecules.js';
import { keysOf } from '../store/collection.js';

/** Options of `MoleculeIndex.matrix`. */
export interface MatrixOptions extends EngineOptions {
  /** Only pairs at this distance or less. */
  readonly radius?: number;
  readonly onProgress?: (done: number, total: number) => void;
  /** Is told the id of each molecule for which the budget left some pair undecided. */
  readonly onUnproven?: (id: string) => void;
}

/** Two stored molecules, by id; `a` was ingested first. */
export interface PairDistance {
  readonly a: string;
  readonly b: string;
  readonly distance: number;
  /** If false, the true distance lies between `lowerBound` and `distance`. */
  readonly exact: boolean;
  readonly lowerBound: number;
}

export async function* matrix(
  engine: SearchEngine,
  options: MatrixOptions,
): AsyncGenerator<PairDistance> {
  const { store } = engine;
  const radius = requireNonNegative('radius', options.radius ?? Infinity);
  const plan = engine.plan(options);
  const keys = store.read(keysOf);
  const ids = new Map<number, string>();
  const idOf = (key: number): string =>
    ids.get(key) ?? ids.set(key, store.molecule(key).id).get(key)!;
  const rows = engine.run(
    plan,
    keys,
    (key, collection) => ({
      request: {
        trees: treesOfStored(collection, key),
        k: Infinity,
        radius,
        eligible: { after: key },
        budgetPerPair: true,
      },
    }),
    (key, ranking) => {
      if (ranking instanceof InputError) throw ranking;
      const a = idOf(key);
      if (!ranking.exact) options.onUnproven?.(a);
      return ranking.hits
        .toSorted((first, second) => first.key - second.key)
        .map(({ key: other, distance, lowerBound }) => ({
          a,
          b: idOf(other),
          distance,
          exact: lowerBound === distance,
          lowerBound,
        }));
    },
  );
  let done = 0;
  for await (const row of rows) {
    options.onProgress?.(++done, keys.length);
    yield* row;
  }
}
