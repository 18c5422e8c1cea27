// An outcome in plain words.
import type { Resolution } from 'intlsq/gnss';
import { formatPercent, sentence } from './text.js';
import type { Outcome } from './types.js';

export interface Verdict {
  title: string;
  tone: 'good' | 'doubt';
  text: string;
  warnings?: string[];
}

/** Above this failure rate, an accepted fix comes with a warning. */
const WEAK_MODEL = 0.1;

const UNPROVED: Verdict = {
  title: 'Not proved',
  tone: 'doubt',
  text: 'The search was stopped. This is the best point so far, and a better one may exist.',
};

function judgeResolution(resolution: Resolution): Verdict {
  const { status, estimator, accepted, fixed, fixedCount, reason, failureRate } = resolution;
  const warnings = resolution.warnings.map(sentence);
  if (status === 'budget') return { ...UNPROVED, text: sentence(reason), warnings };
  if (!accepted) return { title: 'Not fixed', tone: 'doubt', text: `${sentence(reason)} Keep the floats.`, warnings };
  if (estimator === 'bie') return { title: 'Averaged', tone: 'good', text: sentence(reason), warnings };
  if (failureRate > WEAK_MODEL) {
    warnings.push(`The model is weak: the chance of a wrong fix may be as high as ${formatPercent(failureRate)}.`);
  }
  const title = fixedCount < fixed.length ? 'Partly fixed' : 'Fixed';
  return { title, tone: warnings.length > 0 ? 'doubt' : 'good', text: sentence(reason), warnings };
}

export function judge({ error, resolution, solution, detection }: Outcome): Verdict {
  if (error) return { title: 'Bad input', tone: 'doubt', text: error.message };
  if (resolution) return judgeResolution(resolution);
  const status = (solution ?? detection)?.status;
  if (status === 'infeasible')
    return { title: 'Infeasible', tone: 'doubt', text: 'No integer vector meets the constraint.' };
  if (status !== 'optimal') return UNPROVED;
  return {
    title: 'Optimal',
    tone: 'good',
    text: `No other ${detection ? 'symbols fit' : 'integer vector fits'} better.`,
  };
}

/** The second squared norm over the first: the estimator's own if it has one, and otherwise the exact search's. */
export function ratioOf({ resolution, solution }: Outcome): number | undefined {
  if (solution?.status !== 'optimal' || solution.squaredNorms.length < 2) return undefined;
  const [first, second] = solution.squaredNorms;
  return resolution?.ratio ?? (first === second ? 1 : second / first);
}
