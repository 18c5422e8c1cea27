// Around a reduction. The methods themselves are exported from `reduce/methods/`.
import { Sorting } from '../codes';
import { Problem } from '../problem/problem';
import { Settings } from '../reduce/settings';

const SETTINGS = memory.data(offsetof<Settings>(), 8);

/** At δ = 1 two equal vectors could swap for ever on rounding alone. */
const GREATEST_DELTA: f64 = 1 - 1e-12;

/** Returns the address to pass to a method. */
export function methodSettings(delta: f64, depth: i32, blockSize: i32, sorting: Sorting, pivoting: bool): usize {
  const settings = changetype<Settings>(SETTINGS);
  settings.delta = delta < GREATEST_DELTA ? delta : GREATEST_DELTA;
  // That is, 2 or more once rounded, as in `partialLll`.
  settings.largeMultiplier = 1.5;
  settings.depth = depth;
  settings.blockSize = blockSize;
  settings.sorting = sorting;
  settings.pivoting = pivoting;
  return SETTINGS;
}

/** Sets the limits of the next method, and returns the address of the basis to pass to it. */
export function limitedBasis(maxIterations: f64, maxFlops: f64): usize {
  const basis = Problem.current.basis;
  basis.limit(maxIterations, maxFlops);
  return changetype<usize>(basis);
}

export function dualize(): void {
  Problem.current.basis.dualize();
}

export function swaps(): f64 {
  return <f64>Problem.current.basis.swaps;
}

/** Forms T and T⁻¹, if they are quicker to apply than the log. */
export function compactTransform(): void {
  const transform = Problem.current.basis.transform;
  if (2 * transform.logged > transform.size * transform.size) transform.form();
}

/** Whether T and T⁻¹ could be formed exactly. */
export function formTransform(): bool {
  const transform = Problem.current.basis.transform;
  transform.form();
  return transform.exact;
}

/** The address of the working vector at position k, in terms of the input vectors. After `formTransform`. */
export function transformVector(k: i32): usize {
  const basis = Problem.current.basis;
  return basis.transform.vectors[basis.label(k)].address;
}

/** The matching row of T⁻¹. */
export function transformDual(k: i32): usize {
  const basis = Problem.current.basis;
  return basis.transform.duals[basis.label(k)].address;
}

/** The first `count` vectors. */
export function sizeReduce(count: i32): void {
  for (let k = 1; k < count; k++) Problem.current.basis.reduceColumn(k);
}

/** The address of column k of U. */
export function factorColumn(k: i32): usize {
  return Problem.current.basis.columns[k].address;
}

/** Entry k of D, in the units of the input. */
export function factorDiagonal(k: i32): f64 {
  return Problem.current.basis.d[k] / Problem.current.scale / Problem.current.scale;
}

export function sizeReductions(): f64 {
  return Problem.current.basis.transform.steps;
}

export function iterations(): f64 {
  return Problem.current.basis.iterations;
}

export function flops(): f64 {
  return <f64>Problem.current.basis.flops;
}

/** Whether the last method ran to its end. */
export function converged(): bool {
  return Problem.current.basis.converged;
}

/** The depth that the last method was given, or chose. */
export function depthUsed(): i32 {
  return changetype<Settings>(SETTINGS).depth;
}
