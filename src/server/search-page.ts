// The one page. It is drawn on the server, so it works without script and every state has an
// address; client.ts adds the live drawing and saves the reloads.

import type { IndexInfo } from '../api/inspect.js';
import type { MoleculeIndex } from '../api/molecule-index.js';
import { loadToolkit } from '../chem/toolkit.js';
import { MoltreeError } from '../errors.js';
import { METHODS } from '../predict/estimate.js';
import { markup, type Content, type Html } from '../report/html.js';
import { errorNote, searchSection } from '../report/molecule-sections.js';
import { counted } from '../report/numbers.js';
import { pageFrame } from '../report/page.js';
import { MAX_K, predictOptions, searchOptions } from './parameters.js';

type Fields = Readonly<Record<string, string | undefined>>;

const EXAMPLES = {
  aspirin: 'CC(=O)Oc1ccccc1C(=O)O',
  caffeine: 'Cn1c(=O)c2c(ncn2C)n(C)c1=O',
  diazepam: 'CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21',
};

function address(path: string, fields: Fields): string {
  const given = Object.entries(fields).filter((entry): entry is [string, string] =>
    Boolean(entry[1]),
  );
  return `${path}?${new URLSearchParams(given)}`;
}

export async function searchPage(
  index: MoleculeIndex,
  info: IndexInfo,
  name: string,
  all: Fields,
): Promise<string> {
  const { smiles, k, property, method } = all;
  const fields = { smiles, k, property, method };
  const [start, end] = pageFrame(
    smiles ? `${smiles} · moltree` : 'moltree',
    `${name} · ${counted(info.molecules, 'molecule')}`,
    markup`<script type="module" src="/client.js"></script>`,
  );
  const content = smiles?.trim() ? await results(index, smiles, fields) : welcome(fields);
  return (
    start +
    markup`${form(info, fields)}<div id="preview"></div><div id="results" aria-live="polite">${content}</div>`
      .markup +
    end
  );
}

function form({ properties }: IndexInfo, { smiles, k, property, method }: Fields): Html {
  const choices = (none: string, names: readonly string[], chosen: string | undefined): Content => [
    markup`<option value="">${none}</option>`,
    names.map(
      (name) => markup`<option value="${name}"${name === chosen && ' selected'}>${name}</option>`,
    ),
  ];
  const predicting = markup`<label>Predict<select name="property">${choices('nothing', properties, property)}</select></label>
<label>Method<select name="method">${choices('default', METHODS, method)}</select></label>`;
  return markup`<form class="card" action="/" role="search">
<label class="wide">SMILES<input name="smiles" type="text" value="${smiles}" placeholder="${EXAMPLES.aspirin}" autocomplete="off" autocapitalize="off" spellcheck="false" autofocus required></label>
<label>Neighbours<input name="k" type="number" min="1" max="${MAX_K}" value="${k || 10}"></label>
${properties.length > 0 && predicting}<button type="submit">Search</button></form>`;
}

function welcome(fields: Fields): Html {
  const links = Object.entries(EXAMPLES).map(
    ([name, smiles], at) =>
      markup`${at > 0 && ', '}<a href="${address('/', { ...fields, smiles })}">${name}</a>`,
  );
  return markup`<p class="soft">Type a SMILES to see the nearest molecules and the atoms in which they differ. Or try ${links}.</p>`;
}

async function results(index: MoleculeIndex, smiles: string, fields: Fields): Promise<Content> {
  const { k, property, method } = fields;
  const errors: Html[] = [];
  const orError = async <T>(work: () => Promise<T>): Promise<T | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof MoltreeError)) throw error;
      errors.push(errorNote(error.message));
      return undefined;
    }
  };
  const found = await orError(() =>
    index.search(smiles, { ...searchOptions({ k }), explain: true }),
  );
  if (!found) return errors;
  const prediction = property
    ? await orError(() => index.predict(smiles, predictOptions({ property, method })))
    : undefined;
  const download = address('/api/search', { smiles, k, explain: 'true', format: 'csv' });
  return [
    errors,
    searchSection(
      await loadToolkit(),
      { ...found, query: smiles.trim() },
      {
        prediction,
        linkTo: (next) => address('/', { ...fields, smiles: next }),
        actions: markup`<a href="${download}" download="neighbours.csv">Download CSV</a>`,
      },
    ),
  ];
}
