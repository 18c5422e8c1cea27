// From the runs of `compare` to its tables and its recommendation.

import { sum } from '../arrays.js';
import { type ErrorCode, IntlsqError } from '../errors.js';
import type { ComparedMethod } from './compare.js';
import { count, mean, median } from './statistics.js';
import { formatCell, type Report, table } from './tables.js';

export interface Run {
  /** `refused`: the method does not suit the problem's form, or rounding ruined its factors. */
  outcome: 'solved' | 'budget' | 'refused';
  nodes: number;
  swaps: number;
  ms: number;
  log10ConditionNumber?: number;
  log10OrthogonalityDefect?: number;
}

/** One problem: a run for each method, or why it could not be solved. */
export interface Entry {
  id: string;
  runs?: Run[];
  error?: { code: ErrorCode; message: string };
}

export interface Comparison extends Report {
  /** It rests on the timings, so it may change between runs where methods are close. */
  recommendation: { method: ComparedMethod; reason: string };
}

/** Timings of one method vary by about this factor, so a smaller gain is no reason to leave the default. */
const CLEAR_GAIN = 1.2;

type Total = ReturnType<typeof total>;

function total(method: ComparedMethod, runs: readonly Run[]) {
  const ran = runs.filter(({ outcome }) => outcome !== 'refused');
  const summed = (key: 'nodes' | 'swaps' | 'ms'): number =>
    ran.length > 0 ? sum(ran.map((run) => run[key])) : Number.NaN;
  return {
    method,
    solved: count(runs, ({ outcome }) => outcome === 'solved'),
    overBudget: count(runs, ({ outcome }) => outcome === 'budget'),
    refused: runs.length - ran.length,
    nodes: summed('nodes'),
    swaps: summed('swaps'),
    conditionNumber: 10 ** mean(runs.flatMap((run) => run.log10ConditionNumber ?? [])),
    log10OrthogonalityDefect: mean(runs.flatMap((run) => run.log10OrthogonalityDefect ?? [])),
    ms: summed('ms'),
    medianMs: median(ran.map(({ ms }) => ms)),
  };
}

/** `ranked` has the methods that solved most first, and among those the fastest. */
function recommend(ranked: readonly Total[], auto: Total, problems: number): Comparison['recommendation'] {
  const [best] = ranked;
  if (best.solved === 0) {
    return { method: 'auto', reason: 'No method finished a problem within the budget. Raise it to tell them apart.' };
  }
  const unfinished =
    best.solved < problems ? ` No method finished more than ${best.solved} of the ${problems} problems.` : '';
  const gain = auto.ms / best.ms;
  if (best.solved > auto.solved) {
    return {
      method: best.method,
      reason: `It finished ${best.solved} problems within the budget, and auto ${auto.solved}.`,
    };
  }
  if (gain >= CLEAR_GAIN) {
    return {
      method: best.method,
      reason: `It was ${formatCell(Number(gain.toPrecision(2)))} times as fast as auto, the default.${unfinished}`,
    };
  }
  const standing = best === auto ? 'was the fastest' : `was within the timing noise of the fastest, ${best.method}`;
  return { method: 'auto', reason: `The default ${standing}.${unfinished}` };
}

export function summariseComparison(methods: readonly ComparedMethod[], entries: readonly Entry[]): Comparison {
  const sound = entries.flatMap(({ runs }) => (runs ? [runs] : []));
  const errors = entries.flatMap(({ id, error }) => (error ? [{ id, ...error }] : []));
  if (sound.length === 0) {
    const [first] = errors;
    if (first) throw new IntlsqError(first.code, `no problem could be compared; ${first.id}: ${first.message}`);
    throw new IntlsqError('SHAPE', 'there are no problems to compare');
  }
  const totals = methods.map((method, i) =>
    total(
      method,
      sound.map((runs) => runs[i]),
    ),
  );
  const [auto] = totals;
  const ranked = totals.toSorted((a, b) => b.solved - a.solved || a.ms - b.ms);
  const recommendation = recommend(ranked, auto, sound.length);

  const counts = { method: 'Method', solved: 'Solved', overBudget: 'Over budget', refused: 'Refused' };
  const quality = {
    nodes: 'Total nodes',
    swaps: 'Total swaps',
    conditionNumber: 'Condition number',
    log10OrthogonalityDefect: 'log₁₀ orthogonality defect',
  };
  const clocks = { ms: 'Total time (ms)', relative: '÷ auto', medianMs: 'Median time (ms)' };
  return {
    title: `Reduction methods on ${sound.length} ${sound.length === 1 ? 'problem' : 'problems'}`,
    notes: [
      'A run that passes its budget is counted, and enters the totals with what it had spent. A refused run is one that ' +
        'does not suit the problem, or whose factors rounding ruined, and is left out of them. The two measures of quality are geometric means, ' +
        'of the covariance where one was given and otherwise of the Gram matrix.',
    ],
    tables: {
      methods: table('Search and quality', { ...counts, ...quality }, totals),
      ...(errors.length > 0 && {
        errors: table('Problems left out', { id: 'Problem', code: 'Code', message: 'Cause' }, errors),
      }),
    },
    timings: {
      times: table(
        'Time to reduce and search, best first',
        { ...counts, ...clocks },
        ranked.map((row) => ({ ...row, relative: row.ms / auto.ms })),
      ),
    },
    plots: [
      { title: 'Time to reduce and search', table: 'times', mark: 'bar', x: 'ms', y: 'method', logX: true },
      { title: 'Nodes searched', table: 'methods', mark: 'bar', x: 'nodes', y: 'method', logX: true },
      {
        title: 'Condition number after the reduction',
        table: 'methods',
        mark: 'bar',
        x: 'conditionNumber',
        y: 'method',
        logX: true,
      },
    ],
    recommendation,
  };
}
