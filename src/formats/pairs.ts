import { nameOf, type InputSource } from './bytes.js';
import { TOO_LONG, readLines } from './lines.js';

export interface Pair {
  readonly a: string;
  readonly b: string;
  /** The file and line, for messages. */
  readonly place?: string;
  readonly error?: string;
}

/** Two columns separated by a tab, with no header. */
export async function* readPairs(source: InputSource): AsyncGenerator<Pair> {
  for await (const { number, text, isTooLong } of readLines(source)) {
    if (text.trim() === '' || text.startsWith('#')) continue;
    const cells = text.trimEnd().split('\t');
    const [a, b = ''] = cells;
    const miscount =
      cells.length === 2
        ? undefined
        : `expected two columns separated by a tab, but found ${cells.length}`;
    yield { a, b, place: `${nameOf(source)}:${number}`, error: isTooLong ? TOO_LONG : miscount };
  }
}
