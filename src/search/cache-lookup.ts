import type { CacheEntry, DistanceCache, PairValues } from '../store/cache.js';
import type { Collection } from '../store/collection.js';
import { formatTree } from '../tree/bracket.js';
import { noneRemoved, type RankRequest, type Ranking } from './ranking.js';

export interface Job {
  readonly request: RankRequest;
  /** Names `request.eligible` for the cache. Without it only pairs are cached, not the answer. */
  readonly scope?: string;
}

/** A job on its way through the cache. */
export interface Lookup {
  readonly request: RankRequest;
  readonly answer?: Ranking;
  /** Gives the cache what a ranking has learned. */
  readonly save?: (ranking: Ranking) => void;
}

const NOTHING_KNOWN: PairValues = { proven: new Float64Array(), bounds: new Float64Array() };

/** `scheme` names the metric and the costs. */
export function lookUp(
  cache: DistanceCache,
  scheme: string,
  { request, scope }: Job,
  collection: Collection,
): Lookup {
  const trees = request.trees.map(formatTree).join('');
  const entry = cache.get(scheme, trees);
  const name =
    scope === undefined ? '' : [collection.revision, request.k, request.radius, scope].join();
  if (name !== '' && entry?.request === name) {
    return { request, answer: cachedRanking(entry, request, collection) };
  }
  const known = entry ? { proven: entry.proven, bounds: entry.bounds } : NOTHING_KNOWN;
  const save = ({ hits, exact, learned = NOTHING_KNOWN }: Ranking): void => {
    const isKept = exact && name !== '';
    if (!isKept && learned.proven.length + learned.bounds.length === 0) return;
    cache.put(scheme, trees, {
      request: isKept ? name : '',
      answer: isKept ? JSON.stringify(hits.map(({ key, distance }) => [key, distance])) : '',
      proven: concatenate(known.proven, learned.proven),
      bounds: concatenate(known.bounds, learned.bounds),
    });
  };
  return { request: { ...request, known }, save };
}

/** Only proven answers are kept. */
function cachedRanking(entry: CacheEntry, request: RankRequest, collection: Collection): Ranking {
  const pairs = JSON.parse(entry.answer) as [number, number][];
  const hits = pairs.map(([key, distance]) => ({ key, distance, lowerBound: distance }));
  if (!request.withStats) return { hits, exact: true };
  const { molecules } = collection;
  const removed = { ...noneRemoved(), cache: molecules - hits.length };
  return {
    hits,
    exact: true,
    stats: { ms: 0, molecules, removed, unexamined: 0, solverCalls: 0, steps: 0 },
  };
}

function concatenate(first: Float64Array, second: Float64Array): Float64Array {
  if (first.length === 0) return second;
  const joined = new Float64Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
