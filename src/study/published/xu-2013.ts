// Xu 2013, EURASIP J. Adv. Signal Process., section 4: 10,000 samples. Its probabilities are given here in percent.
import { type Claim, published } from '../verdicts.js';

export const LABELS = ['LLL', 'DEEP', 'SLLL', 'VLLL', 'PLLL'] as const;

type Pair = readonly [better: readonly number[], worse: readonly number[]];

/** How often each method beats the input (Table 1), or `first` beats each method, by each measure. */
interface Comparison {
  readonly source: string;
  readonly first?: (typeof LABELS)[number];
  readonly columns: readonly (typeof LABELS)[number][];
  readonly measures: Partial<Record<'defect' | 'angle' | 'shortest' | 'ratio' | 'condition', Pair>>;
}

// biome-ignore format: laid out as printed
export const COMPARISONS: readonly Comparison[] = [
  {
    source: 'Table 1',
    columns: LABELS,
    measures: {
      defect: [[50.2, 61.52, 56.93, 47.3, 63.36], [49.8, 38.48, 43.07, 52.7, 36.64]],
      angle: [[31.28, 41.2, 34.18, 19.37, 46.38], [68.28, 58.66, 65.4, 80.19, 52.8]],
      shortest: [[44.61, 53.86, 47.21, 38.7, 52.31], [11.3, 0.06, 0.01, 10.42, 1.41]],
      ratio: [[41.1, 55.71, 48.05, 29.72, 54.15], [58.87, 44.29, 51.95, 70.19, 45.85]],
      condition: [[99.9, 99.91, 99.9, 99.29, 99.93], [0.1, 0.09, 0.1, 0.71, 0.07]],
    },
  },
  {
    source: 'Table 2',
    first: 'PLLL',
    columns: ['LLL', 'DEEP', 'SLLL', 'VLLL'],
    measures: {
      defect: [[90.8, 78.5, 84.7, 99.1], [0.3, 12.5, 8.8, 0.9]],
      angle: [[73.1, 54.7, 66.6, 83], [19.2, 31.4, 23.8, 16.9]],
      shortest: [[30.5, 2.4, 18.3, 56.2], [1.9, 7.6, 2.6, 1.5]],
      ratio: [[77.4, 36.1, 58.4, 88.2], [13.4, 51.2, 31.6, 11.8]],
      condition: [[84.5, 80.8, 79.6, 95.1], [9.7, 10.2, 13.9, 4.9]],
    },
  },
  {
    source: 'Table 3',
    first: 'LLL',
    columns: ['DEEP', 'SLLL', 'VLLL'],
    measures: {
      defect: [[20.2, 15.2, 72.5], [73.9, 77.1, 27.5]],
      angle: [[27.5, 36.8, 55.8], [64.8, 52.7, 34.7]],
      condition: [[42.8, 36.4, 79], [51.4, 55.9, 21]],
    },
  },
  {
    source: 'Table 5',
    first: 'DEEP',
    columns: ['LLL', 'SLLL', 'VLLL'],
    measures: {
      shortest: [[31.9, 20.1, 57.6], [0.5, 0.6, 0.1]],
      ratio: [[80.2, 66.8, 91.5], [10.4, 22.3, 8.5]],
    },
  },
];

/** Tables 4 and 6 take only the samples of this rank or more. */
export const LEAST_RANK = 15;

export const HERMITE_FACTORS = published(
  'Table 4, Hermite factor',
  LABELS,
  {
    mean: [1.01, 1.009, 1.0096, 1.0122, 1.009],
    greatest: [1.0271, 1.0178, 1.0277, 1.0513, 1.0178],
    least: [0.9858, 0.9858, 0.9858, 0.9931, 0.9858],
  },
  1,
);

export const LENGTH_FACTORS = published(
  'Table 6, length factor',
  LABELS,
  {
    mean: [1.0164, 1.0133, 1.0148, 1.0182, 1.0136],
    greatest: [1.0533, 1.0435, 1.0456, 1.1456, 1.0435],
    least: [1.0082, 1.0067, 1.0057, 1.007, 1.0064],
  },
  1,
);

const WINS = 'wins, % of untied samples';
const untied = (better: number, worse: number): number => (100 * better) / (better + worse);

export const CLAIMS = {
  parallelBeatsLll: {
    source: 'Table 2',
    statement: 'PLLL gives a lower condition number than LLL',
    measure: WINS,
    paper: untied(84.5, 9.7),
    above: 50,
  },
  parallelBeatsDeep: {
    source: 'Table 2',
    statement: 'PLLL gives a lower condition number than DEEP',
    measure: WINS,
    paper: untied(80.8, 10.2),
    above: 50,
  },
  parallelMostOrthogonal: {
    source: 'Table 2',
    statement: 'PLLL gives a lower orthogonality defect than DEEP',
    measure: WINS,
    paper: untied(78.5, 12.5),
    above: 50,
  },
  deepShortest: {
    source: 'Table 5',
    statement: 'DEEP finds a shorter vector than LLL',
    measure: WINS,
    paper: untied(31.9, 0.5),
    above: 50,
  },
  sortedBeatsLll: {
    source: 'Table 3',
    statement: 'SLLL gives a lower orthogonality defect than LLL',
    measure: WINS,
    paper: untied(77.1, 15.2),
    above: 50,
  },
  fixedWorst: {
    source: 'Table 3',
    statement: 'LLL gives a lower condition number than VLLL',
    measure: WINS,
    paper: 79,
    above: 50,
  },
  sortedQuicker: {
    source: 'Figs. 2-4',
    statement: 'SLLL needs fewer iterations than LLL',
    measure: 'iterations, SLLL ÷ LLL',
    paper: 908 / 1572.4,
    below: 1,
  },
  boundLoose: {
    source: 'Fig. 4',
    statement: "LLL's iterations fall ever further below m² log κ as m grows",
    measure: 'mean iterations ÷ (m² ln κ), m > 40 over m ≤ 20',
    below: 1,
  },
  coefficientsPeak: {
    source: 'Fig. 20',
    statement: "PLLL's Gram-Schmidt coefficients gather around zero",
    measure: '|μ| < 1/4, % of coefficients',
    above: 50,
  },
  deepBasin: {
    source: 'Fig. 21',
    statement: "DEEP's neighbouring coefficients gather at ±1/2",
    measure: '|μ| < 1/4, % of coefficients',
    below: 50,
  },
} satisfies Record<string, Claim>;
