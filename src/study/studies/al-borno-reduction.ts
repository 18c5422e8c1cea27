// Al Borno 2011, section 4.5: partial reduction against LAMBDA and MLAMBDA, in nine cases.

import type { CovarianceProblem } from '../../types.js';
import { alBornoProblem } from '../generators/al-borno.js';
import { UNSTABLE_ERROR } from '../measure.js';
import { reducePlainly, searchPlainly } from '../plain.js';
import { REDUCTION_CLAIMS, REDUCTION_TIME_CLAIMS } from '../published/al-borno-2011.js';
import type { Random } from '../random.js';
import { count, type Estimate, geometricMean, mean, meanEstimate, median, percentage } from '../statistics.js';
import { byName, type Group, type Study, samplesWhere, steps } from '../study.js';
import { detailTable, type Findings, formatCell, type Plot, type Row, table } from '../tables.js';
import { claimsTable, VERDICT_NOTE } from '../verdicts.js';

const METHODS = ['lambda', 'mlambda', 'partial-lambda'] as const;
const CASES = steps(1, 9);

/** The paper reduces up to n = 40, and searches up to this. */
const LARGEST_SEARCHED = 30;
const MAX_NODES = 1e6;

type Method = (typeof METHODS)[number];
type Setting = { case: number; size: number; log2Condition?: number };
type Groups = readonly Group<Setting, Sample>[];

interface Run {
  /** Absent if doubles could not factor the matrix, or hold the transform. */
  reduction?: { flops: number; error: number; ms: number };
  /** Absent above `LARGEST_SEARCHED`, and after a reduction that failed. */
  search?: { nodes: number; finished: boolean; ms: number };
}

interface Sample extends Record<Method, Run> {
  /** Whether LAMBDA and partial reduction led to the same point, if both searches finished. */
  agree?: boolean;
}

const hasFailed = ({ reduction }: Run): boolean => !(reduction && reduction.error <= UNSTABLE_ERROR);

function run(problem: CovarianceProblem, method: Method): Run & { best?: string } {
  const reduction = reducePlainly(problem, method);
  if (problem.float.length > LARGEST_SEARCHED || hasFailed({ reduction })) return { reduction };
  const { best, ...search } = searchPlainly(problem, method, MAX_NODES);
  return { reduction, search, best: search.finished ? best?.join() : undefined };
}

function sample(setting: Setting, random: Random): Sample {
  const problem = alBornoProblem(random, setting);
  const runs = byName(METHODS, (method) => run(problem, method));
  const [full, partial] = [runs.lambda.best, runs['partial-lambda'].best];
  const records = byName(METHODS, (method) => ({ ...runs[method], best: undefined }));
  return { ...records, agree: full && partial ? full === partial : undefined };
}

function describe(samples: readonly Sample[], method: Method): Row {
  const runs = samples.map((one) => one[method]);
  const [reductions, searches] = [
    runs.flatMap(({ reduction }) => reduction ?? []),
    runs.flatMap(({ search }) => search ?? []),
  ];
  return {
    method,
    flops: mean(reductions.map(({ flops }) => flops)),
    error: mean(reductions.map(({ error }) => error)),
    nodes: mean(searches.map(({ nodes }) => nodes)),
    overBudget: count(searches, ({ finished }) => !finished),
    failed: count(runs, hasFailed),
    reductionMs: median(reductions.map(({ ms }) => ms)),
    searchMs: median(searches.map(({ ms }) => ms)),
  };
}

/** A value under `method` and under partial reduction, in the samples that have both. */
function againstPartial(
  samples: readonly Sample[],
  method: Method,
  value: (run: Run) => number | undefined,
): number[][] {
  const pairs = samples.map((one) => [value(one[method]), value(one['partial-lambda'])]);
  return pairs.filter((pair): pair is number[] => !pair.includes(undefined));
}

function costRatio(samples: readonly Sample[], method: Method, cost: 'flops' | 'ms'): Estimate {
  const pairs = againstPartial(samples, method, ({ reduction }) => reduction?.[cost]);
  return geometricMean(pairs.map(([theirs, partial]) => theirs / partial));
}

function errorOrders(samples: readonly Sample[]): Estimate {
  const pairs = againstPartial(samples, 'lambda', ({ reduction }) => reduction?.error || undefined);
  return meanEstimate(pairs.map(([full, partial]) => Math.log10(full / partial)));
}

function measureClaims(
  groups: Groups,
  largestOfCase3: readonly Sample[],
): Record<keyof typeof REDUCTION_CLAIMS, Estimate> {
  const all = samplesWhere(groups);
  const byCase = CASES.map((number) =>
    costRatio(
      samplesWhere(groups, (setting) => setting.case === number),
      'lambda',
      'flops',
    ),
  );
  const prone = samplesWhere(groups, (setting) => [2, 7].includes(setting.case) && setting.size >= 30);
  return {
    fewerFlops: byCase.reduce((closest, ratio) => (ratio.ours < closest.ours ? ratio : closest)),
    sameSearch: geometricMean(
      againstPartial(all, 'lambda', ({ search }) => search?.nodes).map(([full, partial]) => partial / full),
    ),
    sameSolution: percentage(
      all.flatMap(({ agree }) => agree ?? []),
      Boolean,
    ),
    partialMoreStable: errorOrders(all),
    partialMoreStableCase3: errorOrders(largestOfCase3),
    mlambdaUnstable: percentage(prone, ({ mlambda, lambda }) => hasFailed(mlambda) && !hasFailed(lambda)),
  };
}

function summarise(groups: Groups): Findings {
  const rows = groups.flatMap(({ setting, samples }) =>
    METHODS.map((method) => ({
      case: setting.case === 8 ? 'Case 8 (n = 20, by k)' : `Case ${setting.case}`,
      size: setting.log2Condition ?? setting.size,
      ...describe(samples, method),
    })),
  );
  const overall = CASES.flatMap((number) =>
    METHODS.map((method) => ({
      case: `Case ${number}`,
      ...describe(
        samplesWhere(groups, (setting) => setting.case === number),
        method,
      ),
    })),
  );
  const counts = {
    flops: 'Mean flops',
    error: 'Mean relative backward error',
    nodes: 'Mean nodes',
    overBudget: 'Over budget',
    failed: 'Failed',
  };
  const clocks = { reductionMs: 'Median reduction time (ms)', searchMs: 'Median search time (ms)' };
  const [keys, size] = [{ case: 'Case', method: 'Method' }, 'Dimension n (case 8: k)'];
  const largestOfCase3 = samplesWhere(groups, (setting) => setting.case === 3 && setting.size === 40);
  const timeClaims = {
    fasterThanLambda: costRatio(largestOfCase3, 'lambda', 'ms'),
    fasterThanMlambda: costRatio(largestOfCase3, 'mlambda', 'ms'),
  };
  const plot = (title: string, from: string, y: string): Plot => ({
    title,
    table: from,
    mark: 'line',
    x: 'size',
    y,
    colour: 'method',
    panel: 'case',
    logY: true,
  });
  return {
    tables: {
      claims: claimsTable(REDUCTION_CLAIMS, measureClaims(groups, largestOfCase3)),
      cases: table('By case, over all dimensions', { ...keys, ...counts }, overall),
      settings: detailTable('By case and dimension', { ...keys, size, ...counts }, rows),
    },
    timings: {
      timeClaims: claimsTable(REDUCTION_TIME_CLAIMS, timeClaims, 'Claims on time'),
      caseTimes: table('Times by case, over all dimensions', { ...keys, ...clocks }, overall),
      times: detailTable('Times by case and dimension', { ...keys, size, ...clocks }, rows),
    },
    plots: [
      plot('Reduction time (Figs. 4-2 to 4-10)', 'times', 'reductionMs'),
      plot('Search time (Figs. 4-2 to 4-10)', 'times', 'searchMs'),
      plot('Backward error (Figs. 4-11 to 4-19)', 'settings', 'error'),
    ],
  };
}

export const alBornoReductionStudy: Study<Setting, Sample> = {
  title: 'Al Borno 2011: partial reduction against LAMBDA and MLAMBDA',
  notes: [
    `Problems are reduced for n = 5 to 40 and searched up to n = ${LARGEST_SEARCHED}. A search that passes ${formatCell(MAX_NODES)} ` +
      'nodes is counted as over budget, and enters the means at that figure. A run has failed if its backward error ' +
      'passes 1e-8, or if doubles cannot factor the matrix or hold the transform: it is counted, and not searched. ' +
      'As in the thesis, everything runs in plain doubles, and reduction time includes the factorisation.',
    VERDICT_NOTE,
  ],
  samples: { quick: 40, full: 40, most: 1000 },
  settings: CASES.flatMap((number): Setting[] =>
    number === 8
      ? steps(5, 20).map((log2Condition) => ({ case: 8, size: 20, log2Condition }))
      : steps(5, 40).map((size) => ({ case: number, size })),
  ),
  sample,
  summarise,
};
