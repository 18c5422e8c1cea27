import { create } from '../core/arena';
import { EPSILON, makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { addScaled, balancingPower, dot, fill, largestMagnitude } from '../core/vector';
import { Householder } from '../factor/householder';
import { SAFETY } from '../problem/probe';
import { Problem } from '../problem/problem';

/**
 * The constraint ‖A·x‖ ≤ α as ‖R·z‖ ≤ α in the tree's unknowns (Al Borno 2011, eq. 5.2), indexed by depth.
 * It has its own R, since weights and real unknowns change the objective's but not the constraint's.
 */
@unmanaged
export class Ellipsoid {
  /** The power of two by which its lengths have been multiplied. */
  scale: f64;
  /** α */
  radius: f64;
  /** Row k of R: the coefficients of the levels above, then rₖₖ, which is zero where A lacks rank. */
  rows: Vectors;
  /** How far rounding may move R·z for each unit of zₖ. */
  errors: Reals;

  /** A is the first `height` rows of the problem's design. */
  static make(problem: Problem, height: i32, radius: f64): Ellipsoid {
    const n = problem.size;
    const ellipsoid = create<Ellipsoid>();
    const scale = balancingPower(max(largestMagnitude(problem.input, height * n), f64.MIN_NORMAL_VALUE));
    ellipsoid.scale = scale;
    ellipsoid.radius = radius * scale;
    ellipsoid.rows = makeVectors(n, n);
    ellipsoid.errors = makeReals(n);

    const given = makeVectors(n, height);
    const lengths = makeReals(n);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < height; i++) given[j][i] = scale * problem.input[i * n + j];
      lengths[j] = sqrt(dot(given[j], given[j], height));
    }

    // The columns of A·T, the leaf's first. The transform of a design is never dualised for good.
    const transform = problem.basis.transform;
    const columns = makeVectors(n, height);
    transform.form();
    for (let depth = 0; depth < n; depth++) {
      const vector = transform.vectors[problem.tree.labels[depth]];
      const column = columns[n - 1 - depth];
      let magnitude: f64 = 0;
      fill(column, 0, height);
      for (let j = 0; j < n; j++) {
        addScaled(column, vector[j], given[j], height);
        magnitude += abs(vector[j]) * lengths[j];
      }
      ellipsoid.errors[depth] = SAFETY * EPSILON * magnitude;
    }

    const qr = Householder.factor(columns, height, n, n);
    for (let depth = 0; depth < n; depth++) {
      const k = n - 1 - depth;
      const sign = copysign<f64>(1, qr.diagonal[k]);
      const row = ellipsoid.rows[depth];
      for (let above = 0; above < depth; above++) row[above] = k < height ? sign * qr.r(k, n - 1 - above) : 0;
      row[depth] = abs(qr.diagonal[k]);
    }
    return ellipsoid;
  }
}
