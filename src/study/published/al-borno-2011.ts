// Al Borno 2011, MSc thesis, McGill, sections 4.5 and 5.3. Its results are plots of MATLAB times: these are the figures that its text quotes.
import type { Claim } from '../verdicts.js';

export const REDUCTION_CLAIMS = {
  fewerFlops: {
    source: '4.5.2',
    statement: 'Partial reduction does less work than LAMBDA in every case',
    measure: 'flops, LAMBDA ÷ partial, in the closest case',
    above: 1,
  },
  sameSearch: {
    source: '4.5.2',
    statement: 'The search is no different after partial reduction',
    measure: 'nodes, partial ÷ LAMBDA, geometric mean',
    above: 0.8,
    below: 1.25,
  },
  sameSolution: {
    source: '4.5.2',
    statement: 'Partial reduction and LAMBDA lead to the same solution',
    measure: '% of finished searches',
    paper: 100,
    above: 99,
  },
  partialMoreStable: {
    source: '4.5.2',
    statement: "Partial reduction's backward error is below LAMBDA's",
    measure: 'log₁₀ of LAMBDA ÷ partial, mean over all cases',
    above: 0,
  },
  partialMoreStableCase3: {
    source: '4.5.2',
    statement: 'It is orders of magnitude below in case 3 at n = 40',
    measure: 'log₁₀ of LAMBDA ÷ partial',
    paper: 4,
    above: 2,
  },
  mlambdaUnstable: {
    source: '4.5.2',
    statement: 'MLAMBDA is not backward stable in cases 2 and 7',
    measure: 'fails where LAMBDA does not, % of runs with n ≥ 30',
    above: 0,
  },
} satisfies Record<string, Claim>;

export const REDUCTION_TIME_CLAIMS = {
  fasterThanLambda: {
    source: '4.5.2',
    statement: 'Partial reduction is faster than LAMBDA in case 3 at n = 40',
    measure: 'time, LAMBDA ÷ partial',
    paper: 10,
    above: 1,
  },
  fasterThanMlambda: {
    source: '4.5.2',
    statement: 'Partial reduction is faster than MLAMBDA in case 3 at n = 40',
    measure: 'time, MLAMBDA ÷ partial',
    paper: 10,
    above: 1,
  },
} satisfies Record<string, Claim>;

const NODES = 'nodes, LLL ÷ CLLL, geometric mean';

export const ELLIPSOID_CLAIMS = {
  lllAtLowNoise: { source: 'Figs. 5-1, 5-2', statement: 'LLL beats CLLL when σ ≤ 1', measure: NODES, below: 1 },
  clllAtHighNoise: { source: 'Figs. 5-4, 5-5', statement: 'CLLL beats LLL when σ ≥ 4', measure: NODES, above: 1 },
  thousandfoldAt2: {
    source: '5.3.1',
    statement: 'CLLL is about 1000 times faster at n = 15, σ = 2',
    measure: NODES,
    paper: 1000,
    above: 100,
  },
  thousandfoldAt4: {
    source: '5.3.2',
    statement: 'CLLL is about 1000 times faster at n = 10, σ = 4',
    measure: NODES,
    paper: 1000,
    above: 100,
  },
  thousandfoldAt10: {
    source: '5.3.2',
    statement: 'CLLL is about 1000 times faster at n = 7, σ = 10',
    measure: NODES,
    paper: 1000,
    above: 100,
  },
  babaiAtLowNoise: {
    source: 'Fig. 5-6',
    statement: "LLL's Babai point is nearer the solution than CLLL's when σ ≤ 1",
    measure: 'wins, % of untied samples at n = 5',
    above: 50,
  },
} satisfies Record<string, Claim>;
