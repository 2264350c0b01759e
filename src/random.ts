/** Seeded numbers in [0, 1), the same on every platform: a Weyl sequence through a bit mixer. */
export function seededRandom(seed: number): () => number {
  let state = mixBits(seed);
  return () => mixBits((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

/** Scatters a 32-bit number over the unsigned 32-bit range. */
export function mixBits(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

export function shuffled<T>(items: readonly T[], random: () => number): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}
