import type { Structure } from '../chem/toolkit.js';
import type { PropertyValue } from './values.js';

/** One record of a file. A reader yields every record, also those that it cannot read. */
export interface InputRecord {
  readonly file: string;
  /** Where it starts, from 1. */
  readonly line: number;
  /** As it stands in the file. */
  readonly text: string;
  readonly structure: Structure;
  readonly id?: string;
  /** Missing values are left out. */
  readonly properties: readonly (readonly [string, PropertyValue])[];
  readonly error?: string;
}

/** How to read files of molecules. Without these, the reader works the layout out. */
export interface ReadOptions {
  /** A column's name, or its number from 1. */
  readonly smilesColumn?: string;
  /** A column's or SDF field's name, or a column's number from 1. */
  readonly idColumn?: string;
  /** The decimal mark, for files where `1,234` or `1.234` could be read both ways. */
  readonly decimal?: 'point' | 'comma';
  /** Reads only the first records. */
  readonly limit?: number;
  /** Is told which columns were taken for what, and of anything skipped or assumed. */
  readonly onNote?: (note: string) => void;
}

export function unreadable(file: string, line: number, text: string, error: string): InputRecord {
  return { file, line, text, structure: '', properties: [], error };
}
