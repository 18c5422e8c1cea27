// What a method has left in the kernel, with the vectors in the kernel's order.
import { kernel } from '../engine/kernel.js';
import { type Change, readChange, readFactors, readScaledDiagonal } from '../engine/reduction.js';
import type { Method } from './methods.js';
import type { ReductionStats } from './types.js';

/** Above this estimate of their relative error, which is cautious by a factor of a hundred, factors are not trusted. */
export const TRUSTED_ERROR = 1e-2;

export interface Outcome extends Change {
  /** Column k of U, down to its diagonal. */
  readonly columns: number[][];
  /** D, multiplied by scale² to keep it in range. */
  readonly d: number[];
  readonly scale: number;
  readonly stats: ReductionStats;
}

/** Undefined if an entry of the transform has passed 2⁵³. */
export function readOutcome(size: number, method: Method): Outcome | undefined {
  const change = readChange(size);
  if (!change) return undefined;
  const stats: ReductionStats = {
    swaps: kernel.swaps(),
    sizeReductions: kernel.sizeReductions(),
    iterations: kernel.iterations(),
    flops: kernel.flops(),
    converged: kernel.converged() !== 0,
  };
  if (method.run === 'nLll') stats.depth = kernel.depthUsed();
  const { columns } = readFactors(size);
  return { ...change, columns, d: readScaledDiagonal(size), scale: kernel.lengthScale(), stats };
}
