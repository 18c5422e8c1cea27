// Reduction beyond the reach of doubles. The kernel reduces a rounded copy of exact factors, the change of basis that it
// finds is applied exactly, and the better conditioned result goes round again.
import { Form } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { openModel } from '../engine/load.js';
import { type Change, readChange, runMethod } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { flatGrid } from '../problem/grid.js';
import { plainStatement } from '../problem/statement.js';
import { METHODS } from '../reduce/methods.js';
import { bitLength, magnitude, toDouble } from './arithmetic.js';
import { combine, type Quadratic, type Rows } from './quadratic.js';

/** Each round gains up to 53 bits, so a lattice that needs more has no solution that doubles could hold. */
const MOST_ROUNDS = 12;

/** Well short of 1, so that rounding cannot undo in one round what the last one did. */
const DELTA = 0.9;

export interface ExactReduction {
  readonly objective: Quadratic;
  /** The reduced basis in terms of the given one. */
  readonly vectors: Rows;
  /** The squared lengths of its Gram-Schmidt vectors. */
  readonly d: readonly bigint[];
  /** The change of basis that each round made. */
  readonly changes: readonly Change[];
}

export function unitVectors(count: number, size: number): Rows {
  return Array.from({ length: count }, (_, j) => Array.from({ length: size }, (_, i) => (i === j ? 1n : 0n)));
}

/** The power of two that centres positive numbers on 1. */
export function centralExponent(values: readonly bigint[]): number {
  const lengths = values.map(bitLength);
  return (Math.min(...lengths) + Math.max(...lengths)) >> 1;
}

export function beyondDoubles(): IntlsqError {
  const advice = 'rescale the unknowns, or remove those that nearly depend on others';
  return new IntlsqError('PRECISION', `the matrix is too close to singular, or too badly scaled, to reduce; ${advice}`);
}

/** Gives the kernel the exact factors of an objective, rounded, and returns their D. */
export function loadExactFactors(objective: Quadratic): bigint[] {
  const { size, arithmetic } = objective;
  const triangle = objective.factors();
  const d = triangle.map((row, k) => row[k]);
  const exponent = centralExponent(d);
  const rounded = triangle.flatMap((row, k) =>
    row.map((entry, j) => toDouble(entry, j === k ? exponent : arithmetic.point)),
  );
  if (!rounded.every(Number.isFinite)) throw beyondDoubles();
  openModel(plainStatement(Form.Weight, flatGrid('factors', size, size, rounded)));
  kernel.adoptFactors();
  kernel.setLengthScale(2 ** ((arithmetic.point - exponent) / 2));
  return d;
}

export function reduceExactly(given: Quadratic): ExactReduction {
  const { size, arithmetic } = given;
  const origin = Array<bigint>(size).fill(0n);
  let objective = given;
  let vectors = unitVectors(size, size);
  const changes: Change[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const d = loadExactFactors(objective);
    runMethod(METHODS['partial-lll'], { delta: DELTA }, size);
    kernel.sizeReduce(size);
    const swapped = kernel.swaps() > 0;
    const change = readChange(size);
    if (!change) break;
    changes.push(change);

    const step = change.vectors.map((vector) => vector.map(BigInt));
    objective = objective.along(step, origin);
    const before = vectors;
    vectors = step.map((vector) => combine(vector, before, arithmetic));
    if (!swapped && step.every((vector) => vector.every((entry) => magnitude(entry) < 1n << 20n))) {
      return { objective, vectors, d, changes };
    }
  }
  throw beyondDoubles();
}
