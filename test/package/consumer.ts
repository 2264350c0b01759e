// A user's program, which .ci/check-package compiles strictly against the installed package.

import { InputError, MoleculeIndex, distance, type Prediction, type SearchResult } from 'moltree';

function check(condition: boolean, what: string): void {
  if (!condition) throw new Error(`the installed package gave a wrong ${what}`);
}

const index = MoleculeIndex.open('library.db', { create: true });
const { added } = await index.ingest('node_modules/moltree/data/compounds.csv', { threads: 2 });
check(added > 200, 'summary');

const found: SearchResult = await index.search('CC(=O)Nc1ccc(Cl)cc1', { k: 1 });
check(found.exact && found.neighbours[0].id === 'acetaminophen', 'neighbour');

const predicted: Prediction = await index.predict('CCCCCO', { property: 'logp_computed' });
check(typeof predicted.prediction === 'number' && predicted.neighbours.length === 5, 'prediction');

// @ts-expect-error The types name the metrics.
await distance('C', 'N', { metric: 'none' }).catch(() => {});
check((await index.search('C1CC').catch((error: unknown) => error)) instanceof InputError, 'error');
index.close();
