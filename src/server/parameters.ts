import type { PredictOptions } from '../api/predict.js';
import type { SearchOptions } from '../api/search.js';
import { OptionError, quote, requireChoice, requireInteger, suggest } from '../errors.js';

export const MAX_K = 100;

/** From the address or from a JSON body. */
export type Parameters = Readonly<Record<string, unknown>>;

const SHARED = ['smiles', 'k', 'cost', 'metric', 'explain', 'format'];

export function textOf(parameters: Parameters, name: string): string | undefined {
  const value = parameters[name] ?? '';
  if (typeof value === 'object') throw new OptionError(`${name} must be text or a number`);
  return String(value) || undefined;
}

export function required(parameters: Parameters, name: string): string {
  const text = textOf(parameters, name);
  if (text === undefined) throw new OptionError(`the parameter ${name} is missing`);
  return text;
}

function numberOf(parameters: Parameters, name: string): number | undefined {
  const text = textOf(parameters, name);
  if (text === undefined) return undefined;
  if (/^-?\d*\.?\d+$/.test(text)) return Number(text);
  throw new OptionError(`${name} must be a number, not ${quote(text)}`);
}

/** Costs are only ever a preset's name, so a request cannot name a file. */
function sharedOptions(parameters: Parameters, others: readonly string[]): SearchOptions {
  const known = [...SHARED, ...others];
  const unknown = Object.keys(parameters).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new OptionError(`unknown parameter ${quote(unknown)}; ${suggest(unknown, known)}`);
  const k = numberOf(parameters, 'k');
  return {
    k: k === undefined ? k : requireInteger('k', k, 1, MAX_K),
    cost: textOf(parameters, 'cost') as SearchOptions['cost'],
    metric: textOf(parameters, 'metric') as SearchOptions['metric'],
    explain: ['true', '1'].includes(
      requireChoice('explain', textOf(parameters, 'explain') ?? 'false', [
        'true',
        'false',
        '1',
        '0',
      ]),
    ),
    threads: 1,
    cache: false,
  };
}

export function searchOptions(parameters: Parameters): SearchOptions {
  const options = sharedOptions(parameters, ['radius']);
  const radius = numberOf(parameters, 'radius');
  return { ...options, radius, k: options.k ?? (radius === undefined ? undefined : MAX_K) };
}

export function predictOptions(parameters: Parameters): PredictOptions {
  return {
    ...sharedOptions(parameters, ['property', 'method']),
    property: required(parameters, 'property'),
    method: textOf(parameters, 'method') as PredictOptions['method'],
  };
}
