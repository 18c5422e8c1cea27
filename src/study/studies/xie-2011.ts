// Xie, Chang and Al Borno 2011, section V: partial LLL against LLL and effective LLL.
import { reduce, solve } from '../../index.js';
import { xieProblem } from '../generators/xie.js';
import { UNSTABLE_ERROR, unlessRuined } from '../measure.js';
import { reductionFlops } from '../plain.js';
import { CLAIMS } from '../published/xie-2011.js';
import type { Random } from '../random.js';
import { count, type Estimate, mean, meanEstimate, percentage, ratioOfMeans } from '../statistics.js';
import { byName, type Group, type Study, samplesWhere, steps } from '../study.js';
import { detailTable, type Findings, type Plot, type Row, table } from '../tables.js';
import { claimsTable, VERDICT_NOTE } from '../verdicts.js';

const METHODS = ['lll', 'effective-lll', 'partial-lll'] as const;
const TYPES = [1, 2] as const;
const DELTA = 0.75;
const UNIT_ROUNDOFF = 2 ** -53;

type Method = (typeof METHODS)[number];
type Setting = { type: 1 | 2; size: number };
type Groups = readonly Group<Setting, Sample>[];

/** A part that is absent was refused, because rounding had ruined the factors. */
interface Run {
  flops: number;
  error?: number;
  /** The percentage of the Babai point's entries that are wrong. */
  wrong?: number;
}

type Sample = Record<Method, Run> & { size: number };

function sample(setting: Setting, random: Random): Sample {
  const problem = xieProblem(random, setting);
  const runs = byName(METHODS, (method): Run => {
    const reduction = unlessRuined(() => reduce({ basis: problem.design }, { method, delta: DELTA }));
    const babai = unlessRuined(() => solve(problem, { reduction: method, delta: DELTA, search: 'babai' }));
    const hits = babai?.candidates[0]?.map((entry, i) => entry === problem.truth[i]);
    return {
      flops: reductionFlops(problem, method, { delta: DELTA }),
      error: reduction?.backwardError,
      wrong: hits && (100 * count(hits, (hit) => !hit)) / hits.length,
    };
  });
  return { size: setting.size, ...runs };
}

/** A detector that gives no point has no symbol right. */
const symbolErrors = ({ wrong }: Run): number => wrong ?? 100;

function describe(samples: readonly Sample[], method: Method): Row {
  const runs = samples.map((one) => one[method]);
  const errors = runs.flatMap(({ error }) => error ?? []);
  return {
    method,
    flops: mean(runs.map(({ flops }) => flops)),
    error: mean(errors),
    refused: runs.length - errors.length,
    symbolErrors: mean(runs.map(symbolErrors)),
    noPoint: count(runs, ({ wrong }) => wrong === undefined),
  };
}

function flopRatio(samples: readonly Sample[], method: Method): Estimate {
  const flops = (name: Method): number[] => samples.map((one) => one[name].flops);
  return ratioOfMeans(flops('partial-lll'), flops(method));
}

function measureClaims(groups: Groups): Record<keyof typeof CLAIMS, Estimate> {
  const [first, second] = TYPES.map((type) => samplesWhere(groups, (setting) => setting.type === type));
  const large = second.filter(({ size }) => size > 15);
  const error = (run: Run): number => run.error ?? Infinity;
  return {
    belowLll1: flopRatio(first, 'lll'),
    belowEffective1: flopRatio(first, 'effective-lll'),
    belowLll2: flopRatio(second, 'lll'),
    belowEffective2: flopRatio(second, 'effective-lll'),
    stable: percentage(
      first,
      (one) => Math.max(error(one.lll), error(one['partial-lll'])) > 100 * one.size * UNIT_ROUNDOFF,
    ),
    effectiveUnstable: percentage(first, (one) => !(error(one['effective-lll']) <= UNSTABLE_ERROR)),
    babaiPerfect: meanEstimate(large.map((one) => Math.max(symbolErrors(one.lll), symbolErrors(one['partial-lll'])))),
    effectiveBabaiBad: meanEstimate(large.map((one) => symbolErrors(one['effective-lll']))),
  };
}

function summarise(groups: Groups): Findings {
  const rows = groups.flatMap(({ setting: { type, size }, samples }) =>
    METHODS.map((method) => ({ type: `Type ${type}`, size, ...describe(samples, method) })),
  );
  const overall = TYPES.flatMap((type) =>
    METHODS.map((method) => ({
      type: `Type ${type}`,
      ...describe(
        samplesWhere(groups, (setting) => setting.type === type),
        method,
      ),
    })),
  );
  const keys = { type: 'Matrices', method: 'Method' };
  const figures = {
    flops: 'Mean flops',
    error: 'Mean relative backward error',
    refused: 'Refused',
    symbolErrors: 'Symbol errors (%)',
    noPoint: 'No point',
  };
  const plot = (title: string, y: string, logY: boolean): Plot => ({
    title,
    table: 'settings',
    mark: 'line',
    x: 'size',
    y,
    colour: 'method',
    panel: 'type',
    logY,
  });
  return {
    tables: {
      claims: claimsTable(CLAIMS, measureClaims(groups)),
      types: table('By type, over all dimensions', { ...keys, ...figures }, overall),
      settings: detailTable('By type and dimension', { ...keys, size: 'Dimension n', ...figures }, rows),
    },
    timings: {},
    plots: [
      plot('Flops (Figs. 1 and 3)', 'flops', false),
      plot('Backward error, where the reduction was not refused (Fig. 2)', 'error', true),
      plot('Symbol errors of the Babai point (Fig. 4)', 'symbolErrors', false),
    ],
  };
}

export const xie2011Study: Study<Setting, Sample> = {
  title: 'Xie, Chang and Al Borno 2011: partial LLL against LLL and effective LLL',
  notes: [
    'Type 1 is Gaussian; type 2 has half its singular values in [10, 100] and half in [0.1, 1]. δ is 3/4 and the ' +
      'noise has σ = 0.2. Our reading: n is 5 to 40. The backward error is that of the Gram matrix, in the Frobenius norm. ' +
      'A reduction whose transform passes 2⁵³ is counted as refused. ' +
      'Where rounding has ruined the factors there is no Babai point, and every symbol counts as wrong.',
    VERDICT_NOTE,
  ],
  samples: { quick: 200, full: 200, most: 10_000 },
  settings: TYPES.flatMap((type) => steps(5, 40).map((size) => ({ type, size }))),
  sample,
  summarise,
};
