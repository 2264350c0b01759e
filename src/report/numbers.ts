/** For reading: four significant digits, and never fewer than the whole part has. */
export function short(value: number | string | undefined): string {
  if (typeof value !== 'number') return value ?? '';
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** A value from a user's file, without the noise of binary fractions. */
export function given(value: number | string | undefined): string {
  return typeof value === 'number' ? String(Number(value.toPrecision(12))) : (value ?? '');
}

export function signed(value: number): string {
  return `${value > 0 ? '+' : ''}${Number(value.toPrecision(3))}`;
}

export function percent(share: number | undefined): string {
  return share === undefined ? '' : `${Number((100 * share).toFixed(1))}%`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
