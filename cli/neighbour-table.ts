import type { Neighbour } from '../src/api/neighbours.js';
import type { Asked } from '../src/api/queries.js';
import { distanceText } from '../src/report/phrases.js';
import { formatTable, printable } from './terminal.js';

const LONGEST_CELL = 40;

export function heading({ query, id }: Asked, isFirst: boolean): string {
  return `${isFirst ? '' : '\n'}${printable(id === undefined ? query : `${id}  ${query}`)}\n`;
}

function clipped(text: string): string {
  return text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL - 1)}…` : text;
}

/** `columns` come between the distance and the SMILES. Edits stand under their neighbour. */
export function neighbourTable<N extends Neighbour>(
  neighbours: readonly N[],
  columns: readonly (readonly [string, (neighbour: N) => string])[],
): string {
  if (neighbours.length === 0) return '';
  const [header, ...lines] = formatTable([
    ['#', 'id', 'distance', ...columns.map(([name]) => clipped(name)), 'smiles'],
    ...neighbours.map((neighbour, at) => [
      String(at + 1),
      neighbour.id,
      distanceText(neighbour),
      ...columns.map(([, cell]) => clipped(cell(neighbour))),
      neighbour.smiles + (neighbour.identical ? '  (identical)' : ''),
    ]),
  ]).split(/(?<=\n)/);
  const indent = ' '.repeat(header.indexOf('id') + 2);
  const edits = ({ explanation, identical }: N): string =>
    explanation && !identical ? `${indent}${explanation}\n` : '';
  return header + lines.map((line, at) => line + edits(neighbours[at])).join('');
}
