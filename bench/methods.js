// Every reduction method on the GNSS sets: what it costs, the search that it leaves, and the quality of its basis.
import { IntlsqError, quality, REDUCTION_NAMES, reduce, solve } from 'intlsq';
import { gnssSets, typed } from './support/problems.js';
import { printTable } from './support/table.js';
import { microsecondsEach } from './support/timing.js';

/** From each set, evenly spaced. */
const SAMPLE = 20;

/** Keeps the methods that only reorder from taking minutes. */
const MAX_NODES = 1e6;

const SECONDS_EACH = 0.15;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Undefined on this refusal: an unstable method can ruin its factors, or leave a matrix singular to rounding. */
function unless(code, action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof IntlsqError && error.code === code) return undefined;
    throw error;
  }
}

function reductionCells(problems, method) {
  const reductions = problems.map(({ covariance }) => reduce({ covariance }, { method }));
  const measures = reductions.map(({ reduced }) =>
    unless('NOT_POSITIVE_DEFINITE', () => quality({ covariance: reduced })),
  );
  return [
    median(reductions.map(({ stats }) => stats.swaps)),
    median(reductions.map(({ stats }) => stats.flops / 1000)),
    median(measures.map((measure) => measure?.log10ConditionNumber ?? Infinity)),
    median(measures.map((measure) => measure?.log10OrthogonalityDefect ?? Infinity)),
    median(reductions.map(({ backwardError }) => backwardError))?.toExponential(0),
  ];
}

function row(problems, reduction) {
  const run = (problem) => solve(problem, { reduction, candidates: 2, maxNodes: MAX_NODES });
  const solved = problems.filter((problem) => unless('PRECISION', () => run(problem)));
  const solutions = solved.map(run);
  return [
    `\`${reduction}\``,
    solutions.filter(({ status }) => status === 'optimal').length,
    solved.length > 0 ? microsecondsEach(solved, run, SECONDS_EACH) : undefined,
    median(solutions.map(({ stats }) => stats.nodes)),
    ...(reduction === 'auto' ? Array(5).fill(undefined) : reductionCells(solved, reduction)),
  ];
}

export default async function byMethod() {
  const search = ['Method', 'Proved', 'Solve, µs', 'Nodes'];
  const header = [...search, 'Swaps', 'kflops', 'log₁₀ condition', 'log₁₀ orthogonality defect', 'Backward error'];
  console.log(
    `\nTwo candidates, at most ${MAX_NODES} nodes. Times are means, the rest medians; refusals are left out.`,
  );
  for (const [name, all] of gnssSets()) {
    const stride = Math.ceil(all.length / SAMPLE);
    const problems = all.filter((_, i) => i % stride === 0).map(typed);
    const rows = ['auto', ...REDUCTION_NAMES].map((reduction) => row(problems, reduction));
    printTable(`Methods on ${name} (${problems.length} problems)`, header, rows);
  }
}
