import { InputError, quote, requireChoice } from '../errors.js';
import { isNumericColumn, type PropertyValue } from '../formats/values.js';
import { sharedCopy } from '../search/shared-collection.js';
import { keyLimit } from '../store/collection.js';
import { resolveProperty, valuesOf } from '../store/properties.js';
import type { Store } from '../store/store.js';

const TASKS = ['regression', 'classification'] as const;

/** Numbers are regressed; text and 0/1 values are classified. */
export type Task = (typeof TASKS)[number];

const MOST_CLASSES = 100;

/** The molecules that have a usable value of one property, as rows in order of ingestion. */
export interface Dataset {
  readonly property: string;
  readonly revision: string;
  readonly task: Task;
  /** By row. */
  readonly keys: readonly number[];
  /** By row: the value, or the number of its class. */
  readonly targets: readonly number[];
  /** Sorted; empty for regression. */
  readonly classes: readonly PropertyValue[];
  /** By key: its row + 1, or 0. In shared memory, as searches in workers read it. */
  readonly rowOfKey: Int32Array;
  /** How many values of a numeric property are text, and so left out. */
  readonly skipped: number;
}

export function loadDataset(store: Store, name: string, wantedTask?: Task): Dataset {
  if (wantedTask !== undefined) requireChoice('task', wantedTask, TASKS);
  return store.read((collection) => {
    const property = resolveProperty(store, name);
    const all = valuesOf(store, property);
    const numeric = all.filter(([, value]) => typeof value === 'number');
    const distinctTexts = new Set(
      all.map(([, value]) => value).filter((value) => typeof value === 'string'),
    );
    const isNumeric = isNumericColumn(
      numeric.length,
      all.length - numeric.length,
      distinctTexts.size,
    );
    const usable = isNumeric || wantedTask === 'regression' ? numeric : all;
    const values = usable.map(([, value]) => value);
    const isBinary = values.every((value) => value === 0 || value === 1);
    const task = wantedTask ?? (isNumeric && !isBinary ? 'regression' : 'classification');

    const classes = task === 'regression' ? [] : [...new Set(values)].sort(compareValues);
    if (classes.length > MOST_CLASSES) {
      throw new InputError(
        `${quote(property)} has ${classes.length} different values, and at most ${MOST_CLASSES} classes can be predicted`,
      );
    }
    const rowOfKey = sharedCopy(new Int32Array(keyLimit(collection)));
    usable.forEach(([key], row) => (rowOfKey[key] = row + 1));
    return {
      property,
      revision: collection.revision,
      task,
      keys: usable.map(([key]) => key),
      targets:
        task === 'regression'
          ? (values as number[])
          : values.map((value) => classes.indexOf(value)),
      classes,
      rowOfKey,
      skipped: all.length - usable.length,
    };
  });
}

function compareValues(a: PropertyValue, b: PropertyValue): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : 1;
}

export function valueOf({ task, classes }: Dataset, target: number): PropertyValue {
  return task === 'regression' ? target : classes[target];
}

export function requireRows({ keys, property }: Dataset, least: number, advice: string): void {
  if (keys.length >= least) return;
  throw new InputError(
    `too few labelled molecules: ${keys.length} have a usable ${quote(property)}, ${advice}`,
  );
}

/** All rows, or this many of them evenly spaced. */
export function sampleRows({ keys }: Dataset, most: number): number[] {
  const count = Math.min(most, keys.length);
  return Array.from({ length: count }, (_, at) => Math.floor((at * keys.length) / count));
}
