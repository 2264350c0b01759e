import { requireInteger, requireNonNegative } from '../errors.js';
import type { EngineOptions, SearchEngine } from '../search/engine.js';
import { DEFAULT_CANDIDATES, type Prefilter } from '../search/prefilter.js';
import { MAX_K, type SearchStats } from '../search/ranking.js';
import type { Source } from '../streams.js';
import { answerQueries, type Neighbour } from './neighbours.js';
import type { Asked, Failure, Query } from './queries.js';

/** Options of `MoleculeIndex.search`. */
export interface SearchOptions extends EngineOptions {
  /** At most this many neighbours, up to 10,000. Default 10, or all when there is a radius. */
  readonly k?: number;
  /** Only neighbours at this distance or less. */
  readonly radius?: number;
  /** Ranks only the candidates that the HNSW prefilter proposes, building it if need be. */
  readonly approximate?: boolean;
  /** How many it proposes, which implies `approximate`. */
  readonly candidates?: number;
  /** Gives each neighbour `edits` and an `explanation`. */
  readonly explain?: boolean;
  /** Adds `stats`. */
  readonly stats?: boolean;
  /** Is told how far the building of the prefilter is. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The neighbours of one query: by distance, then identical first, then in order of ingestion. */
export interface SearchResult extends Asked {
  /** Whether it is proven that these are the distances and that nothing else is closer. */
  readonly exact: boolean;
  /** Only in the results of an approximate search, which are never `exact`. */
  readonly approximate?: true;
  readonly neighbours: readonly Neighbour[];
  readonly stats?: SearchStats;
}

const DEFAULT_K = 10;

export async function* search(
  engine: SearchEngine,
  prefilter: Prefilter,
  queries: Source<Query>,
  options: SearchOptions,
): AsyncGenerator<SearchResult | Failure> {
  const radius = requireNonNegative('radius', options.radius ?? Infinity);
  const isUnlimited = options.k === undefined && options.radius !== undefined;
  const k = isUnlimited ? Infinity : requireInteger('k', options.k ?? DEFAULT_K, 1, MAX_K);
  const approximate = options.approximate ?? options.candidates !== undefined;
  const usual = Math.max(DEFAULT_CANDIDATES, isUnlimited ? 0 : 20 * k);
  const count = requireInteger('candidates', options.candidates ?? usual, 1, 1_000_000);
  const plan = engine.plan(options);
  if (approximate) await prefilter.update(options.onProgress);

  yield* answerQueries(
    engine,
    plan,
    queries,
    { k, explain: options.explain },
    (trees, collection) => {
      const request = { trees, k, radius, withStats: options.stats };
      if (!approximate) return { request, scope: '' };
      const candidates = prefilter.candidates(
        collection,
        trees,
        isUnlimited ? count : Math.max(count, k),
      );
      return { request: { ...request, candidates } };
    },
    ({ asked, ranking: { exact, stats }, neighbours, ms }) => ({
      ...asked,
      ...(approximate ? { exact: false, approximate } : { exact }),
      neighbours,
      ...(stats && { stats: { ...stats, ms: Math.round(1000 * (ms + stats.ms)) / 1000 } }),
    }),
  );
}
