import { availableParallelism } from 'node:os';
import { encodeBatch, type EncodedBatch } from '../chem/batch.js';
import type { Encoding } from '../chem/encodings.js';
import type { Structure } from '../chem/toolkit.js';
import { requireInteger } from '../errors.js';
import { packageFile } from '../package-files.js';
import type * as tasks from './worker.js';

export const MAX_THREADS = 256;
/** Starting workers takes about this long, so a shorter job does without them. */
const WORTH_THREADS_MS = 1000;
/** Enough queued work that the workers never wait for the main thread. */
const TASKS_PER_THREAD = 8;

type Tasks = typeof tasks;

/** The part of Piscina that is used. Naming its class would make users install its types. */
interface Pool {
  run(task: unknown, options: { name: string }): Promise<unknown>;
  destroy(): Promise<void>;
}

/** The worker threads of one open index, started when first needed and kept. */
export class Workers {
  readonly #pools = new Map<number, Promise<Pool>>();

  /** Without a number of threads, a job takes all cores once it has proved long. */
  crew(threads?: number): Crew {
    if (threads !== undefined) requireInteger('threads', threads, 1, MAX_THREADS);
    const count = threads ?? availableParallelism();
    return new Crew(count, threads === undefined ? WORTH_THREADS_MS : 0, () => this.#pool(count));
  }

  close(): void {
    for (const pool of this.#pools.values()) void pool.then((started) => started.destroy());
    this.#pools.clear();
  }

  #pool(threads: number): Promise<Pool> {
    let pool = this.#pools.get(threads);
    pool ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina({
          filename: packageFile('dist/src/search/worker.js'),
          minThreads: threads,
          maxThreads: threads,
          // A second task waits in the worker, so it need not idle while the first is received.
          concurrentTasksPerWorker: 2,
          execArgv: [],
          // V8 lets a heap with a high limit grow further between collections.
          resourceLimits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 768 },
        }),
    );
    this.#pools.set(threads, pool);
    return pool;
  }
}

/** The threads of one job. */
export class Crew {
  readonly #threads: number;
  readonly #parallelFrom: number;
  readonly #pool: () => Promise<Pool>;

  constructor(threads: number, delayMs: number, pool: () => Promise<Pool>) {
    this.#threads = threads;
    this.#parallelFrom = threads > 1 ? performance.now() + delayMs : Infinity;
    this.#pool = pool;
  }

  get isParallel(): boolean {
    return performance.now() >= this.#parallelFrom;
  }

  /** How many tasks to keep under way. */
  get window(): number {
    return this.isParallel ? TASKS_PER_THREAD * this.#threads : 1;
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const pool = await this.#pool();
    return (await pool.run(task, { name })) as Awaited<ReturnType<Tasks[Name]>>;
  }

  encode(structures: readonly Structure[], encoding: Encoding): Promise<EncodedBatch> {
    return this.isParallel
      ? this.run('encode', { structures, encoding })
      : encodeBatch(structures, encoding);
  }
}
