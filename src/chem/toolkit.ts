import { createRequire } from 'node:module';
import type { Log, MainModule, Mol } from '@rdkit/rdkit';
import { InputError, MoltreeError, messageOf } from '../errors.js';
import { readFragments, type Graph } from './graph.js';
import { checkSize, molblockSize, smilesSize } from './size-limit.js';
import { cleanSmiles, withoutExtension } from './smiles-text.js';

/** A SMILES, or a molfile's text. */
export type Structure = string | { readonly molblock: string };

export interface ParsedMolecule {
  /** The input's own SMILES, trimmed; for a molfile, the canonical one. */
  readonly smiles: string;
  /** The canonical isomeric SMILES of all fragments. */
  readonly canonical: string;
  /** The fragment with the most heavy atoms; on a tie, that with the least canonical SMILES. */
  readonly graph: Graph;
  readonly hasOtherFragments: boolean;
}

const require = createRequire(import.meta.url);
/** Keeps atom numbers as written, and saves RDKit a second pass. */
const AS_WRITTEN = JSON.stringify({ removeHs: false });

let current: Promise<Toolkit> | undefined;

/** This thread's RDKit, started on first use. */
export function loadToolkit(): Promise<Toolkit> {
  current ??= (require('@rdkit/rdkit') as () => Promise<MainModule>)().then(
    (rdkit) => new Toolkit(rdkit),
  );
  return current;
}

/** Read from the package, so that opening an index need not start RDKit. */
export function toolkitVersion(): string {
  const manifest = require.resolve('@rdkit/rdkit').replace(/dist[\\/][^\\/]+$/, 'package.json');
  return (require(manifest) as { version: string }).version;
}

export class Toolkit {
  readonly #rdkit: MainModule;
  readonly #log: Log;
  #hasCrashed = false;

  constructor(rdkit: MainModule) {
    this.#rdkit = rdkit;
    this.#log = rdkit.set_log_capture('rdApp.*')!;
  }

  /** After a crash its memory is unsound; `loadToolkit` then starts another. */
  get hasCrashed(): boolean {
    return this.#hasCrashed;
  }

  /** @throws InputError with the cause alone; the caller knows the place. */
  parse(structure: Structure): ParsedMolecule {
    if (typeof structure !== 'string') return this.parse(this.#smilesOf(structure.molblock));
    const smiles = cleanSmiles(structure);
    const size = smilesSize(withoutExtension(smiles));
    checkSize(size);
    return this.use(smiles, (mol) => {
      const graphs = readFragments(mol.get_json());
      if (graphs.length === 0) throw new InputError('the molecule has no heavy atoms');
      const graph = graphs.length === 1 ? graphs[0] : mainFragment(mol, graphs);
      const canonical = size.hydrogens > 0 ? withoutHydrogens(mol) : mol.get_smiles();
      return { smiles, canonical, graph, hasOtherFragments: canonical.includes('.') };
    });
  }

  /** The canonical SMILES of a molecule's main fragment, with no hydrogen written as an atom. */
  fragmentSmiles({ smiles, graph }: ParsedMolecule): string {
    const fragment = this.use(smiles, (mol) => fragmentSmiles(mol, [graph])[0]);
    const options = JSON.stringify({
      removeIsotopes: true,
      removeDefiningBondStereo: true,
      removeHydrides: true,
    });
    return this.use(fragment, (mol) => withoutHydrogens(mol, options));
  }

  /** By atom of `fragmentSmiles`, its position in the molecule as written. */
  fragmentPositions(molecule: ParsedMolecule): number[] {
    const matches = this.use(this.fragmentSmiles(molecule), (fragment) =>
      this.use(molecule.smiles, (mol) => mol.get_substruct_matches(fragment)),
    );
    const found = JSON.parse(matches) as { atoms: number[] }[] | object;
    const isMain = ({ atoms }: { atoms: number[] }): boolean =>
      atoms.includes(molecule.graph[0].position);
    return (Array.isArray(found) ? found.find(isMain)?.atoms : undefined) ?? [];
  }

  /** Lends RDKit's molecule for text that is within the size limit, atoms numbered as written. */
  use<T>(text: string, work: (mol: Mol) => T): T {
    if (this.#hasCrashed) throw new MoltreeError('RDKit failed on an earlier molecule');
    this.#log.clear_buffer();
    let mol: Mol | null = null;
    try {
      mol = this.#rdkit.get_mol(text, AS_WRITTEN);
      if (!mol) throw new InputError(this.#reason(text));
      return work(mol);
    } catch (error) {
      if (error instanceof MoltreeError || error instanceof TypeError) throw error;
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
        this.#hasCrashed = true;
        current = undefined;
      }
      throw new InputError(`RDKit failed on this molecule (${messageOf(error)})`);
    } finally {
      if (!this.#hasCrashed) mol?.delete();
    }
  }

  #smilesOf(molblock: string): string {
    // Without this line RDKit would read the title as a SMILES.
    if (!/^M {2}END/m.test(molblock)) throw new InputError('the record has no "M  END" line');
    checkSize(molblockSize(molblock));
    return this.use(molblock, (mol) => {
      if (mol.get_num_atoms() === 0) throw new InputError('the record has no atoms');
      return withoutHydrogens(mol);
    });
  }

  #reason(text: string): string {
    const lines = this.#log
      .get_buffer()
      .split('\n')
      .map((line) => line.replace(/^\[[\d:]+\] |SMILES Parse Error: /g, '').trim())
      .filter((line) => /[a-z]{3}/.test(line));
    const first = (lines.find((line) => !/^warning/i.test(line)) ?? lines.at(0))
      ?.replace(/ (for input|while parsing):.*/, '')
      .slice(0, 200);
    const position = lines.map((line) => /around position \d+/.exec(line)?.[0]).find(Boolean);
    if (first) return `RDKit: ${first}${position ? ` ${position}` : ''}`;
    if (text.includes('\n')) return 'RDKit cannot read the connection table';
    return `RDKit cannot read it${text.includes('|') ? ' or its |...| extension' : ''}`;
  }
}

function withoutHydrogens(mol: Mol, options: string = '{}'): string {
  mol.remove_hs_in_place(options);
  return mol.get_smiles();
}

function mainFragment(mol: Mol, graphs: readonly Graph[]): Graph {
  const most = Math.max(...graphs.map((graph) => graph.length));
  const largest = graphs.filter((graph) => graph.length === most);
  if (largest.length === 1) return largest[0];
  const smiles = fragmentSmiles(mol, largest);
  return largest[smiles.indexOf(smiles.toSorted()[0])];
}

function fragmentSmiles(mol: Mol, graphs: readonly Graph[]): string[] {
  const { molList, mappings } = mol.get_frags() as {
    molList: { at(index: number): Mol; delete(): void };
    mappings: string;
  };
  const fragmentOfAtom = (JSON.parse(mappings) as { frags: number[] }).frags;
  try {
    return graphs.map((graph) => {
      const fragment = molList.at(fragmentOfAtom[graph[0].position]);
      try {
        return withoutHydrogens(fragment);
      } finally {
        fragment.delete();
      }
    });
  } finally {
    molList.delete();
  }
}
