// Searching the current problem, and reading what was found.
import { Form, Outcome } from '../codes';
import { mark, release } from '../core/arena';
import { makeReals } from '../core/arrays';
import { Problem } from '../problem/problem';
import { babai, rounding } from '../search/approximate';
import { Candidates } from '../search/candidates';
import { pohst } from '../search/pohst';
import { schnorrEuchner } from '../search/schnorr-euchner';

/**
 * Starts a search for the best `wanted` points with a whole objective of at most `within`.
 * Returns how far rounding may be off, as a share of the smallest step of the lattice.
 */
export function beginSearch(wanted: i32, room: i32, within: f64, quantum: f64, symmetric: bool): f64 {
  const problem = Problem.current;
  const tree = problem.tree;
  release(problem.searchMark);
  const candidates = Candidates.make(problem.size, wanted, room, Infinity);
  problem.candidates = candidates;
  candidates.relativeError = problem.relativeError;
  candidates.targetError = problem.targetError;
  if (quantum > 0) candidates.quantum = problem.toTree(quantum);
  if (within < Infinity) {
    const whole = problem.toTree(within);
    candidates.radius = whole - problem.residual + candidates.slack(whole);
  }
  tree.symmetric = symmetric;
  tree.rewind(problem.size, candidates.radius);
  if (problem.targetError === 0) return problem.relativeError;
  let leastWeight: f64 = Infinity;
  for (let depth = 0; depth < problem.size; depth++) leastWeight = min(leastWeight, tree.level(depth).weight);
  return problem.relativeError + problem.targetError / sqrt(leastWeight);
}

export function searchRadius(): f64 {
  return Problem.current.candidates.reach;
}

/** Starts again from the root, with no points, inside `radius`, which may come from an earlier tree of the problem. */
export function restartSearch(radius: f64): void {
  const candidates = Problem.current.candidates;
  // With a quantum, the present radius may fall short of the last point, which has to be found again.
  const ceiling = candidates.radius < candidates.reach ? Infinity : candidates.radius;
  candidates.clear(min(ceiling, radius + candidates.slack(radius)));
  Problem.current.tree.rewind(candidates.size, candidates.radius);
}

export function searchSchnorrEuchner(limit: i32): Outcome {
  return schnorrEuchner(Problem.current.tree, Problem.current.candidates, limit);
}

export function searchPohst(limit: i32): Outcome {
  return pohst(Problem.current.tree, Problem.current.candidates, limit);
}

/** Adds the Babai point or the rounded one to the candidates, if it is new and inside the radius. Ends any search. */
export function approximate(byRounding: bool): void {
  const tree = Problem.current.tree;
  const candidates = Problem.current.candidates;
  const norm = byRounding ? rounding(tree) : babai(tree);
  if (norm <= candidates.radius && !candidates.holds(tree)) candidates.offer(tree, norm);
}

export function nodesVisited(): i32 {
  return Problem.current.tree.visited;
}

export function nodesAtDepth(depth: i32): f64 {
  return <f64>Problem.current.tree.level(depth).nodes;
}

/**
 * Returns the address of the points found, best first, which stays valid until the next call into the kernel.
 * First comes their number, or −1 if an integer passed 2⁵³ on the way back. Then for each:
 * the whole objective; the gap to the next point, or zero if rounding could hide it; the point; the real unknowns.
 */
export function collect(): usize {
  const problem = Problem.current;
  const candidates = problem.candidates;
  const n = problem.size;
  const isDesign = problem.form === Form.Design;
  const stride = 2 + n + (isDesign ? problem.design.reals : 0);
  candidates.sort();
  const count = candidates.count;
  const top = mark();
  const output = makeReals(1 + count * stride);
  release(top);

  output[0] = count;
  for (let i = 0; i < count; i += 2) {
    const next = min(i + 1, count - 1);
    const first = output.from(3 + i * stride);
    const second = output.from(3 + next * stride);
    if (!problem.mapBack(candidates.point(i), candidates.point(next), first, second)) output[0] = -1;
  }
  for (let i = 0; i < count; i++) {
    const record = output.from(1 + i * stride);
    const norm = candidates.norm(i);
    const next = i + 1 < count ? candidates.norm(i + 1) : Infinity;
    record[0] = problem.toUser(isDesign ? problem.design.evaluate(record.from(2), record.from(2 + n)) : norm);
    record[1] = next - norm > candidates.slack(norm) ? max(problem.toUser(next - norm), f64.MIN_VALUE) : 0;
  }
  return output.address;
}

/** The error that two norms near this whole objective may have between them, in the user's units. */
export function slackAt(norm: f64): f64 {
  const problem = Problem.current;
  return problem.toUser(problem.candidates.slack(problem.toTree(norm)));
}

/** The least whole objective found so far. */
export function leastNorm(): f64 {
  const problem = Problem.current;
  let least: f64 = Infinity;
  for (let i = 0; i < problem.candidates.count; i++) least = min(least, problem.candidates.norm(i));
  return problem.toUser(least + problem.residual);
}
