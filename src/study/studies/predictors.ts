// Ours. Xu and Deng judge a reduction by its condition number, and Al Borno 4.6 says that this misleads: which is it?

import { sum } from '../../arrays.js';
import { prepare, type Quality } from '../../index.js';
import { dengBasis } from '../generators/deng.js';
import { between, gaussian, observe, times } from '../generators/matrices.js';
import { xieProblem } from '../generators/xie.js';
import { appraise } from '../measure.js';
import type { Random } from '../random.js';
import { count, geometricMean, least, mean, meanEstimate, rankCorrelation } from '../statistics.js';
import { byName, type Group, keysOf, type Study, samplesWhere } from '../study.js';
import { detailTable, type Findings, formatCell, type Row, table } from '../tables.js';
import { type Claim, claimsTable, ESTIMATE_COLUMNS } from '../verdicts.js';

const SIZE = 26;
const MAX_NODES = 1e6;

/** So that one lucky or unlucky target does not rank the methods. */
const TARGETS = 4;

/** Enough problems to show a cloud of points, and few enough to draw. */
const PLOTTED_SAMPLES = 20;

/** Stable methods that reduce, and differ from each other. With `none` among them every measure would look good. */
const METHODS = [
  'lll',
  'partial-lll',
  'lambda',
  'partial-lambda',
  'parallel-cholesky',
  'deep-lll',
  'sorted-lll',
  'fixed-lll',
  'n-lll',
  'seysen',
  'bkz',
] as const;

/** Each is turned so that a smaller value is meant to be better. */
const MEASURES = {
  'predicted nodes': (found) => found.predictedNodes,
  'condition number': (found) => found.conditionNumber,
  'orthogonality defect': (found) => found.orthogonalityDefect,
  "Seysen's measure": (found) => found.seysenMeasure,
  'sum of correlations': (found) => found.correlationSum,
  '90° less the minimum angle': (found) => 90 - found.minimumAngle,
  'Hermite factor': (found) => found.hermiteFactor,
  'length ratio': (found) => found.lengthRatio,
} satisfies Record<string, (found: Quality) => number>;

const FAMILIES = {
  Gaussian: (random) => gaussian(random, SIZE, SIZE),
  'Deng case 1': (random) => dengBasis(random, { case: 1, size: SIZE, log2Condition: 16 }).basis,
  'Deng case 2': (random) => dengBasis(random, { case: 2, size: SIZE }).basis,
  'Xie type 2': (random) => xieProblem(random, { type: 2, size: SIZE }).design,
} satisfies Record<string, (random: Random) => number[][]>;

const CLAIMS = {
  conditionPredicts: {
    source: 'Xu 2012, abstract',
    statement: 'The method with the lower condition number gives the smaller search',
    measure: 'mean rank correlation with nodes',
    above: 0.5,
  },
  profilePredictsBetter: {
    source: 'Al Borno 4.6',
    statement: 'The Gram-Schmidt profile predicts the search better than the condition number',
    measure: 'rank correlation, predicted nodes less condition number',
    above: 0,
  },
} satisfies Record<string, Claim>;

type Measure = keyof typeof MEASURES;
type Setting = { family: keyof typeof FAMILIES };

/** Each list has an entry for each method. */
interface Sample {
  nodes: number[];
  overBudget: number[];
  measures: Record<Measure, number[]>;
}

/** Methods that end at the same basis must tie, whatever their rounding errors. */
const toTie = (value: number): number => Number(value.toPrecision(7));

function sample({ family }: Setting, random: Random): Sample {
  const design = FAMILIES[family](random);
  const targets = times(TARGETS, () =>
    observe(
      random,
      design,
      times(SIZE, () => between(random, -100, 100)),
      0,
    ),
  );
  const qualities = METHODS.map((method) => appraise({ design }, method));
  const searches = METHODS.map((reduction) => {
    const prepared = prepare({ design }, { reduction, maxNodes: MAX_NODES });
    return targets.map((target) => prepared.solve(target));
  });
  return {
    nodes: searches.map((runs) => mean(runs.map(({ stats }) => stats.nodes))),
    overBudget: searches.map((runs) => count(runs, ({ status }) => status === 'budget')),
    measures: byName(keysOf(MEASURES), (name) => qualities.map((found) => toTie(MEASURES[name](found)))),
  };
}

/** A measure that is the same for every method predicts nothing. */
const correlation = ({ nodes, measures }: Sample, name: Measure): number => rankCorrelation(measures[name], nodes) || 0;

function measureRow(samples: readonly Sample[], measure: Measure): Row {
  const costs = samples.map(
    ({ nodes, measures }) => nodes[measures[measure].indexOf(least(measures[measure]))] / least(nodes),
  );
  return { measure, ...meanEstimate(samples.map((one) => correlation(one, measure))), cost: geometricMean(costs).ours };
}

function methodRows(samples: readonly Sample[]): Row[] {
  return METHODS.map((method, i) => ({
    method,
    nodes: geometricMean(samples.map(({ nodes }) => nodes[i])).ours,
    conditionNumber: geometricMean(samples.map(({ measures }) => measures['condition number'][i])).ours,
    overBudget: sum(samples.map(({ overBudget }) => overBudget[i])),
  }));
}

function pointRows({ setting: { family }, samples }: Group<Setting, Sample>): Row[] {
  return samples
    .slice(0, PLOTTED_SAMPLES)
    .flatMap(({ nodes, measures }) =>
      (['predicted nodes', 'condition number', 'orthogonality defect'] as const).flatMap((measure) =>
        nodes.map((searched, i) => ({ family, measure, value: measures[measure][i], nodes: searched })),
      ),
    );
}

function summarise(groups: readonly Group<Setting, Sample>[]): Findings {
  const all = samplesWhere(groups);
  const byFamily = groups.flatMap(({ setting, samples }) =>
    keysOf(MEASURES).map((name) => ({ ...setting, ...measureRow(samples, name) })),
  );
  const columns = {
    measure: 'Measure',
    ...ESTIMATE_COLUMNS,
    ours: 'Mean rank correlation with nodes',
    cost: 'Nodes of its choice ÷ fewest',
  };
  const methodColumns = {
    method: 'Method',
    nodes: 'Nodes',
    conditionNumber: 'Condition number',
    overBudget: 'Over budget',
  };
  const pointColumns = { family: 'Lattices', measure: 'Measure', value: 'Value of the measure', nodes: 'Mean nodes' };
  const claims = claimsTable(CLAIMS, {
    conditionPredicts: meanEstimate(all.map((one) => correlation(one, 'condition number'))),
    profilePredictsBetter: meanEstimate(
      all.map((one) => correlation(one, 'predicted nodes') - correlation(one, 'condition number')),
    ),
  });
  return {
    tables: {
      claims,
      measures: table(
        'How well each measure ranks the methods on one problem',
        columns,
        keysOf(MEASURES).map((name) => measureRow(all, name)),
      ),
      methods: table('The methods, as geometric means', methodColumns, methodRows(all)),
      families: detailTable('By family of lattices', { family: 'Lattices', ...columns }, byFamily),
      points: detailTable('Single runs', pointColumns, groups.flatMap(pointRows)),
    },
    timings: {},
    plots: [
      {
        title: 'How well each measure ranks the methods',
        table: 'families',
        mark: 'bar',
        x: 'ours',
        y: 'measure',
        panel: 'family',
      },
      {
        title: 'Nodes against three measures, a point for each method and problem',
        table: 'points',
        mark: 'dot',
        x: 'value',
        y: 'nodes',
        colour: 'family',
        panel: 'measure',
        logX: true,
        logY: true,
      },
    ],
  };
}

export const predictorsStudy: Study<Setting, Sample> = {
  title: 'Which measure of quality predicts the search?',
  notes: [
    `Each lattice, of dimension ${SIZE}, is reduced by ${METHODS.length} methods, each at its default δ, and searched for the same ${TARGETS} uniform ` +
      "targets. A measure is judged by its rank correlation (Spearman's) with the nodes, across the methods on one " +
      'lattice: 1 is perfect and 0 is no guide. Predicted nodes is the Gaussian heuristic on the Gram-Schmidt profile. ' +
      `A search that passes ${formatCell(MAX_NODES)} nodes is counted as over budget, and enters at that figure.`,
  ],
  samples: { quick: 1000, full: 1000, most: 50_000 },
  settings: keysOf(FAMILIES).map((family) => ({ family })),
  sample,
  summarise,
};
