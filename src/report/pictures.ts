import { depict } from '../chem/depict.js';
import type { Edit } from '../chem/edits.js';
import type { Toolkit } from '../chem/toolkit.js';
import { Html, markup } from './html.js';

const [WIDTH, HEIGHT] = [300, 190];

export interface Highlight {
  readonly kind: Edit['kind'];
  /** From 1, as written. */
  readonly atom: number;
}

/** Each kind has its own shape as well as its own colour. */
function mark(kind: Edit['kind'], x: number, y: number, size: number): Html {
  const at = (dx: number, dy: number): string =>
    `${(x + dx * size).toFixed(1)},${(y + dy * size).toFixed(1)}`;
  if (kind === 'add')
    return markup`<circle class="add" cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="${size}"/>`;
  const corners =
    kind === 'remove'
      ? [at(-0.9, -0.9), at(0.9, -0.9), at(0.9, 0.9), at(-0.9, 0.9)]
      : [at(0, -1.25), at(1.25, 0), at(0, 1.25), at(-1.25, 0)];
  return markup`<polygon class="${kind}" points="${corners.join(' ')}"/>`;
}

export function markIcon(kind: Edit['kind']): Html {
  return markup`<svg class="icon" viewBox="0 0 18 18" aria-hidden="true">${mark(kind, 9, 9, 6.4)}</svg>`;
}

export function legend(): Html {
  return markup`<ul class="legend" aria-label="Legend">
    <li>${markIcon('remove')} removed</li><li>${markIcon('exchange')} exchanged</li><li>${markIcon('add')} added</li>
  </ul>`;
}

/** `numbered` writes the number of each highlighted atom beside it, as the edits name it. */
export function structure(
  toolkit: Toolkit,
  smiles: string,
  highlights: readonly Highlight[] = [],
  numbered: boolean = false,
): Html {
  const { body, points } = depict(toolkit, smiles, WIDTH, HEIGHT);
  const size = Math.round(Math.min(11, Math.max(3, 0.42 * spacing(points))));
  const marks = highlights.map(({ kind, atom }) => mark(kind, ...points[atom - 1], size));
  const numbers = (numbered ? highlights : []).map(({ atom }) => {
    const [x, y] = points[atom - 1];
    return markup`<text x="${Math.round(x + size)}" y="${Math.round(y - size)}">${atom}</text>`;
  });
  return markup`<svg class="structure" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${smiles}">${marks}${new Html(body)}${numbers}</svg>`;
}

/** Both molecules of a comparison, each with its own side of the edits. */
export function structurePair(
  toolkit: Toolkit,
  first: string,
  second: string,
  edits: readonly Edit[],
): [Html, Html] {
  const on = (side: 'atom' | 'otherAtom'): Highlight[] =>
    edits.flatMap(({ kind, [side]: atom }) => (atom === undefined ? [] : { kind, atom }));
  return [structure(toolkit, first, on('atom'), true), structure(toolkit, second, on('otherAtom'))];
}

/** About the length of a bond. */
function spacing(points: readonly (readonly [number, number])[]): number {
  const [[x, y], ...others] = points;
  return Math.min(...others.map(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y)));
}
