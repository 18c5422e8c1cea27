import { Fault, Noise } from '../codes';
import { create, mark, release } from '../core/arena';
import { EPSILON, makeReals, makeVectors, Reals, Vectors } from '../core/arrays';
import { Basis } from '../core/basis';
import { addScaled, balancingPower, copy, dot, fill, largestMagnitude, multiply } from '../core/vector';
import { Householder } from '../factor/householder';
import { Probes, SAFETY } from './probe';
import { Whitening } from './whitening';

/**
 * min ‖y − A_b·b − A·x‖², brought to the float form (x − x̂)ᵀRᵀR(x − x̂) + residual by QR, never by normal equations.
 * The real columns come first, so the trailing block of R is the problem with b eliminated (Xu 2012, eq. 2).
 */
@unmanaged
export class Design {
  rows: i32;
  /** The number of real unknowns. */
  reals: i32;
  /** Real and integer unknowns together. */
  width: i32;
  /** A_b and A as given, row by row. */
  realInput: Reals;
  integerInput: Reals;
  whitening: Whitening;
  /** The power of two by which `columns` and `y` have been multiplied. */
  scale: f64;
  /** A_b then A, whitened. */
  columns: Vectors;
  qr: Householder;
  /** The observations, whitened. */
  y: Reals;
  /** Qᵀy. */
  rotated: Reals;
  /** The squared length of the part of y outside the span. */
  residual: f64;
  /** The size of the terms whose rounding moves x̂, as a length. */
  magnitude: f64;
  private unknowns: Reals;
  /** Room for one vector of observations. */
  image: Reals;

  static make(rows: i32, integers: i32, reals: i32, noise: Noise, integerInput: Reals): Design {
    const design = create<Design>();
    design.rows = rows;
    design.reals = reals;
    design.width = reals + integers;
    design.integerInput = integerInput;
    design.realInput = makeReals(rows * reals);
    design.whitening = Whitening.make(noise, rows);
    design.columns = makeVectors(design.width, rows);
    design.y = makeReals(rows);
    design.rotated = makeReals(max(rows, design.width));
    design.unknowns = makeReals(design.width);
    design.image = makeReals(rows);
    return design;
  }

  /** Fills `columns` from the input. */
  whiten(): Fault {
    const fault = this.whitening.factor();
    if (fault !== Fault.None) return fault;
    const integers = this.width - this.reals;
    let largest: f64 = 0;
    for (let j = 0; j < this.width; j++) {
      const column = this.columns[j];
      const real = j < this.reals;
      const input = real ? this.realInput.from(j) : this.integerInput.from(j - this.reals);
      for (let i = 0; i < this.rows; i++) column[i] = input[i * (real ? this.reals : integers)];
      this.whitening.apply(column);
      largest = max(largest, largestMagnitude(column, this.rows));
    }
    this.scale = largest > 0 ? balancingPower(largest) : 1;
    for (let j = 0; j < this.width; j++) multiply(this.columns[j], this.scale, this.rows);
    return largest < Infinity ? Fault.None : Fault.BadEntry;
  }

  /** Fills `basis` with the integer block of R. */
  factor(basis: Basis, pivoting: bool): Fault {
    const reals = this.reals;
    const qr = Householder.factor(this.columns, this.rows, this.width, pivoting ? reals : this.width);
    this.qr = qr;
    if (!qr.fullRank) return Fault.Singular;
    for (let k = 0; k < basis.size; k++) {
      const diagonal = qr.diagonal[reals + k];
      basis.setLabel(k, qr.order[reals + k] - reals);
      basis.d[k] = diagonal * diagonal;
      basis.closeColumn(k);
      for (let j = k + 1; j < basis.size; j++) basis.columns[j][k] = qr.r(reals + k, reals + j) / diagonal;
    }
    basis.flops += qr.flops;
    return Fault.None;
  }

  /** Fills `y`, `rotated` and `residual`. */
  observe(observations: Reals): void {
    copy(this.y, observations, this.rows);
    this.whitening.apply(this.y);
    multiply(this.y, this.scale, this.rows);
    copy(this.rotated, this.y, this.rows);
    this.qr.reflect(this.rotated);
    const outside = this.rotated.from(this.width);
    this.residual = dot(outside, outside, max(this.rows - this.width, 0));
  }

  /** Writes x̂, the real-valued solution for the observations last seen. */
  solveFloat(float: Reals): void {
    const qr = this.qr;
    const unknowns = this.unknowns;
    copy(unknowns, this.rotated, this.width);
    qr.substitute(unknowns, this.width);
    let squares = dot(this.y, this.y, this.rows);
    for (let k = 0; k < this.width; k++) {
      squares += unknowns[k] * unknowns[k] * qr.norms[qr.order[k]];
      if (k >= this.reals) float[qr.order[k] - this.reals] = unknowns[k];
    }
    this.magnitude = sqrt(squares);
  }

  /** The whole objective at x, straight from the data, so that whole numbers stay whole. Writes the best b to `real`. */
  evaluate(x: Reals, real: Reals): f64 {
    copy(this.image, this.y, this.rows);
    const norm = this.leftOver(x, this.rotated);
    copy(real, this.unknowns, this.reals);
    return norm;
  }

  /** The relative error of any squared norm computed from `basis`: see `probe.ts`. */
  error(basis: Basis): f64 {
    const top = mark();
    const probes = Probes.draw(basis);
    const w = makeReals(basis.size);
    const nothing = makeReals(this.reals);
    fill(nothing, 0, this.reals);
    let error: f64 = 0;
    for (let lane = 0; lane < 2; lane++) {
      for (let j = 0; j < basis.size; j++) w[j] = probes.coefficient(j, lane);
      fill(this.image, 0, this.rows);
      error += abs(this.leftOver(w, nothing) - probes.claimed[lane]);
      let magnification: f64 = 0;
      for (let k = 0; k < this.width; k++) {
        magnification += this.unknowns[k] * this.unknowns[k] * this.qr.norms[this.qr.order[k]];
      }
      error += EPSILON * sqrt(magnification * probes.claimed[lane]);
    }
    release(top);
    return SAFETY * (error + EPSILON) + this.whitening.error;
  }

  /** ‖image − A_b·b − A·x‖² at the best b, where `rotated` starts Qᵀ·image. Leaves b and x in `unknowns`. */
  private leftOver(x: Reals, rotated: Reals): f64 {
    const qr = this.qr;
    const unknowns = this.unknowns;
    copy(unknowns, rotated, this.reals);
    for (let k = this.reals; k < this.width; k++) unknowns[k] = x[qr.order[k] - this.reals];
    if (this.reals > 0) qr.substitute(unknowns, this.reals);
    for (let k = 0; k < this.width; k++) addScaled(this.image, -unknowns[k], this.columns[qr.order[k]], this.rows);
    return dot(this.image, this.image, this.rows);
  }
}
