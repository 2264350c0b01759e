import { withoutExtension } from './smiles-text.js';
import type { Toolkit } from './toolkit.js';

export interface Depiction {
  /** The elements inside the SVG. They are only paths, with none of the input's text. */
  readonly body: string;
  /** By atom as written, where it is drawn. */
  readonly points: readonly (readonly [number, number])[];
}

const STYLE = { clearBackground: false, bondLineWidth: 1.5, fixedBondLength: 22, padding: 0.08 };

export function depict(toolkit: Toolkit, smiles: string, width: number, height: number): Depiction {
  return toolkit.use(withoutExtension(smiles), (mol) => {
    mol.set_new_coords();
    mol.normalize_depiction();
    mol.straighten_depiction();
    const options = JSON.stringify({ ...STYLE, width, height, returnDrawCoords: true });
    const { svg, drawCoords } = JSON.parse(mol.get_svg_with_highlights(options)) as {
      svg: string;
      drawCoords: [number, number][];
    };
    const paths = svg.match(/<(path|ellipse)\b[^>]*\/>/g) ?? [];
    const body = paths
      .join('')
      .replace(/ class='[^']*'|fill-rule:evenodd;|;stroke-linecap[^']*/g, '');
    return { body: body.replace(/\s+/g, ' '), points: drawCoords };
  });
}
