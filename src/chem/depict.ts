import { withoutExtension } from './smiles-text.js';
import type { Toolkit } from './toolkit.js';

export type Point = readonly [x: number, y: number];

export interface Depiction {
  /** The elements inside the SVG. They are only paths, with none of the input's text. */
  readonly body: string;
  /** By atom as written, where it is drawn. */
  readonly points: readonly Point[];
}

/** Darker than RDKit's own colours, so that symbols can be read on a highlight. */
const PALETTE = {
  7: [0.1, 0.25, 0.8],
  8: [0.8, 0.1, 0.1],
  9: [0, 0.5, 0.55],
  16: [0.6, 0.5, 0],
  17: [0, 0.5, 0.1],
};
const STYLE = { clearBackground: false, bondLineWidth: 1.5, fixedBondLength: 22, padding: 0.09 };

/** By atom as written, its place in a flat drawing. */
export function layOut(toolkit: Toolkit, smiles: string): Point[] {
  return toolkit.use(withoutExtension(smiles), (mol) => {
    mol.set_new_coords();
    mol.normalize_depiction();
    mol.straighten_depiction();
    return (mol.get_coords() as number[][]).map(([x, y]) => [x, y]);
  });
}

/** Turns or mirrors a layout to lie as nearly as it can on another, by pairs of atoms. */
export function alignLayout(
  layout: readonly Point[],
  target: readonly Point[],
  pairs: readonly (readonly [own: number, target: number])[],
): Point[] {
  const centred = (points: readonly Point[]): Point[] => {
    const [x, y] = [0, 1].map(
      (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length,
    );
    return points.map((point) => [point[0] - x, point[1] - y]);
  };
  const from = centred(pairs.map(([own]) => layout[own]));
  const to = centred(pairs.map(([, other]) => target[other]));
  const [plain, mirrored] = [1, -1].map((side) => ({
    side,
    cos: from.reduce((sum, [x, y], at) => sum + x * to[at][0] + side * y * to[at][1], 0),
    sin: from.reduce((sum, [x, y], at) => sum + x * to[at][1] - side * y * to[at][0], 0),
  }));
  const best =
    Math.hypot(mirrored.cos, mirrored.sin) > Math.hypot(plain.cos, plain.sin) ? mirrored : plain;
  const angle = Math.atan2(best.sin, best.cos);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return layout.map(([x, y]) => [x * cos - best.side * y * sin, x * sin + best.side * y * cos]);
}

/** Stereo comes from the SMILES, so wedges are right in a mirrored layout too. */
export function depict(
  toolkit: Toolkit,
  smiles: string,
  layout: readonly Point[],
  width: number,
  height: number,
): Depiction {
  const coordinates = layout.map(([x, y]) => `${x.toFixed(3)},${y.toFixed(3)},`).join(';');
  return toolkit.use(`${withoutExtension(smiles)} |(${coordinates})|`, (mol) => {
    const options = JSON.stringify({
      ...STYLE,
      atomColourPalette: PALETTE,
      width,
      height,
      returnDrawCoords: true,
    });
    const { svg, drawCoords } = JSON.parse(mol.get_svg_with_highlights(options)) as {
      svg: string;
      drawCoords: Point[];
    };
    const paths = svg.match(/<(path|ellipse)\b[^>]*\/>/g) ?? [];
    const body = paths
      .join('')
      .replace(/ class='[^']*'|fill-rule:evenodd;|;stroke-linecap[^']*/g, '');
    return { body: body.replace(/\s+/g, ' '), points: drawCoords };
  });
}
