// A method's run on a lattice whose factors doubles cannot hold, such as a knapsack basis with 50-bit entries.
import { Form } from '../engine/kernel.generated.js';
import type { Clock } from '../engine/kernel.js';
import { type Change, reduceLoaded } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import type { Arithmetic } from '../exact/arithmetic.js';
import { combine, type Quadratic, type Rows, VanishingPivot } from '../exact/quadratic.js';
import { beyondDoubles, loadExactFactors, reduceExactly, unitVectors } from '../exact/reduce.js';
import { restate } from '../exact/restate.js';
import { notPositiveDefinite, rankDeficient } from '../problem/diagnose.js';
import type { Settings } from '../problem/options.js';
import type { Statement } from '../problem/statement.js';
import type { Method } from './methods.js';
import { type Outcome, readOutcome } from './outcome.js';

function transformOverflow(): IntlsqError {
  const cause = 'the transform has an entry past 2^53, where doubles skip integers';
  return new IntlsqError('OUT_OF_RANGE', `${cause}; rescale the vectors, or remove those that nearly depend on others`);
}

/** The input vectors in the kernel's order, which for a covariance is reversed. */
function kernelOrder({ form, size }: Statement): Rows {
  const vectors = unitVectors(size, size);
  return form === Form.Covariance ? vectors.reverse() : vectors;
}

function along(gram: Quadratic, vectors: Rows): Quadratic {
  return gram.along(vectors, Array<bigint>(gram.size).fill(0n));
}

/** Calls `use` with the lattice's exact Gram matrix (a covariance is one itself), in the kernel's order. */
export function withExactGram<Result>(statement: Statement, clock: Clock, use: (gram: Quadratic) => Result): Result {
  const { form, matrix } = statement;
  const asGram = form === Form.Covariance ? { ...statement, form: Form.Weight } : statement;
  try {
    return use(along(restate(asGram, new Float64Array(matrix.rows), clock).objective, kernelOrder(statement)));
  } catch (error) {
    if (!(error instanceof VanishingPivot)) throw error;
    const index = Math.min(error.index, statement.size - 1);
    if (form === Form.Design) throw rankDeficient(statement, index);
    throw notPositiveDefinite(matrix.name, form === Form.Covariance ? statement.size - 1 - index : index);
  }
}

const toIntegers = (rows: readonly number[][]): Rows => rows.map((row) => row.map(BigInt));

/** The vectors that these steps, one after another, make of `start`. Dual vectors follow the same rule. */
function compose(start: Rows, steps: readonly number[][][], arithmetic: Arithmetic): number[][] {
  const exact = steps.reduce((before, step) => toIntegers(step).map((row) => combine(row, before, arithmetic)), start);
  const vectors = exact.map((vector) => vector.map(Number));
  if (!vectors.every((vector) => vector.every(Number.isSafeInteger))) throw transformOverflow();
  return vectors;
}

export function reduceCarefully(statement: Statement, method: Method, settings: Settings, clock: Clock): Outcome {
  const { size } = statement;
  return withExactGram(statement, clock, (given) => {
    // A method that only reorders must not be handed a reduced basis.
    const start = method.run && reduceExactly(given);
    const changes: Change[] = [...(start?.changes ?? [])];
    let gram = start?.objective ?? given;
    // An ordering is repeated on fresh factors until it stands. Each round settles one more position at least.
    for (let round = 0; round <= size; round++) {
      loadExactFactors(gram);
      reduceLoaded(statement, method, settings, false);
      const outcome = readOutcome(size, method);
      if (!outcome) throw transformOverflow();
      changes.push(outcome);
      if (start) outcome.stats.preReduced = true;
      if (start || outcome.vectors.every((vector, k) => vector[k] === 1)) {
        const whole = (side: keyof Change): number[][] =>
          compose(
            kernelOrder(statement),
            changes.map((change) => change[side]),
            given.arithmetic,
          );
        return { ...outcome, vectors: whole('vectors'), duals: whole('duals') };
      }
      gram = along(gram, toIntegers(outcome.vectors));
    }
    throw beyondDoubles();
  });
}
