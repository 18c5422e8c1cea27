// From a statement to the kernel's triangular form.
import { modelError, rankDeficient, requireSoundEntries, requireSoundTarget } from '../problem/diagnose.js';
import { entryOf, flatGrid, type Grid, writeGrid, writeVector } from '../problem/grid.js';
import { plainStatement, type Statement } from '../problem/statement.js';
import type { Vector } from '../types.js';
import { Fault, Form } from './kernel.generated.js';
import { doubles, kernel } from './kernel.js';
import { vacate } from './residence.js';

export function writeMatrix(address: number, grid: Grid): void {
  writeGrid(doubles(), address >>> 3, grid);
}

/** Opens a new problem in the kernel, and copies its matrices in. */
export function openModel({ form, size, matrix, noise, noiseMatrix, realDesign }: Statement): void {
  vacate();
  writeMatrix(kernel.open(form, size, matrix.rows, realDesign ? realDesign.columns : 0, noise), matrix);
  if (realDesign) writeMatrix(kernel.realDesignAddress(), realDesign);
  if (noiseMatrix) writeMatrix(kernel.noiseAddress(), noiseMatrix);
}

/**
 * Opens and factors a model, or throws what is wrong with it.
 * Returns false for a design of full rank whose rows differ so much in size that doubles cannot factor it.
 */
export function loadModel(statement: Statement, pivoting: boolean): boolean {
  openModel(statement);
  const fault: Fault = kernel.factor(pivoting);
  if (fault === Fault.None) return true;
  if (fault !== Fault.Singular || statement.form !== Form.Design) {
    throw modelError(statement, fault, kernel.faultIndex(fault));
  }
  requireFullRank(statement);
  return false;
}

/** An error estimate of this size, safety factor included, means that one rounding of the entries can change the rank. */
const SINGULAR_TO_ROUNDING = 64;

/** Judges the rank of a design with every row scaled to 1, since neither weights nor units can change it. */
export function requireFullRank(statement: Statement): void {
  requireSoundEntries(statement);
  const { matrix, realDesign } = statement;
  const grids = realDesign ? [realDesign, matrix] : [matrix];
  const width = matrix.columns + (realDesign?.columns ?? 0);
  const data = new Float64Array(matrix.rows * width);
  for (let i = 0; i < matrix.rows; i++) {
    const row = grids.flatMap((grid) => Array.from({ length: grid.columns }, (_, j) => entryOf(grid, i, j)));
    const largest = Math.max(...row.map(Math.abs)) || 1;
    for (let j = 0; j < width; j++) data[i * width + j] = row[j] / largest;
  }
  openModel(plainStatement(Form.Design, flatGrid(matrix.name, matrix.rows, width, data)));
  if (kernel.factor(true) === Fault.None && kernel.plant() < SINGULAR_TO_ROUNDING) return;
  throw rankDeficient(statement, kernel.faultIndex(Fault.Singular));
}

/** Aims the planted tree at a target. Returns false if a design's real solution is too large for doubles to place. */
export function loadTarget(statement: Statement, target: Vector): boolean {
  const address = kernel.targetAddress();
  writeVector(doubles(), address >>> 3, target);
  if (kernel.aim() === Fault.None) return true;
  requireSoundTarget(statement, target);
  return false;
}
