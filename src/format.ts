// Numbers and names as people read them, alike in the command and in the playground.

/** Six significant digits, which is as far as the eye compares, without trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (Number.isSafeInteger(value)) return String(value);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '-' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1).replace(/\.?0*e/, 'e');
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** With a fixed number of decimals, so that a column lines up at the point. Extreme values keep three digits. */
export function formatFixed(value: number, decimals: number): string {
  const size = Math.abs(value);
  const ordinary = size === 0 || (size >= 10 ** (1 - decimals) && size < 1e6);
  return ordinary ? value.toFixed(decimals) : formatNumber(value, 3);
}

/** Grouped in thousands. `toLocaleString` would spend tens of milliseconds loading its tables. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A probability in percent. It reads 100% or 0% only if it is exactly that. */
export function formatPercent(rate: number): string {
  const text = (100 * rate).toFixed(2);
  if (text === '100.00' && rate < 1) return '>99.99%';
  return text === '0.00' && rate > 0 ? '<0.01%' : `${text}%`;
}

/** An option's name as its flag spells it. */
export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
