import { InputError, attempt } from '../errors.js';
import { joinTrees, packTree } from '../tree/packed.js';
import { encode, type Encoding } from './encodings.js';
import { loadToolkit, type Structure } from './toolkit.js';

export interface PackedMolecule {
  readonly smiles: string;
  readonly canonical: string;
  readonly hasOtherFragments: boolean;
  /** Its packed trees, back to back, over the labels of the batch. */
  readonly codes: Uint16Array;
  readonly ms: number;
}

/** Encoded molecules in a form that is cheap to send between threads. */
export interface EncodedBatch {
  readonly labels: readonly string[];
  /** In the order given. Text is the reason why a molecule was refused. */
  readonly molecules: readonly (PackedMolecule | string)[];
}

export async function encodeBatch(
  structures: readonly Structure[],
  encoding: Encoding,
): Promise<EncodedBatch> {
  const numbers = new Map<string, number>();
  const numberOf = (label: string): number =>
    numbers.get(label) ?? numbers.set(label, numbers.size).size - 1;
  const molecules: (PackedMolecule | string)[] = [];
  let toolkit = await loadToolkit();
  for (const structure of structures) {
    if (toolkit.hasCrashed) toolkit = await loadToolkit();
    const started = performance.now();
    const molecule = attempt(() => encode(toolkit, structure, encoding));
    if (molecule instanceof InputError) {
      molecules.push(molecule.message);
      continue;
    }
    const { smiles, canonical, hasOtherFragments, trees } = molecule;
    const codes = joinTrees(trees.map((tree) => packTree(tree, numberOf)));
    molecules.push({
      smiles,
      canonical,
      hasOtherFragments,
      codes,
      ms: performance.now() - started,
    });
  }
  return { labels: [...numbers.keys()], molecules };
}
