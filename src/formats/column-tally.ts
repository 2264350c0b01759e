import { quote } from '../errors.js';
import { isNumericColumn } from './values.js';

const KEPT_EXAMPLES = 1000;

/** Counts, in bounded memory, the text that turns up in a column of numbers. */
export class ColumnTally {
  numbers = 0;
  texts = 0;
  readonly examples = new Set<string>();

  add(value: number | string): void {
    if (typeof value === 'number') this.numbers++;
    else {
      this.texts++;
      if (this.examples.size < KEPT_EXAMPLES) this.examples.add(value.slice(0, 80));
    }
  }

  warning(name: string): string[] {
    const distinct = this.examples.size < KEPT_EXAMPLES ? this.examples.size : this.texts;
    if (this.texts === 0 || !isNumericColumn(this.numbers, this.texts, distinct)) return [];
    const examples = [...this.examples].slice(0, 3).map(quote).join(', ');
    const count =
      this.texts === 1 ? '1 value is not a number' : `${this.texts} values are not numbers`;
    return [`in ${quote(name)}, ${count} (${examples}); kept as text and left out of predictions`];
  }
}
