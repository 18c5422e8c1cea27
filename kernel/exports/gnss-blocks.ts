// Fixing the positions of a reduced covariance a block at a time, after `aim`. Each block is opened here, searched
// as a whole problem would be, and closed here. `Problem.fraction` holds the integer at each fixed position,
// and at the others the float given those integers.
import { EXACT_INTEGERS, makePairs, makeReals, makeVectors } from '../core/arrays';
import { copy, Lanes } from '../core/vector';
import { Problem } from '../problem/problem';
import { Candidates } from '../search/candidates';

/** Points that may tie with the best before the search gives up on telling them apart. */
const ROOM = 2048;

/** Floats on this grid pass through the transform exactly, so an ambiguity that does not depend on them stays whole. */
const FLOAT_GRID: f64 = 1099511627776;

export function openBlock(from: i32, to: i32, wanted: i32): void {
  const problem = Problem.current;
  problem.candidates = Candidates.make(to - from, wanted, ROOM, Infinity);
  problem.candidates.relativeError = problem.relativeError;
  problem.tree.load(problem.basis, from, to, true);
  problem.tree.aim(problem.fraction);
  problem.tree.rewind(to - from, Infinity);
}

/** Fixes the block at its best point. Returns the number of points kept, contenders included. */
export function closeBlock(from: i32): i32 {
  const problem = Problem.current;
  const basis = problem.basis;
  const values = problem.fraction;
  const candidates = problem.candidates;
  candidates.sort();
  for (let k = from; k < from + candidates.size; k++) {
    const integer = candidates.point(0)[k - from];
    const residual = values[basis.label(k)] - integer;
    values[basis.label(k)] = integer;
    for (let j = k + 1; j < basis.size; j++) values[basis.label(j)] -= basis.u(k, j) * residual;
  }
  return candidates.count;
}

export function blockNorm(index: i32): f64 {
  return Problem.current.toUser(Problem.current.candidates.norm(index));
}

/** The address of a candidate for the first block, as values of the combinations Tᵀa; or 0 if one passes 2⁵³. */
export function combinationValues(index: i32): usize {
  const problem = Problem.current;
  const candidates = problem.candidates;
  const pairs = makePairs(problem.size);
  const values = makeReals(candidates.size);
  for (let i = 0; i < problem.size; i++) pairs[i] = f64x2.splat(nearest(problem.float[i]));
  const largest = problem.basis.transform.forward(pairs, true);
  for (let k = 0; k < candidates.size; k++) {
    const label = problem.basis.label(k);
    values[k] = f64x2.extract_lane(pairs[label], 0) + problem.shift[label] + candidates.point(index)[k];
  }
  return largest < EXACT_INTEGERS / 2 ? values.address : 0;
}

/** The address of the first `count` columns of T, one after another; or 0 if an entry passes 2⁵³. */
export function combinations(count: i32): usize {
  const basis = Problem.current.basis;
  const n = basis.size;
  const vectors = makeVectors(n, n);
  const output = makeReals(count * n);
  basis.transform.writeVectors(vectors);
  for (let k = 0; k < count; k++) copy(output.from(k * n), vectors[basis.label(k)], n);
  return basis.transform.exact ? output.address : 0;
}

/** The address of a = T⁻ᵀz, once `count` positions are fixed; or 0 if an integer on the way passes 2⁵³. */
export function conditionedAmbiguities(count: i32): usize {
  const problem = Problem.current;
  const pairs = makePairs(problem.size);
  const ambiguities = makeReals(problem.size);
  for (let k = 0; k < problem.size; k++) {
    const label = problem.basis.label(k);
    const value = problem.fraction[label];
    pairs[label] = f64x2(problem.shift[label], k < count ? value : nearest(value * FLOAT_GRID) / FLOAT_GRID);
  }
  const largest = problem.basis.transform.backward(pairs, true);
  for (let i = 0; i < problem.size; i++) ambiguities[i] = nearest(problem.float[i]) + Lanes.sum(pairs[i]);
  return largest < EXACT_INTEGERS / 2 ? ambiguities.address : 0;
}
