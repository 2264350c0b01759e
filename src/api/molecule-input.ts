import { quote } from '../errors.js';
import type { InputRecord } from '../formats/record.js';
import type { PropertyValue } from '../formats/values.js';
import type { Source } from '../streams.js';
import { toRecord } from './queries.js';

/** A molecule for `MoleculeIndex.add`. Missing values are `null`, `undefined` or `NaN`. */
export interface MoleculeInput {
  readonly smiles: string;
  readonly id?: string;
  readonly properties?: Readonly<Record<string, PropertyValue | null | undefined>>;
}

/** A reject's `line` is then its place in the list, from 1. */
export async function* recordsOfInputs(inputs: Source<MoleculeInput>): AsyncGenerator<InputRecord> {
  let line = 0;
  for await (const { smiles, id, properties = {} } of inputs) {
    const values = Object.entries(properties).filter(
      (entry): entry is [string, PropertyValue] =>
        (entry[1] ?? '') !== '' && !Number.isNaN(entry[1]),
    );
    const odd = values.find(([, value]) => typeof value !== 'string' && !Number.isFinite(value));
    yield {
      ...toRecord({ smiles, id: id === undefined ? id : String(id) }),
      file: 'molecules',
      line: ++line,
      properties: values,
      error: odd && `${quote(odd[0])} is neither text nor a finite number`,
    };
  }
}
