// The entry point of a server's worker thread, which answers whole requests from its own
// read-only view of the index. The main thread only moves bytes, so no query can stall it.

import { basename } from 'node:path';
import { Piscina } from 'piscina';
import { encodeNamed } from '../api/queries.js';
import type { IndexInfo } from '../api/inspect.js';
import { MoleculeIndex } from '../api/molecule-index.js';
import { loadToolkit } from '../chem/toolkit.js';
import { InputError, MoltreeError, StoreError, attempt, requireChoice } from '../errors.js';
import { predictionCsv, searchCsv, type CsvLayout } from '../report/csv.js';
import { markup } from '../report/html.js';
import { structure } from '../report/pictures.js';
import { predictOptions, required, searchOptions, textOf, type Parameters } from './parameters.js';
import { searchPage } from './search-page.js';

export interface Request {
  readonly route: keyof typeof ROUTES;
  readonly parameters: Parameters;
}

export interface Reply {
  readonly status: 200 | 400 | 503;
  readonly type: 'application/json' | 'text/csv' | 'text/html';
  readonly body: string;
}

/** Counting property values reads them all, so pages share one count for a while. */
const INFO_LIFETIME_MS = 30_000;

const { path } = Piscina.workerData as { path: string };
const index = MoleculeIndex.open(path, { readOnly: true });
let recent = { info: index.info(), at: Date.now() };

function recentInfo(): IndexInfo {
  if (Date.now() - recent.at > INFO_LIFETIME_MS) recent = { info: index.info(), at: Date.now() };
  return recent.info;
}

function json(value: unknown, status: Reply['status'] = 200): Reply {
  return { status, type: 'application/json', body: JSON.stringify(value) };
}

function formatted<Result>(
  parameters: Parameters,
  result: Result,
  layout: () => CsvLayout<Result>,
): Reply {
  if (requireChoice('format', textOf(parameters, 'format') ?? 'json', ['json', 'csv']) === 'json')
    return json(result);
  const { header, rows } = layout();
  return { status: 200, type: 'text/csv', body: header + rows(result) };
}

const ROUTES = {
  info: async (): Promise<Reply> => json(index.info()),

  async search(parameters: Parameters): Promise<Reply> {
    const options = searchOptions(parameters);
    const result = await index.search(required(parameters, 'smiles'), options);
    const properties = new Set(
      result.neighbours.flatMap((neighbour) => Object.keys(neighbour.properties)),
    );
    return formatted(parameters, result, () => searchCsv([...properties], options.explain));
  },

  async predict(parameters: Parameters): Promise<Reply> {
    const options = predictOptions(parameters);
    const result = await index.predict(required(parameters, 'smiles'), options);
    return formatted(parameters, result, () => predictionCsv(options.explain));
  },

  async page(parameters: Parameters): Promise<Reply> {
    const body = await searchPage(
      index,
      recentInfo(),
      basename(path),
      parameters as Record<string, string>,
    );
    return { status: 200, type: 'text/html', body };
  },

  async drawing(parameters: Parameters): Promise<Reply> {
    const toolkit = await loadToolkit();
    const molecule = attempt(() => encodeNamed(toolkit, required(parameters, 'smiles'), 'atoms'));
    const content =
      molecule instanceof InputError
        ? markup`<p class="soft">${molecule.message}</p>`
        : structure(toolkit, molecule.smiles);
    return {
      status: 200,
      type: 'text/html',
      body: markup`<div class="card">${content}</div>`.markup,
    };
  },
};

export default async function answer({ route, parameters }: Request): Promise<Reply> {
  try {
    return await ROUTES[route](parameters);
  } catch (error) {
    if (!(error instanceof MoltreeError)) throw error;
    return json({ error: error.message }, error instanceof StoreError ? 503 : 400);
  }
}

// Starts RDKit and reads the common signatures before the first request. A damaged index is
// reported by the requests that meet the damage.
await answer({ route: 'search', parameters: { smiles: 'CC(=O)Nc1ccc(O)cc1' } });
