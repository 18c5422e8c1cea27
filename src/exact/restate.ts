// Any problem as one quadratic in long arithmetic, where normal equations lose nothing.
import { transpose } from '../arrays.js';
import { Form, Noise } from '../engine/kernel.generated.js';
import type { Clock } from '../engine/kernel.js';
import { notPositiveDefinite, rankDeficient } from '../problem/diagnose.js';
import { entryOf, flatGrid, type Grid } from '../problem/grid.js';
import type { Statement } from '../problem/statement.js';
import type { Vector } from '../types.js';
import { Arithmetic } from './arithmetic.js';
import { combine, congruence, Quadratic, type Rows, sweep, VanishingPivot } from './quadratic.js';

export interface Restated {
  readonly objective: Quadratic;
  /** The best real unknowns at x, if the problem has any. */
  readonly realsAt: ((x: readonly bigint[]) => number[]) | undefined;
}

function mapGrid<Entry>(grid: Grid, convert: (i: number, j: number) => Entry): Entry[][] {
  return Array.from({ length: grid.rows }, (_, i) => Array.from({ length: grid.columns }, (_, j) => convert(i, j)));
}

function widestExponent(grids: readonly Grid[]): number {
  let widest = 1;
  for (const grid of grids) {
    for (let i = 0; i < grid.rows; i++) {
      for (let j = 0; j < grid.columns; j++) {
        const size = Math.abs(entryOf(grid, i, j));
        if (size > 0) widest = Math.max(widest, size, Math.min(1 / size, Number.MAX_VALUE));
      }
    }
  }
  return Math.log2(widest);
}

/** The weight that a symmetric matrix states, from the mean of its two halves. */
function weightOf(grid: Grid, isCovariance: boolean, arithmetic: Arithmetic): Rows {
  const matrix = mapGrid(grid, (i, j) => arithmetic.from(entryOf(grid, i, j)));
  const mean = matrix.map((row, i) => row.map((entry, j) => (i === j ? entry : (entry + matrix[j][i]) >> 1n)));
  if (!isCovariance) return mean;
  try {
    sweep(mean, grid.rows, arithmetic, true);
  } catch (error) {
    throw error instanceof VanishingPivot ? notPositiveDefinite(grid.name, error.index) : error;
  }
  return mean.map((row) => row.map((entry) => -entry));
}

/** CᵀWC, given the columns of C, scaled three times over. */
function weightedGram({ form, matrix, noise, noiseMatrix }: Statement, columns: Rows, arithmetic: Arithmetic): Rows {
  if (form !== Form.Design)
    return congruence(weightOf(matrix, form === Form.Covariance, arithmetic), columns, arithmetic);
  if (noiseMatrix && noise >= Noise.WeightMatrix) {
    return congruence(weightOf(noiseMatrix, noise === Noise.CovarianceMatrix, arithmetic), columns, arithmetic);
  }
  const weighted = transpose(columns).map((row, i) => {
    const given = arithmetic.from(noiseMatrix ? entryOf(noiseMatrix, 0, i) : 1);
    const weight = noise === Noise.CovarianceVector ? arithmetic.over(arithmetic.one, given) : given;
    return row.map((entry) => entry * weight);
  });
  return columns.map((column) => combine(column, weighted, arithmetic));
}

export function restate(statement: Statement, target: Vector, clock: Clock): Restated {
  const { form, matrix, noiseMatrix, realDesign } = statement;
  const targetRow = flatGrid('target', 1, target.length, target);
  const grids = [matrix, targetRow, noiseMatrix, realDesign].filter((grid) => grid !== undefined);
  const arithmetic = new Arithmetic(widestExponent(grids), clock);

  // The residual is C·(b, x, 1), with C = [realDesign, design, −observations] or [I, −float].
  const columnsOf = (grid: Grid): Rows => transpose(mapGrid(grid, (i, j) => arithmetic.from(entryOf(grid, i, j))));
  const columns = [
    ...(realDesign ? columnsOf(realDesign) : []),
    ...(form === Form.Design ? columnsOf(matrix) : mapGrid(matrix, (i, j) => (i === j ? arithmetic.one : 0n))),
    Array.from(target, (entry) => -arithmetic.from(entry)),
  ];
  const excess = 2n * arithmetic.shift;
  const gram = weightedGram(statement, columns, arithmetic).map((row) => row.map((entry) => entry >> excess));
  const whole = new Quadratic(gram, arithmetic);
  if (!realDesign) return { objective: whole, realsAt: undefined };

  try {
    const { rest, regression } = whole.relax(realDesign.columns);
    const byUnknown = transpose(regression);
    const realsAt = (x: readonly bigint[]): number[] =>
      combine([...x, 1n], byUnknown, arithmetic).map((entry) => arithmetic.toNumber(-entry));
    return { objective: rest, realsAt };
  } catch (error) {
    throw error instanceof VanishingPivot ? rankDeficient(statement, error.index) : error;
  }
}
