import type { Evaluation, HeldOutPrediction, MethodResult } from '../predict/evaluate.js';
import { markup, type Html } from './html.js';
import { given, short } from './numbers.js';
import { evaluationTitle, scoreTable } from './phrases.js';
import { axisFor, plot } from './plot.js';

export function evaluationSection(evaluation: Evaluation): Html {
  const { property, task, notes, results } = evaluation;
  const [header, ...rows] = scoreTable(evaluation);
  const figure = (result: MethodResult): Html => markup`<figure class="card">
<figcaption><h3>${result.method}</h3><p class="soft">k = ${result.k}, ${result.cost} costs</p></figcaption>
${task === 'regression' ? scatter(result.predictions) : confusion(result.predictions)}</figure>`;
  return markup`<section><div class="card scroll"><h3>${property}</h3><p class="soft">${evaluationTitle(evaluation)}</p>
${table(header, rows)}<div class="notes">${notes.map((note) => markup`<p class="warning">${note}</p>`)}</div></div>
<div class="grid plots">${results.map(figure)}</div></section>`;
}

function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): Html {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><thead><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}

function scatter(predictions: readonly HeldOutPrediction[]): Html {
  const axis = axisFor(
    'measured',
    predictions.flatMap(({ measured, prediction }) => [Number(measured), Number(prediction)]),
  );
  return plot(axis, { ...axis, label: 'predicted' }, (place) => {
    const points = predictions.map(({ id, measured, prediction }) => {
      const [x, y] = place(Number(measured), Number(prediction));
      return markup`<circle cx="${x}" cy="${y}" r="2.6"><title>${id}: ${given(measured)}, predicted ${short(prediction)}</title></circle>`;
    });
    const diagonal = `M${place(axis.from, axis.from).join(' ')}L${place(axis.to, axis.to).join(' ')}`;
    return markup`<path d="${diagonal}" stroke="#8793a0" stroke-dasharray="4 4"/><g fill="#0b6f7d" fill-opacity="0.4">${points}</g>`;
  });
}

/** Predicted against measured classes, as counts. */
function confusion(predictions: readonly HeldOutPrediction[]): Html {
  const classes = [...new Set(predictions.map(({ measured }) => measured))].sort();
  const rows = classes.map((measured) => {
    const own = predictions.filter((held) => held.measured === measured);
    return [
      measured,
      ...classes.map((predicted) => own.filter((held) => held.prediction === predicted).length),
    ];
  });
  return markup`<div class="scroll">${table(['measured', ...classes.map((name) => `predicted ${name}`)], rows)}</div>`;
}
