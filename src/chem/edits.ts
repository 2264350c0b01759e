// From a mapping between two trees to what a chemist would say of the two molecules.

import type { ClosestPair } from '../distance/closest-pair.js';
import type { ArrangedTree } from '../tree/bracket.js';
import { childrenOf } from '../tree/tree.js';
import type { EncodedMolecule, Encoding } from './encodings.js';
import type { Atom } from './graph.js';
import type { Toolkit } from './toolkit.js';

/** One difference between two molecules. Atoms are numbered from 1, as written in each SMILES. */
export interface Edit {
  readonly kind: 'exchange' | 'remove' | 'add';
  /** In the first molecule, or the query. Absent for an addition, and for a node that is a bond. */
  readonly atom?: number;
  /** In the second molecule, or the neighbour. */
  readonly otherAtom?: number;
  /** Such as `aromatic C 4 → N` or `add Cl on atom 7`. */
  readonly text: string;
}

/** How two molecules differ. */
export interface Explanation {
  readonly edits: readonly Edit[];
  /** The edits as one line. */
  readonly explanation: string;
  /** Each atom of the first molecule that is kept or exchanged, with its partner in the second. */
  readonly atomPairs: readonly (readonly [number, number])[];
}

/** A tree whose nodes can be named. */
interface Side {
  readonly tree: ArrangedTree;
  /** By node: the atom, where the node is one. */
  readonly atoms: readonly (Atom | undefined)[];
  /** By node, as `nameNode` gives it. */
  readonly names: readonly string[][];
  /** By node: the nodes of bonded atoms, or for the `smiles` encoding those next to it. */
  readonly links: readonly (readonly number[])[];
}

export function explainMapping(
  toolkit: Toolkit,
  encoding: Encoding,
  first: EncodedMolecule,
  second: EncodedMolecule,
  { xTree, yTree, partner }: ClosestPair,
): Explanation {
  const x = sideOf(toolkit, encoding, first, xTree);
  const y = sideOf(toolkit, encoding, second, yTree);
  const edits = [...changes(x, y, partner), ...additions(x, y, partner)];
  const atomPairs = partner.flatMap((other, node) => {
    const [atom, otherAtom] = [numberOf(x.atoms[node]), numberOf(y.atoms[other])];
    return atom && otherAtom ? [[atom, otherAtom] as const] : [];
  });
  return {
    edits,
    explanation: summariseEdits(edits, first.canonical === second.canonical),
    atomPairs: atomPairs.sort(([a], [b]) => a - b),
  };
}

/** Removals and exchanges, in the order of the first molecule's atoms. */
function changes(x: Side, y: Side, partner: readonly number[]): Edit[] {
  const edits = partner.flatMap((other, node): Edit[] => {
    if (other >= 0 && x.tree.labels[node] === y.tree.labels[other]) return [];
    const atom = numberOf(x.atoms[node]);
    const from = x.names[node];
    const place =
      atom ?? `at atom ${numberOf(nearestAtoms(x, node, (at) => x.atoms[at]).atoms[0])}`;
    const subject = `${from.join(' ')} ${place}`;
    if (other < 0) return [{ kind: 'remove', atom, text: `remove ${subject}` }];
    // A quality that stays is not said twice; one that is lost is said.
    const to = y.names[other];
    const target =
      from.length === 1
        ? to
        : to.length === 1
          ? ['plain', ...to]
          : to.slice(Number(to[0] === from[0]));
    return [
      {
        kind: 'exchange',
        atom,
        otherAtom: numberOf(y.atoms[other]),
        text: `${subject} → ${target.join(' ')}`,
      },
    ];
  });
  const order = ({ atom }: Edit): number => atom ?? Number.MAX_SAFE_INTEGER;
  return edits.sort((a, b) => order(a) - order(b));
}

/** Each is placed by the atoms of the first molecule that it is bonded to. */
function additions(x: Side, y: Side, partner: readonly number[]): Edit[] {
  const origin = y.atoms.map((_, node) => partner.indexOf(node));
  const placeOf = (node: number): string => {
    const { atoms, steps } = nearestAtoms(y, node, (at) => x.atoms[origin[at]]);
    const numbers = atoms.map((atom) => numberOf(atom)!).sort((a, b) => a - b);
    if (numbers.length === 0) return '';
    if (steps > 1) return ` in the new group on atom ${numbers[0]}`;
    if (numbers.length === 1) return ` on atom ${numbers[0]}`;
    return ` between atoms ${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}`;
  };
  return [...origin.keys()]
    .filter((node) => origin[node] < 0)
    .map((node) => ({
      kind: 'add',
      otherAtom: numberOf(y.atoms[node]),
      text: `add ${y.names[node].join(' ')}${placeOf(node)}`,
    }));
}

/** The edits as one line. */
export function summariseEdits(edits: readonly Edit[], isIdentical: boolean): string {
  if (edits.length > 0) return edits.map((edit) => edit.text).join('; ');
  return isIdentical
    ? 'identical'
    : 'no edits: they differ only in what the trees leave out, such as salts, charge or stereo';
}

function numberOf(atom: Atom | undefined): number | undefined {
  return atom && atom.position + 1;
}

/** A quality, if there is one, and then the thing itself. */
function nameNode(encoding: Encoding, label: string, atom: Atom | undefined): string[] {
  if (!atom) return [/^[%\d]/.test(label) ? `ring closure ${label}` : `bond ${label}`];
  if (encoding === 'smiles') return [label];
  if (encoding === 'hydrogens')
    return [atom.symbol + (['', 'H'][atom.hydrogens] ?? `H${atom.hydrogens}`)];
  if (atom.isAromatic) return ['aromatic', atom.symbol];
  const isTriple = atom.piBonds === 2 && atom.neighbours.length <= 2 && /^[CN]$/.test(atom.symbol);
  const bonding = isTriple
    ? 'sp'
    : (['', 'double-bonded', 'twice double-bonded'][atom.piBonds] ?? 'multiply bonded');
  const quality = `${bonding} ${atom.isInRing ? 'ring' : ''}`.trim();
  return quality === '' ? [atom.symbol] : [quality, atom.symbol];
}

/** The closest nodes to `start` for which `atomAt` gives an atom. */
function nearestAtoms(
  side: Side,
  start: number,
  atomAt: (node: number) => Atom | undefined,
): { atoms: Atom[]; steps: number } {
  const seen = new Set([start]);
  for (let ring = [start], steps = 1; ring.length > 0; steps++) {
    ring = ring
      .flatMap((node) => side.links[node])
      .filter((node) => !seen.has(node) && seen.add(node));
    const atoms = ring.flatMap((node) => atomAt(node) ?? []);
    if (atoms.length > 0) return { atoms, steps };
  }
  return { atoms: [], steps: 0 };
}

function sideOf(
  toolkit: Toolkit,
  encoding: Encoding,
  molecule: EncodedMolecule,
  number: number,
): Side {
  const { graph } = molecule;
  const tree = molecule.trees[number];
  const sideWith = (atoms: Side['atoms'], links: Side['links']): Side => {
    const names = tree.labels.map((label, node) => nameNode(encoding, label, atoms[node]));
    return { tree, atoms, names, links };
  };
  if (encoding !== 'smiles') {
    const atoms = tree.source.map((atom) => graph[atom]);
    return sideWith(
      atoms,
      atoms.map((atom) => atom.neighbours.map((next) => tree.source.indexOf(next))),
    );
  }
  // This tree follows the canonical SMILES, whose atoms come in another order than the input's.
  const positions = toolkit.fragmentPositions(molecule);
  return sideWith(
    tree.source.map((at) => graph.find((atom) => atom.position === positions[at])),
    childrenOf(tree.parent).map((children, node) =>
      node === 0 ? children : [tree.parent[node], ...children],
    ),
  );
}
