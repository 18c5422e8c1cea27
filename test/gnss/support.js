import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../support/arrays.js';
import { readCorpus } from '../support/corpus.js';

export const published = () => JSON.parse(readCorpus('public/success-rates.json'));

export const scaled = (rows, factor) => rows.map((row) => row.map((entry) => entry * factor));

/** A correlated covariance of this ADOP. */
export function covarianceOfAdop(random, n, adop) {
  const rows = random.positiveDefinite(n);
  const logs = rootOf(rows).map((row, i) => Math.log(row[i]));
  return scaled(rows, adop ** 2 / Math.exp((2 * logs.reduce((sum, log) => sum + log)) / n));
}

function rootOf(covariance) {
  const matrix = new Matrix(covariance);
  return new CholeskyDecomposition(Matrix.add(matrix, matrix.transpose()).div(2)).lowerTriangularMatrix.to2DArray();
}

/** Draws from N(0, covariance) that owe nothing to the kernel's generator. */
export function drawFloats(random, covariance, count) {
  const root = rootOf(covariance);
  return random.matrix(count, root.length).map((white) => root.map((row) => dot(row, white)));
}

/** Four standard errors of a share of `count` draws. */
export const samplingError = (rate, count) => 4 * Math.sqrt((rate * (1 - rate)) / count) + 1 / count;

/** An epoch with three real parameters, from one joint covariance. */
export function epochWithBaseline(random, n, adop) {
  const joint = covarianceOfAdop(random, n + 3, adop);
  const [errors] = drawFloats(random, joint, 1);
  const block = (rows, from, to) => rows.map((row) => row.slice(from, to));
  return {
    float: errors.slice(0, n).map((error) => error + random.integer(-1000, 1000)),
    covariance: block(joint.slice(0, n), 0, n),
    real: {
      float: errors.slice(n),
      covariance: block(joint.slice(n), n),
      crossCovariance: block(joint.slice(n), 0, n),
    },
  };
}
