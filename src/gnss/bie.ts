// The best integer equivariant estimator (Teunissen 2003): the mean of the integer vectors, weighted by exp(−F/2).
import { mostPoints } from '../solve/goal.js';
import type { Decision, Epoch, Evidence } from './decision.js';
import { chiSquareLimit } from './distributions.js';
import { bestPoints } from './frame.js';

/** This far above the least F a weight is below 1e-20, and a million such vectors change no digit that matters. */
const WEIGHTLESS = 93;

/** Summed as offsets from the best vector, and weighted relative to it, so that nothing underflows or cancels. */
function weightedMean({ candidates, squaredNorms }: Evidence): number[] {
  const [best] = candidates;
  const offset = best.map(() => 0);
  let total = 0;
  candidates.forEach((candidate, index) => {
    const weight = Math.exp((squaredNorms[0] - squaredNorms[index]) / 2);
    total += weight;
    for (let i = 0; i < best.length; i++) offset[i] += weight * (candidate[i] - best[i]);
  });
  return best.map((entry, i) => entry + offset[i] / total);
}

function firstOf({ candidates, squaredNorms }: Evidence, count: number): Evidence {
  return { candidates: candidates.slice(0, count), squaredNorms: squaredNorms.slice(0, count) };
}

export function bie({ frame, float, settings }: Epoch): Decision {
  const { size, budget } = frame;
  const evidence = frame.search(float, bestPoints(2));
  if (budget.spent) return { status: 'budget', evidence, fixed: undefined, reason: '', details: { candidateCount: 0 } };

  const [least] = evidence.squaredNorms;
  const limit = chiSquareLimit(settings.alpha, size);
  const most = Math.min(settings.maxCandidates, mostPoints(size) - 1);
  const fallback = Math.min(2 * size * size - 1, mostPoints(size));
  let summed: Evidence = least <= limit ? frame.search(float, bestPoints(most + 1, limit)) : firstOf(evidence, 0);
  const inside = summed.candidates.length;
  const trouble = inside === 0 ? 'is empty' : inside > most ? `holds more than ${most} vectors` : undefined;
  if (trouble) {
    summed =
      inside >= fallback ? firstOf(summed, fallback) : frame.search(float, bestPoints(fallback, least + WEIGHTLESS));
  }

  const candidateCount = budget.spent ? 0 : summed.candidates.length;
  const warning = trouble && `the ellipsoid ${trouble}, so the sum is over the ${fallback} best vectors`;
  return {
    status: 'optimal',
    evidence,
    fixed: budget.spent ? undefined : weightedMean(summed),
    reason: warning ?? `the weighted mean of the ellipsoid's integer vectors, of which there are ${inside}`,
    details: { candidateCount, warnings: warning ? [warning] : [] },
  };
}
