// A spreadsheet runs a cell that starts with = + - or @. An apostrophe in front keeps it text,
// and the reader takes that apostrophe off again, so that exports come back unchanged.

import { isNumberText } from './values.js';

function isFormula(text: string): boolean {
  return /^[=+\-@\t\r]/.test(text) && !isNumberText(text);
}

/** Text between apostrophes, such as ChEMBL's '=', was not guarded by us and keeps both. */
export function isGuarded(cell: string): boolean {
  return cell.startsWith("'") && !cell.endsWith("'") && isFormula(cell.replace(/^'+/, ''));
}

export function guard(text: string): string {
  if (!isFormula(text) && !isGuarded(text)) return text;
  // Readers trim the space, which only keeps the last apostrophe from looking like a closing one.
  return text.endsWith("'") ? `'${text} ` : `'${text}`;
}

/** The trimmed text of a cell. */
export function cellText(cell: string): string {
  return (isGuarded(cell) ? cell.slice(1) : cell).trim();
}
