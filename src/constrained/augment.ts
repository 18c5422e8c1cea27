// Rows that are added to a design to make it easier to search. The search cancels them again, so the answer stays.
import { Noise } from '../engine/kernel.generated.js';
import { entryOf, flatGrid, type Grid } from '../problem/grid.js';
import type { Statement } from '../problem/statement.js';
import type { Vector } from '../types.js';
import type { Region } from './region.js';

export interface Posed {
  readonly statement: Statement;
  readonly target: Vector;
}

/** `grid` at the top left of a larger one, whose other entries come from `rest`. */
function extend(grid: Grid, rows: number, columns: number, rest: (i: number, j: number) => number): Grid {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      data[i * columns + j] = i < grid.rows && j < grid.columns ? entryOf(grid, i, j) : rest(i, j);
    }
  }
  return flatGrid(grid.name, rows, columns, data);
}

/** Adds Σ (ridgeᵢ·(xᵢ − middle of its interval))² + ‖root·design·x‖² to the objective of a design. */
export function augment(posed: Posed, { lower, upper }: Region, ridge: readonly number[], root: number): Posed {
  const { statement, target } = posed;
  const { matrix, noise, noiseMatrix, realDesign } = statement;
  const ridged = [...ridge.keys()].filter((j) => ridge[j] > 0);
  const middle = matrix.rows + ridged.length;
  const rows = middle + (root > 0 ? matrix.rows : 0);
  if (rows === matrix.rows) return posed;

  const added = (i: number, j: number): number =>
    i >= middle ? root * entryOf(matrix, i - middle, j) : ridged[i - matrix.rows] === j ? ridge[j] : 0;
  const observations = new Float64Array(rows);
  observations.set(target);
  observations.set(
    ridged.map((j) => ridge[j] * (lower[j] + (upper[j] - lower[j]) / 2)),
    matrix.rows,
  );
  const full = noise >= Noise.WeightMatrix;
  return {
    target: observations,
    statement: {
      ...statement,
      matrix: extend(matrix, rows, matrix.columns, added),
      realDesign: realDesign && extend(realDesign, rows, realDesign.columns, () => 0),
      noiseMatrix: noiseMatrix && extend(noiseMatrix, full ? rows : 1, rows, (i, j) => Number(!full || i === j)),
    },
  };
}
