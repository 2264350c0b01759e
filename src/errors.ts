import { closest } from 'fastest-levenshtein';

/**
 * The base of every error that moltree raises on purpose. Its message is one line, written for
 * the user.
 *
 * @example
 * try {
 *   await index.search('C1CC');
 * } catch (error) {
 *   if (error instanceof MoltreeError) console.error(error.message);
 * }
 */
export class MoltreeError extends Error {
  override readonly name: string = 'MoltreeError';
}

/** A molecule, tree, file, property or cost model that cannot be used as given. */
export class InputError extends MoltreeError {
  override readonly name = 'InputError';
}

/** An option that is out of range, unknown or at odds with another. */
export class OptionError extends MoltreeError {
  override readonly name = 'OptionError';
}

/** An index that is missing, foreign, damaged, too new, locked or cannot be written. */
export class StoreError extends MoltreeError {
  override readonly name = 'StoreError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error, or ''. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Returns the input error that `work` raises in place of a result. Other errors pass through. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Users' text inside a message: quoted, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

/** The end of a message about an unknown name. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'there are none';
  const wanted = name.slice(0, 200).toLowerCase();
  const lowered = valid.map((candidate) => candidate.toLowerCase());
  const containing = lowered.filter((candidate) => candidate.includes(wanted));
  const nearest = closest(wanted, containing.length > 0 ? containing : lowered);
  return `did you mean ${quote(valid[lowered.indexOf(nearest)])}?`;
}

export function requireChoice<T extends string>(
  option: string,
  value: string,
  choices: readonly T[],
): T {
  if ((choices as readonly string[]).includes(value)) return value as T;
  const text = String(value);
  throw new OptionError(
    `unknown ${option} ${quote(text)} (choose from ${choices.join(', ')}); ${suggest(text, choices)}`,
  );
}

export function requireInteger(option: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new OptionError(`${option} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function requireNonNegative(option: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new OptionError(`${option} must be a number of at least 0, not ${value}`);
}
