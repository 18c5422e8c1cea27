// The problems of Al Borno 2011, sections 4.5.1 and 5.3.1.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot, transpose } from '../../arrays.js';
import { checkNumber, checkOptionNames, checkWhole } from '../../problem/checks.js';
import type { Random } from '../random.js';
import { checkSize, gaussian, gramOf, observe, scaleRows, spanning, times, withSingularValues } from './matrices.js';

export interface AlBornoOptions {
  /** 1 to 9. */
  case: number;
  /** Default 20, which is the paper's for case 8. */
  size?: number;
  /** Case 8 only: its k. The condition number is 2ᵏ. Default 10. */
  log2Condition?: number;
}

/** The variance of case 9's noise. */
const NOISE_VARIANCE = 0.05;

/** The paper says only "some hyper-rectangle". Our reading: each entry of x lies from −3 to 3. */
const HALF_WIDTH = 3;

/** The ellipsoid passes through the true point. This margin, far above rounding, keeps that point inside. */
const RADIUS_MARGIN = 1e-9;

/** LᵀDL, with L unit lower triangular and Gaussian. */
function fromConditionalVariances(random: Random, d: readonly number[]): number[][] {
  const lower = d.map((_, i) => d.map((_, j) => (j < i ? random.normal() : Number(j === i))));
  return gramOf(scaleRows(lower, d.map(Math.sqrt)));
}

/** UDUᵀ, with U a random rotation. */
function fromEigenvalues(random: Random, d: readonly number[]): number[][] {
  return gramOf(withSingularValues(random, d.map(Math.sqrt)));
}

function withCondition(random: Random, size: number, log2Condition: number): number[][] {
  return fromEigenvalues(random, spanning(random, size, 2 ** (-log2Condition / 2), 2 ** (log2Condition / 2)));
}

/** Cases 1 to 8. */
const COVARIANCES: readonly ((random: Random, n: number, k: number) => number[][])[] = [
  (random, n) =>
    fromConditionalVariances(
      random,
      times(n, () => 1 - random.uniform()),
    ),
  (random, n) =>
    fromConditionalVariances(
      random,
      times(n, (i) => 1 / (n - i)),
    ),
  (random, n) =>
    fromConditionalVariances(
      random,
      times(n, (i) => 1 / (i + 1)),
    ),
  (random, n) =>
    fromConditionalVariances(
      random,
      times(n, (i) => (i < 3 ? 200 : 0.1)),
    ),
  (random, n) =>
    fromEigenvalues(
      random,
      times(n, () => 1 - random.uniform()),
    ),
  (random, n) => withCondition(random, n, n / 2),
  (random, n) => gramOf(gaussian(random, n, n)),
  withCondition,
];

/** Case 9: the float solution of a linear model with little noise. */
function fromLinearModel(random: Random, size: number): { float: number[]; covariance: number[][] } {
  const design = gaussian(random, 2 * size, size);
  const truth = times(size, () => Math.round(100 * random.normal()));
  const observations = observe(random, design, truth, Math.sqrt(NOISE_VARIANCE));
  const cofactor = new CholeskyDecomposition(gramOf(design)).solve(Matrix.eye(size));
  const normal = transpose(design).map((column) => dot(column, observations));
  return {
    float: cofactor.to2DArray().map((row) => dot(row, normal)),
    covariance: Matrix.add(cofactor, cofactor.transpose())
      .mul(NOISE_VARIANCE / 2)
      .to2DArray(),
  };
}

/** A problem of one of Al Borno's nine cases. */
export function alBornoProblem(random: Random, options: AlBornoOptions): { float: number[]; covariance: number[][] } {
  checkOptionNames(options, ['case', 'size', 'log2Condition']);
  const number = checkWhole('case', options.case, 1, 9);
  const size = checkSize(options.size ?? 20);
  const log2Condition = checkNumber('log2Condition', options.log2Condition ?? 10, 0, 50);
  if (number === 9) return fromLinearModel(random, size);
  const covariance = COVARIANCES[number - 1](random, size, log2Condition);
  return { float: times(size, () => 100 * random.normal()), covariance };
}

/** A square Gaussian design, constrained to the ellipsoid on whose surface the true point lies. */
export function alBornoEllipsoid(
  random: Random,
  options: { size: number; sigma: number; halfWidth?: number },
): { design: number[][]; observations: number[]; radius: number; truth: number[] } {
  checkOptionNames(options, ['size', 'sigma', 'halfWidth']);
  const size = checkSize(options.size);
  const sigma = checkNumber('sigma', options.sigma, 0, 1e6);
  const halfWidth = checkWhole('halfWidth', options.halfWidth ?? HALF_WIDTH, 1, 1e6);
  const design = gaussian(random, size, size);
  const truth = times(size, () => random.integer(-halfWidth, halfWidth));
  const radius = Math.hypot(...design.map((row) => dot(row, truth))) * (1 + RADIUS_MARGIN);
  return { design, observations: observe(random, design, truth, sigma), radius, truth };
}
