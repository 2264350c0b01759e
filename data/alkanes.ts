/** Every carbon skeleton of up to `mostCarbons` atoms, by adding one carbon to each smaller one. */
export function enumerateAlkanes(
  mostCarbons: number,
  canonical: (smiles: string) => string,
): string[][] {
  const bySize = [['C']];
  while (bySize.length < mostCarbons) {
    const larger = bySize[bySize.length - 1].flatMap(withOneMoreCarbon).map(canonical);
    bySize.push([...new Set(larger)].sort());
  }
  return bySize;
}

function withOneMoreCarbon(smiles: string): string[] {
  return Array.from(smiles.matchAll(/C/g), ({ index }) => index + 1)
    .filter((after) => bondsOf(smiles, after) < 4)
    .map((after) => `${smiles.slice(0, after)}(C)${smiles.slice(after)}`);
}

/** Of the carbon that ends at `after`: to the atom before it, its branches, and the one after. */
function bondsOf(smiles: string, after: number): number {
  let bonds = after > 1 ? 1 : 0;
  for (let at = after, depth = 0; at < smiles.length && depth >= 0; at++) {
    if (smiles[at] === 'C' && depth === 0) return bonds + 1;
    if (smiles[at] === '(' && depth++ === 0) bonds++;
    if (smiles[at] === ')') depth--;
  }
  return bonds;
}
