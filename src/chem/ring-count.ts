// RDKit lists every ring that is not a sum of shorter ones. A macrocycle threaded through n small
// rings can pass each on either side, which makes 2^n of them, so they are counted beforehand.
//
// Such a ring is two shortest paths from any of its atoms (Vismara 1997). Rings that differ only
// in the choice among equally short paths stand or fall together, so one of them is tested.

export type Bond = readonly [number, number];

interface Family {
  readonly length: number;
  /** One member, with a bit for each of its bonds. */
  readonly bonds: bigint;
  readonly members: number;
}

export function countRings(bonds: readonly Bond[]): number {
  const links = new Map<number, [atom: number, bit: bigint][]>();
  bonds.forEach(([a, b], at) => {
    links.set(a, [...(links.get(a) ?? []), [b, 1n << BigInt(at)]]);
    links.set(b, [...(links.get(b) ?? []), [a, 1n << BigInt(at)]]);
  });
  const byLength: Family[][] = [];
  for (const root of links.keys()) {
    for (const family of familiesThrough(root, links))
      (byLength[family.length] ??= []).push(family);
  }

  // A basis of the shorter rings, in which each has a lowest bit that no later one has.
  const basis: [ring: bigint, lowest: bigint][] = [];
  const reduce = (ring: bigint): bigint =>
    basis.reduce((rest, [known, lowest]) => (rest & lowest ? rest ^ known : rest), ring);
  let rings = 0;
  byLength.forEach((families, length) => {
    const relevant = families.filter((family) => reduce(family.bonds) !== 0n);
    // Each ring has been found once from each of its atoms.
    for (const family of relevant) {
      rings += family.members / length;
      const rest = reduce(family.bonds);
      if (rest !== 0n) basis.push([rest, rest & -rest]);
    }
  });
  return Math.round(rings);
}

/** A shortest path from the root, which stands for `paths` of them. */
interface Way {
  readonly path: bigint;
  readonly paths: number;
}

function familiesThrough(root: number, links: ReadonlyMap<number, [number, bigint][]>): Family[] {
  const reached = new Map([[root, { depth: 0, ways: [{ path: 0n, paths: 1 }] }]]);
  const merged = (ways: readonly Way[]): Way => ({
    path: ways[0].path,
    paths: ways.reduce((sum, { paths }) => sum + paths, 0),
  });
  const families: Family[] = [];
  for (const [atom, { depth, ways }] of reached) {
    const here = merged(ways);
    for (const [next, bit] of links.get(atom)!) {
      if (!reached.has(next)) reached.set(next, { depth: depth + 1, ways: [] });
      const other = reached.get(next)!;
      const way = { path: here.path | bit, paths: here.paths };
      const meeting =
        other.depth > depth
          ? other.ways
          : other.depth === depth && next < atom
            ? [merged(other.ways)]
            : [];
      for (const { path, paths } of meeting) {
        families.push({
          length: depth + other.depth + 1,
          bonds: way.path ^ path,
          members: way.paths * paths,
        });
      }
      if (other.depth > depth) other.ways.push(way);
    }
  }
  return families;
}
