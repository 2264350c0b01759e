import { SYMBOLS } from './elements.js';

/** A heavy atom. Hydrogens are counts, never atoms. */
export interface Atom {
  readonly symbol: string;
  readonly isAromatic: boolean;
  readonly isInRing: boolean;
  readonly piBonds: number;
  readonly hydrogens: number;
  readonly charge: number;
  /** Its place among all atoms of the input as written, from 0. */
  readonly position: number;
  /** Other atoms of the same graph. */
  readonly neighbours: readonly number[];
}

/** One connected fragment. */
export type Graph = readonly Atom[];

/** The parts of RDKit's JSON that are used, with its defaults left out. */
interface RdkitJson {
  molecules: {
    atoms: { z?: number; impHs?: number; chg?: number }[];
    bonds?: { atoms: [number, number]; bo?: number }[];
    extensions?: { aromaticAtoms?: number[]; atomRings?: number[][] }[];
  }[];
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The fragments that have a heavy atom, from RDKit's JSON. */
export function readFragments(json: string): Graph[] {
  const [molecule] = (JSON.parse(json) as RdkitJson).molecules;
  const atoms = molecule.atoms.map((atom, position): Mutable<Atom> & { neighbours: number[] } => ({
    symbol: SYMBOLS[atom.z ?? 6],
    isAromatic: false,
    isInRing: false,
    piBonds: 0,
    hydrogens: atom.impHs ?? 0,
    charge: atom.chg ?? 0,
    position,
    neighbours: [],
  }));
  for (const { aromaticAtoms = [], atomRings = [] } of molecule.extensions ?? []) {
    for (const atom of aromaticAtoms) atoms[atom].isAromatic = true;
    for (const ring of atomRings) for (const atom of ring) atoms[atom].isInRing = true;
  }
  for (const { atoms: ends, bo: order = 1 } of molecule.bonds ?? []) {
    for (let side = 0; side < 2; side++) {
      const atom = atoms[ends[side]];
      const other = ends[1 - side];
      if (atoms[other].symbol === 'H') atom.hydrogens++;
      else atom.neighbours.push(other);
      // Higher codes are not orders: 17 is a dative bond.
      if (order >= 2 && order <= 4) atom.piBonds += order - 1;
    }
  }

  const graphs: Graph[] = [];
  const local = atoms.map(() => -1);
  for (const start of atoms) {
    if (start.symbol === 'H' || local[start.position] >= 0) continue;
    const graph = [start];
    local[start.position] = 0;
    for (const atom of graph) {
      atom.neighbours = atom.neighbours.map((next) => {
        if (local[next] < 0) local[next] = graph.push(atoms[next]) - 1;
        return local[next];
      });
    }
    graphs.push(graph);
  }
  return graphs;
}
