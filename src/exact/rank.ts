import { type Found, normOverflow, pick } from '../engine/found.js';
import { Form } from '../engine/kernel.generated.js';
import type { Clock } from '../engine/kernel.js';
import type { Statement } from '../problem/statement.js';
import type { Goal } from '../solve/goal.js';
import type { Vector } from '../types.js';
import { type Arithmetic, compare } from './arithmetic.js';
import { restate } from './restate.js';

/** A point on the boundary of `within` is inside, though the user could only state that boundary in rounded form. */
export const BOUNDARY_TOLERANCE = 1e-12;

/** The lowest bits of an objective hold only what divisions have left there. */
export const INEXACT_BITS = 128n;

/** An exact objective as the double to report. */
export function reportedNorm(value: bigint, arithmetic: Arithmetic): number {
  // The residue of divisions is no part of an exact fit.
  const norm = value >> INEXACT_BITS <= 0n ? 0 : arithmetic.toNumber(value);
  if (norm === Infinity) throw normOverflow();
  return norm;
}

/** The runs of places whose order is in doubt. */
function clustersOf(close: readonly number[]): number[][] {
  const clusters: number[][] = [];
  for (const i of close) {
    const last = clusters.at(-1);
    if (last?.at(-1) === i) last.push(i + 1);
    else clusters.push([i, i + 1]);
  }
  return clusters;
}

/** Two points that mirror each other in the floats tie exactly, whatever the matrix. */
function isMirrorPair(cluster: readonly number[], points: readonly number[][], float: Vector): boolean {
  const [a, b] = cluster.map((i) => points[i]);
  return (
    cluster.length === 2 && a.every((entry, j) => (entry + b[j]) / 2 === float[j] && Number.isSafeInteger(entry + b[j]))
  );
}

/**
 * Puts points that doubles could not order in their true order, with exact norms.
 * `slack` bounds the error of the given norms; where it is infinite, every point is evaluated afresh.
 */
export function rankExactly(
  statement: Statement,
  target: Vector,
  found: Found,
  goal: Goal,
  slack: number,
  clock: Clock,
): Found {
  const order = [...found.points.keys()];
  const doubtful = (cluster: number[]): boolean =>
    cluster[0] < goal.count && (statement.form === Form.Design || !isMirrorPair(cluster, found.points, target));
  const clusters = slack === Infinity ? [[...order]] : clustersOf(found.close).filter(doubtful);
  if (clusters.length === 0) return found;

  const { objective, realsAt } = restate(statement, target, clock);
  const { arithmetic } = objective;
  // In a lattice of whole numbers, norms that are close are equal.
  if (arithmetic.toNumber(objective.quantum()) > 4 * slack) return found;

  const exact = pick(found, order);
  for (const cluster of clusters) {
    const valued = cluster.map((i) => {
      const x = found.points[i].map(BigInt);
      const value = objective.value(x);
      exact.norms[i] = reportedNorm(value, arithmetic);
      if (exact.reals && realsAt) exact.reals[i] = realsAt(x);
      return { i, value };
    });
    valued.sort((a, b) => compare(a.value, b.value));
    valued.forEach(({ i }, rank) => {
      order[cluster[rank]] = i;
    });
  }
  const limit = slack === Infinity ? goal.within * (1 + BOUNDARY_TOLERANCE) : Infinity;
  return pick(
    exact,
    order.filter((i) => exact.norms[i] <= limit),
  );
}
