// Xu 2012, J. Geodesy 86:35-52, section 4: 10,000 samples an experiment. "Better" is a smaller condition number.
import { type Claim, published } from '../verdicts.js';

const SORTINGS = ['ASCE against SEQR', 'ASCE against PERT', 'PERT against SEQR'] as const;
const AGAINST_LLL = ['ASCE against LLL', 'SEQR against LLL', 'PERT against LLL'] as const;
const OVERALL = ['Cholesky against input', 'LLL against input', 'Cholesky against LLL'] as const;

/** For each experiment in turn. Changes are in log₁₀ of the condition number. */
export const COMPARISONS = [
  [
    published('Table 1, experiment 1', SORTINGS, {
      'better (%)': [40.52, 20.04, 41.21],
      'worse (%)': [27.21, 21.63, 26.64],
    }),
    published('Table 2, experiment 1', AGAINST_LLL, {
      'better (%)': [54.21, 48.27, 54.46],
      'worse (%)': [25.98, 31.69, 25.55],
    }),
    published('Table 3, experiment 1', OVERALL, {
      'better (%)': [99.94, 99.46, 59.49],
      'worse (%)': [0.06, 0.54, 20.59],
      'mean improvement': [-1.801, -1.719, -0.181],
      'greatest improvement': [-4.148, -4.148, -0.865],
      'mean worsening': [0.064, 0.089, 0.081],
      'greatest worsening': [0.139, 0.26, 0.493],
    }),
  ],
  [
    published('Table 1, experiment 2', SORTINGS, {
      'better (%)': [79.91, 48.52, 80.03],
      'worse (%)': [20.08, 47.06, 19.96],
    }),
    published('Table 2, experiment 2', AGAINST_LLL, {
      'better (%)': [72.46, 39.49, 72.45],
      'worse (%)': [27.54, 60.51, 27.55],
    }),
    published('Table 4, experiment 2', OVERALL, {
      'better (%)': [82.08, 67.59, 84.44],
      'worse (%)': [17.9, 32.41, 15.56],
      'mean improvement': [-0.625, -0.536, -0.255],
      'greatest improvement': [-2.567, -2.314, -1.252],
      'mean worsening': [0.178, 0.252, 0.094],
      'greatest worsening': [0.836, 1.177, 0.479],
    }),
  ],
  [
    published('Table 1, experiment 3', SORTINGS, {
      'better (%)': [85.88, 49.69, 86.1],
      'worse (%)': [14.12, 50.31, 13.9],
    }),
    published('Table 2, experiment 3', AGAINST_LLL, {
      'better (%)': [98.38, 87.44, 98.43],
      'worse (%)': [1.62, 12.56, 1.57],
    }),
    published('Table 5, experiment 3', OVERALL, {
      'better (%)': [99.99, 98.77, 99.55],
      'worse (%)': [0.01, 1.23, 0.45],
      'mean improvement': [-3.062, -2.264, -0.832],
      'greatest improvement': [-6.981, -6.405, -2.623],
      'mean worsening': [0.108, 0.245, 0.088],
      'greatest worsening': [0.108, 0.875, 0.329],
    }),
  ],
] as const;

/** For each experiment in turn: a condition number, and how often a method ends below it. */
export const THRESHOLDS = [
  [100, published('Fig. 3, experiment 1', ['Cholesky', 'LLL'], { 'below 100 (%)': [95.4, 84.6] })],
  [2000, published('Fig. 3, experiment 2', ['Cholesky', 'LLL'], { 'below 2,000 (%)': [95.5, 84.9] })],
  [10_000, published('Fig. 3, experiment 3', ['Cholesky', 'LLL'], { 'below 10,000 (%)': [94.1, 47.9] })],
] as const;

export const STOPPED = published('Fig. 2, experiment 3', ['SEQR'], { 'stopped by the 3m cap (%)': [5.5] });

export const CAPS = published('Fig. 7, experiment 3', ['cap 3m against m'], {
  'the same (%)': [56.3],
  'within a factor of 1.5 (%)': [90],
  'halved (%)': [7.6],
});

const beatsLll = (experiment: number, paper: number): Claim => ({
  source: `Table ${experiment + 2}`,
  statement: `Parallel Cholesky gives a lower condition number than LLL in experiment ${experiment}`,
  measure: 'wins, % of untied samples',
  paper,
  above: 50,
});

export const CLAIMS = {
  beatsLll1: beatsLll(1, (100 * 59.49) / (59.49 + 20.59)),
  beatsLll2: beatsLll(2, 84.44),
  beatsLll3: beatsLll(3, 99.55),
  asceBeatsSeqr: {
    source: 'Table 1',
    statement: 'Ascending sorting beats sorted QR in experiment 2',
    measure: 'wins, % of untied samples',
    paper: 79.92,
    above: 50,
  },
  lllBeatsSeqr: {
    source: 'Table 2',
    statement: 'LLL beats sorted QR in experiment 2',
    measure: 'wins, % of untied samples',
    paper: 60.51,
    above: 50,
  },
  quickInLowDimensions: {
    source: 'Fig. 2',
    statement: 'Every sorting ends within m iterations in experiment 1',
    measure: '% of samples',
    paper: 100,
    above: 95,
  },
  capMattersLittle: {
    source: 'Fig. 7',
    statement: 'A cap of m iterations does nearly as well as 3m in experiment 3',
    measure: 'within a factor of 1.5, % of samples',
    paper: 90,
    above: 80,
  },
} satisfies Record<string, Claim>;
