import { expect, it } from 'vitest';
import { alignLayout, depict, layOut } from '../../src/chem/depict.js';
import { loadToolkit } from '../../src/chem/toolkit.js';

const toolkit = await loadToolkit();
const ALANINE = 'C[C@H](N)C(=O)O';
const layout = layOut(toolkit, ALANINE);

it.each([1, -1])('turns a layout back onto another (mirror: %i)', (side) => {
  const turned = layout.map(([x, y]) => [0.6 * x - 0.8 * side * y, 0.8 * x + 0.6 * side * y]);
  const aligned = alignLayout(
    turned,
    layout,
    layout.map((_, atom) => [atom, atom]),
  );
  aligned.flat().forEach((value, at) => expect(value).toBeCloseTo(layout.flat()[at], 6));
});

it('swaps wedge and dashes in a mirrored layout, so that the molecule stays the same', () => {
  const hasSolidWedge = (points) =>
    /Z' style='fill:#/.test(depict(toolkit, ALANINE, points, 300, 200).body);
  expect(hasSolidWedge(layout.map(([x, y]) => [-x, y]))).toBe(!hasSolidWedge(layout));
});
