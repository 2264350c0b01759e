import { randomUUID } from 'node:crypto';
import {
  closeSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { MoltreeError, messageOf } from '../errors.js';
import { keyLimit, keysOf, locate, type Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { packTree } from '../tree/packed.js';
import type { Tree } from '../tree/tree.js';
import { DIMENSIONS, EMBEDDING_VERSION, Embedder } from './embedding.js';

/** The part of hnswlib-node that is used. The package is optional, and so are its types. */
interface Graph {
  initIndex(capacity: number, links: number, efConstruction: number, seed: number): void;
  readIndexSync(path: string): void;
  writeIndexSync(path: string): void;
  resizeIndex(capacity: number): void;
  addPoint(point: number[], key: number): void;
  markDelete(key: number): void;
  getIdsList(): number[];
  getCurrentCount(): number;
  setEf(ef: number): void;
  searchKnn(point: number[], count: number): { neighbors: number[] };
}

/** Kept beside the graph's file, because hnswlib loads a wrong or short file without complaint. */
interface Receipt {
  readonly version: number;
  readonly revision: string;
  readonly lastKey: number;
  readonly checksum: number;
}

interface State {
  readonly graph: Graph;
  revision: string;
  lastKey: number;
}

export const DEFAULT_CANDIDATES = 200;
const LINKS = 12;
const EF_CONSTRUCTION = 128;
const KEYS_PER_STEP = 2000;

function newGraph(): Graph {
  try {
    const library = createRequire(import.meta.url)('hnswlib-node') as {
      HierarchicalNSW: new (space: 'l2', dimensions: number) => Graph;
    };
    return new library.HierarchicalNSW('l2', DIMENSIONS);
  } catch (error) {
    throw new MoltreeError(
      'approximate search needs the optional package hnswlib-node, which did not load ' +
        `(${messageOf(error).split('\n')[0]}); exact search works without it`,
    );
  }
}

/** An HNSW graph over the molecules of an index, kept in a file beside it. */
export class Prefilter {
  readonly #store: Store;
  readonly #path: string;
  readonly #embedder = new Embedder();
  #state?: State;
  #updating?: Promise<void>;

  constructor(store: Store) {
    this.#store = store;
    this.#path = `${store.path}.hnsw`;
  }

  /** Loads, builds or extends the graph until it matches the index. */
  update(
    onProgress?: (done: number, total: number) => void,
    rebuild: boolean = false,
  ): Promise<void> {
    this.#updating ??= this.#update(onProgress, rebuild).finally(
      () => (this.#updating = undefined),
    );
    return this.#updating;
  }

  /** The keys of the molecules that look nearest, nearest first. */
  candidates(collection: Collection, trees: readonly Tree[], count: number): number[] {
    const { graph } = this.#state!;
    const { labels } = collection;
    const numberOf = (label: string): number =>
      labels.includes(label) ? labels.indexOf(label) : labels.length;
    const point = this.#embedder.embed(trees.map((tree) => packTree(tree, numberOf)));
    // The graph need not reach every molecule, so a small collection is taken whole.
    if (collection.molecules <= count) return keysOf(collection);
    graph.setEf(count);
    return graph.searchKnn(point, Math.min(count, graph.getCurrentCount())).neighbors;
  }

  async #update(
    onProgress: ((done: number, total: number) => void) | undefined,
    rebuild: boolean,
  ): Promise<void> {
    const { revision, segments } = this.#store.read((collection) => collection);
    const loaded = rebuild ? undefined : (this.#state ?? this.#load());
    const state = loaded ?? { graph: this.#emptyGraph(), revision: '', lastKey: 0 };
    if (state.revision !== revision) {
      const { graph } = state;
      const present = new Set(keysOf({ segments }));
      for (const key of graph.getIdsList()) if (!present.has(key)) forget(graph, key);
      const added = [...present].filter((key) => key > state.lastKey);
      graph.resizeIndex(graph.getCurrentCount() + added.length + 1);
      for (let done = 0; done < added.length; done += KEYS_PER_STEP) {
        onProgress?.(done, added.length);
        this.#add(graph, added.slice(done, done + KEYS_PER_STEP));
        await setImmediate();
      }
      state.revision = revision;
      state.lastKey = Math.max(state.lastKey, keyLimit({ segments }) - 1);
      this.#save(state);
    }
    this.#state = state;
  }

  #emptyGraph(): Graph {
    const graph = newGraph();
    graph.initIndex(1, LINKS, EF_CONSTRUCTION, 1);
    return graph;
  }

  #add(graph: Graph, keys: readonly number[]): void {
    this.#store.read((collection) => {
      for (const key of keys) {
        const { segment, rows } = locate(collection, key);
        if (rows.length > 0)
          graph.addPoint(this.#embedder.embed(rows.map((row) => segment.tree(row))), key);
      }
    });
  }

  /** Undefined if the file is missing, cut short, or was made from another history. */
  #load(): State | undefined {
    const graph = newGraph();
    try {
      const { version, revision, lastKey, checksum } = JSON.parse(
        readFileSync(`${this.#path}.json`, 'utf8'),
      ) as Receipt;
      if (version !== EMBEDDING_VERSION || !this.#store.hasRevision(revision)) return undefined;
      if (checksum !== fileChecksum(this.#path)) return undefined;
      graph.readIndexSync(this.#path);
      return { graph, revision, lastKey };
    } catch {
      return undefined;
    }
  }

  #save({ graph, revision, lastKey }: State): void {
    const warn = (): void =>
      process.emitWarning(`cannot write ${this.#path}; the next process will build it again`);
    if (!this.#store.connection.mayWrite) return warn();
    const temporary = `${this.#path}.${randomUUID()}`;
    try {
      graph.writeIndexSync(temporary);
      // hnswlib reports success for a write that failed; reading the file back shows it.
      newGraph().readIndexSync(temporary);
      const receipt: Receipt = {
        version: EMBEDDING_VERSION,
        revision,
        lastKey,
        checksum: fileChecksum(temporary),
      };
      renameSync(temporary, this.#path);
      writeFileSync(`${this.#path}.json`, JSON.stringify(receipt));
    } catch {
      rmSync(temporary, { force: true });
      warn();
    }
  }
}

function forget(graph: Graph, key: number): void {
  try {
    graph.markDelete(key);
  } catch {
    // It was marked in an earlier update; hnswlib lists such keys all the same.
  }
}

function fileChecksum(path: string): number {
  const file = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(1 << 20);
    let checksum = 0;
    for (let length; (length = readSync(file, buffer)) > 0;)
      checksum = crc32(buffer.subarray(0, length), checksum);
    return checksum;
  } finally {
    closeSync(file);
  }
}
