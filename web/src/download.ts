import type { ResultFormat } from 'intlsq/io';
import type { Entry, Outcome } from './types.js';

/** Saves what the command would write: the library's result with the problem's `id`, or `{ id, error }`. */
export async function download(entries: Entry[], outcomes: Outcome[], format: ResultFormat): Promise<void> {
  const { formatResults } = await import('intlsq/io');
  const results = outcomes.map(({ error, resolution, solution, detection }, i) => ({
    id: entries[i].id,
    ...(resolution ?? solution ?? detection ?? { error }),
  }));
  const href = URL.createObjectURL(new Blob([await formatResults(results, format)]));
  Object.assign(document.createElement('a'), { href, download: `results.${format}` }).click();
  // The browser reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
