// The figures behind the plots of a problem before and after its reduction.
import {
  IntlsqError,
  type Lattice,
  type Problem,
  quality,
  type Reduction,
  type ReductionName,
  reduce,
  type Solution,
  solve,
} from 'intlsq';
import { inverse, Matrix } from 'ml-matrix';
import { isConstrained } from '../problem.js';
import type { Explanation, Frame } from '../types.js';
import { normalEquations } from './normal-equations.js';

interface Solved {
  problem: Problem;
  solution: Solution;
  /** Whether `auto` chose the reduction. */
  isAuto: boolean;
}

/** The search without a reduction may never end. This many nodes take a few hundredths of a second. */
const UNREDUCED_NODES = 2e6;

/** Each step of an explanation may take this long. */
const TIMEOUT_MS = 3000;

/** Above this, a cell of the heat map is smaller than a pixel. */
const LARGEST_DRAWN = 300;

const transpose = (rows: number[][]): number[][] => new Matrix(rows).transpose().to2DArray();
const product = (a: number[][], b: number[][]): number[][] => new Matrix(a).mmul(new Matrix(b)).to2DArray();

function latticeOf(problem: Problem): { lattice: Lattice; float: number[] } {
  if ('design' in problem) {
    const { gram, float } = normalEquations(problem);
    return { lattice: { gram }, float };
  }
  const lattice = 'weight' in problem ? { gram: problem.weight } : { covariance: problem.covariance };
  return { lattice, float: Array.from(problem.float) };
}

/**
 * `auto` skips the size reductions that would not change the search, and so leaves correlations that do no harm.
 * They would mislead the eye. LLL with this δ removes them, and finds nothing to swap.
 */
function finishSizeReduction(first: Reduction): Reduction {
  const second = reduce(first.D ? { covariance: first.reduced } : { gram: first.reduced }, { delta: 0.26 });
  const [transform, undo] = [product(first.transform, second.transform), product(second.inverse, first.inverse)];
  return { ...second, transform, inverse: undo };
}

/** The search fixes the last unknown first. */
function frameOf({ transform, inverse: undo, reduced, R = [], D }: Reduction): Frame {
  if (D) {
    return { variances: D.toReversed(), covariance: reduced, forward: transpose(transform), backward: transpose(undo) };
  }
  const root = inverse(new Matrix(R));
  return {
    variances: R.map((row, i) => row[i] ** -2).reverse(),
    covariance: root.mmul(root.transpose()).to2DArray(),
    forward: undo,
    backward: transform,
  };
}

/** By the Gaussian heuristic, for the ellipsoid through `edge`. */
function predictNodes(lattice: Lattice, { covariance }: Frame, float: number[], edge: number[]): number[] {
  const offset = Matrix.columnVector(edge).sub(Matrix.columnVector(float));
  const within = offset.dot(inverse(new Matrix(covariance)).mmul(offset));
  return quality(lattice, { within }).log10PredictedNodesPerLevel.map(
    (power) => 10 ** Math.min(Math.max(power, 0), 300),
  );
}

function framesOf(
  { problem, solution: { candidates, stats }, isAuto }: Solved,
  predict: boolean,
): Omit<Explanation, 'searches'> {
  const without = (cause: string) => ({ frames: `Variances and correlations are not drawn: ${cause}.`, float: [] });
  if (isConstrained(problem)) return without('under a constraint they do not decide the search');
  if (candidates[0].length > LARGEST_DRAWN) return without(`there are more than ${LARGEST_DRAWN} unknowns`);
  try {
    const { lattice, float } = latticeOf(problem);
    const reduction = reduce(lattice, { method: stats.reduction as ReductionName, timeoutMs: TIMEOUT_MS });
    const after = frameOf(isAuto ? finishSizeReduction(reduction) : reduction);
    const before = frameOf(reduce(lattice, { method: 'none' }));
    const predicted = predict ? predictNodes(lattice, before, float, candidates[candidates.length - 1]) : undefined;
    return { frames: { before, after }, float, predicted };
  } catch (error) {
    // The problem has been solved, so what fails here is the plain arithmetic of the plots, or a method's own rule.
    const isRule = error instanceof IntlsqError && error.code === 'BAD_OPTION';
    return without(isRule ? error.message : 'doubles cannot hold them');
  }
}

/** Undefined if the problem cannot be searched without a reduction. */
export function explain(solved: Solved): Explanation | undefined {
  const { problem, solution } = solved;
  const options = { candidates: 2, nodesPerLevel: true, maxNodes: UNREDUCED_NODES, timeoutMs: TIMEOUT_MS };
  try {
    const before = solution.stats.reduction === 'none' ? solution : solve(problem, { ...options, reduction: 'none' });
    return {
      searches: { before, after: solution },
      ...framesOf(solved, before.status === 'budget' && before !== solution),
    };
  } catch (error) {
    if (error instanceof IntlsqError) return undefined;
    throw error;
  }
}
