// How far can the factors be trusted? They are put to the test against the input matrix itself.
//
// A probe is a combination w of the input vectors whose squared length the factors claim to know. Measuring it
// from the input shows what rounding has done to them, in the factorisation and in the reduction alike.
// The size of w shows how much one rounding of the input is magnified. Two probes run at once, one in each lane.
// Like a condition estimator this samples, and does not bound, so its figure is multiplied by a safety factor.
import { create, mark, release } from '../core/arena';
import { EPSILON, makePairs, makeReals, Pairs, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { Lanes, quadraticForms } from '../core/vector';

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

    // Back substitution, two columns at a time.
    for (let k = n - 1; k > 0; k -= 2) {
      const last = basis.columns[k];
      const previous = basis.columns[k - 1];
      const ofLast = working[k];
      const ofPrevious = f64x2.sub(working[k - 1], f64x2.mul(Lanes.both(last.from(k - 1)), ofLast));
      coefficients[Basis.labelOf(last)] = ofLast;
      coefficients[Basis.labelOf(previous)] = ofPrevious;
      for (let i = 0; i < k - 1; i++) {
        const terms = Lanes.addProduct(
          f64x2.mul(Lanes.both(last.from(i)), ofLast),
          Lanes.both(previous.from(i)),
          ofPrevious,
        );
        working[i] = f64x2.sub(working[i], terms);
      }
    }
    if (n & 1) coefficients[basis.label(0)] = working[0];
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
  const first = makeReals(n);
  const second = makeReals(n);
  let magnification = f64x2.splat(0);
  for (let i = 0; i < n; i++) {
    const w = f64x2.mul(probes.coefficients[i], f64x2.splat(scale));
    first[i] = f64x2.extract_lane(w, 0);
    second[i] = f64x2.extract_lane(w, 1);
    magnification = Lanes.addProduct(magnification, w, f64x2.mul(w, Lanes.both(matrix[i].from(i))));
  }
  const measured = quadraticForms(matrix, first, second, n);
  release(top);
  const errors = f64x2.abs(f64x2.sub(measured, v128.load(probes.claimed.address)));
  return SAFETY * (Lanes.sum(errors) + EPSILON * (Lanes.sum(magnification) + 1));
}
