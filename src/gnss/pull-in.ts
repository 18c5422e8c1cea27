// Bounds on the success rate of ILS from the shape of its pull-in region (Teunissen 1998).
import { dot, identity } from '../arrays.js';
import { readReducedCovariance } from '../engine/gnss.js';
import { type Factors, readFactors } from '../engine/reduction.js';
import { mostPoints } from '../solve/goal.js';
import { chiSquare, type Rate, roundingRate } from './distributions.js';
import { bestPoints, covarianceStatement, Frame } from './frame.js';

/** Each round lists this many times more short vectors than the last. */
const GROWTH = 8;

/** Past this many, the reduced basis supplies the directions that are still missing. */
const MOST_VECTORS = 50_000;

/** A vector with less than this share of its squared length outside a span lies in it, but for rounding. */
const DEPENDENT_SHARE = 1e-12;

/** Keeps the longest basis vector inside a radius computed from it. */
const RADIUS_MARGIN = 1 + 1e-9;

/** The region holds the ellipsoid that reaches half way to the nearest integer vector. */
export function pullInLower(frame: Frame): Rate {
  const { squaredNorms } = frame.search(new Float64Array(frame.size), bestPoints(1, Infinity, true));
  // An unfinished search only bounds the least norm from the wrong side. No vector is shorter than the least 1/dₖ.
  const least = frame.budget.spent ? 1 / Math.max(...frame.variances) : squaredNorms[0];
  return chiSquare(least / 4, frame.size);
}

/** D^(−1/2)·U⁻ᵀz, whose plain products are those of Q⁻¹. */
function whiten({ columns, d }: Factors, z: readonly number[]): number[] {
  const w: number[] = [];
  for (const [k, entry] of z.entries()) w.push(entry - dot(w, columns[k]));
  return w.map((entry, k) => entry / Math.sqrt(d[k]));
}

/**
 * Takes each vector u that is independent of those before it, and returns the conditional variances of the
 * uᵀQ⁻¹ẑ / uᵀQ⁻¹u: by Gram-Schmidt, ‖u*‖²/‖u‖⁴.
 */
function bandVariances(factors: Factors, vectors: readonly number[][]): number[] {
  const directions: number[][] = [];
  const variances: number[] = [];
  for (const vector of vectors) {
    const rest = whiten(factors, vector);
    const norm = dot(rest, rest);
    for (const direction of directions) {
      const along = dot(rest, direction);
      for (let i = 0; i < rest.length; i++) rest[i] -= along * direction[i];
    }
    const left = dot(rest, rest);
    if (left < DEPENDENT_SHARE * norm) continue;
    directions.push(rest.map((entry) => entry / Math.sqrt(left)));
    if (variances.push(left / norm / norm) === rest.length) break;
  }
  return variances;
}

/** The region lies inside a band for each integer vector. Any independent ones give a bound, the shortest a tight one. */
export function pullInUpper({ size, budget }: Frame): Rate {
  const factors = readFactors(size);
  const basis = identity(size)
    .map((unit) => {
      const whitened = whiten(factors, unit);
      return { unit, norm: dot(whitened, whitened) };
    })
    .sort((a, b) => a.norm - b.norm);
  const radius = basis[size - 1].norm * RADIUS_MARGIN;
  // Searching the decorrelated covariance gives the vectors in the coordinates of `factors`.
  const lattice = new Frame(covarianceStatement(readReducedCovariance(size)), false, budget);
  const most = Math.min(MOST_VECTORS, mostPoints(size));
  for (let count = Math.min(GROWTH * size, most); ; count = Math.min(GROWTH * count, most)) {
    const { candidates } = lattice.search(new Float64Array(size), bestPoints(count, radius, true));
    const variances = bandVariances(factors, candidates);
    if (variances.length === size && !budget.spent) return roundingRate(variances);
    if (budget.spent || candidates.length < count || count === most) {
      const units = basis.map(({ unit }) => unit);
      return roundingRate(bandVariances(factors, budget.spent ? units : [...candidates, ...units]));
    }
  }
}
