import { transpose } from '../arrays.js';
import { type Arithmetic, magnitude, RESIDUE_BITS } from './arithmetic.js';

/** Thrown when the pivot of variable `index` is not positive. */
export class VanishingPivot extends Error {
  readonly index: number;

  constructor(index: number) {
    super();
    this.index = index;
  }
}

export type Rows = bigint[][];

/**
 * Sweeps the first `count` variables of a symmetric positive definite matrix, in place (Goodnight 1979).
 * The leading block becomes minus its inverse, the trailing block its Schur complement, and the block between
 * them the regression of one on the other. `visit` sees row k just before its sweep: dₖ, then dₖ·uₖⱼ.
 * With `keepInverse` false only the trailing block is kept, for a third of the work.
 */
export function sweep(
  matrix: Rows,
  count: number,
  arithmetic: Arithmetic,
  keepInverse: boolean,
  visit?: (row: readonly bigint[], k: number) => void,
): void {
  const floors = matrix.map((row, k) => row[k] >> RESIDUE_BITS);
  for (let k = 0; k < count; k++) {
    const row = matrix[k];
    const pivot = row[k];
    if (pivot <= floors[k]) throw new VanishingPivot(k);
    visit?.(row, k);
    const live = [...row.keys()].filter((j) => (j > k || (keepInverse && j < k)) && row[j] !== 0n);
    const ratios = live.map((j) => arithmetic.over(row[j], pivot));
    arithmetic.spend((live.length * live.length) / 2 + 1);
    live.forEach((i, first) => {
      for (const j of live.slice(first)) {
        matrix[i][j] -= arithmetic.times(ratios[first], row[j]);
        matrix[j][i] = matrix[i][j];
      }
    });
    live.forEach((j, at) => {
      row[j] = matrix[j][k] = ratios[at];
    });
    row[k] = -arithmetic.over(arithmetic.one, pivot);
  }
}

/** Σ coefficients[i] · rows[i], with no rescaling. */
export function combine(coefficients: readonly bigint[], rows: Rows, arithmetic: Arithmetic): bigint[] {
  const sum = new Array<bigint>(rows[0].length).fill(0n);
  coefficients.forEach((coefficient, i) => {
    if (coefficient === 0n) return;
    const row = rows[i];
    let count = 0;
    for (let j = 0; j < row.length; j++) {
      if (row[j] === 0n) continue;
      sum[j] += coefficient * row[j];
      count++;
    }
    arithmetic.spend(count);
  });
  return sum;
}

/** Cᵀ·M·C for a symmetric M, given the columns of C, with no rescaling. */
export function congruence(matrix: Rows, columns: Rows, arithmetic: Arithmetic): Rows {
  const half = transpose(columns.map((column) => combine(column, matrix, arithmetic)));
  return columns.map((column) => combine(column, half, arithmetic));
}

/** The objective as a function of integer x: (x, 1)ᵀ M (x, 1), with M in fixed point. */
export class Quadratic {
  readonly matrix: Rows;
  readonly arithmetic: Arithmetic;
  /** The number of unknowns: one less than the order of M. */
  readonly size: number;

  constructor(matrix: Rows, arithmetic: Arithmetic) {
    this.matrix = matrix;
    this.arithmetic = arithmetic;
    this.size = matrix.length - 1;
  }

  value(x: readonly bigint[]): bigint {
    return congruence(this.matrix, [[...x, 1n]], this.arithmetic)[0][0];
  }

  /** The objective in z, where x = origin + Σ zⱼ·vectors[j]. */
  along(vectors: Rows, origin: readonly bigint[]): Quadratic {
    const columns = [...vectors.map((vector) => [...vector, 0n]), [...origin, 1n]];
    return new Quadratic(congruence(this.matrix, columns, this.arithmetic), this.arithmetic);
  }

  /** The terms in these unknowns, without the constant. */
  part(unknowns: readonly number[]): Quadratic {
    const kept = [...unknowns, this.size];
    const matrix = kept.map((i) => kept.map((j) => this.matrix[i][j]));
    matrix[unknowns.length][unknowns.length] = 0n;
    return new Quadratic(matrix, this.arithmetic);
  }

  /**
   * Minimises over the first `count` unknowns as reals. Returns the objective in the rest,
   * and for each one removed the row whose product with (x, 1) is minus its best value.
   */
  relax(count: number): { rest: Quadratic; regression: Rows } {
    const matrix = this.matrix.map((row) => [...row]);
    sweep(matrix, count, this.arithmetic, true);
    const trailing = matrix.map((row) => row.slice(count));
    return { rest: new Quadratic(trailing.slice(count), this.arithmetic), regression: trailing.slice(0, count) };
  }

  /** The factors UᵀDU of the Gram matrix, as one triangle with D on its diagonal. */
  factors(): Rows {
    const { arithmetic, size } = this;
    const triangle: Rows = [];
    const gram = this.matrix.slice(0, size).map((row) => row.slice(0, size));
    sweep(gram, size, arithmetic, false, (row, k) => {
      triangle.push(row.map((entry, j) => (j < k ? 0n : j === k ? entry : arithmetic.over(entry, row[k]))));
    });
    return triangle;
  }

  /** Whether unknowns i and j share a term. */
  couples(i: number, j: number): boolean {
    const { matrix } = this;
    return matrix[i][j] !== 0n && (matrix[i][j] << RESIDUE_BITS) ** 2n > matrix[i][i] * matrix[j][j];
  }

  /** The greatest number of which every difference between two values is a whole multiple. */
  quantum(): bigint {
    let divisor = 0n;
    for (let i = 0; i < this.size; i++) {
      for (let j = i; j <= this.size; j++) {
        let next = magnitude(this.matrix[i][j]) * (i === j ? 1n : 2n);
        while (next !== 0n) [divisor, next] = [next, divisor % next];
      }
    }
    return divisor;
  }
}
