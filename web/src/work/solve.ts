import { IntlsqError, solveAsync } from 'intlsq';
import { resolve } from 'intlsq/gnss';
import { type DetectionProblem, detect } from 'intlsq/mimo';
import { isFloatSolution } from '../problem.js';
import { formatCount, formatNumber, plural } from '../text.js';
import type { Choice, Entry, Outcome, Watch } from '../types.js';

/** The least time between two reports. */
const REPORT_MS = 80;

async function solveEntry(
  { problem, transmission, error }: Entry,
  { estimator, reduction }: Choice,
  signal: AbortSignal,
  say: (text: string) => void,
): Promise<Outcome> {
  if (transmission) return { detection: detect(transmission as DetectionProblem) };
  if (!problem) return { error };
  const solution = await solveAsync(problem, {
    reduction,
    candidates: 2,
    nodesPerLevel: true,
    signal,
    onProgress: ({ nodes, bestSquaredNorm }) =>
      say(`Searching: ${plural(nodes, 'node')}, best squared norm ${formatNumber(bestSquaredNorm, 4)}`),
  });
  if (solution.status === 'budget' || !isFloatSolution(problem)) return { solution };
  say(`Running the ${estimator} estimator`);
  return { solution, resolution: resolve(problem, { estimator }) };
}

/** Solves the entries in order, until it is cancelled. The outcomes go back in the reports. */
export async function solveEntries(
  { entries, choice }: { entries: Entry[]; choice: Choice },
  { signal, report }: Watch,
): Promise<void> {
  const outcomes: Outcome[] = [];
  let reportedAt = performance.now();
  const isDue = (): boolean => performance.now() - reportedAt >= REPORT_MS;
  const send = (text: string, done: number): void => {
    const isBatch = entries.length > 1;
    report({
      text: isBatch ? `${formatCount(done)} of ${formatCount(entries.length)} done. ${text}` : text,
      fraction: isBatch ? done / entries.length : undefined,
      outcomes: outcomes.splice(0),
    });
    reportedAt = performance.now();
  };

  for (const [done, entry] of entries.entries()) {
    if (isDue()) {
      send('', done);
      // Short solves never let the event loop turn, and a cancel has to get in.
      await new Promise((resume) => setTimeout(resume));
    }
    if (signal.aborted) break;
    try {
      outcomes.push(await solveEntry(entry, choice, signal, (text) => isDue() && send(text, done)));
    } catch (error) {
      if (!(error instanceof IntlsqError)) throw error;
      outcomes.push({ error: { code: error.code, message: error.message } });
    }
  }
  report({ text: 'Drawing', outcomes });
}
