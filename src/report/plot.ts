import { markup, type Content, type Html } from './html.js';
import { short } from './numbers.js';

export interface Axis {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  readonly isLog?: boolean;
}

export type Place = (x: number, y: number) => [number, number];

const SIZE = 400;
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 388, 12, 352];

/** An axis that holds the values with some room to spare. */
export function axisFor(label: string, values: readonly number[]): Axis {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const room = 0.05 * (most - least) || 1;
  return { label, from: least - room, to: most + room };
}

function ticksOf({ from, to, isLog }: Axis): number[] {
  if (isLog) {
    const factors = to / from < 100 ? [1, 2, 5] : [1];
    const powers = Array.from({ length: 30 }, (_, at) => 10 ** (at - 15));
    return powers
      .flatMap((power) => factors.map((factor) => factor * power))
      .filter((tick) => tick >= from && tick <= to);
  }
  const power = 10 ** Math.floor(Math.log10((to - from) / 4));
  const step = [1, 2, 5, 10]
    .map((factor) => factor * power)
    .find((size) => (to - from) / size <= 8)!;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) => (first + at) * step);
}

function share({ from, to, isLog }: Axis, value: number): number {
  return isLog ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
}

/** A square plot, 400 units wide, that needs no style sheet. */
export function plot(xAxis: Axis, yAxis: Axis, draw: (place: Place) => Content): Html {
  const round = (value: number): number => Math.round(10 * value) / 10;
  const place: Place = (x, y) => [
    round(LEFT + share(xAxis, x) * (RIGHT - LEFT)),
    round(BOTTOM - share(yAxis, y) * (BOTTOM - TOP)),
  ];
  const columns = ticksOf(xAxis).map((tick) => {
    const [x] = place(tick, yAxis.from);
    return markup`<path d="M${x} ${TOP}V${BOTTOM}" stroke="#e4e7eb"/><text x="${x}" y="${BOTTOM + 16}" text-anchor="middle">${short(tick)}</text>`;
  });
  const rows = ticksOf(yAxis).map((tick) => {
    const [, y] = place(xAxis.from, tick);
    return markup`<path d="M${LEFT} ${y}H${RIGHT}" stroke="#e4e7eb"/><text x="${LEFT - 7}" y="${y + 4}" text-anchor="end">${short(tick)}</text>`;
  });
  return markup`<svg class="plot" viewBox="0 0 ${SIZE} ${SIZE}" font-family="system-ui, sans-serif" font-size="12" fill="#4a5560" role="img" aria-label="${yAxis.label} against ${xAxis.label}">
${columns}${rows}<path d="M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}" fill="none" stroke="#8793a0"/>
<text x="${(LEFT + RIGHT) / 2}" y="${SIZE - 10}" text-anchor="middle">${xAxis.label}</text>
<text transform="translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${yAxis.label}</text>
${draw(place)}</svg>`;
}
