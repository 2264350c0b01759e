import { InputError } from '../errors.js';
import { canonicalTree, compareText, type ArrangedTree } from '../tree/bracket.js';
import { MAX_NODES } from '../tree/tree.js';
import { centres, dominators } from './dominator-tree.js';
import type { Atom, Graph } from './graph.js';
import { syntaxTree } from './syntax-tree.js';
import type { ParsedMolecule, Structure, Toolkit } from './toolkit.js';

export const ENCODINGS = ['atoms', 'hydrogens', 'smiles'] as const;

/** How a molecule becomes trees. `atoms` is the default; the other two are the paper's. */
export type Encoding = (typeof ENCODINGS)[number];

/** Recorded in an index. Any change to the trees of an encoding needs a new version. */
export const ENCODING_VERSION = 1;

export interface EncodedMolecule extends ParsedMolecule {
  /** Distinct, in order of their text. `source` is an atom of `graph`, except under `smiles`. */
  readonly trees: readonly ArrangedTree[];
}

export function encode(
  toolkit: Toolkit,
  structure: Structure,
  encoding: Encoding,
): EncodedMolecule {
  const molecule = toolkit.parse(structure);
  return { ...molecule, trees: treesOf(toolkit, molecule, encoding) };
}

function treesOf(toolkit: Toolkit, molecule: ParsedMolecule, encoding: Encoding): ArrangedTree[] {
  if (encoding === 'atoms') return centredTrees(molecule.graph, atomLabel);
  if (encoding === 'hydrogens') {
    return centredTrees(molecule.graph, (atom) => String(atom.hydrogens)).slice(0, 1);
  }
  const tree = syntaxTree(toolkit.fragmentSmiles(molecule));
  if (tree.labels.length > MAX_NODES) {
    throw new InputError(`its tree exceeds the size limit of ${MAX_NODES} nodes`);
  }
  return [tree];
}

export function atomLabel({ symbol, isAromatic, isInRing, piBonds }: Atom): string {
  return isAromatic ? symbol.toLowerCase() : symbol + '='.repeat(piBonds) + (isInRing ? '@' : '');
}

export function centredTrees(graph: Graph, labelOf: (atom: Atom) => string): ArrangedTree[] {
  const labels = graph.map(labelOf);
  return centres(graph)
    .map((root) => canonicalTree(labels, dominators(graph, root)))
    .sort((a, b) => compareText(a.text, b.text))
    .filter((tree, at, trees) => at === 0 || tree.text !== trees[at - 1].text);
}
