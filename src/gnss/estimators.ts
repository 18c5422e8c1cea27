import { identity } from '../arrays.js';
import {
  readAmbiguities,
  readCombinations,
  readCombinationValues,
  roundBlock,
  searchBlock,
} from '../engine/gnss-blocks.js';
import { kernel } from '../engine/kernel.js';
import { readFactors } from '../engine/reduction.js';
import { mostPoints, tooManyPoints } from '../solve/goal.js';
import { apertureFailure, apertureFor, apertureSuccess } from './aperture.js';
import { bie } from './bie.js';
import { blockVariances } from './blocks.js';
import { type Decision, type Epoch, type Evidence, ratioOf, shown } from './decision.js';
import { roundingRate } from './distributions.js';
import { findThreshold, thresholdDraws } from './ffrt.js';
import { bestPoints, Frame } from './frame.js';
import { DEFAULT_THRESHOLD, type EstimatorName } from './options.js';

const UNTESTED = 'this estimator has no acceptance test';

function untested(status: Decision['status'], evidence: Evidence, details?: Decision['details']): Decision {
  return { status, evidence, fixed: evidence.candidates[0], reason: UNTESTED, details };
}

/** Rounding does worse than bootstrapping, so it reports a lower bound of its own. */
function roundingBound({ frame, ends }: Epoch): Decision['details'] {
  const { success, failure } = roundingRate(blockVariances(readFactors(frame.size), ends));
  return { successRate: success, failureRate: failure };
}

function rounding(epoch: Epoch): Decision {
  epoch.frame.sizeReduceAndPlant();
  const bound = roundingBound(epoch);
  return untested('approximate', epoch.frame.search(epoch.float, bestPoints(1), 'rounding'), bound);
}

function bootstrapping({ frame, float }: Epoch): Decision {
  return untested('approximate', frame.search(float, bestPoints(1), 'babai'));
}

function ils({ frame, float, settings }: Epoch): Decision {
  if (settings.candidates > mostPoints(frame.size)) throw tooManyPoints(frame.size);
  return untested('optimal', frame.search(float, bestPoints(settings.candidates)));
}

function testRatio(evidence: Evidence, threshold: number, origin = ''): Decision {
  const ratio = ratioOf(evidence) ?? 0;
  const accepted = ratio >= threshold;
  return {
    status: 'optimal',
    evidence,
    fixed: accepted ? evidence.candidates[0] : undefined,
    reason: `the ratio ${shown(ratio)} ${accepted ? 'reaches' : 'is below'} the threshold ${shown(threshold)}${origin}`,
    details: { threshold },
  };
}

function ratio({ frame, float, settings }: Epoch): Decision {
  return testRatio(frame.search(float, bestPoints(2)), settings.threshold ?? DEFAULT_THRESHOLD);
}

function ffrt(epoch: Epoch): Decision {
  const { frame, float, settings } = epoch;
  if (settings.threshold !== undefined) return ratio(epoch);
  const { maxFailureRate } = thresholdDraws(settings);
  const origin = `, which holds the failure rate to ${maxFailureRate}`;
  const evidence = frame.search(float, bestPoints(2));
  if (frame.bootstrapped().failure <= maxFailureRate) return testRatio(evidence, 1, origin);
  if (frame.budget.spent || ratioOf(evidence) === Infinity) {
    return { ...untested('optimal', evidence), reason: 'the floats are whole already, which passes any threshold' };
  }
  // The search may have changed the frame, and the draws must be those of `ffrtThreshold`.
  const { status, threshold } = findThreshold(new Frame(frame.statement, true, frame.budget), settings);
  return status === 'budget' ? untested(status, evidence) : testRatio(evidence, threshold, origin);
}

function partial({ frame, float, settings, ends: [count = 0] }: Epoch): Decision {
  const goal = `the success rate ${settings.minSuccessRate}`;
  if (count === 0) {
    const evidence = { candidates: [], squaredNorms: [] };
    const reason = `not even one combination of the ambiguities reaches ${goal}`;
    return { status: 'approximate', evidence, fixed: undefined, reason, details: { combinations: [], values: [] } };
  }
  if (count === frame.size) {
    const evidence = frame.search(float, bestPoints(2));
    const [fixed] = evidence.candidates;
    const details = { combinations: identity(count), values: fixed?.slice() };
    return { status: 'optimal', evidence, fixed, reason: `the whole set of ambiguities reaches ${goal}`, details };
  }
  frame.sizeReduce(count);
  frame.aim(float);
  const { squaredNorms, certain } = searchBlock(0, count, 2, frame.budget);
  const candidates = squaredNorms.map((_, i) => readCombinationValues(i, count));
  const combinations = readCombinations(count, frame.size);
  return {
    // The subset is defined by factors in doubles, so no exact arithmetic could settle a near tie in it.
    status: certain ? 'optimal' : 'approximate',
    evidence: { candidates, squaredNorms },
    fixed: readAmbiguities(count, frame.size),
    reason: `no more than ${count} of the ${frame.size} combinations can be fixed at ${goal}`,
    details: { combinations, values: candidates[0].slice() },
  };
}

function vib(epoch: Epoch): Decision {
  const { frame, float, settings, ends } = epoch;
  const rounds = settings.blockEstimator === 'rounding';
  frame.sizeReduce();
  const bound = rounds ? roundingBound(epoch) : undefined;
  frame.aim(float);
  let squaredNorm = 0;
  ends.forEach((end, i) => {
    const start = ends[i - 1] ?? 0;
    squaredNorm += (rounds ? roundBlock(start, end) : searchBlock(start, end, 1, frame.budget)).squaredNorms[0];
  });
  const candidates = [readAmbiguities(frame.size, frame.size)];
  return untested('approximate', { candidates, squaredNorms: [squaredNorm] }, bound);
}

function iab({ frame, float, settings }: Epoch): Decision {
  frame.aim(float);
  const needed = kernel.bootstrapAperture();
  const factors = readFactors(frame.size);
  const { aperture, failure } =
    settings.maxFailureRate === undefined
      ? { aperture: settings.aperture, failure: apertureFailure(factors, settings.aperture, frame.budget) }
      : apertureFor(factors, settings.maxFailureRate, frame.budget);
  const evidence = frame.search(float, bestPoints(1), 'babai');
  const accepted = needed < aperture;
  return {
    status: 'approximate',
    evidence,
    fixed: accepted ? evidence.candidates[0] : undefined,
    reason: `the largest residual, ${shown(needed / 2)}, is ${accepted ? '' : 'not '}below half the aperture ${shown(aperture)}`,
    details: { aperture, successRate: apertureSuccess(frame.variances, aperture), failureRate: failure },
  };
}

export const ESTIMATORS: Record<EstimatorName, (epoch: Epoch) => Decision> = {
  rounding,
  bootstrapping,
  ils,
  ratio,
  ffrt,
  partial,
  vib,
  iab,
  bie,
};
