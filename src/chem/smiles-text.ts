// What can be known of a SMILES without RDKit, which reads `CC O` as ethane and `CCO₂` as ethanol.

import { InputError } from '../errors.js';

const TOKEN = /\[[^[\]]+\]|Br|Cl|[BCNOPSFIbcnops*]|%\(\d+\)|%\d\d|\d|->|<-|[-=#$:/\\~().]/gy;
const WITH_EXTENSION = /^(\S+)[ \t]+(\|.*\|)$/;

/** The tokens up to the first character that starts none. */
export function tokenize(smiles: string): string[] {
  return smiles.match(TOKEN) ?? [];
}

export function isAtomToken(token: string): boolean {
  return /^[[A-Za-z*]/.test(token);
}

export function isHydrogenToken(token: string): boolean {
  return /^\[\d*(H(?![a-z])|#1(?!\d))/.test(token);
}

export function isRingToken(token: string): boolean {
  return /^[%\d]/.test(token);
}

/** The SMILES without its CXSMILES extension. */
export function withoutExtension(text: string): string {
  return WITH_EXTENSION.exec(text)?.[1] ?? text;
}

/** Whether text has the form of a SMILES, which tells its column from those of names and ids. */
export function looksLikeSmiles(text: string): boolean {
  const smiles = withoutExtension(text);
  const tokens = tokenize(smiles);
  if (tokens.length === 0 || !isAtomToken(tokens[0]) || tokens.join('') !== smiles) return false;
  const openRings = new Set<string>();
  let depth = 0;
  let previous = '';
  for (const token of tokens) {
    if (token === '(') depth++;
    else if (token === ')') depth--;
    else if (isRingToken(token)) {
      if (token === previous) return false;
      if (!openRings.delete(token)) openRings.add(token);
    }
    previous = token;
  }
  const isAromatic = tokens.some((token) => /^[a-z]/.test(token));
  return depth === 0 && openRings.size === 0 && (!isAromatic || tokens.some(isRingToken));
}

/** Trims a SMILES, and refuses one that RDKit would read only in part. */
export function cleanSmiles(text: string): string {
  // Not `trim`, which would also drop a zero-width no-break space without a word.
  const trimmed = text.includes('\ufeff') ? text : text.trim();
  if (trimmed === '') throw new InputError('the SMILES is empty');
  const stray = /[^!-~]/u.exec(withoutExtension(trimmed));
  if (!stray) return trimmed;
  throw new InputError(
    `the SMILES holds ${describeCharacter(stray[0])} at position ${stray.index + 1}`,
  );
}

function describeCharacter(character: string): string {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  if (character === ' ') return 'a space';
  if (character === '\t') return 'a tab';
  if (/[\r\n\u2028\u2029]/.test(character)) return 'a line break';
  if (/[\u200b\ufeff]/.test(character)) return `a zero-width space (${code})`;
  if (/[\p{C}\p{Z}]/u.test(character)) return `an invisible character (${code})`;
  return `the non-ASCII character "${character}" (${code})`;
}
