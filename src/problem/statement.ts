// Every form of problem, checked for shape and brought to one type. The entries are checked by the kernel, as it reads them.
import { Form, Noise } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Vector } from '../types.js';
import { checkExtraKey, checkObject } from './checks.js';
import { checkMatrix, checkSquare, checkVector, copyGrid, flatGrid, type Grid, isVector, shapeOf } from './grid.js';

/** A problem without its target. */
export interface Statement {
  readonly form: Form;
  /** The number of integer unknowns. */
  readonly size: number;
  /** The covariance, the weight or the design. */
  readonly matrix: Grid;
  readonly noise: Noise;
  /** The weight or covariance of the observations; a diagonal is one row. */
  readonly noiseMatrix: Grid | undefined;
  readonly realDesign: Grid | undefined;
}

const MODEL_KEYS = ['covariance', 'weight', 'design', 'realDesign', 'lower', 'upper', 'radius'];
const PROBLEM_KEYS = ['float', 'observations', ...MODEL_KEYS];
const FORMS = 'give { float, covariance }, { float, weight } or { design, observations }';

export function plainStatement(form: Form, matrix: Grid): Statement {
  return { form, size: matrix.columns, matrix, noise: Noise.White, noiseMatrix: undefined, realDesign: undefined };
}

/** Checks everything in a problem but its target and its constraints. */
export function checkModel(input: unknown): Statement {
  const problem = checkObject('a problem', input, 'SHAPE');
  for (const key in problem) {
    if (key !== 'float' && key !== 'covariance' && key !== 'id') checkExtraKey(key, PROBLEM_KEYS);
  }
  const { covariance, weight, design } = problem;
  if (covariance !== undefined && weight !== undefined) {
    throw new IntlsqError('SHAPE', 'a problem has both covariance and weight; give one of them');
  }
  if (design !== undefined) return checkDesign(problem);
  if (problem.observations !== undefined || problem.realDesign !== undefined || problem.radius !== undefined) {
    throw new IntlsqError('SHAPE', `observations, realDesign and radius go with a design, which is missing; ${FORMS}`);
  }
  if (covariance !== undefined) return plainStatement(Form.Covariance, checkSquare('covariance', covariance));
  if (weight !== undefined) return plainStatement(Form.Weight, checkSquare('weight', weight));
  throw new IntlsqError('SHAPE', `the problem has no covariance, weight or design; ${FORMS}`);
}

function checkDesign(problem: Record<string, unknown>): Statement {
  if (problem.float !== undefined) throw new IntlsqError('SHAPE', `a problem has both float and design; ${FORMS}`);
  const matrix = checkMatrix('design', problem.design);
  const realDesign = problem.realDesign === undefined ? undefined : checkMatrix('realDesign', problem.realDesign);
  if (realDesign) checkRealDesign(realDesign, matrix);
  const statement = { ...plainStatement(Form.Design, matrix), realDesign };

  const isWeight = problem.weight !== undefined;
  const name = isWeight ? 'weight' : 'covariance';
  const noise = problem[name];
  if (noise === undefined) return statement;
  if (isVector(noise) && !isVector(noise[0])) {
    const noiseMatrix = flatGrid(name, 1, matrix.rows, checkVector(name, noise, matrix.rows, 'the design'));
    return { ...statement, noise: isWeight ? Noise.WeightVector : Noise.CovarianceVector, noiseMatrix };
  }
  const noiseMatrix = checkSquare(name, noise);
  requireSameRows(noiseMatrix, matrix);
  return { ...statement, noise: isWeight ? Noise.WeightMatrix : Noise.CovarianceMatrix, noiseMatrix };
}

function checkRealDesign(realDesign: Grid, design: Grid): void {
  requireSameRows(realDesign, design);
  const columns = realDesign.columns + design.columns;
  if (columns > LIMITS.dimension || columns * design.rows > LIMITS.entries) {
    const limits = `${LIMITS.dimension} columns and ${LIMITS.entries} entries`;
    throw new IntlsqError('TOO_LARGE', `${shapeOf(realDesign)} and ${shapeOf(design)}; together they pass ${limits}`);
  }
}

function requireSameRows(grid: Grid, design: Grid): void {
  if (grid.rows !== design.rows) {
    throw new IntlsqError('SHAPE', `${shapeOf(grid)}, but ${shapeOf(design)}; both need a row for each observation`);
  }
}

export function targetName(statement: Statement): 'observations' | 'float' {
  return statement.form === Form.Design ? 'observations' : 'float';
}

export function checkTarget(statement: Statement, target: unknown): Vector {
  const { matrix } = statement;
  if (isVector(target) && target.length === matrix.rows) return target;
  return checkVector(targetName(statement), target, matrix.rows, `the ${matrix.rows}×${matrix.columns} ${matrix.name}`);
}

/** The checked target of a problem whose model is `statement`. */
export function targetOf(statement: Statement, problem: object): Vector {
  const { float, observations } = problem as Record<string, unknown>;
  return checkTarget(statement, statement.form === Form.Design ? observations : float);
}

const LATTICE_FORMS = { basis: Form.Design, gram: Form.Weight, covariance: Form.Covariance };

/** Checks `{ basis }`, `{ gram }` or `{ covariance }`, of which `kinds` are allowed. */
export function checkLattice(
  input: unknown,
  kinds: readonly (keyof typeof LATTICE_FORMS)[] = ['basis', 'gram', 'covariance'],
): Statement {
  const lattice = checkObject('a lattice', input, 'SHAPE');
  for (const key in lattice) checkExtraKey(key, kinds);
  const given = kinds.filter((kind) => lattice[kind] !== undefined);
  if (given.length !== 1) throw new IntlsqError('SHAPE', `give exactly one of ${kinds.join(', ')}`);
  const [kind] = given;
  return plainStatement(LATTICE_FORMS[kind], (kind === 'basis' ? checkMatrix : checkSquare)(kind, lattice[kind]));
}

/** A copy to keep beyond the call that brought it. */
export function copyStatement(statement: Statement): Statement {
  const { matrix, noiseMatrix, realDesign } = statement;
  return {
    ...statement,
    matrix: copyGrid(matrix),
    noiseMatrix: noiseMatrix && copyGrid(noiseMatrix),
    realDesign: realDesign && copyGrid(realDesign),
  };
}
