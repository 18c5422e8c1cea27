// Al Borno 2011, section 5.3: LLL against CLLL under an ellipsoidal constraint, with our default beside them.
import { type SolveOptions, solve } from '../../index.js';
import { alBornoEllipsoid } from '../generators/al-borno.js';
import { timed } from '../measure.js';
import { ELLIPSOID_CLAIMS } from '../published/al-borno-2011.js';
import type { Random } from '../random.js';
import { count, type Estimate, geometricMean, mean, median } from '../statistics.js';
import { byName, type Group, keysOf, type Study, samplesWhere, steps } from '../study.js';
import { detailTable, type Findings, formatCell, type Row, table } from '../tables.js';
import { claimsTable, VERDICT_NOTE, winRate } from '../verdicts.js';

/** The first two use the thesis's search, without our bound. */
const METHODS = {
  LLL: { reduction: 'lll', delta: 1, bound: 'none' },
  CLLL: { reduction: 'constrained-lll', bound: 'none' },
  default: {},
} as const satisfies Record<string, SolveOptions>;

const MAX_NODES = 1e8;

/** The dimension of Fig. 5-6. */
const BABAI_SIZE = 5;

/** Each σ of Figs. 5-1 to 5-5, with its least and greatest n. */
const NOISE_LEVELS = [
  [0.5, 5, 30],
  [1, 5, 30],
  [2, 5, 15],
  [4, 5, 10],
  [10, 4, 8],
];

type Method = keyof typeof METHODS;
type Setting = { sigma: number; size: number };
type Groups = readonly Group<Setting, Sample>[];

/** `babaiRatio` is the squared norm at the first point found, over that at the solution. */
type Sample = Record<Method, { nodes: number; finished: boolean; ms: number; babaiRatio?: number }>;

function sample(setting: Setting, random: Random): Sample {
  const problem = alBornoEllipsoid(random, setting);
  return byName(keysOf(METHODS), (method) => {
    const options = { ...METHODS[method], maxNodes: MAX_NODES };
    const { value, ms } = timed(() => solve(problem, options));
    const babai =
      setting.size === BABAI_SIZE ? solve(problem, { ...options, search: 'babai' }).squaredNorms[0] : undefined;
    return {
      nodes: value.stats.nodes,
      finished: value.status === 'optimal',
      ms,
      babaiRatio: babai && babai / value.squaredNorms[0],
    };
  });
}

function describe(samples: readonly Sample[], method: Method): Row {
  const runs = samples.map((one) => one[method]);
  const nodes = runs.map((run) => run.nodes);
  const ratios = runs.flatMap(({ babaiRatio }) => babaiRatio ?? []);
  return {
    method,
    nodes: mean(nodes),
    medianNodes: median(nodes),
    overBudget: count(runs, ({ finished }) => !finished),
    babaiRatio: mean(ratios),
    ms: median(runs.map(({ ms }) => ms)),
  };
}

function measureClaims(groups: Groups): Record<keyof typeof ELLIPSOID_CLAIMS, Estimate> {
  const gain = (test: (setting: Setting) => boolean): Estimate =>
    geometricMean(samplesWhere(groups, test).map(({ LLL, CLLL }) => LLL.nodes / CLLL.nodes));
  const quiet = samplesWhere(groups, ({ sigma, size }) => sigma <= 1 && size === BABAI_SIZE);
  return {
    lllAtLowNoise: gain(({ sigma }) => sigma <= 1),
    clllAtHighNoise: gain(({ sigma }) => sigma >= 4),
    thousandfoldAt2: gain(({ sigma, size }) => sigma === 2 && size === 15),
    thousandfoldAt4: gain(({ sigma, size }) => sigma === 4 && size === 10),
    thousandfoldAt10: gain(({ sigma, size }) => sigma === 10 && size === 7),
    babaiAtLowNoise: winRate(quiet.map(({ LLL, CLLL }) => [LLL.babaiRatio ?? Infinity, CLLL.babaiRatio ?? Infinity])),
  };
}

function summarise(groups: Groups): Findings {
  const rows = groups.flatMap(({ setting, samples }) =>
    keysOf(METHODS).map((method) => ({ ...setting, noise: `σ = ${setting.sigma}`, ...describe(samples, method) })),
  );
  const overall = NOISE_LEVELS.flatMap(([sigma, from, to]) =>
    keysOf(METHODS).map((method) => ({
      noise: `σ = ${sigma}, n = ${from} to ${to}`,
      ...describe(
        samplesWhere(groups, (setting) => setting.sigma === sigma),
        method,
      ),
    })),
  );
  const [keys, size] = [{ noise: 'Noise', method: 'Method' }, 'Dimension n'];
  const counts = { nodes: 'Mean nodes', medianNodes: 'Median nodes', overBudget: 'Over budget' };
  const babaiColumns = { method: 'Method', sigma: 'Noise σ', babaiRatio: 'Mean squared norm, Babai point ÷ solution' };
  const bySize = { mark: 'line', x: 'size', colour: 'method', panel: 'noise', logY: true } as const;
  return {
    tables: {
      claims: claimsTable(ELLIPSOID_CLAIMS, measureClaims(groups)),
      noiseLevels: table('By noise level', { ...keys, ...counts }, overall),
      babai: table(
        `The Babai point at n = ${BABAI_SIZE}`,
        babaiColumns,
        rows.filter((row) => row.size === BABAI_SIZE),
      ),
      settings: detailTable('By noise level and dimension', { ...keys, size, ...counts }, rows),
    },
    timings: { times: detailTable('Times', { ...keys, size, ms: 'Median time (ms)' }, rows) },
    plots: [
      { title: 'Nodes searched', table: 'settings', y: 'nodes', ...bySize },
      { title: 'Time, with the reduction (Figs. 5-1 to 5-5)', table: 'times', y: 'ms', ...bySize },
      {
        title: 'The Babai point (Fig. 5-6)',
        table: 'babai',
        mark: 'line',
        x: 'sigma',
        y: 'babaiRatio',
        colour: 'method',
        logY: true,
      },
    ],
  };
}

export const alBornoEllipsoidStudy: Study<Setting, Sample> = {
  title: 'Al Borno 2011: LLL against CLLL under an ellipsoidal constraint',
  notes: [
    'Our reading: the entries of x lie from −3 to 3. LLL and CLLL use the search of the thesis; the default adds a ' +
      `bound on the remaining levels. Nodes stand in for the thesis's times. A search that passes ${formatCell(MAX_NODES)} nodes is ` +
      'counted as over budget, and enters the means at that figure.',
    VERDICT_NOTE,
  ],
  samples: { quick: 20, full: 20, most: 10_000 },
  settings: NOISE_LEVELS.flatMap(([sigma, from, to]) => steps(from, to).map((size) => ({ sigma, size }))),
  sample,
  summarise,
};
