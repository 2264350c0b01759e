import { encodeBatch } from '../chem/batch.js';
import type { Encoding } from '../chem/encodings.js';
import { toolkitVersion } from '../chem/toolkit.js';
import { quote } from '../errors.js';
import type { SearchEngine } from '../search/engine.js';
import { treesOfPacked, treesOfStored } from '../search/molecules.js';
import type { CacheUsage } from '../store/cache.js';
import { findStoreProblems } from '../store/check.js';
import { keysOf } from '../store/collection.js';
import { summariseProperties, type PropertySummary } from '../store/properties.js';
import type { Store } from '../store/store.js';
import { formatTree } from '../tree/bracket.js';

/** What an index holds, and what made it. */
export interface IndexInfo {
  readonly molecules: number;
  readonly trees: number;
  readonly encoding: Encoding;
  readonly encodingVersion: number;
  /** The version of the file's layout. */
  readonly format: number;
  /** That which made the index. */
  readonly rdkitVersion: string;
  /** Their names, in the order in which they came. */
  readonly properties: readonly string[];
  readonly propertyDetails: readonly PropertySummary[];
  readonly cache: CacheUsage;
}

/** The outcome of `MoleculeIndex.check`. */
export interface CheckReport {
  readonly ok: boolean;
  readonly molecules: number;
  readonly problems: readonly string[];
}

const SAMPLE_TO_ENCODE = 500;

export function describeIndex({ store, cache }: SearchEngine): IndexInfo {
  const usage = cache.usage();
  return store.read(({ molecules, segments }) => {
    const propertyDetails = summariseProperties(store);
    return {
      molecules,
      trees: segments.reduce((sum, { keys }) => sum + keys.length, 0),
      encoding: store.encoding,
      ...store.provenance(),
      properties: propertyDetails.map(({ name }) => name),
      propertyDetails,
      cache: usage,
    };
  });
}

export async function checkIndex(store: Store): Promise<CheckReport> {
  const problems = findStoreProblems(store);
  if (problems.length > 0) return { ok: false, molecules: 0, problems };
  const { molecules, sample } = store.read((collection) => {
    const keys = keysOf(collection);
    const stride = Math.ceil(keys.length / SAMPLE_TO_ENCODE);
    const chosen = keys.filter((_, at) => at % stride === 0);
    return {
      molecules: keys.length,
      sample: chosen.map((key) => ({
        ...store.molecule(key),
        trees: treesOfStored(collection, key),
      })),
    };
  });

  // Another RDKit may see aromaticity differently, which would make queries miss their matches.
  const batch = await encodeBatch(
    sample.map(({ smiles }) => smiles),
    store.encoding,
  );
  const changed = sample.filter(({ trees }, at) => {
    const fresh = batch.molecules[at];
    return (
      typeof fresh === 'string' ||
      treesOfPacked(fresh, batch.labels).map(formatTree).join() !== trees.map(formatTree).join()
    );
  });
  if (changed.length > 0) {
    problems.push(
      `${changed.length} of ${sample.length} sampled molecules (first ${quote(changed[0].id)}) do not have the trees ` +
        `that RDKit ${toolkitVersion()} gives their SMILES; export the index and ingest that into a new file`,
    );
  }
  return { ok: problems.length === 0, molecules, problems };
}
