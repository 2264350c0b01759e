import type { Neighbour } from '../api/neighbours.js';
import type { Failure } from '../api/queries.js';
import type { Prediction } from '../api/predict.js';
import type { SearchResult } from '../api/search.js';
import type { Edit } from '../chem/edits.js';
import type { Toolkit } from '../chem/toolkit.js';
import type { Contribution } from '../predict/predictor.js';
import type { Comparison } from './csv.js';
import { markup, type Content, type Html } from './html.js';
import { given, percent, short, signed } from './numbers.js';
import { certainty, distanceText, predictionWarnings, searchStatus } from './phrases.js';
import { legend, markIcon, structure, structurePair } from './pictures.js';

/** What a served page has beyond a report. */
export interface Extras {
  /** The address that searches from a molecule. */
  readonly linkTo?: (smiles: string) => string;
  readonly actions?: Content;
  readonly prediction?: Prediction;
}

export function errorNote(message: string): Html {
  return markup`<p class="error" role="alert">${message}</p>`;
}

export function failureSection({ id, error }: Pick<Failure, 'id' | 'error'>): Html {
  return markup`<section>${errorNote(id === undefined ? error : `${id}: ${error}`)}</section>`;
}

/** The neighbours must have been explained. */
export function searchSection(toolkit: Toolkit, result: SearchResult, extras: Extras = {}): Html {
  const status = markup`<p class="status${result.exact ? '' : ' unsure'}">${searchStatus(result)}</p>`;
  return querySection(toolkit, result, status, extras);
}

export function predictionSection(toolkit: Toolkit, prediction: Prediction): Html {
  return querySection(toolkit, prediction, '', { prediction });
}

function querySection(
  toolkit: Toolkit,
  result: SearchResult | Prediction,
  status: Content,
  extras: Extras,
): Html {
  const { query, id, neighbours } = result;
  const { prediction, linkTo, actions } = extras;
  return markup`<section>
<div class="card summary">${structure(toolkit, query)}
<div><h2>Query${id !== undefined && ` ${id}`}</h2><code>${query}</code>${status}</div>
${prediction && predictionSummary(prediction)}</div>
<div class="bar">${legend()}${actions}</div>
<div class="grid">${neighbours.map((neighbour, at) => neighbourCard(toolkit, query, neighbour, at + 1, linkTo))}</div>
</section>`;
}

function predictionSummary(result: Prediction): Html {
  const { property, prediction, method, neighbours } = result;
  return markup`<div class="prediction"><h2>Predicted ${property}</h2><p class="figure">${short(prediction)}</p>
<p>${certainty(result)}</p>
<p class="soft">Method ${method}, from ${neighbours.map(({ id }) => id).join(', ')}${result.given !== undefined && `; the given value is ${given(result.given)}`}</p>
${predictionWarnings(result).map((warning) => markup`<p class="warning">${warning}</p>`)}</div>`;
}

function neighbourCard(
  toolkit: Toolkit,
  query: string,
  neighbour: Neighbour & Partial<Contribution>,
  rank: number,
  linkTo: Extras['linkTo'],
): Html {
  const {
    id,
    smiles,
    edits = [],
    explanation,
    properties,
    value,
    correction = 0,
    weight,
  } = neighbour;
  const [left, right] = structurePair(toolkit, query, smiles, neighbour);
  const linked = (content: Content): Content =>
    linkTo
      ? markup`<a href="${linkTo(smiles)}" title="Search from this molecule">${content}</a>`
      : content;
  const contribution = {
    measured: given(value),
    correction: signed(correction),
    weight: percent(weight),
  };
  return markup`<article class="card neighbour">
<header><span class="rank">${rank}</span><h3>${linked(id)}</h3><span class="distance">distance ${distanceText(neighbour)}</span></header>
<div class="pair"><figure>${left}<figcaption>query</figcaption></figure><figure>${linked(right)}<figcaption>neighbour</figcaption></figure></div>
${editList(edits, explanation)}<code class="soft">${smiles}</code>
${weight !== undefined && facts(contribution)}${facts(properties)}
</article>`;
}

function editList(edits: readonly Edit[], explanation: string | undefined): Html {
  const items = edits.map(({ kind, text }) => markup`<li>${markIcon(kind)} ${text}</li>`);
  return markup`<ul class="edits">${items.length > 0 ? items : markup`<li>${explanation}</li>`}</ul>`;
}

function facts(values: Readonly<Record<string, string | number>>): Html {
  const items = Object.entries(values).map(
    ([name, value]) => markup`<div><dt>${name}</dt><dd>${given(value)}</dd></div>`,
  );
  return markup`<dl>${items}</dl>`;
}

/** Without a toolkit the two are bare trees, and are shown as text. */
export function comparisonSection(toolkit: Toolkit | undefined, result: Comparison): Html {
  if ('error' in result) return failureSection(result);
  const { a, b, edits = [], explanation } = result;
  const pictures = toolkit ? structurePair(toolkit, a.trim(), b.trim(), result) : [];
  const figures = [a, b].map(
    (text, side) =>
      markup`<figure>${pictures[side]}<figcaption><code>${text}</code></figcaption></figure>`,
  );
  return markup`<section><article class="card neighbour"><h2>Distance</h2><p class="figure">${distanceText(result)}</p>
<div class="pair">${figures}</div>${editList(edits, explanation)}</article><div class="bar">${legend()}</div></section>`;
}
