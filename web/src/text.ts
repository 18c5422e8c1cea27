// The page writes numbers as the command does.
export { formatCount, formatNumber, formatPercent, plural } from '../../src/format.js';

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
