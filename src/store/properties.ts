import { InputError, quote, suggest } from '../errors.js';
import { bestRanked, likeness } from '../formats/names.js';
import { isNumericColumn, type PropertyValue } from '../formats/values.js';
import type { Store } from './store.js';

export interface PropertySummary {
  readonly name: string;
  /** A numeric property may still hold some text, such as `>100`. */
  readonly type: 'number' | 'text';
  /** How many molecules have a value. */
  readonly count: number;
}

/** The properties that at least one molecule has, in the order in which they came. */
export function summariseProperties({ connection }: Store): PropertySummary[] {
  return connection
    .rows<[string, number, number, number]>(
      `SELECT name, count(*), sum(typeof(value) = 'text'),
              count(DISTINCT iif(typeof(value) = 'text', value, NULL))
       FROM property_values JOIN properties ON number = property GROUP BY number ORDER BY number`,
    )
    .map(([name, count, texts, distinctTexts]) => ({
      name,
      type: isNumericColumn(count - texts, texts, distinctTexts) ? 'number' : 'text',
      count,
    }));
}

/** The stored name of a property that is given in any case or spacing. */
export function resolveProperty({ connection }: Store, wanted: string): string {
  const names = connection.column<string>('SELECT name FROM properties ORDER BY number');
  const alike = bestRanked(names, (name) => likeness(name, wanted));
  if (alike.length === 1) return names[alike[0]];
  throw new InputError(`unknown property ${quote(wanted)}; ${suggest(wanted, names)}`);
}

/** Each molecule's key with its value, in order of ingestion. */
export function valuesOf({ connection }: Store, property: string): [number, PropertyValue][] {
  return connection.rows(
    `SELECT molecule, value FROM property_values
     WHERE property = (SELECT number FROM properties WHERE name = ?) ORDER BY molecule`,
    property,
  );
}

export function readDefaults<T>({ connection }: Store, property: string): T | undefined {
  const json = connection.value<string | null>(
    'SELECT defaults FROM properties WHERE name = ?',
    property,
  );
  return json ? (JSON.parse(json) as T) : undefined;
}

export function saveDefaults({ connection }: Store, property: string, defaults: object): void {
  connection.run(
    'UPDATE properties SET defaults = ? WHERE name = ?',
    JSON.stringify(defaults),
    property,
  );
}

export function readModel<T>(
  { connection }: Store,
  settings: string,
  revision: string,
): T | undefined {
  const json = connection.value<string>(
    'SELECT model FROM models WHERE settings = ? AND revision = ?',
    settings,
    revision,
  );
  return json === undefined ? undefined : (JSON.parse(json) as T);
}

/** A model can be fitted again, so it is kept only if the file is free to be written. */
export function offerModel(
  { connection }: Store,
  settings: string,
  revision: string,
  model: object,
): void {
  connection.tryWithoutWaiting(() =>
    connection.run(
      'INSERT OR REPLACE INTO models VALUES (?, ?, ?)',
      settings,
      revision,
      JSON.stringify(model),
    ),
  );
}
