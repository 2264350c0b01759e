import { alignLayout, depict, layOut, type Point } from '../chem/depict.js';
import type { Edit, Explanation } from '../chem/edits.js';
import type { Toolkit } from '../chem/toolkit.js';
import { Html, markup } from './html.js';

const [WIDTH, HEIGHT] = [300, 190];

interface Highlight {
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

export function structure(toolkit: Toolkit, smiles: string): Html {
  return draw(toolkit, smiles, layOut(toolkit, smiles), [], false);
}

/** Both molecules of a comparison, turned alike, each with its own side of the edits. */
export function structurePair(
  toolkit: Toolkit,
  first: string,
  second: string,
  { edits = [], atomPairs = [] }: Partial<Explanation>,
): [Html, Html] {
  const on = (side: 'atom' | 'otherAtom'): Highlight[] =>
    edits.flatMap(({ kind, [side]: atom }) => (atom === undefined ? [] : { kind, atom }));
  const layout = layOut(toolkit, first);
  const aligned = alignLayout(
    layOut(toolkit, second),
    layout,
    atomPairs.map(([atom, other]) => [other - 1, atom - 1]),
  );
  return [
    draw(toolkit, first, layout, on('atom'), true),
    draw(toolkit, second, aligned, on('otherAtom'), false),
  ];
}

/** `isNumbered` writes the number of each highlighted atom beside it, as the edits name it. */
function draw(
  toolkit: Toolkit,
  smiles: string,
  layout: readonly Point[],
  highlights: readonly Highlight[],
  isNumbered: boolean,
): Html {
  const { body, points } = depict(toolkit, smiles, layout, WIDTH, HEIGHT);
  const bondLength = clearance(points[0], points.slice(1));
  const size = Math.round(Math.min(11, Math.max(3, 0.42 * bondLength)));
  const marks = highlights.map(({ kind, atom }) => mark(kind, ...points[atom - 1], size));
  const taken = [...points];
  const numbers = (isNumbered ? highlights : []).map(({ atom }) => {
    const [x, y] = freeSpot(points[atom - 1], size + 10, taken);
    taken.push([x, y]);
    return markup`<text x="${Math.round(x)}" y="${Math.round(y + 4)}">${atom}</text>`;
  });
  return markup`<svg class="structure" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${smiles}">${marks}${new Html(body)}${numbers}</svg>`;
}

function clearance([x, y]: Point, others: readonly Point[]): number {
  return Math.min(...others.map(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y)));
}

/** The place on a circle around `centre` that is farthest from all else and inside the picture. */
function freeSpot(centre: Point, radius: number, taken: readonly Point[]): Point {
  const others = taken.filter((point) => point !== centre);
  const room = ([x, y]: Point): number =>
    Math.min(clearance([x, y], others), 3 * Math.min(x, y, WIDTH - x, HEIGHT - y));
  return Array.from({ length: 12 }, (_, hour): Point => {
    const angle = (hour * Math.PI) / 6;
    return [centre[0] + radius * Math.sin(angle), centre[1] - radius * Math.cos(angle)];
  }).reduce((best, spot) => (room(spot) > room(best) ? spot : best));
}
