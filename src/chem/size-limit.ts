// Sizes are checked on the text, before RDKit sees it. Its stack overflows on a chain of about
// 800 atoms, which breaks it for every later call, and listing rings can take it hours.

import { InputError } from '../errors.js';
import { countRings, type Bond } from './ring-count.js';
import { isAtomToken, isHydrogenToken, isRingToken, tokenize } from './smiles-text.js';

const MAX_HEAVY_ATOMS = 500;
const MAX_ATOMS = 2000;
const MAX_CLOSURES = 250;
const MAX_RINGS = 2500;

interface Size {
  readonly atoms: number;
  readonly hydrogens: number;
  /** At least the number of independent rings. */
  readonly closures: number;
  bonds(): Bond[];
}

export function smilesSize(smiles: string): Size {
  const tokens = tokenize(smiles);
  let atoms = 0;
  let hydrogens = 0;
  let ringEnds = 0;
  for (const token of tokens) {
    if (isAtomToken(token)) atoms++;
    else if (isRingToken(token)) ringEnds++;
    if (token.length > 2 && isHydrogenToken(token)) hydrogens++;
  }
  return { atoms, hydrogens, closures: ringEnds / 2, bonds: () => smilesBonds(tokens) };
}

function smilesBonds(tokens: readonly string[]): Bond[] {
  const bonds: Bond[] = [];
  const branches: number[] = [];
  const openRings = new Map<number, number>();
  let atom = -1;
  tokens.forEach((token, at) => {
    if (token === '(') branches.push(atom);
    else if (token === ')') atom = branches.pop() ?? -1;
    else if (token === '.') atom = -1;
    else if (isAtomToken(token)) {
      if (atom >= 0) bonds.push([atom, at]);
      atom = at;
    } else if (isRingToken(token)) {
      const ring = Number(token.replace(/\D/g, ''));
      if (openRings.has(ring)) bonds.push([openRings.get(ring)!, atom]);
      if (!openRings.delete(ring)) openRings.set(ring, atom);
    }
  });
  return bonds;
}

export function molblockSize(molblock: string): Size {
  const lines = molblock.split('\n').slice(3);
  const v3000 = /^M {2}V30 COUNTS +(\d+) +(\d+)/m.exec(molblock);
  const atoms = Number(v3000?.[1] ?? lines[0].slice(0, 3)) || 0;
  const bondCount = Number(v3000?.[2] ?? lines[0].slice(3, 6)) || 0;
  const hydrogen = v3000 ? /^M {2}V30 +\d+ +[HDT] / : /^.{31}[HDT]( |$)/;
  const hydrogens = lines.slice(1).filter((line) => hydrogen.test(line)).length;
  const firstBond = 1 + (v3000 ? lines.findIndex((line) => line.includes('BEGIN BOND')) : atoms);
  const bonds = lines.slice(firstBond, firstBond + bondCount).map((line): Bond => {
    const [a, b] = v3000 ? line.split(/ +/).slice(4) : [line.slice(0, 3), line.slice(3, 6)];
    return [Number(a), Number(b)];
  });
  return { atoms, hydrogens, closures: countClosures(bonds), bonds: () => bonds };
}

/** The bonds that join two atoms which are already connected. */
function countClosures(bonds: readonly Bond[]): number {
  const joinedTo = new Map<number, number>();
  const fragmentOf = (atom: number): number => {
    while (joinedTo.has(atom)) atom = joinedTo.get(atom)!;
    return atom;
  };
  return bonds.filter((bond) => {
    const [a, b] = bond.map((atom) => fragmentOf(atom || 0));
    if (a !== b) joinedTo.set(b, a);
    return a === b;
  }).length;
}

export function checkSize({ atoms, hydrogens, closures, bonds }: Size): void {
  const check = (count: number, what: string, limit: number): void => {
    if (count > limit)
      throw new InputError(
        `${count > 1e9 ? 'billions of' : count} ${what} exceed the size limit of ${limit}`,
      );
  };
  check(atoms - hydrogens, 'heavy atoms', MAX_HEAVY_ATOMS);
  check(atoms, 'atoms', MAX_ATOMS);
  check(closures, 'ring closures', MAX_CLOSURES);
  if (2 ** closures > MAX_RINGS) check(countRings(bonds()), 'different rings', MAX_RINGS);
}
