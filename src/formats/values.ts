import { InputError, quote } from '../errors.js';

/** A measured number, or text as it was written. */
export type PropertyValue = number | string;

/** How a column writes numbers. `assumed` is a mark for which the file gives no evidence. */
export interface DecimalStyle {
  readonly mark: '.' | ',';
  readonly basis: 'option' | 'evidence' | 'assumed';
}

const MISSING = /^(|NA|na|N\/A|n\/a|NaN|nan|NAN|null|NULL|#N\/A|<NA>)$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const COMMA_NUMBER = /^[+-]?\d+,\d+([eE][+-]?\d+)?$/;
/** A decimal fraction in one convention, and thousands in the other. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const THOUSANDS = {
  '.': /^[+-]?[1-9]\d{0,2}([, \u00a0\u202f]\d{3})+(\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. \u00a0\u202f]\d{3})+(,\d+)?$/,
};

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

export function isNumberText(text: string): boolean {
  return NUMBER.test(text) || COMMA_NUMBER.test(text);
}

/** The decimal marks that a column proves. Among text, `2,4` is a pair of locants and no proof. */
function marksIn(column: readonly string[]): ('.' | ',')[] {
  const cells = column.filter((cell) => !isMissing(cell)).map(inAscii);
  const withPoint = (cell: string): boolean => NUMBER.test(cell) || THOUSANDS['.'].test(cell);
  const withComma = (cell: string): boolean => COMMA_NUMBER.test(cell) || THOUSANDS[','].test(cell);
  const numbers = cells.filter((cell) => withPoint(cell) || withComma(cell));
  if (2 * numbers.length < cells.length) return [];
  const telling = numbers.filter((cell) => /[.,]/.test(cell) && !EITHER_WAY.test(cell));
  return [...new Set(telling.map((cell) => (withPoint(cell) ? '.' : ',')))];
}

/** By column: its own cells decide; then those of the other columns; then the delimiter. */
export function decimalStyles(
  columns: readonly (readonly string[])[],
  option: 'point' | 'comma' | undefined,
  delimiter?: string,
): DecimalStyle[] {
  const byColumn = columns.map(marksIn);
  const inFile = [...new Set(byColumn.flat())];
  return columns.map((cells, at) => {
    if (option) return { mark: option === 'comma' ? ',' : '.', basis: 'option' };
    const marks = byColumn[at].length > 0 ? byColumn[at] : inFile;
    if (marks.length === 1) return { mark: marks[0], basis: 'evidence' };
    const hasPoints = cells.some((cell) => NUMBER.test(cell) && cell.includes('.'));
    const hasCommas = cells.some((cell) => COMMA_NUMBER.test(cell));
    return { mark: delimiter === ';' && (hasCommas || !hasPoints) ? ',' : '.', basis: 'assumed' };
  });
}

/** The typographic minus, and the full-width forms of East Asian keyboards. */
function inAscii(text: string): string {
  return text.replace(/[\u2212\uff0b-\uff19]/g, (sign) =>
    sign === '\u2212' ? '-' : sign.normalize('NFKC'),
  );
}

/** Reads a trimmed cell. Undefined is a missing value. */
export function parseValue(text: string, { mark, basis }: DecimalStyle): PropertyValue | undefined {
  if (isMissing(text)) return undefined;
  let digits = inAscii(text);
  if (EITHER_WAY.test(digits) && !digits.includes(mark) && basis !== 'option') {
    if (mark === ',' || basis === 'assumed') {
      throw new InputError(
        `${quote(text)} may be a fraction or thousands; add --decimal point or --decimal comma`,
      );
    }
  }
  if (THOUSANDS[mark].test(digits))
    digits = digits.replace(mark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  if (mark === ',' && COMMA_NUMBER.test(digits)) digits = digits.replace(',', '.');
  // Leading zeros, and more digits than a double holds, mark a code and not a quantity.
  const isCode = /^(0\d+|[+-]?\d{16,})$/.test(digits) && String(Number(digits)) !== digits;
  return NUMBER.test(digits) && !isCode && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

/** Whether a column is numbers with some remarks among them, or text with the odd number. */
export function isNumericColumn(numbers: number, texts: number, distinctTexts: number): boolean {
  return numbers > 0 && (numbers >= texts || (numbers >= distinctTexts && 10 * numbers >= texts));
}
