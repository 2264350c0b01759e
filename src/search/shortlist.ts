interface Entry {
  readonly key: number;
  readonly distance: number;
}

function compare(a: Entry, b: Entry): number {
  return a.distance - b.distance || a.key - b.key;
}

/**
 * The best molecules so far, by distance in quanta and then by key. It keeps every molecule at
 * distance 0, even past k, because identical ones among them go first and only the store knows
 * which those are.
 */
export class Shortlist {
  readonly #k: number;
  readonly #radius: number;
  readonly #entries = new Map<number, Entry>();
  /** Kept only when k is finite. */
  readonly #sorted: Entry[] = [];

  constructor(k: number, radius: number) {
    this.#k = k;
    this.#radius = radius;
  }

  get size(): number {
    return this.#entries.size;
  }

  has(key: number): boolean {
    return this.#entries.has(key);
  }

  /** The greatest distance at which any new molecule with this key or a later one would enter. */
  limitFrom(key: number): number {
    if (this.#sorted.length < this.#k) return this.#radius;
    const last = this.#sorted[this.#k - 1];
    return key < last.key || last.distance === 0 ? last.distance : last.distance - 1;
  }

  /** The greatest distance to this molecule that would change the list. */
  limitFor(key: number): number {
    const entry = this.#entries.get(key);
    return entry ? entry.distance - 1 : this.limitFrom(key);
  }

  /** Takes a distance of at most `limitFor(key)`. */
  offer(key: number, distance: number): void {
    const former = this.#entries.get(key);
    const entry = { key, distance };
    this.#entries.set(key, entry);
    if (this.#k === Infinity) return;
    const sorted = this.#sorted;
    if (former) sorted.splice(sorted.indexOf(former), 1);
    sorted.splice(sorted.findLastIndex((other) => compare(other, entry) < 0) + 1, 0, entry);
    while (sorted.length > this.#k && sorted[sorted.length - 1].distance > 0) {
      this.#entries.delete(sorted.pop()!.key);
    }
  }

  entries(): Entry[] {
    return [...this.#entries.values()].sort(compare);
  }
}
