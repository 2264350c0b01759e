import { InputError, quote } from '../errors.js';

/** A measured number, or text as it was written. */
export type PropertyValue = number | string;

/** How a column writes numbers. `assumed` is a point for which the file gives no evidence. */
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

/** The decimal marks that some cells prove. */
export function marksIn(cells: readonly string[]): Set<'.' | ','> {
  const marks = new Set<'.' | ','>();
  for (const cell of cells.map(inAscii)) {
    if (EITHER_WAY.test(cell)) continue;
    if (NUMBER.test(cell) ? cell.includes('.') : THOUSANDS['.'].test(cell) && /[.,]/.test(cell))
      marks.add('.');
    else if (COMMA_NUMBER.test(cell) || (THOUSANDS[','].test(cell) && cell.includes(',')))
      marks.add(',');
  }
  return marks;
}

/** A column's own cells decide; then those of the other columns; then the delimiter. */
export function decimalStyle(
  option: 'point' | 'comma' | undefined,
  columnMarks: ReadonlySet<'.' | ','> = new Set(),
  fileMarks: ReadonlySet<'.' | ','> = new Set(),
  delimiter: string = '',
): DecimalStyle {
  if (option) return { mark: option === 'comma' ? ',' : '.', basis: 'option' };
  const marks = columnMarks.size > 0 ? columnMarks : fileMarks;
  if (marks.size === 1) return { mark: [...marks][0], basis: 'evidence' };
  if (delimiter === ';') return { mark: ',', basis: 'evidence' };
  return { mark: '.', basis: 'assumed' };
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
  if (!NUMBER.test(digits) || /^(0\d+|[+-]?\d{16,})$/.test(digits)) return text;
  return Number.isFinite(Number(digits)) ? Number(digits) : text;
}

/** Whether a column is numbers with some remarks among them, or text with the odd number. */
export function isNumericColumn(numbers: number, texts: number, distinctTexts: number): boolean {
  return numbers > 0 && (numbers >= texts || (numbers >= distinctTexts && 10 * numbers >= texts));
}
