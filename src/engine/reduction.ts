// Running a reduction method on the kernel's basis, and reading what it leaves.
import { LIMITS } from '../limits.js';
import { SORTING_NAMES } from '../problem/options.js';
import type { Statement } from '../problem/statement.js';
import type { Method } from '../reduce/methods.js';
import type { MethodOptions } from '../types.js';
import { Form } from './kernel.generated.js';
import { kernel, readVector } from './kernel.js';
import { loadModel } from './load.js';

type Options = MethodOptions & { timeoutMs?: number; maxFlops?: number };

function changesSide({ form }: Statement, { side }: Method): boolean {
  return side !== undefined && (side === 'covariance') !== (form === Form.Covariance);
}

export function flopLimit({ timeoutMs, maxFlops }: Options): number {
  return maxFlops ?? (timeoutMs === undefined ? LIMITS.defaultFlops : Infinity);
}

/** Sets the limits of the next work on the basis, and returns its address. */
export function limitReduction(options: Options, maxIterations = Infinity): number {
  return kernel.limitedBasis(maxIterations, flopLimit(options));
}

/** Runs a method's own loop on the basis as it stands. */
export function runMethod(method: Method, options: Options, size: number): void {
  if (method.run === undefined) return;
  const settings = kernel.methodSettings(
    options.delta ?? method.delta ?? 1,
    Math.min(options.depth ?? 0, size),
    Math.min(options.blockSize ?? method.blockSize ?? size, size),
    SORTING_NAMES.indexOf(options.sorting ?? 'best'),
    options.pivoting ?? true,
  );
  kernel[method.run](limitReduction(options, options.maxIterations ?? method.maxIterations?.(size)), settings);
}

/** Reduces the kernel's basis, on the method's own side of the duality. `pivoted` says that it is in pivoted order. */
export function reduceLoaded(statement: Statement, method: Method, options: Options, pivoted: boolean): void {
  const crossing = changesSide(statement, method);
  if (crossing) kernel.dualize();
  if (method.pivoted && !pivoted) runMethod({ run: 'sortedQr' }, { timeoutMs: options.timeoutMs }, statement.size);
  runMethod(method, options, statement.size);
  if (crossing) kernel.dualize();
}

/** Loads a model and reduces it. Returns what `loadModel` does. */
export function loadReduced(statement: Statement, method: Method, options: Options): boolean {
  const pivoting = method.pivoted === true && !changesSide(statement, method);
  if (!loadModel(statement, pivoting)) return false;
  reduceLoaded(statement, method, options, pivoting);
  return true;
}

/** The working basis, by position: its Gram matrix is UᵀDU. */
export interface Factors {
  /** Column k of U, down to its diagonal. */
  readonly columns: number[][];
  readonly d: number[];
}

export function readFactors(size: number): Factors {
  return {
    columns: Array.from({ length: size }, (_, k) => readVector(kernel.factorColumn(k), k + 1)),
    d: Array.from({ length: size }, (_, k) => kernel.factorDiagonal(k)),
  };
}

/** D in the kernel's units, which is times `lengthScale()` squared. */
export function readScaledDiagonal(size: number): number[] {
  return readVector(kernel.scaledDiagonal(), size);
}

/** The change of basis, by position. */
export interface Change {
  /** Each working vector in terms of the input vectors: the columns of T. */
  readonly vectors: number[][];
  /** The rows of T⁻¹. */
  readonly duals: number[][];
}

/** Undefined if an entry has passed 2⁵³. */
export function readChange(size: number): Change | undefined {
  if (!kernel.formTransform()) return undefined;
  return {
    vectors: Array.from({ length: size }, (_, k) => readVector(kernel.transformVector(k), size)),
    duals: Array.from({ length: size }, (_, k) => readVector(kernel.transformDual(k), size)),
  };
}
