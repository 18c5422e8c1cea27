// The measures of the basis that the kernel holds. Products are taken as sums of logarithms, all to base 10.
import { sum } from '../arrays.js';
import { kernel } from '../engine/kernel.js';
import { readBranching, readGramDiagonal, readGramRow } from '../engine/quality.js';
import { readScaledDiagonal } from '../engine/reduction.js';
import { beyondDoubles } from '../exact/reduce.js';
import type { Quality } from './types.js';

const inRange = (value: number): number => Math.min(value, Number.MAX_VALUE);

/** Xu 2013, eq. 15, and Al Borno 2011, 4.2. */
function correlations(gram: number, lengths: readonly number[]): Pick<Quality, 'minimumAngle' | 'correlationSum'> {
  let correlationSum = 0;
  let greatest = 0;
  for (let i = 1; i < lengths.length; i++) {
    const row = readGramRow(gram, i);
    for (let j = 0; j < i; j++) {
      const correlation = Math.abs(row[j]) / (lengths[i] * lengths[j]);
      correlationSum += correlation;
      greatest = Math.max(greatest, correlation);
    }
  }
  return { minimumAngle: (Math.acos(Math.min(greatest, 1)) * 180) / Math.PI, correlationSum };
}

type Prediction = Pick<Quality, 'predictedNodes' | 'log10PredictedNodes' | 'log10PredictedNodesPerLevel'>;

function predictSearch(size: number, isCovariance: boolean, within: number | undefined): Prediction {
  const branching = readBranching(size, isCovariance).map(Math.log10);
  const logScale = Math.log10(kernel.lengthScale()) * (isCovariance ? -1 : 1);
  const logRadius = within === undefined ? -sum(branching) / size : Math.log10(within) / 2 + logScale;
  let logNodes = 0;
  const perLevel = branching.map((factor) => {
    logNodes += factor + logRadius;
    return logNodes;
  });
  const widest = Math.max(...perLevel);
  const total = widest + Math.log10(sum(perLevel.map((level) => 10 ** (level - widest))));
  return { predictedNodes: inRange(10 ** total), log10PredictedNodes: total, log10PredictedNodesPerLevel: perLevel };
}

/** Everything but the length defect. */
export function measureLoaded(size: number, isCovariance: boolean, within: number | undefined): Quality {
  const scale = kernel.lengthScale();
  const d = readScaledDiagonal(size);
  const gram = kernel.formGram(false);
  const inverse = kernel.formGram(true);
  const squares = readGramDiagonal(gram, size);
  const dualSquares = readGramDiagonal(inverse, size);
  const lengths = squares.map(Math.sqrt);
  const { minimumAngle, correlationSum } = correlations(gram, lengths);
  const [greatest, greatestDual] = [kernel.gramNorm(gram), kernel.gramNorm(inverse)];
  if (!Number.isFinite(greatest + greatestDual)) throw beyondDoubles();

  // Rounding must not take a measure below its least possible value.
  const log10ConditionNumber = Math.max(Math.log10(greatest) + Math.log10(greatestDual), 0);
  const log10OrthogonalityDefect = sum(squares.map((square, k) => Math.log10(square) - Math.log10(d[k]))) / 2;
  const shortest = Math.min(...lengths);
  const logHermite = Math.log10(shortest) - sum(d.map(Math.log10)) / (2 * size);
  return {
    dimension: size,
    conditionNumber: inRange(Math.max(greatest * greatestDual, 1)),
    conditionNumberOf: isCovariance ? 'covariance' : 'gram',
    log10ConditionNumber,
    elongation: Math.max(Math.sqrt(greatest) * Math.sqrt(greatestDual), 1),
    orthogonalityDefect: inRange(10 ** log10OrthogonalityDefect),
    log10OrthogonalityDefect,
    minimumAngle,
    hermiteFactor: 10 ** (logHermite / size),
    hermiteDefect: inRange(10 ** (2 * logHermite)),
    shortestLength: inRange(shortest / scale),
    lengthRatio: inRange(Math.max(...lengths) / shortest),
    seysenMeasure: inRange(sum(squares.map((square, k) => square * dualSquares[k]))),
    correlationSum,
    profile: isCovariance
      ? d.map((entry) => entry / scale / scale).reverse()
      : d.map((entry) => inRange(Math.sqrt(entry) / scale)),
    ...predictSearch(size, isCovariance, within),
  };
}
