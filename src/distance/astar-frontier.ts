const INITIAL_CAPACITY = 1024;

/**
 * The partial mappings of an A* search, each held as one decision and a link to the mapping that
 * it extends, with a priority queue over them: least bound first, then deepest. 36 bytes each.
 */
export class Frontier {
  /** How many partial mappings have been made. */
  size = 0;
  extended = new Int32Array(INITIAL_CAPACITY);
  /** How many nodes of x are decided. */
  depth = new Int16Array(INITIAL_CAPACITY);
  /** The partner of the last decided node, or -1. */
  partner = new Int16Array(INITIAL_CAPACITY);
  bound = new Float64Array(INITIAL_CAPACITY);
  /** The heuristic for the forests below the last pair. */
  innerBound = new Float64Array(INITIAL_CAPACITY);
  /** The heuristic for what the last decision leaves under the same mapped ancestor. */
  restBound = new Float64Array(INITIAL_CAPACITY);
  #heap = new Int32Array(INITIAL_CAPACITY);
  #queued = 0;

  clear(): void {
    this.size = 0;
    this.emptyQueue();
  }

  emptyQueue(): void {
    this.#queued = 0;
  }

  push(
    extended: number,
    partner: number,
    bound: number,
    innerBound: number,
    restBound: number,
  ): void {
    if (this.size === this.bound.length) this.#grow();
    const state = this.size++;
    this.extended[state] = extended;
    this.depth[state] = extended < 0 ? 0 : this.depth[extended] + 1;
    this.partner[state] = partner;
    this.bound[state] = bound;
    this.innerBound[state] = innerBound;
    this.restBound[state] = restBound;
    const heap = this.#heap;
    let at = this.#queued++;
    for (; at > 0 && this.#precedes(state, heap[(at - 1) >> 1]); at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = state;
  }

  /** Takes the first partial mapping off the queue; -1 if it is empty. */
  pop(): number {
    if (this.#queued === 0) return -1;
    const heap = this.#heap;
    const first = heap[0];
    const last = heap[--this.#queued];
    let at = 0;
    for (let child = 1; child < this.#queued; at = child, child = 2 * at + 1) {
      if (child + 1 < this.#queued && this.#precedes(heap[child + 1], heap[child])) child++;
      if (!this.#precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }

  #precedes(a: number, b: number): boolean {
    const { bound, depth } = this;
    return bound[a] < bound[b] || (bound[a] === bound[b] && depth[a] > depth[b]);
  }

  #grow(): void {
    const doubled = <T extends Int16Array | Int32Array | Float64Array>(old: T): T => {
      const array = new (old.constructor as new (length: number) => T)(2 * old.length);
      array.set(old);
      return array;
    };
    this.extended = doubled(this.extended);
    this.depth = doubled(this.depth);
    this.partner = doubled(this.partner);
    this.bound = doubled(this.bound);
    this.innerBound = doubled(this.innerBound);
    this.restBound = doubled(this.restBound);
    this.#heap = doubled(this.#heap);
  }
}
