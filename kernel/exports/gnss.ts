// For ambiguity resolution. The current problem is a covariance Q, reduced and planted: TᵀQT = UᵀDU.
import { Fixing } from '../codes';
import { mark, release } from '../core/arena';
import { makePairs, makeReals, Reals } from '../core/arrays';
import { addScaled, dot, fill } from '../core/vector';
import { mix } from '../gnss/normal';
import { leastAperture, Simulation } from '../gnss/simulation';
import { Problem } from '../problem/problem';

/** The estimated relative error of the factors. */
export function factorError(): f64 {
  return Problem.current.relativeError;
}

/** After `aim`: whether the floats came through the transform without loss. */
export function aimedExactly(): bool {
  return Problem.current.targetError === 0;
}

/** After `aim`. */
export function bootstrapAperture(): f64 {
  return leastAperture(Problem.current.tree);
}

/** x ← Z(ZᵀQZ)⁻¹Zᵀx, where Z is the first `count` columns of T. With all of them, that is Q⁻¹x. */
export function divideByCovariance(address: usize, count: i32): void {
  const problem = Problem.current;
  const basis = problem.basis;
  const n = basis.size;
  const x = changetype<Reals>(address);
  const top = mark();
  const pairs = makePairs(n);
  const working = makeReals(n);
  for (let i = 0; i < n; i++) pairs[i] = f64x2.splat(x[i]);
  basis.transform.forward(pairs, true);
  fill(working, 0, n);
  for (let k = 0; k < count; k++) {
    working[k] = f64x2.extract_lane(pairs[basis.label(k)], 0) - dot(basis.columns[k], working, k);
  }
  for (let k = 0; k < count; k++) working[k] = problem.toUser(working[k] / basis.d[k]);
  for (let k = n - 1; k >= 0; k--) {
    pairs[basis.label(k)] = f64x2.splat(working[k]);
    addScaled(working, -working[k], basis.columns[k], k);
  }
  basis.transform.backward(pairs, false);
  for (let i = 0; i < n; i++) x[i] = f64x2.extract_lane(pairs[i], 0);
  release(top);
}

/** Returns the address of a simulation with no blocks yet. Each `stream` of a seed has draws of its own. */
export function beginSimulation(fixing: Fixing, threshold: f64, seed: f64, stream: i32): usize {
  const problem = Problem.current;
  const key = mix(mix(<u64>seed) + <u64>stream + 1);
  return changetype<usize>(Simulation.make(problem.basis, problem.scale, fixing, threshold, key));
}

export function addSimulatedBlock(address: usize, from: i32, to: i32): void {
  changetype<Simulation>(address).addBlock(from, to);
}

/**
 * Writes the verdicts on `count` draws from number `first` on, and returns the nodes left of `nodes`.
 * A verdict of zero ends the list early.
 */
export function simulateDraws(address: usize, first: f64, count: i32, nodes: f64, verdicts: usize): f64 {
  const simulation = changetype<Simulation>(address);
  simulation.nodesLeft = nodes;
  for (let i = 0; i < count; i++) {
    const verdict = simulation.judge(<u64>first + i);
    changetype<Reals>(verdicts)[i] = verdict;
    if (verdict === 0) break;
  }
  return simulation.nodesLeft;
}
