// A deliberately naive judge: the objective straight from its definition, at every point of a box.
import { inverse, Matrix, solve } from 'ml-matrix';

const asMatrix = (value) => (Array.isArray(value[0]) ? new Matrix(value) : Matrix.diag(value));

/** The residual of any problem is target − design·x, measured in `weight`, with the real unknowns projected out. */
export function objectiveOf(problem) {
  const target = problem.float ?? problem.observations;
  const design = problem.design ? new Matrix(problem.design) : Matrix.eye(target.length);
  let weight = Matrix.eye(target.length);
  if (problem.weight) weight = asMatrix(problem.weight);
  if (problem.covariance) weight = inverse(asMatrix(problem.covariance));
  let estimator;
  if (problem.realDesign) {
    const real = new Matrix(problem.realDesign);
    const half = real.transpose().mmul(weight);
    estimator = solve(half.mmul(real), half);
    weight = Matrix.sub(weight, half.transpose().mmul(estimator));
  }
  const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
  const [designRows, weightRows] = [design.to2DArray(), weight.to2DArray()];
  const residual = (x) => designRows.map((row, i) => target[i] - dot(row, x));
  return {
    design,
    weight,
    target,
    value(x) {
      const r = residual(x);
      return dot(
        r,
        weightRows.map((row) => dot(row, r)),
      );
    },
    real: (x) => estimator.mmul(Matrix.columnVector(residual(x))).to1DArray(),
  };
}

/** Every integer point of the box, with its value, best first. */
export function rankBox(value, lower, upper, keep = () => true) {
  const points = [];
  const visit = (x) => {
    if (x.length < lower.length) {
      for (let entry = lower[x.length]; entry <= upper[x.length]; entry++) visit([...x, entry + 0]);
      return;
    }
    const point = { x, norm: value(x) };
    if (keep(point)) points.push(point);
  };
  visit([]);
  return points.sort((a, b) => a.norm - b.norm);
}

/** Every point of an unconstrained problem whose objective is at most `bound`, from the box around that ellipsoid. */
export function bruteForce(problem, bound) {
  const { design, weight, target, value } = objectiveOf(problem);
  const half = design.transpose().mmul(weight);
  const covariance = inverse(half.mmul(design));
  const center = covariance.mmul(half).mmul(Matrix.columnVector(target)).to1DArray();
  const room = bound * (1 + 1e-9) + 1e-12;
  const reach = center.map((_, i) => Math.sqrt(Math.max(room - value(center), 0) * covariance.get(i, i)));
  return rankBox(
    value,
    center.map((entry, i) => Math.ceil(entry - reach[i])),
    center.map((entry, i) => Math.floor(entry + reach[i])),
    ({ norm }) => norm <= room,
  );
}
