import { Fault, Noise } from '../codes';
import { create } from '../core/arena';
import { makeReals, Reals, viewVectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, copy, dot } from '../core/vector';
import { factorSymmetric, symmetricScale } from '../factor/symmetric';
import { symmetricError } from './probe';

/** A square root S of the observations' weight, SᵀS = W, which turns a weighted norm into a plain one. */
@unmanaged
export class Whitening {
  kind: Noise;
  rows: i32;
  /** The weights or covariances as given, row by row. */
  input: Reals;
  /** The relative error that S brings to a squared norm. */
  error: f64;
  /** The diagonal of S. */
  private roots: Reals;
  /** The factors of a full matrix. */
  factors: Basis;
  private spare: Reals;

  static make(kind: Noise, rows: i32): Whitening {
    const whitening = create<Whitening>();
    whitening.kind = kind;
    whitening.rows = rows;
    whitening.input = makeReals(kind === Noise.White ? 0 : whitening.full ? rows * rows : rows);
    return whitening;
  }

  @inline get full(): bool {
    return this.kind >= Noise.WeightMatrix;
  }

  /** Once the input is in place. */
  factor(): Fault {
    this.error = 0;
    if (this.kind === Noise.White) return Fault.None;
    const rows = this.rows;
    let diagonal = this.input;
    let scale: f64 = 1;
    if (this.full) {
      const matrix = viewVectors(this.input, rows, rows);
      scale = symmetricScale(matrix, rows);
      this.spare = makeReals(rows);
      this.factors = Basis.make(rows);
      if (factorSymmetric(this.factors, matrix, scale, false) !== Fault.None) return Fault.SingularNoise;
      this.error = symmetricError(this.factors, matrix, scale);
      diagonal = this.factors.d;
    }
    const inverted = this.kind === Noise.CovarianceVector || this.kind === Noise.CovarianceMatrix;
    this.roots = makeReals(rows);
    for (let i = 0; i < rows; i++) {
      if (!(diagonal[i] > 0 && diagonal[i] < Infinity)) return Fault.SingularNoise;
      const root = sqrt(diagonal[i]) / scale;
      this.roots[i] = inverted ? 1 / root : root;
    }
    return Fault.None;
  }

  /** y ← S·y, where S is √D·U for a weight UᵀDU, and D^(−1/2)·U⁻ᵀ for a covariance. */
  apply(y: Reals): void {
    if (this.kind === Noise.White) return;
    const rows = this.rows;
    if (this.kind === Noise.WeightMatrix) {
      copy(this.spare, y, rows);
      for (let k = 1; k < rows; k++) addScaled(y, this.spare[k], this.factors.columns[k], k);
    } else if (this.kind === Noise.CovarianceMatrix) {
      for (let k = 1; k < rows; k++) y[k] -= dot(this.factors.columns[k], y, k);
    }
    for (let i = 0; i < rows; i++) y[i] *= this.roots[i];
  }
}
