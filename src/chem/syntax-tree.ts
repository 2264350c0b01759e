import { formatTree, type ArrangedTree } from '../tree/bracket.js';
import { isAtomToken, isHydrogenToken, isRingToken, tokenize } from './smiles-text.js';

/**
 * The syntax tree of a SMILES, children in written order. An atom hangs below the bond written
 * before it, or else below the atom that it follows; so does a ring closure. `source` numbers
 * the atoms as written, and is -1 for other nodes.
 */
export function syntaxTree(smiles: string): ArrangedTree {
  const labels: string[] = [];
  const parent: number[] = [];
  const source: number[] = [];
  const branches: number[] = [];
  let atom = -1;
  let bond: string | undefined;
  let atomsSeen = 0;
  const add = (label: string, above: number, position: number): number => {
    parent.push(above);
    source.push(position);
    return labels.push(label) - 1;
  };
  for (const token of tokenize(smiles)) {
    if (token === '(') branches.push(atom);
    else if (token === ')') atom = branches.pop()!;
    else if (!isAtomToken(token) && !isRingToken(token)) bond = token;
    else {
      const position = isAtomToken(token) ? atomsSeen++ : -1;
      if (!isHydrogenToken(token)) {
        const node = add(
          token,
          bond === undefined || atom < 0 ? atom : add(bond, atom, -1),
          position,
        );
        if (position >= 0) atom = node;
      }
      bond = undefined;
    }
  }
  return { labels, parent, source, text: formatTree({ labels, parent }) };
}
