import { hash } from 'node:crypto';
import { costModel, type Costs } from '../chem/cost-presets.js';
import { CostTable } from '../distance/cost-table.js';
import type { CostModel } from '../distance/costs.js';
import { solverSettings, type SolverOptions, type SolverSettings } from '../distance/solvers.js';
import { InputError, attempt } from '../errors.js';
import { DistanceCache } from '../store/cache.js';
import type { Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { inChunks, mapAhead, type Source } from '../streams.js';
import { lookUp, type Job, type Lookup } from './cache-lookup.js';
import { withCosts } from './costed-collection.js';
import type { RankRequest, Ranking } from './ranking.js';
import { Searcher } from './searcher.js';
import { shareCollection, type SharedCollection } from './shared-collection.js';
import type { RankTask } from './worker.js';
import { Workers, type Crew } from './workers.js';

/** Which distance to use, and with what means. */
export interface EngineOptions extends SolverOptions {
  /** Default `unit`. A function is not cached, and runs on the calling thread. */
  readonly cost?: Costs;
  /** By default a job takes all cores once it has run for a second. */
  readonly threads?: number;
  /** `false` neither reads nor writes cached distances. */
  readonly cache?: boolean;
}

/** Options that have been checked against one index. */
export interface Plan {
  readonly costs: Costs;
  readonly model: CostModel;
  readonly settings: SolverSettings;
  readonly usesCache: boolean;
  readonly crew: Crew;
}

/** A collection under one cost model. */
interface Costed {
  readonly model: CostModel;
  readonly costs: Costs;
  readonly collection: Collection;
  readonly table: CostTable;
  readonly searchers: Map<string, { searcher: Searcher; scheme: string }>;
  shared?: SharedCollection;
}

/** An item that lacks only the ranking of its request, if it still has one. */
interface Prepared<Result> {
  readonly request?: RankRequest;
  readonly complete: (ranking?: Ranking | Error) => Result;
}

const KEPT_COST_MODELS = 3;
const KEPT_SEARCHERS = 3;
const JOBS_PER_TASK = 8;

/** Runs searches on an index: keeps up with its changes, asks the cache, and spreads the work. */
export class SearchEngine {
  readonly cache: DistanceCache;
  readonly workers = new Workers();
  #costed: Costed[] = [];

  constructor(readonly store: Store) {
    this.cache = new DistanceCache(store.connection);
  }

  plan(options: EngineOptions): Plan {
    const costs = options.cost ?? 'unit';
    const model = costModel(costs, this.store.encoding);
    const isData = model.key !== undefined;
    const crew = this.workers.crew(options.threads);
    return {
      costs,
      model,
      settings: solverSettings(options, model),
      usesCache: isData && options.cache !== false,
      crew: isData ? crew : this.workers.crew(1),
    };
  }

  /**
   * Ranks the job that each item stands for, and yields in order what `finish` makes of it.
   * `finish` runs on the state of the index that was searched. An item without a job, or one
   * whose labels the costs refuse, gets its error instead.
   */
  async *run<Item, Result>(
    plan: Plan,
    items: Source<Item>,
    jobOf: (item: Item, collection: Collection) => Job | InputError,
    finish: (item: Item, ranking: Ranking | InputError) => Result,
  ): AsyncGenerator<Result> {
    const { crew } = plan;
    const prepare = (item: Item, collection: Collection): Prepared<Result> => {
      const started = performance.now();
      const job = jobOf(item, collection);
      if (job instanceof InputError) return { complete: () => finish(item, job) };
      const { request, answer, save }: Lookup = plan.usesCache
        ? lookUp(this.cache, this.#searcher(plan, collection).scheme, job, collection)
        : { request: job.request };
      const ms = performance.now() - started;
      const complete = (ranking: Ranking | Error = answer!): Result => {
        if (ranking instanceof Error) return finish(item, new InputError(ranking.message));
        save?.(ranking);
        const { stats } = ranking;
        return finish(
          item,
          stats ? { ...ranking, stats: { ...stats, ms: stats.ms + ms } } : ranking,
        );
      };
      return { request: answer ? undefined : request, complete };
    };

    const runHere = (chunk: Item[]): Result[] =>
      this.store.read((collection) => {
        const { searcher } = this.#searcher(plan, collection);
        return chunk.map((item) => {
          const { request, complete } = prepare(item, collection);
          return complete(request && attempt(() => searcher.rank(request)));
        });
      });

    const runInWorker = async (chunk: Item[]): Promise<Result[]> => {
      const { prepared, revision, task } = this.store.read((collection) => {
        const prepared = chunk.map((item) => prepare(item, collection));
        const requests = prepared.flatMap(({ request }) => request ?? []);
        const task = requests.length > 0 ? this.#task(plan, collection, requests) : undefined;
        return { prepared, revision: collection.revision, task };
      });
      const rankings = task ? await crew.run('rank', task) : [];
      return this.store.read((collection) =>
        collection.revision === revision
          ? prepared.map(({ request, complete }) => complete(request && rankings.shift()))
          : runHere(chunk),
      );
    };

    const chunks = inChunks(items, () => (crew.isParallel ? JOBS_PER_TASK : 1));
    const runChunk = async (chunk: Item[]): Promise<Result[]> =>
      crew.isParallel ? runInWorker(chunk) : runHere(chunk);
    for await (const results of mapAhead(chunks, () => crew.window, runChunk)) {
      this.cache.flushIfFull();
      yield* results;
    }
  }

  close(): void {
    this.workers.close();
    this.cache.flush();
  }

  #task(plan: Plan, collection: Collection, requests: readonly RankRequest[]): RankTask {
    const { costs, model, settings } = plan;
    const costed = this.#withCosts(plan, collection);
    costed.shared ??= shareCollection(costed.collection);
    const name = JSON.stringify([collection.revision, model.key, settings]);
    return { name, collection: costed.shared, costs, settings, requests };
  }

  #withCosts({ costs, model }: Plan, collection: Collection): Costed {
    const current = this.#costed.filter(
      (costed) => costed.collection.revision === collection.revision,
    );
    let costed = current.find((other) =>
      model.key ? other.model.key === model.key : other.costs === costs,
    );
    if (!costed) {
      const table = new CostTable(model, collection.labels);
      costed = {
        model,
        costs,
        table,
        collection: withCosts(collection, table),
        searchers: new Map(),
      };
      this.#costed = [costed, ...current].slice(0, KEPT_COST_MODELS);
    }
    return costed;
  }

  /** `scheme` names everything that a cached distance depends on, beside the trees. */
  #searcher(plan: Plan, collection: Collection): { searcher: Searcher; scheme: string } {
    const { searchers, table, collection: costed } = this.#withCosts(plan, collection);
    const { settings, model } = plan;
    const name = JSON.stringify(settings);
    if (!searchers.has(name)) {
      if (searchers.size >= KEPT_SEARCHERS) searchers.clear();
      const scheme = JSON.stringify([
        settings.metric,
        settings.freeRoots,
        model.key,
        table.quantum,
      ]);
      searchers.set(name, {
        searcher: new Searcher(costed, table, settings),
        scheme: hash('sha256', scheme, 'base64url').slice(0, 22),
      });
    }
    return searchers.get(name)!;
  }
}
