// How far can the factors be trusted? They are put to the test against the input matrix itself.
//
// A probe is a combination w of the input vectors whose squared length the factors claim to know. Measuring it
// from the input shows what rounding has done to them, in the factorisation and in the reduction alike.
// The size of w shows how much one rounding of the input is magnified. Two probes run at once, one in each lane.
// Like a condition estimator this samples, and does not bound, so its figure is multiplied by a safety factor.
import { create, mark, release } from '../core/arena';
import { EPSILON, makePairs, makeReals, Pairs, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { dot, dots, Lanes } from '../core/vector';

/** Covers probes that happen to be nearly orthogonal to the worst direction. */
export const SAFETY: f64 = 256;

@unmanaged
export class Probes {
  size: i32;
  /** The coefficients w of both probes, by label. */
  coefficients: Pairs;
  /** Their squared lengths according to the factors. */
  claimed: Reals;

  /** w = T·U⁻¹·D^(−1/2)·ξ for a fixed irregular ξ, so that the claimed length is ‖ξ‖. */
  static draw(basis: Basis): Probes {
    const n = basis.size;
    const probes = create<Probes>();
    const coefficients = makePairs(n);
    const working = makePairs(n);
    probes.size = n;
    probes.coefficients = coefficients;
    probes.claimed = makeReals(2);

    // Multiples of two irrationals, folded into [−1, 1].
    const strides = f64x2(0.6180339887498949, 0.7548776662466927);
    let phases = f64x2.splat(0);
    let claimed = f64x2.splat(0);
    for (let k = 0; k < n; k++) {
      phases = f64x2.add(phases, strides);
      const xi = f64x2.mul(f64x2.sub(phases, f64x2.nearest(phases)), f64x2.splat(2));
      claimed = Lanes.addProduct(claimed, xi, xi);
      working[k] = f64x2.mul(xi, f64x2.splat(1 / sqrt(basis.d[k])));
    }
    v128.store(probes.claimed.address, claimed);

    for (let k = n - 1; k >= 0; k--) {
      const column = basis.columns[k];
      const negated = f64x2.neg(working[k]);
      coefficients[basis.label(k)] = working[k];
      for (let i = 0; i < k; i++) {
        working[i] = Lanes.addProduct(working[i], v128.load64_splat(column.from(i).address), negated);
      }
    }
    basis.transform.backward(coefficients, false);
    return probes;
  }

  @inline coefficient(label: i32, lane: i32): f64 {
    return changetype<Reals>(this.coefficients)[2 * label + lane];
  }
}

/** The relative error of any squared norm computed from `basis`, which descends from scale²·matrix. */
export function symmetricError(basis: Basis, matrix: Vectors, scale: f64): f64 {
  const n = basis.size;
  const top = mark();
  const probes = Probes.draw(basis);
  const w = makeReals(n);
  const image = makeReals(n);
  let error: f64 = 0;
  for (let lane = 0; lane < 2; lane++) {
    let magnification: f64 = 0;
    for (let i = 0; i < n; i++) {
      const coefficient = scale * probes.coefficient(i, lane);
      w[i] = coefficient;
      magnification += coefficient * (coefficient * matrix[i][i]);
    }
    dots(image, w, matrix, n, 0, n);
    error += abs(dot(w, image, n) - probes.claimed[lane]) + EPSILON * magnification;
  }
  release(top);
  return SAFETY * (error + EPSILON);
}
