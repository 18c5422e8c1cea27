// What the quality measures read from the basis in the kernel. All is in its units: lengths times `lengthScale()`.
import { doubles, kernel, readVector } from './kernel.js';

/** The diagonal of a matrix that `formGram` has made. */
export function readGramDiagonal(gram: number, size: number): number[] {
  const memory = doubles();
  return Array.from({ length: size }, (_, i) => memory[(kernel.gramRow(gram, i) >>> 3) + i]);
}

/** Row i of such a matrix, left of the diagonal. */
export function readGramRow(gram: number, i: number): number[] {
  return readVector(kernel.gramRow(gram, i), i);
}

/** The branching that is predicted at each depth, for a radius of 1. */
export function readBranching(size: number, isCovariance: boolean): number[] {
  return readVector(kernel.unitBranching(isCovariance), size);
}
