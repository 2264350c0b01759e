// Sizes are checked on the text: RDKit's stack overflows on a chain of about 800 atoms, and that
// breaks it for every later call.

import { InputError } from '../errors.js';
import { isAtomToken, isHydrogenToken, isRingToken, tokenize } from './smiles-text.js';

export const MAX_HEAVY_ATOMS = 500;
const MAX_ATOMS = 2000;
const MAX_RINGS = 250;

interface Size {
  readonly atoms: number;
  readonly hydrogens: number;
  /** May be too low for several fragments. */
  readonly rings: number;
}

export function smilesSize(smiles: string): Size {
  let atoms = 0;
  let hydrogens = 0;
  let ringEnds = 0;
  for (const token of tokenize(smiles)) {
    if (isAtomToken(token)) atoms++;
    else if (isRingToken(token)) ringEnds++;
    if (token.length > 2 && isHydrogenToken(token)) hydrogens++;
  }
  return { atoms, hydrogens, rings: ringEnds / 2 };
}

export function molblockSize(molblock: string): Size {
  const lines = molblock.split('\n');
  const v3000 = /^M {2}V30 COUNTS +(\d+) +(\d+)/m.exec(molblock);
  const atoms = Number(v3000?.[1] ?? lines[3]?.slice(0, 3)) || 0;
  const bonds = Number(v3000?.[2] ?? lines[3]?.slice(3, 6)) || 0;
  const hydrogen = v3000 ? /^M {2}V30 +\d+ +[HDT] / : /^.{31}[HDT]( |$)/;
  const hydrogens = lines.slice(4).filter((line) => hydrogen.test(line)).length;
  return { atoms, hydrogens, rings: bonds - atoms + 1 };
}

export function checkSize({ atoms, hydrogens, rings }: Size): void {
  const limits: [string, number, number][] = [
    ['heavy atoms', atoms - hydrogens, MAX_HEAVY_ATOMS],
    ['atoms', atoms, MAX_ATOMS],
    ['rings', rings, MAX_RINGS],
  ];
  for (const [what, count, limit] of limits) {
    if (count > limit) throw new InputError(`${count} ${what} exceed the size limit of ${limit}`);
  }
}
