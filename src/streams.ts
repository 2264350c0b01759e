import { setImmediate } from 'node:timers/promises';

export type Source<T> = Iterable<T> | AsyncIterable<T>;

/** Work on this thread lets timers, signals and I/O through this often. */
const BREATHE_EVERY_MS = 50;

/** Groups items. If the source fails, what it gave before still comes out first. */
export async function* inChunks<T>(items: Source<T>, size: () => number): AsyncGenerator<T[]> {
  let chunk: T[] = [];
  try {
    for await (const item of items) {
      if (chunk.push(item) < size()) continue;
      const full = chunk;
      chunk = [];
      yield full;
    }
  } catch (error) {
    if (chunk.length > 0) yield chunk;
    throw error;
  }
  if (chunk.length > 0) yield chunk;
}

/**
 * Runs up to `window()` tasks at once and yields their results in order. If the source fails,
 * the results of the tasks already started still come out first.
 */
export async function* mapAhead<T, R>(
  items: AsyncIterable<T>,
  window: () => number,
  task: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const running: Promise<R>[] = [];
  let failure: { error: unknown } | undefined;
  async function* untilFailure(): AsyncGenerator<T> {
    try {
      yield* items;
    } catch (error) {
      failure = { error };
    }
  }
  let breathed = performance.now();
  for await (const item of untilFailure()) {
    if (performance.now() - breathed > BREATHE_EVERY_MS) {
      await setImmediate();
      breathed = performance.now();
    }
    const result = task(item);
    // A failure surfaces when its turn comes, not as an unhandled rejection before.
    result.catch(() => {});
    running.push(result);
    while (running.length >= window()) yield await running.shift()!;
  }
  while (running.length > 0) yield await running.shift()!;
  if (failure) throw failure.error;
}

export async function collect<T>(items: Source<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Reads ahead until `isEnough`, and gives back a source that still starts with them. */
export async function peek<T>(
  items: AsyncIterable<T>,
  isEnough: (head: readonly T[]) => boolean,
): Promise<{ head: T[]; all: AsyncGenerator<T> }> {
  const iterator = items[Symbol.asyncIterator]();
  const head: T[] = [];
  let failure: { error: unknown } | undefined;
  try {
    for (let next; !isEnough(head) && !(next = await iterator.next()).done;) head.push(next.value);
  } catch (error) {
    if (head.length === 0) throw error;
    failure = { error };
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* head;
      if (failure) throw failure.error;
      for (let next; !(next = await iterator.next()).done;) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, all: all() };
}
