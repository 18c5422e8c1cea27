import { mark, release } from '../../core/arena';
import { Integers, makeIntegers, makeReals, Vectors } from '../../core/arrays';
import { Basis } from '../../core/basis';
import { addScaled } from '../../core/vector';
import { gramMatrix, inverseGramMatrix } from '../gram';
import { Settings } from '../settings';
import { CLEARLY_OVER_HALF, proceedInTime, subtract } from '../steps';
import { sortedQr } from './sorted-qr';

/** Updates that have shrunk a term of the measure by this factor have cost as many digits, and are started afresh. */
const UPDATE_LIMIT: f64 = 1e-4;

/** The Gram matrix after vector j has gained `multiplier` times vector i. */
function updateGram(gram: Vectors, size: i32, j: i32, i: i32, multiplier: f64): void {
  addScaled(gram[j], multiplier, gram[i], size);
  for (let k = 0; k < size; k++) gram[k][j] += multiplier * gram[k][i];
}

function positionOf(basis: Basis, label: i32): i32 {
  let k = 0;
  while (basis.label(k) !== label) k++;
  return k;
}

/** The same step on the factors. The triangle admits only an earlier vector, so a later one is first moved ahead. */
function addVector(basis: Basis, labels: Integers, j: i32, i: i32, multiplier: f64): void {
  const target = positionOf(basis, labels[j]);
  const source = positionOf(basis, labels[i]);
  if (source > target) basis.insert(source, target);
  subtract(basis, source > target ? target + 1 : target, min(source, target), -multiplier);
}

/** Takes the best step, again and again, while the updated matrices can be trusted. Returns whether it took any. */
function descend(basis: Basis): bool {
  const n = basis.size;
  const g = gramMatrix(basis);
  const h = inverseGramMatrix(basis);
  const labels = makeIntegers(n);
  const floors = makeReals(n);
  for (let k = 0; k < n; k++) {
    labels[k] = basis.label(k);
    floors[k] = UPDATE_LIMIT * g[k][k] * h[k][k];
  }
  let stepped = false;
  let trusted = true;
  while (trusted) {
    let greatestGain: f64 = 0;
    let source = 0;
    let target = 0;
    let multiplier: f64 = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        // bⱼ ← bⱼ + λ·bᵢ lowers the measure by 2·gᵢᵢ·hⱼⱼ·λ(2x − λ). For i = j, x is zero.
        const x = 0.5 * (h[i][j] / h[j][j] - g[i][j] / g[i][i]);
        if (!(abs(x) > CLEARLY_OVER_HALF)) continue;
        const lambda = nearest(x);
        const gain = g[i][i] * h[j][j] * lambda * (2 * x - lambda);
        if (gain <= greatestGain) continue;
        greatestGain = gain;
        source = i;
        target = j;
        multiplier = lambda;
      }
    }
    basis.flops += <i64>4 * n * (n + 2);
    if (multiplier === 0) break;
    if (!proceedInTime(basis)) return false;
    addVector(basis, labels, target, source, multiplier);
    updateGram(g, n, target, source, multiplier);
    updateGram(h, n, source, target, -multiplier);
    for (let k = 0; k < n; k++) if (!(g[k][k] * h[k][k] > floors[k])) trusted = false;
    stepped = true;
  }
  return stepped;
}

/**
 * Seysen's (1993) S₂-reduction, with greedy selection: no step bⱼ ← bⱼ + λ·bᵢ can lower Σ gᵢᵢ·hᵢᵢ, where G is the
 * Gram matrix and H its inverse (Xu 2012, eq. 14). The measure ignores order, so minimum pivoting then gives one.
 */
export function seysen(basis: Basis, settings: Settings): void {
  const top = mark();
  while (descend(basis)) release(top);
  release(top);
  sortedQr(basis, settings);
}
