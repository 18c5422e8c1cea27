// Random matrices, as arrays of rows. Studies draw tens of thousands, so nothing here takes an SVD.
import { dot, transpose } from '../../arrays.js';
import { checkWhole } from '../../problem/checks.js';
import type { Random } from '../random.js';

/** Generators cost n³ in plain JavaScript, and no paper goes past 60. */
const LARGEST_SIZE = 1000;

export function checkSize(size: unknown): number {
  return checkWhole('size', size, 2, LARGEST_SIZE);
}

export function times<Value>(length: number, make: (index: number) => Value): Value[] {
  const values: Value[] = [];
  for (let i = 0; i < length; i++) values.push(make(i));
  return values;
}

export function between(random: Random, least: number, greatest: number): number {
  return least + (greatest - least) * random.uniform();
}

/** A·Bᵀ. */
function rowProducts(a: readonly number[][], b: readonly number[][]): number[][] {
  return a.map((left) => b.map((right) => dot(left, right)));
}

/** BᵀB, exactly symmetric. */
export function gramOf(basis: readonly number[][]): number[][] {
  const columns = transpose(basis);
  return rowProducts(columns, columns);
}

export function scaleRows(matrix: readonly number[][], factors: readonly number[]): number[][] {
  return matrix.map((row, i) => row.map((entry) => entry * factors[i]));
}

export function gaussian(random: Random, rows: number, columns: number): number[][] {
  return times(rows, () => times(columns, () => random.normal()));
}

/**
 * Orthonormal rows, uniformly distributed: the law of the singular vectors of a Gaussian matrix,
 * and of its Q factor. Gram-Schmidt is run twice, which is enough for full accuracy.
 */
function orthonormalRows(random: Random, rows: number, columns: number): number[][] {
  const matrix = gaussian(random, rows, columns);
  matrix.forEach((row, i) => {
    for (let step = 0; step < 2 * i; step++) {
      const earlier = matrix[step % i];
      const overlap = dot(row, earlier);
      for (let j = 0; j < columns; j++) row[j] -= overlap * earlier[j];
    }
    const length = Math.sqrt(dot(row, row));
    for (let j = 0; j < columns; j++) row[j] /= length;
  });
  return matrix;
}

/** U·S·Vᵀ with `rows` rows. Without `rows`, S·Vᵀ: U changes no length or angle, so the lattice is the same. */
export function withSingularValues(random: Random, values: readonly number[], rows?: number): number[][] {
  const square = scaleRows(orthonormalRows(random, values.length, values.length), values);
  if (rows === undefined) return square;
  return rowProducts(transpose(orthonormalRows(random, values.length, rows)), transpose(square));
}

/** Both ends, and the rest uniform between them. */
export function spanning(random: Random, size: number, least: number, greatest: number): number[] {
  return times(size, (i) => (i === 0 ? least : i === size - 1 ? greatest : between(random, least, greatest)));
}

/** A·x, plus Gaussian noise of standard deviation `sigma`. */
export function observe(random: Random, design: readonly number[][], x: readonly number[], sigma: number): number[] {
  return design.map((row) => dot(row, x) + sigma * random.normal());
}
