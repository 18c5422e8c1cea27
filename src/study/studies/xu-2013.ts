// Xu 2013, section 4: five variants of LLL, by six measures of quality.

import { sum } from '../../arrays.js';
import { xu2013Basis } from '../generators/xu.js';
import { type Appraisal, appraise } from '../measure.js';
import { CLAIMS, COMPARISONS, HERMITE_FACTORS, LABELS, LEAST_RANK, LENGTH_FACTORS } from '../published/xu-2013.js';
import type { Random } from '../random.js';
import {
  density,
  distribution,
  type Estimate,
  greatest,
  histogram,
  isBelow,
  least,
  mapEstimate,
  mean,
  meanEstimate,
  percentage,
  ratioOfMeans,
  withoutInterval,
} from '../statistics.js';
import { byName, type Group, keysOf, type Study } from '../study.js';
import { detailTable, type Findings, type Row } from '../tables.js';
import {
  beside,
  claimsTable,
  figuresTable,
  type PublishedTable,
  published,
  VERDICT_NOTE,
  winRate,
} from '../verdicts.js';

const METHODS = {
  LLL: { method: 'lll', delta: 0.75 },
  DEEP: { method: 'deep-lll', delta: 0.99 },
  SLLL: { method: 'sorted-lll', delta: 0.75 },
  VLLL: { method: 'fixed-lll', delta: 0.75 },
  PLLL: { method: 'parallel-lll', delta: undefined },
} as const;

const MEASURES = {
  defect: 'orthogonality defect',
  angle: 'minimum angle',
  shortest: 'shortest length',
  ratio: 'length ratio',
  condition: 'condition number',
};

const BOUNDS = { length: 'm² ln bₘₐₓ', spread: 'm² ln (b*ₘₐₓ ÷ b*ₘᵢₙ)', condition: 'm² ln κ' };

/** A multiple of 4, so that |μ| = 1/4 is an edge. */
const BINS = 20;

type Setting = { conditionLaw: 'log-uniform' | 'uniform' };
type Label = keyof typeof METHODS;
type Measure = keyof typeof MEASURES;
type Measures = Record<Measure | 'hermite', number>;

interface Run extends Measures {
  iterations: number;
  /** Histograms of the Gram-Schmidt coefficients: every μᵢⱼ, and those with j = i − 1. */
  all: number[];
  neighbours: number[];
}

interface Sample extends Record<Label, Run> {
  size: number;
  input: Measures;
  /** The logarithm in each bound on the iterations. */
  bounds: Record<keyof typeof BOUNDS, number>;
}

function measure(found: Appraisal): Measures {
  return {
    defect: found.orthogonalityDefect,
    angle: found.minimumAngle,
    shortest: found.shortestLength,
    ratio: found.lengthRatio,
    condition: found.elongation,
    hermite: found.hermiteFactor,
  };
}

function sample(setting: Setting, random: Random): Sample {
  const design = xu2013Basis(random, setting).basis;
  const given = appraise({ design }, 'none');
  const input = measure(given);
  const runs = byName(LABELS, (label): Run => {
    const { method, delta } = METHODS[label];
    const found = appraise({ design }, method, { delta });
    const coefficients = found.coefficients.map((row) => row.slice(0, -1));
    return {
      ...measure(found),
      iterations: found.iterations,
      all: histogram(coefficients.flat(), -0.5, 0.5, BINS),
      neighbours: histogram(
        coefficients.flatMap((row) => row.slice(-1)),
        -0.5,
        0.5,
        BINS,
      ),
    };
  });
  const bounds = {
    length: Math.log(input.shortest * input.ratio),
    spread: Math.log(greatest(given.profile) / least(given.profile)),
    condition: Math.log(input.condition),
  };
  return { size: design.length, input, bounds, ...runs };
}

/** Ordered so that the smaller is the better: only the angle should be large. */
function pairsOf(samples: readonly Sample[], name: Measure, first: Label, second: Label | 'input'): number[][] {
  const [a, b] = name === 'angle' ? [second, first] : [first, second];
  return samples.map((one) => [one[a][name], one[b][name]]);
}

function comparisons(samples: readonly Sample[]): Row[] {
  return COMPARISONS.flatMap(({ source, first, columns, measures }) =>
    keysOf(measures).flatMap((name) => {
      const [better, worse] = measures[name] ?? [[], []];
      const titles = columns.map((label) => (first ? `${first} against ${label}` : `${label} against input`));
      const table = published(`${source}, ${MEASURES[name]}`, titles, { 'better (%)': better, 'worse (%)': worse });
      return beside(table, (title, row) => {
        const label = columns[titles.indexOf(title)];
        const pairs = first ? pairsOf(samples, name, first, label) : pairsOf(samples, name, label, 'input');
        return percentage(pairs, ([a, b]) => (row === 'better (%)' ? isBelow(a, b) : isBelow(b, a)));
      });
    }),
  );
}

/** Tables 4 and 6. */
function factors(
  table: PublishedTable<Label, 'mean' | 'greatest' | 'least'>,
  samples: readonly Sample[],
  factor: (run: Run, size: number) => number,
): Row[] {
  return beside(table, (label, name) => {
    const values = samples.filter(({ size }) => size >= LEAST_RANK).map((one) => factor(one[label], one.size));
    return name === 'mean' ? meanEstimate(values) : withoutInterval({ greatest, least }[name](values));
  });
}

function tightness(samples: readonly Sample[], label: Label, bound: keyof typeof BOUNDS): number[] {
  return samples.map((one) => one[label].iterations / (one.size ** 2 * one.bounds[bound]));
}

function boundRows(samples: readonly Sample[]): Row[] {
  const sizes = [...new Set(samples.map(({ size }) => size))].sort((a, b) => a - b);
  const bySize = sizes.map((size) => samples.filter((one) => one.size === size));
  return keysOf(BOUNDS).flatMap((bound) =>
    (['LLL', 'DEEP', 'SLLL'] as const).flatMap((method) =>
      bySize.map((own, i) => ({
        bound: BOUNDS[bound],
        method,
        size: sizes[i],
        share: mean(tightness(own, method, bound)),
      })),
    ),
  );
}

function coefficientRows(samples: readonly Sample[]): Row[] {
  return (['all', 'neighbours'] as const).flatMap((kind) =>
    LABELS.flatMap((method) => {
      const counts = samples[0][method][kind].map((_, bin) => sum(samples.map((one) => one[method][kind][bin])));
      const coefficients = kind === 'all' ? 'All coefficients' : 'Neighbours (j = i − 1)';
      return density(counts, -0.5, 0.5).map((point) => ({ coefficients, method, ...point }));
    }),
  );
}

function central(histograms: readonly number[][]): Estimate {
  const inner = histograms.map((counts) => sum(counts.slice(BINS / 4, -BINS / 4)));
  return mapEstimate(ratioOfMeans(inner, histograms.map(sum)), (share) => 100 * share);
}

function measureClaims(samples: readonly Sample[]): Record<keyof typeof CLAIMS, Estimate> {
  const iterations = (label: Label): number[] => samples.map((one) => one[label].iterations);
  const looseness = (test: (one: Sample) => boolean): Estimate =>
    meanEstimate(tightness(samples.filter(test), 'LLL', 'condition'));
  const [large, small] = [looseness(({ size }) => size > 40), looseness(({ size }) => size <= 20)];
  return {
    parallelBeatsLll: winRate(pairsOf(samples, 'condition', 'PLLL', 'LLL')),
    parallelBeatsDeep: winRate(pairsOf(samples, 'condition', 'PLLL', 'DEEP')),
    parallelMostOrthogonal: winRate(pairsOf(samples, 'defect', 'PLLL', 'DEEP')),
    deepShortest: winRate(pairsOf(samples, 'shortest', 'DEEP', 'LLL')),
    sortedBeatsLll: winRate(pairsOf(samples, 'defect', 'SLLL', 'LLL')),
    fixedWorst: winRate(pairsOf(samples, 'condition', 'LLL', 'VLLL')),
    sortedQuicker: ratioOfMeans(iterations('SLLL'), iterations('LLL')),
    boundLoose: {
      ours: large.ours / small.ours,
      low: large.low / small.high,
      high: large.high / Math.max(small.low, 0),
    },
    coefficientsPeak: central(samples.map(({ PLLL }) => PLLL.all)),
    deepBasin: central(samples.map(({ DEEP }) => DEEP.neighbours)),
  };
}

function figures(samples: readonly Sample[]): Row[] {
  return [
    ...comparisons(samples),
    ...factors(HERMITE_FACTORS, samples, ({ hermite }) => hermite),
    ...factors(LENGTH_FACTORS, samples, ({ ratio }, size) => ratio ** (1 / size)),
  ];
}

function summarise([{ samples }, reread]: readonly Group<Setting, Sample>[]): Findings {
  const curves = (name: Measure): Row[] =>
    [...LABELS, 'input' as const].flatMap((method) =>
      distribution(samples.map((one) => one[method][name])).map((point) => ({ method, ...point })),
    );
  const columns = (value: string): Record<string, string> => ({
    method: 'Method',
    value,
    percent: 'Samples at or below (%)',
  });
  const curve = { mark: 'line', x: 'value', y: 'percent', colour: 'method' } as const;
  return {
    tables: {
      claims: claimsTable(CLAIMS, measureClaims(samples)),
      figures: figuresTable(figures(samples)),
      secondReading: {
        ...figuresTable(figures(reread.samples), 'The same with a log-uniform condition number'),
        detail: true,
      },
      conditions: detailTable('Condition numbers', columns('Condition number of the basis'), curves('condition')),
      angles: detailTable('Minimum angles', columns('Minimum angle (degrees)'), curves('angle')),
      bounds: detailTable(
        'Iterations against their bounds',
        { bound: 'Bound', method: 'Method', size: 'Rank m', share: 'Mean of iterations ÷ bound' },
        boundRows(samples),
      ),
      coefficients: detailTable(
        'Gram-Schmidt coefficients',
        { coefficients: 'Coefficients', method: 'Method', value: 'Coefficient μᵢⱼ', density: 'Probability density' },
        coefficientRows(samples),
      ),
    },
    timings: {},
    plots: [
      { title: 'Condition numbers (Fig. 17)', table: 'conditions', ...curve, logX: true },
      { title: 'Minimum angles (Fig. 8)', table: 'angles', ...curve },
      {
        title: 'Iterations against three bounds (Figs. 2 to 4)',
        table: 'bounds',
        mark: 'line',
        x: 'size',
        y: 'share',
        colour: 'method',
        panel: 'bound',
        logY: true,
      },
      {
        title: 'Gram-Schmidt coefficients (Figs. 20 and 21)',
        table: 'coefficients',
        ...curve,
        y: 'density',
        panel: 'coefficients',
      },
    ],
  };
}

export const xu2013Study: Study<Setting, Sample> = {
  title: 'Xu 2013: five variants of LLL, by six measures of quality',
  notes: [
    'The rank m is 3 to 60, and the condition number of the basis 10 to 50,000. Our reading: it is uniform, and ' +
      'the singular values are uniform from 1 up to it. A log-uniform condition number is also run, to show how much that ' +
      'reading matters. LLL is lll, DEEP is deep-lll, SLLL is sorted-lll, VLLL is ' +
      'fixed-lll and PLLL is parallel-lll.',
    VERDICT_NOTE,
  ],
  samples: { quick: 5000, full: 10_000, most: 50_000 },
  settings: [{ conditionLaw: 'uniform' }, { conditionLaw: 'log-uniform' }],
  sample,
  summarise,
};
