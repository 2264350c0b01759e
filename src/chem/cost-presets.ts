import {
  functionModel,
  presetModel,
  sheetModel,
  unitCosts,
  type CostFunction,
  type CostModel,
  type CostSheet,
} from '../distance/costs.js';
import { InputError, OptionError, quote, requireChoice } from '../errors.js';
import { atomicNumber } from './elements.js';
import type { Encoding } from './encodings.js';

export const COST_PRESETS = ['unit', 'chemical', 'hydrogens', 'electrons'] as const;
type CostPreset = (typeof COST_PRESETS)[number];

/** The name of a preset, a sheet of costs, or a function. */
export type Costs = CostPreset | CostSheet | CostFunction;

const FAMILIES = [
  ['C', 'Si'],
  ['N', 'P', 'As'],
  ['O', 'S', 'Se', 'Te'],
  ['F', 'Cl', 'Br', 'I'],
];

function familyOf(label: string): string {
  if (/^[a-z]/.test(label)) return 'aromatic';
  const symbol = label.replace(/[=@]/g, '');
  return FAMILIES.find((family) => family.includes(symbol))?.[0] ?? symbol;
}

const chemical: CostFunction = (a, b) =>
  a === b ? 0 : a !== null && b !== null && familyOf(a) === familyOf(b) ? 0.5 : 1;

/** Labels as points on a line, with the gap at 0. */
function onALine(preset: CostPreset, positionOf: (label: string) => number): CostModel {
  const place = (label: string | null): number => {
    const position = label === null ? 0 : positionOf(label);
    if (position >= 0) return position;
    throw new InputError(`the ${preset} costs do not know the label ${quote(label!)}`);
  };
  return presetModel(preset, (a, b) => Math.abs(place(a) - place(b)));
}

/** A node stands for an atom and its hydrogens. */
function atomsIn(label: string): number {
  return /^\d+$/.test(label) ? Number(label) + 1 : -1;
}

const BOND_ELECTRONS = new Map([
  ['=', 4],
  ['#', 6],
  ['$', 8],
  [':', 3],
]);

/** An atom has its atomic number, less its charge, plus its written hydrogens. */
function electronsIn(label: string): number {
  if (/^([-/\\~]|->|<-|%?\(?\d+\)?)$/.test(label)) return 2;
  const atom = /^\[?\d*([A-Za-z][a-z]?|\*)(?:@[@A-Z]*?\d*)?(H\d*)?([+-]\d*)?(?::\d+)?\]?$/.exec(
    label,
  );
  if (!atom) return BOND_ELECTRONS.get(label) ?? -1;
  const [, symbol, hydrogens, charge] = atom;
  if (atomicNumber(symbol) < 0) return -1;
  const count = (field: string | undefined): number => (field ? Number(field.slice(1) || 1) : 0);
  const sign = charge?.startsWith('-') ? -1 : 1;
  return Math.max(0, atomicNumber(symbol) + count(hydrogens) - sign * count(charge));
}

const PRESETS: Record<CostPreset, { model: CostModel; encoding?: Encoding }> = {
  unit: { model: unitCosts },
  chemical: { model: presetModel('chemical', chemical), encoding: 'atoms' },
  hydrogens: { model: onALine('hydrogens', atomsIn), encoding: 'hydrogens' },
  electrons: { model: onALine('electrons', electronsIn), encoding: 'smiles' },
};

/** Without an encoding, as for bracket text, any preset is allowed. */
export function costModel(costs: Costs = 'unit', encoding?: Encoding): CostModel {
  if (typeof costs === 'function') return functionModel(costs);
  if (typeof costs !== 'string') return sheetModel(costs);
  const fits = (preset: CostPreset): boolean =>
    encoding === undefined || (PRESETS[preset].encoding ?? encoding) === encoding;
  const preset = requireChoice('cost preset', costs, COST_PRESETS);
  if (fits(preset)) return PRESETS[preset].model;
  throw new OptionError(
    `the ${preset} costs do not fit the ${encoding} encoding; ` +
      `those that do: ${COST_PRESETS.filter(fits).join(', ')}`,
  );
}
