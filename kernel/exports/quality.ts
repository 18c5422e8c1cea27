// What `quality` measures on the factored basis. All is in the kernel's units: lengths times `lengthScale()`.
import { Vectors } from '../core/arrays';
import { Problem } from '../problem/problem';
import { gramMatrix, inverseGramMatrix, largestEigenvalue } from '../reduce/gram';
import { predictBranching } from '../search/predict';

export function lengthScale(): f64 {
  return Problem.current.scale;
}

/** For factors that were scaled before `adoptFactors`. */
export function setLengthScale(scale: f64): void {
  Problem.current.scale = scale;
}

/** The address of D. */
export function scaledDiagonal(): usize {
  return Problem.current.basis.d.address;
}

/** Forms the Gram matrix or its inverse, and returns a handle to it. */
export function formGram(inverse: bool): usize {
  const basis = Problem.current.basis;
  return changetype<usize>(inverse ? inverseGramMatrix(basis) : gramMatrix(basis));
}

/** The address of row i. */
export function gramRow(gram: usize, i: i32): usize {
  return changetype<Vectors>(gram)[i].address;
}

/** The largest eigenvalue. Finding it overwrites the matrix. */
export function gramNorm(gram: usize): f64 {
  return largestEigenvalue(changetype<Vectors>(gram), Problem.current.size);
}

/** The address of the predicted branching at each depth, for a radius of 1. `dual` says that the matrix is a covariance. */
export function unitBranching(dual: bool): usize {
  return predictBranching(Problem.current.basis, dual, 1).address;
}
