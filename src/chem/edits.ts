// From a mapping between two trees to what a chemist would say of the two molecules.

import type { ClosestPair } from '../distance/closest-pair.js';
import type { ArrangedTree } from '../tree/bracket.js';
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

/** A tree whose nodes can be named. */
interface Side {
  readonly tree: ArrangedTree;
  /** By node: the atom, where the node is one. */
  readonly atoms: readonly (Atom | undefined)[];
  /** By node: the nodes of bonded atoms, or for the `smiles` encoding those next to it. */
  readonly links: readonly (readonly number[])[];
}

export function describeEdits(
  toolkit: Toolkit,
  encoding: Encoding,
  first: EncodedMolecule,
  second: EncodedMolecule,
  { xTree, yTree, partner }: ClosestPair,
): Edit[] {
  const x = sideOf(toolkit, encoding, first, xTree);
  const y = sideOf(toolkit, encoding, second, yTree);
  const origin = y.atoms.map((_, node) => partner.indexOf(node));
  const name = (side: Side, node: number): string[] =>
    nameNode(encoding, side.tree.labels[node], side.atoms[node]);
  const placed = (node: number): string => {
    const atom = x.atoms[node];
    const near = atom
      ? ''
      : ` at atom ${numberOf(nearestAtoms(x, node, (at) => x.atoms[at]).atoms[0])}`;
    return `${name(x, node).join(' ')}${atom ? ` ${numberOf(atom)}` : near}`;
  };

  const edits: Edit[] = [];
  partner.forEach((other, node) => {
    const atom = numberOf(x.atoms[node]);
    if (other < 0) edits.push({ kind: 'remove', atom, text: `remove ${placed(node)}` });
    else if (x.tree.labels[node] !== y.tree.labels[other]) {
      const [from, to] = [name(x, node), name(y, other)];
      // What stays the same is not said twice; what is lost is said.
      const quality = to[0] === from[0] ? '' : to.length === 1 && from.length > 1 ? 'plain ' : '';
      const target = to.length > 1 && to[0] === from[0] ? to[1] : quality + to.join(' ');
      edits.push({
        kind: 'exchange',
        atom,
        otherAtom: numberOf(y.atoms[other]),
        text: `${placed(node)} → ${target}`,
      });
    }
  });
  edits.sort((a, b) => (a.atom ?? Infinity) - (b.atom ?? Infinity) || 0);

  const additions = [...origin.keys()]
    .filter((node) => origin[node] < 0)
    .map((node): Edit => {
      const { atoms, steps } = nearestAtoms(y, node, (at) => x.atoms[origin[at]]);
      const numbers = atoms.map((atom) => numberOf(atom)!).sort((a, b) => a - b);
      const place =
        numbers.length === 0
          ? ''
          : steps > 1
            ? ` in the new group on atom ${numbers[0]}`
            : numbers.length === 1
              ? ` on atom ${numbers[0]}`
              : ` between atoms ${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}`;
      return {
        kind: 'add',
        otherAtom: numberOf(y.atoms[node]),
        text: `add ${name(y, node).join(' ')}${place}`,
      };
    });
  return [...edits, ...additions];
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
  if (encoding !== 'smiles') {
    const atoms = tree.source.map((atom) => graph[atom]);
    return {
      tree,
      atoms,
      links: atoms.map((atom) => atom.neighbours.map((next) => tree.source.indexOf(next))),
    };
  }
  // This tree follows the canonical SMILES, whose atoms come in another order than the input's.
  const positions = toolkit.fragmentPositions(molecule);
  const atoms = tree.source.map((at) => graph.find((atom) => atom.position === positions[at]));
  const links = tree.parent.map((above, node) =>
    [...tree.parent.keys()].filter((other) => other === above || tree.parent[other] === node),
  );
  return { tree, atoms, links };
}
