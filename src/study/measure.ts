// What the studies and `compare` share in running a method.
import { Form } from '../engine/kernel.generated.js';
import { kernel, useClock } from '../engine/kernel.js';
import { loadReduced, readFactors } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { beyondDoubles } from '../exact/reduce.js';
import { checkModel } from '../problem/statement.js';
import { measureLoaded } from '../quality/measures.js';
import type { Quality } from '../quality/types.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';
import { TRUSTED_ERROR } from '../reduce/outcome.js';
import { Budget } from '../solve/budget.js';
import type { MethodOptions, Model } from '../types.js';

/** A relative backward error above this has lost half of a double's digits. */
export const UNSTABLE_ERROR = 1e-8;

export interface Appraisal extends Quality {
  swaps: number;
  iterations: number;
  /** Row j holds the Gram-Schmidt coefficients of vector j, and then a one. */
  coefficients: number[][];
}

/**
 * The `quality` of a model after a reduction, measured on the kernel's factors.
 * Going through `reduce` gives the same, but most of its time goes on a transform that is not wanted here.
 */
export function appraise(
  model: Model,
  method: ReductionName,
  options: MethodOptions & { timeoutMs?: number } = {},
): Appraisal {
  const statement = checkModel(model);
  useClock(new Budget(options));
  if (!loadReduced(statement, METHODS[method], options)) throw beyondDoubles();
  const counts = { swaps: kernel.swaps(), iterations: kernel.iterations() };
  if (!(kernel.plant() < TRUSTED_ERROR)) throw beyondDoubles();
  const coefficients = readFactors(statement.size).columns;
  return { ...measureLoaded(statement.size, statement.form === Form.Covariance, undefined), ...counts, coefficients };
}

/** Undefined if doubles could not settle it: the fate of a method that is unstable by design. */
export function unlessRuined<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof IntlsqError && error.code === 'PRECISION') return undefined;
    throw error;
  }
}

/** A call may be disturbed by a cold cache or by another process, so it is made twice, or for this long. */
const PATIENCE_MS = 0.2;

/** A call this long is not worth repeating. */
const LONG_MS = 150;

/** The result of some work, and the least time that it took, in milliseconds. */
export function timed<Value>(work: () => Value, patienceMs: number = PATIENCE_MS): { value: Value; ms: number } {
  const start = performance.now();
  let [before, ms] = [start, Infinity];
  for (let calls = 1; ; calls++) {
    const value = work();
    const now = performance.now();
    // A browser's clock is coarse: calls that it did not see share the next tick.
    if (now === before) continue;
    ms = Math.min(ms, (now - before) / calls);
    if (ms > LONG_MS || (before > start && now - start >= patienceMs)) return { value, ms };
    [before, calls] = [now, 0];
  }
}
