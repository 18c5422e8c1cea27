import type { Problem } from 'intlsq';
import type { Comparison } from 'intlsq/study';
import type { Watch } from '../types.js';

/** A longer batch is sampled evenly: every problem is run by every method, several times. */
const MOST_PROBLEMS = 50;

export async function compareMethods(problems: Problem[], { report }: Watch): Promise<Comparison> {
  const { compare } = await import('intlsq/study');
  const stride = Math.ceil(problems.length / MOST_PROBLEMS);
  return compare(
    problems.filter((_, i) => i % stride === 0),
    {
      candidates: 2,
      onProgress: ({ done, total }) => report({ text: 'Comparing the methods', fraction: done / total }),
    },
  );
}
