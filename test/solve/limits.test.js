// Searches that end early or are dropped: what they found is kept, and what they leave behind does no harm.
import { createTracker, prepare, solve } from 'intlsq';
import { expect, test } from 'vitest';
import { expectNear } from '../support/expect.js';
import { FORMS, seeded } from '../support/random.js';

const zeros = (length) => Array(length).fill(0);

/** The weight of two independent parts. */
const beside = (a, b) => [
  ...a.map((row) => [...row, ...zeros(b.length)]),
  ...b.map((row) => [...zeros(a.length), ...row]),
];

function expectNoWorse(solution, before) {
  expect(solution.candidates).toHaveLength(before.candidates.length);
  for (const [i, norm] of solution.squaredNorms.entries()) {
    expect(norm).toBeLessThanOrEqual(before.squaredNorms[i] * (1 + 1e-9));
  }
}

test('one node more never loses a point', () => {
  for (let seed = 0; seed < 8; seed++) {
    const problem = FORMS.design(seeded(seed), 10);
    let before = solve(problem, { candidates: 3, maxNodes: 12 });
    expect(before.candidates).toHaveLength(3);
    for (let maxNodes = 13; before.status === 'budget'; maxNodes++) {
      const solution = solve(problem, { candidates: 3, maxNodes });
      expectNoWorse(solution, before);
      before = solution;
    }
  }
});

test('a search that starts again part by part keeps the points of the whole', () => {
  const random = seeded(1);
  const problem = { weight: beside(random.positiveDefinite(56, 0), [[50]]), float: random.vector(57) };
  const [before, after] = [2e6, 2.35e6].map((maxNodes) => solve(problem, { candidates: 2, maxNodes }));
  expect(after.status).toBe('budget');
  expectNoWorse(after, before);
});

test('a tracker that starts again cold keeps the points of its warm start', () => {
  const random = seeded(3);
  const problem = { weight: random.positiveDefinite(56, 0), float: random.vector(56) };
  const [before, after] = [2e6, 3e6].map((maxNodes) => {
    const tracker = createTracker({ maxNodes });
    for (let epoch = 0; epoch < 2; epoch++) tracker.solve({ ...problem, float: zeros(56) });
    return tracker.solve(problem);
  });
  expect(after.status).toBe('budget');
  expectNoWorse(after, before);
});

// So many candidates put off the first restart, so that the parts are noticed in the middle of a pruned pass.
test('a prepared problem does not keep the pruning of a search that was dropped', () => {
  const random = seeded(2);
  const weight = beside(random.positiveDefinite(24, 0), random.positiveDefinite(24, 0));
  const options = { candidates: 8000, maxNodes: 2.45e6 };
  const prepared = prepare({ weight }, options);
  prepared.solve(random.vector(48));
  const solution = prepared.solve(zeros(48));
  expect(solution.status).toBe('optimal');
  const expected = solve({ weight, float: zeros(48) }, { candidates: 8000, reduction: 'lll' });
  expectNear(solution.squaredNorms, expected.squaredNorms);
});

test('Pohst ends, however wide the radius that it is given', () => {
  const problem = FORMS.design(seeded(1), 6);
  const { candidates } = solve(problem, { candidates: 2 });
  for (const within of [1e20, 1e40]) {
    expect(solve(problem, { search: 'pohst', within, candidates: 2 }).candidates).toEqual(candidates);
  }
  expect(() => solve(problem, { search: 'pohst', within: 1e40 })).toThrow(/the most returned/);
  const lopsided = { weight: beside([[1]], [[1e100]]), float: [0.2, 0.3] };
  expect(solve(lopsided, { search: 'pohst' }).candidates).toEqual([[0, 0]]);
});
