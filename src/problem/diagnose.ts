// The kernel only notices that something is wrong. These slow passes find the entry, and word the error.
import { ASYMMETRY_LIMIT, Fault, Form, Noise } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import type { Vector } from '../types.js';
import { entryOf, type Grid, requireFiniteGrid, requireFiniteVector, shapeOf } from './grid.js';
import { type Statement, targetName } from './statement.js';

function requireDefiniteEntries(grid: Grid): void {
  const { name, rows } = grid;
  const at = (i: number, j: number): string => `${name}[${i}][${j}] is ${entryOf(grid, i, j)}`;
  const roots = Array.from({ length: rows }, (_, i) => Math.sqrt(entryOf(grid, i, i)));
  const flat = roots.findIndex((root) => !(root > 0));
  if (flat >= 0) throw new IntlsqError('NOT_POSITIVE_DEFINITE', `${at(flat, flat)}; the diagonal must be positive`);
  let excess: string | undefined;
  for (let i = 0; i < rows; i++) {
    for (let j = i + 1; j < rows; j++) {
      const scale = roots[i] * roots[j];
      if (Math.abs(entryOf(grid, i, j) - entryOf(grid, j, i)) > ASYMMETRY_LIMIT * scale) {
        throw new IntlsqError('NOT_SYMMETRIC', `${at(i, j)}, but ${at(j, i)}; give the whole symmetric matrix`);
      }
      if (Math.abs(entryOf(grid, i, j)) >= scale) excess ??= at(i, j);
    }
  }
  if (excess) {
    const cause = `${excess}, which makes a correlation of 1 or more`;
    throw new IntlsqError('NOT_POSITIVE_DEFINITE', `${name} is not positive definite: ${cause}; check that entry`);
  }
}

/** `index` is a row at which the factorisation broke down. */
export function notPositiveDefinite(name: string, index: number): IntlsqError {
  const cause = `row ${index} is a combination of other rows, to within rounding, or leaves a negative pivot`;
  const advice = 'remove dependent unknowns, or supply more digits';
  return new IntlsqError('NOT_POSITIVE_DEFINITE', `${name} is not positive definite: ${cause}; ${advice}`);
}

/** `index` counts the real columns first. */
export function rankDeficient({ matrix, realDesign }: Statement, index: number): IntlsqError {
  const reals = realDesign?.columns ?? 0;
  const column = index < reals ? `column ${index} of realDesign` : `column ${index - reals} of ${matrix.name}`;
  const cause =
    matrix.rows < matrix.columns + reals
      ? `${shapeOf(matrix)}: there are fewer rows than unknowns`
      : `${column} depends on the other columns`;
  const box = matrix.name === 'design' && index >= reals ? ', or bound every integer with lower and upper' : '';
  return new IntlsqError('RANK_DEFICIENT', `${cause}; remove dependent columns${box}`);
}

/** Throws if any one entry of the model explains a fault. */
export function requireSoundEntries({ form, matrix, noise, noiseMatrix, realDesign }: Statement): void {
  requireFiniteGrid(matrix);
  if (realDesign) requireFiniteGrid(realDesign);
  if (form !== Form.Design) requireDefiniteEntries(matrix);
  if (!noiseMatrix) return;
  if (noise >= Noise.WeightMatrix) {
    requireFiniteGrid(noiseMatrix);
    requireDefiniteEntries(noiseMatrix);
    return;
  }
  const diagonal = noiseMatrix.flat as Vector;
  requireFiniteVector(noiseMatrix.name, diagonal);
  const index = Array.from(diagonal).findIndex((entry) => entry <= 0);
  if (index >= 0) {
    throw new IntlsqError(
      'NOT_POSITIVE_DEFINITE',
      `${noiseMatrix.name}[${index}] is ${diagonal[index]}; it must be positive`,
    );
  }
}

/** The error for a fault of `factor`, which broke down at row or column `index`. */
export function modelError(statement: Statement, fault: Fault, index: number): IntlsqError {
  requireSoundEntries(statement);
  const { matrix, noiseMatrix } = statement;
  if (fault === Fault.BadEntry) {
    return new IntlsqError('OUT_OF_RANGE', `${matrix.name} overflows doubles as it is weighted; rescale the problem`);
  }
  return notPositiveDefinite((noiseMatrix ?? matrix).name, index);
}

/** Throws if any one entry of the target explains a fault of `aim`. */
export function requireSoundTarget(statement: Statement, target: Vector): void {
  requireFiniteVector(targetName(statement), target);
  if (statement.form === Form.Design) return;
  const index = Array.from(target).findIndex((float) => Math.abs(float) > Number.MAX_SAFE_INTEGER);
  if (index >= 0) {
    const advice = 'subtract a whole number from it first';
    throw new IntlsqError(
      'OUT_OF_RANGE',
      `float[${index}] is ${target[index]}, past 2^53, where doubles skip integers; ${advice}`,
    );
  }
}
