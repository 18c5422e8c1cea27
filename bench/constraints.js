// The nodes that the default bounds save, beside the searches as Al Borno (2011) publishes them.
import { solve } from 'intlsq';
import { farProblem, thesisProblem } from '../test/constrained/support.js';
import { seeded } from '../test/support/random.js';
import { printTable } from './support/table.js';
import { microsecondsEach } from './support/timing.js';

const PROBLEMS = 20;

/** For each problem. A search that it ends counts as this many nodes, so the mean is then a lower bound. */
const MAX_NODES = 1e7;

function meanNodes(problems, options) {
  const solutions = problems.map((problem) => solve(problem, { ...options, maxNodes: MAX_NODES }));
  const mean = Math.round(solutions.reduce((sum, { stats }) => sum + stats.nodes, 0) / solutions.length);
  const stopped = solutions.filter(({ status }) => status === 'budget').length;
  return stopped > 0 ? `over ${mean.toLocaleString('en-US')} (${stopped} unfinished)` : mean;
}

function row(draw, reductions) {
  const problems = Array.from({ length: PROBLEMS }, (_, seed) => draw(seeded(seed)));
  return [
    microsecondsEach(problems, (problem) => solve(problem), 0.3),
    meanNodes(problems),
    Math.max(...problems.map((problem) => solve(problem).stats.nodes)),
    ...reductions.map((reduction) => meanNodes(problems, { reduction, bound: 'none' })),
  ];
}

const header = (reductions) => [
  'Default, µs',
  'Default, mean nodes',
  'Default, most nodes',
  ...reductions.map((reduction) => `\`${reduction}\`, no bound`),
];

export default async function constraints() {
  const forEllipsoid = ['lll', 'constrained-lll'];
  printTable(
    `An ellipsoid: Al Borno 5.3.1, with x in [−3, 3] (${PROBLEMS} problems a row)`,
    ['n', 'σ', ...header(forEllipsoid)],
    [
      [7, 10],
      [10, 4],
      [15, 2],
      [20, 4],
    ].map(([n, sigma]) => [n, sigma, ...row((random) => thesisProblem(random, n, sigma), forEllipsoid)]),
  );
  const forBox = ['chang-han'];
  printTable(
    `A box from 0 to 3, with the target outside it (${PROBLEMS} problems a row)`,
    ['n', 'Box widths outside', ...header(forBox)],
    [
      [15, 1],
      [15, 10],
      [30, 10],
    ].map(([n, widths]) => [n, widths, ...row((random) => farProblem(random, n, widths), forBox)]),
  );
}
