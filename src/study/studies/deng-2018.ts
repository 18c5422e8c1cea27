// Deng, Zhu and Yin 2018, section 4.3: n-LLL against LLL, with and without pivoting.
import { dengBasis } from '../generators/deng.js';
import { appraise } from '../measure.js';
import { reductionTime } from '../plain.js';
import { CLAIMS, fittedDepth, HEADLINE, TIME_CLAIMS, TIME_RATIOS, TIMED_CONDITIONS } from '../published/deng-2018.js';
import type { Random } from '../random.js';
import {
  type Estimate,
  geometricMean,
  greatest,
  isBelow,
  mapEstimate,
  mean,
  meanEstimate,
  median,
  percentage,
  ratioOfMeans,
  withoutInterval,
} from '../statistics.js';
import { byName, type Group, keysOf, type Study, samplesWhere, steps } from '../study.js';
import { detailTable, type Findings, type Row, table } from '../tables.js';
import { beside, claimsTable, figuresTable, VERDICT_NOTE, winRate } from '../verdicts.js';

const DELTA = 0.75;

/** Table 1 has m = n = 30. */
const TIMED_SIZE = 30;

const TIMED = {
  lll: { method: 'lll' },
  unpivoted: { method: 'n-lll', depth: TIMED_SIZE, pivoting: false },
  pivoted: { method: 'n-lll', depth: TIMED_SIZE, pivoting: true },
} as const;

type Timed = keyof typeof TIMED;
type Setting = { case: 1 | 2; size: number; log2Condition?: number };
type Groups = readonly Group<Setting, Sample>[];

interface Sample {
  /** The Gram matrix's condition number after LLL. */
  lll: number;
  /** After n-LLL with pivoting, for n = 2, 4 and so on up to m. */
  conditions: number[];
  swaps: number[];
  /** In the settings of Table 1. */
  costs?: Record<Timed, { swaps: number; ms: number }>;
}

const depthsOf = (size: number): number[] => steps(2, size, 2);
const placeOf = (depth: number): number => depth / 2 - 1;

function sample(setting: Setting, random: Random): Sample {
  const design = dengBasis(random, setting).basis;
  const runs = depthsOf(setting.size).map((depth) =>
    appraise({ design }, 'n-lll', { delta: DELTA, depth, pivoting: true }),
  );
  const record = {
    lll: appraise({ design }, 'lll', { delta: DELTA }).conditionNumber,
    conditions: runs.map(({ conditionNumber }) => conditionNumber),
    swaps: runs.map(({ swaps }) => swaps),
  };
  if (setting.size !== TIMED_SIZE || !TIMED_CONDITIONS.includes(setting.log2Condition ?? 0)) return record;
  const costs = byName(keysOf(TIMED), (name) => {
    const { method, ...options } = { ...TIMED[name], delta: DELTA };
    return { swaps: appraise({ design }, method, options).swaps, ms: reductionTime({ design }, method, options) };
  });
  return { ...record, costs };
}

function samplesAt(groups: Groups, size: number, log2Condition: number): Sample[] {
  return samplesWhere(groups, (setting) => setting.size === size && setting.log2Condition === log2Condition);
}

function costsAt(groups: Groups, log2Condition: number, name: Timed, cost: 'swaps' | 'ms'): number[] {
  return samplesAt(groups, TIMED_SIZE, log2Condition).flatMap(({ costs }) => costs?.[name][cost] ?? []);
}

/** Swaps may be zero, so they are summed first. Times are compared sample by sample, so that one stall cannot decide. */
function pivotedOver(groups: Groups, log2Condition: number, name: Timed, cost: 'swaps' | 'ms'): Estimate {
  const [pivoted, other] = [
    costsAt(groups, log2Condition, 'pivoted', cost),
    costsAt(groups, log2Condition, name, cost),
  ];
  return cost === 'swaps' ? ratioOfMeans(pivoted, other) : geometricMean(pivoted.map((ms, i) => ms / other[i]));
}

const saved = (ratio: Estimate): Estimate => mapEstimate(ratio, (share) => 100 * (1 - share));
const againstLll = (samples: readonly Sample[]): number[][] =>
  samples.map(({ lll, conditions }) => [conditions[placeOf(4)], lll]);

function headline(groups: Groups): Record<keyof typeof HEADLINE.rows, Estimate> {
  const pairs = againstLll(samplesAt(groups, 20, 12));
  const factors = pairs.map(([deeper, lll]) => lll / deeper);
  return {
    'better (%)': percentage(pairs, ([deeper, lll]) => isBelow(deeper, lll)),
    'mean factor, less 1': meanEstimate(factors.map((factor) => factor - 1)),
    'greatest factor': withoutInterval(greatest(factors)),
  };
}

function measureClaims(groups: Groups): Record<keyof typeof CLAIMS, Estimate> {
  const all = samplesWhere(groups);
  const twenty = samplesWhere(groups, ({ size }) => size === 20);
  return {
    beatsLll: headline(groups)['better (%)'],
    beatsLllEverywhere: winRate(againstLll(all)),
    levelsOff: geometricMean(twenty.map(({ conditions }) => conditions[placeOf(10)] / conditions[placeOf(20)])),
    pivotingSavesSwaps: saved(pivotedOver(groups, 10, 'unpivoted', 'swaps')),
    swapsFall: ratioOfMeans(
      all.map(({ swaps }) => swaps[swaps.length - 1]),
      all.map(({ swaps }) => swaps[0]),
    ),
  };
}

const nameOf = ({ log2Condition }: Setting): string => (log2Condition ? `Case 1, κ = 2^${log2Condition}` : 'Case 2');

function depthRows({ setting, samples }: Group<Setting, Sample>): { depth: number; gain: number; swaps: number }[] {
  return depthsOf(setting.size).map((depth, i) => ({
    depth,
    gain: mean(samples.map(({ lll, conditions }) => Math.log10(lll / conditions[i]))),
    swaps: mean(samples.map(({ swaps }) => swaps[i])),
  }));
}

function bestDepth(group: Group<Setting, Sample>): Row {
  const { size, log2Condition } = group.setting;
  const best = depthRows(group).reduce((most, row) => (row.gain > most.gain ? row : most));
  const matrices = log2Condition ? `κ = 2^${log2Condition}` : 'Case 2';
  return { matrices, size, ...best, fitted: log2Condition ? fittedDepth(size, log2Condition) : null };
}

function summarise(groups: Groups): Findings {
  const plotted = groups.filter(
    ({ setting }) => [undefined, 14].includes(setting.log2Condition) && setting.size % 4 === 2,
  );
  const byDepth = plotted.flatMap((group) =>
    depthRows(group).map((row) => ({ matrices: nameOf(group.setting), size: `m = ${group.setting.size}`, ...row })),
  );
  const costs = (cost: 'swaps' | 'ms'): Row[] =>
    TIMED_CONDITIONS.map((power) => ({
      log2Condition: power,
      ...byName(keysOf(TIMED), (name) => (cost === 'ms' ? median : mean)(costsAt(groups, power, name, cost))),
    }));
  const costColumns = { log2Condition: 'log₂ κ', unpivoted: 'n-LLL', pivoted: 'n-LLL with pivoting', lll: 'LLL' };
  const timeRatios = beside(TIME_RATIOS, (column, name) =>
    pivotedOver(
      groups,
      TIMED_CONDITIONS[TIME_RATIOS.columns.indexOf(column)],
      name.endsWith('LLL') ? 'lll' : 'unpivoted',
      'ms',
    ),
  );
  const timeClaims = {
    pivotingSavesTime: saved(pivotedOver(groups, 10, 'unpivoted', 'ms')),
    nearLll: pivotedOver(groups, 16, 'lll', 'ms'),
  };
  const [keys, gain] = [{ matrices: 'Matrices', size: 'Dimension m' }, 'Mean log₁₀ of κ, LLL ÷ n-LLL'];
  const curve = { table: 'depths', mark: 'line', x: 'depth', colour: 'size', panel: 'matrices' } as const;
  return {
    tables: {
      claims: claimsTable(CLAIMS, measureClaims(groups)),
      figures: figuresTable(beside(HEADLINE, (_, name) => headline(groups)[name])),
      swaps: table('Mean swaps at m = n = 30', costColumns, costs('swaps')),
      depths: detailTable('By depth', { ...keys, depth: 'Depth n', gain, swaps: 'Mean swaps' }, byDepth),
      best: detailTable(
        'The best depth',
        { ...keys, depth: 'Best n', fitted: 'n of equation 43', gain },
        groups.map(bestDepth),
      ),
    },
    timings: {
      timeClaims: claimsTable(TIME_CLAIMS, timeClaims, 'Claims on time'),
      timeFigures: figuresTable(timeRatios, 'Published times, as ratios'),
      times: table('Median time at m = n = 30 (ms)', costColumns, costs('ms')),
    },
    plots: [
      { title: 'Gain in condition number by depth (Fig. 4)', y: 'gain', ...curve },
      {
        title: 'Gain at the best depth: mean log₁₀ of κ, LLL ÷ n-LLL (Fig. 5)',
        table: 'best',
        mark: 'heat',
        x: 'size',
        y: 'matrices',
        colour: 'gain',
      },
      { title: 'Swaps by depth (Fig. 8)', y: 'swaps', ...curve },
    ],
  };
}

export const deng2018Study: Study<Setting, Sample> = {
  title: 'Deng, Zhu and Yin 2018: n-LLL against LLL',
  notes: [
    'm is 10 to 30, and each basis is reduced at every even depth n, with pivoting and δ = 3/4. Case 1 has κ = 2^8 to 2^16; our ' +
      'reading is that its singular values are uniform. Case 2 has three eigenvalues of 200 and the rest 0.1. We read ' +
      "the paper's mean improvement of 39% as the mean of LLL's condition number over 4-LLL's, less 1.",
    VERDICT_NOTE,
  ],
  samples: { quick: 400, full: 1000, most: 5000 },
  settings: steps(10, 30, 2).flatMap((size): Setting[] => [
    ...steps(8, 16).map((log2Condition) => ({ case: 1 as const, size, log2Condition })),
    { case: 2, size },
  ]),
  sample,
  summarise,
};
