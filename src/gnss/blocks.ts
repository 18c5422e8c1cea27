// How the decorrelated ambiguities are cut into blocks: by vectorial bootstrapping, and by partial fixing,
// which stops after one.
import type { Factors } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import type { Frame } from './frame.js';
import type { GnssSettings } from './options.js';

/** The most positions that bootstrapping fixes at this success rate. */
function reliableCount({ logRates }: Frame, minSuccessRate: number): number {
  const least = Math.log(minSuccessRate);
  return logRates.findLastIndex((logRate) => logRate >= least);
}

function vibEnds(blocks: number | readonly number[], size: number): number[] {
  if (typeof blocks === 'number') {
    const length = Math.min(blocks, size);
    return Array.from({ length }, (_, i) => Math.ceil((size * (i + 1)) / length));
  }
  let end = 0;
  const ends = blocks.toReversed().map((length) => {
    end += length;
    return end;
  });
  if (end !== size)
    throw new IntlsqError('BAD_OPTION', `the blocks add up to ${end}, but there are ${size} ambiguities`);
  return ends;
}

/** The position at which each of an estimator's blocks ends. There is no block if nothing can be fixed. */
export function blockEnds(settings: GnssSettings, frame: Frame): number[] {
  const { size } = frame;
  if (settings.estimator === 'vib') return vibEnds(settings.blocks, size);
  const count = settings.estimator === 'partial' ? reliableCount(frame, settings.minSuccessRate) : size;
  return count > 0 ? [count] : [];
}

/** The variance at each position, given the blocks before its own. */
export function blockVariances({ columns, d }: Factors, ends: readonly number[]): number[] {
  return columns.map((column, k) => {
    const from = ends.findLast((end) => end <= k) ?? 0;
    return column.reduce((sum, u, j) => (j < from ? sum : sum + u * u * d[j]), 0);
  });
}
