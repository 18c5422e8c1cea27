// Loading a problem. JavaScript calls `open`, writes each input at the address given for it, and calls `factor`.
import { Fault, Form, Noise } from '../codes';
import { Problem } from '../problem/problem';

/** Returns the address for the matrix. */
export function open(form: Form, size: i32, rows: i32, reals: i32, noise: Noise): usize {
  return Problem.open(form, size, rows, reals, noise).input.address;
}

export function targetAddress(): usize {
  return Problem.current.target.address;
}

export function realDesignAddress(): usize {
  return Problem.current.design.realInput.address;
}

export function noiseAddress(): usize {
  return Problem.current.design.whitening.input.address;
}

export function factor(pivoting: bool): Fault {
  return Problem.current.factor(pivoting);
}

/** The row or column at which `factor` met this fault. Real columns count first. */
export function faultIndex(fault: Fault): i32 {
  const problem = Problem.current;
  if (problem.form !== Form.Design) return problem.basis.brokeAt;
  const design = problem.design;
  if (fault === Fault.Singular) return design.qr.weakestColumn();
  return fault === Fault.SingularNoise && design.whitening.full ? design.whitening.factors.brokeAt : 0;
}

/** Returns the estimated relative error of a squared norm. */
export function plant(): f64 {
  Problem.current.plant();
  return Problem.current.relativeError;
}

export function aim(): Fault {
  return Problem.current.aim();
}

/** In place of `factor`, for a weight that was factored in higher precision: the matrix holds U, with D on its diagonal. */
export function adoptFactors(): void {
  const problem = Problem.current;
  const basis = problem.basis;
  problem.scale = 1;
  for (let k = 0; k < problem.size; k++) {
    for (let i = 0; i < k; i++) basis.columns[k][i] = problem.matrix[i][k];
    basis.closeColumn(k);
    basis.d[k] = problem.matrix[k][k];
  }
}
