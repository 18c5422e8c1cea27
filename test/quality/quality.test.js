import { quality, reduce, solve } from 'intlsq';
import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { knapsack, TIED_GRAMS } from '../reduce/lattices.js';
import { sum } from '../support/arrays.js';
import { expectNear, expectRefusal } from '../support/expect.js';
import { diagonal, gramOf, identity, seeded } from '../support/random.js';

/** Each measure straight from its definition. */
function byDefinition(basis) {
  const singular = new SingularValueDecomposition(new Matrix(basis)).diagonal;
  const n = singular.length;
  const gram = gramOf(basis);
  const dual = inverse(new Matrix(gram)).diag();
  const lengths = gram.map((row, i) => Math.sqrt(row[i]));
  const cosines = gram.flatMap((row, i) =>
    row.slice(0, i).map((entry, j) => Math.abs(entry) / lengths[i] / lengths[j]),
  );
  const logVolume = sum(singular.map(Math.log10));
  const shortest = Math.min(...lengths);
  return {
    dimension: n,
    conditionNumber: (singular[0] / singular[n - 1]) ** 2,
    log10ConditionNumber: 2 * Math.log10(singular[0] / singular[n - 1]),
    elongation: singular[0] / singular[n - 1],
    orthogonalityDefect: lengths.reduce((a, b) => a * b) / 10 ** logVolume,
    log10OrthogonalityDefect: sum(lengths.map(Math.log10)) - logVolume,
    minimumAngle: (Math.acos(Math.max(0, ...cosines)) * 180) / Math.PI,
    hermiteFactor: (shortest / 10 ** (logVolume / n)) ** (1 / n),
    hermiteDefect: shortest ** 2 / 10 ** ((2 * logVolume) / n),
    shortestLength: shortest,
    lengthRatio: Math.max(...lengths) / shortest,
    seysenMeasure: sum(lengths.map((length, i) => length ** 2 * dual[i])),
    correlationSum: sum(cosines),
  };
}

function expectMeasures(found, wanted, relative) {
  const names = Object.keys(wanted);
  expectNear(
    names.map((name) => found[name]),
    Object.values(wanted),
    relative,
    1e-11,
  );
}

test.each([1, 2, 3, 5, 8, 17, 32, 60])('every measure meets its definition at n = %i', (n) => {
  const basis = seeded(n)
    .matrix(n + 1, n)
    .map((row) => row.map((entry) => 37 * entry));
  for (const lattice of [{ basis }, { gram: gramOf(basis) }, { covariance: gramOf(basis) }]) {
    const found = quality(lattice);
    const { R, D } = reduce(lattice, { method: 'none' });
    expectMeasures(found, byDefinition(basis), 1e-8);
    expectNear(found.profile, D ?? R.map((row, i) => row[i]));
    expect(found.conditionNumberOf).toBe(lattice.covariance ? 'covariance' : 'gram');
  }
});

test('repeated eigenvalues and exact zeros do no harm', () => {
  expect(quality({ gram: identity(5) })).toMatchObject({
    conditionNumber: 1,
    orthogonalityDefect: 1,
    minimumAngle: 90,
  });
  expectMeasures(
    quality({ gram: TIED_GRAMS['A₁₂'] }),
    { conditionNumber: 13, minimumAngle: 60, lengthRatio: 1 },
    1e-12,
  );
});

test('only lengths depend on the scale', () => {
  const basis = seeded(1).matrix(6, 6);
  const wanted = byDefinition(basis);
  for (const scale of [1e-250, 1e250]) {
    const found = quality({ basis: basis.map((row) => row.map((entry) => entry * scale)) });
    expectMeasures({ ...found, shortestLength: found.shortestLength / scale }, wanted, 1e-9);
  }
});

test('a basis beyond doubles is measured exactly', () => {
  // The Gram matrix is I + aaᵀ, with eigenvalues 1 and 1 + ‖a‖².
  const basis = knapsack(1, 8, 52);
  const volume = Math.hypot(...basis[0]);
  const found = quality({ basis });
  expectNear(found.elongation, volume, 1e-9);
  expectNear(sum(found.profile.map(Math.log)), Math.log(volume), 1e-12);
  expectNear(
    quality({
      covariance: [
        [2 ** 48 + 1, 2 ** 24],
        [2 ** 24, 1],
      ],
    }).profile,
    [1, 1],
    1e-12,
  );
});

test('logarithms stand in for what doubles cannot hold', () => {
  const wide = quality({ covariance: diagonal([1e-200, 1e200]) });
  expectNear([wide.log10ConditionNumber, wide.elongation], [400, 1e200]);
  const skew = quality({ basis: identity(120).map((row, i) => (i === 0 ? row.map(() => 1000) : row)) });
  expectNear(skew.log10OrthogonalityDefect, 119 * 3, 1e-6);
  expect([wide.conditionNumber, skew.orthogonalityDefect]).toEqual([Number.MAX_VALUE, Number.MAX_VALUE]);
  for (const result of [wide, skew]) expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('the length defect is found on request', () => {
  // (5, 3) and (3, 2) span the integers.
  const basis = [
    [5, 3],
    [3, 2],
  ];
  expect(quality({ basis })).not.toHaveProperty('lengthDefect');
  for (const lattice of [{ basis }, { covariance: gramOf(basis) }]) {
    const { lengthDefect, lengthDefectStatus } = quality(lattice, { lengthDefect: true });
    expectNear(lengthDefect, Math.sqrt(13));
    expect(lengthDefectStatus).toBe('optimal');
  }
  const cut = quality({ basis: seeded(1).matrix(30, 30) }, { lengthDefect: true, maxNodes: 5 });
  expect(cut.lengthDefectStatus).toBe('budget');
});

test.each([
  ['gram', 'weight'],
  ['covariance', 'covariance'],
])('the predicted search of a %s is the mean over targets', (kind, key) => {
  const random = seeded(3);
  const matrix = random.positiveDefinite(6, 6);
  const within = kind === 'gram' ? 20 : 0.3;
  const draws = 2000;
  const means = Array(6).fill(0);
  for (let draw = 0; draw < draws; draw++) {
    const problem = { [key]: matrix, float: random.vector(6, random.uniform) };
    const { nodesPerLevel } = solve(problem, { reduction: 'none', within, nodesPerLevel: true }).stats;
    for (let depth = 0; depth < 6; depth++) means[depth] += nodesPerLevel[depth] / draws;
  }
  const found = quality({ [kind]: matrix }, { within });
  expectNear(
    found.log10PredictedNodesPerLevel.map((log) => 10 ** log),
    means,
    0.03,
  );
  expectNear(found.predictedNodes, sum(means), 0.03);
  expectNear(quality({ [kind]: matrix }).log10PredictedNodesPerLevel[5], 0, 0, 1e-12);
});

test('bad input is refused', () => {
  expectRefusal(
    () =>
      quality({
        basis: [
          [1, 2],
          [2, 4],
        ],
      }),
    'RANK_DEFICIENT',
  );
  expectRefusal(
    () =>
      quality({
        covariance: [
          [1, 2],
          [2, 1],
        ],
      }),
    'NOT_POSITIVE_DEFINITE',
  );
  expectRefusal(() => quality({ gram: [[1]] }, { lengthdefect: true }), 'BAD_OPTION', /lengthDefect/);
  expectRefusal(() => quality({ gram: [[1]] }, { lengthDefect: 'yes' }), 'BAD_OPTION', /true or false/);
  expectRefusal(() => quality({ gram: [[1]] }, { within: 0 }), 'BAD_OPTION', /above 0/);
});
