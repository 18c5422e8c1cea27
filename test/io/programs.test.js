// Files from other programs are read, and those programs read ours.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from 'intlsq';
import { formatResults } from 'intlsq/io';
import { describe, expect, it } from 'vitest';
import { corpusPath, readCorpus, withoutCorpus } from '../support/corpus.js';
import { findOctave, findPython, without } from '../support/needs.js';
import {
  collect,
  design,
  detection,
  epochs,
  FIXTURES,
  fixture,
  fixtureNames,
  outcomes,
  problem,
  read,
  scratchFolder,
} from './samples.js';

const EXPECTED = { problem: [problem], design: [design], detection: [detection], epochs };

async function expectFixtures(folder) {
  for (const name of fixtureNames) {
    const [holds] = name.split('-');
    const options = { kind: holds === 'detection' ? holds : 'problem' };
    const path = join(folder, name);
    expect(outcomes(await collect([path], options)), name).toEqual(EXPECTED[holds]);
    expect([await read(readFileSync(path), options)].flat(), `${name} as bytes`).toEqual(EXPECTED[holds]);
  }
}

describe('fixtures', () => {
  it('give their problems, by path and as nameless bytes', () => expectFixtures(FIXTURES));

  it.each([
    [{ float: 'part-float.npy', covariance: 'part-covariance.npy' }, problem],
    [{ float: 'part-float.txt', covariance: 'part-covariance.csv' }, problem],
    [{ float: 'problem-table.xlsx', covariance: 'part-covariance.txt' }, problem],
    [{ float: 'problem-scipy.mat', covariance: 'problem-table.xlsx' }, problem],
    [{ float: 'problem-sheets.xlsx:a', covariance: 'problem-scipy-compressed.mat:Qa_hat' }, problem],
    [{ design: 'part-design.npy', observations: 'design-scipy.mat:y' }, design],
  ])('combine as parts: %j', async (names, expected) => {
    const parts = Object.fromEntries(Object.entries(names).map(([field, name]) => [field, fixture(name)]));
    expect(outcomes(await collect([], { parts }))).toEqual([expected]);
  });

  it.each(['part-channel.txt', 'part-channel.csv'])('hold complex text: %s', async (name) => {
    const options = { kind: 'detection', parts: { channel: fixture(name) } };
    expect(outcomes(await collect([fixture('detection-scipy.mat')], options))).toEqual([detection]);
  });

  it.each([
    ['refused-error-cell.xlsx', /line 1, column 2: "#DIV\/0!"/],
    ['refused-formula.xlsx', /line 1, column 2: "#UNCALCULATED!"/],
    ['refused-large-integer.npz', /^OUT_OF_RANGE.*9007199254740993/],
    ['refused-octave-binary.mat', /-v7/],
    ['problem-scipy.mat:Qx', /nothing is named "Qx"; found "a" \(1 × 3\), "Q" \(3 × 3\)/],
  ])('are refused with the cause: %s', async (name, message) => {
    expect(outcomes(await collect([fixture(name)]))[0]).toMatch(message);
  });

  it('say how to save MAT 7.3 again', async () => {
    expect(await read(Buffer.from('MATLAB 7.3 MAT-file, Platform: GLNXA64'.padEnd(512, '\0')))).toMatch(/7\.3.*'-v7'/);
  });

  it('include big-endian MAT, with doubles stored as bytes in small elements', async () => {
    const variable = (name, value) =>
      `0000000e00000030 000000060000000800000006 00000000 00000005000000080000000100000001 00010001${name}000000 00010002${value}000000`;
    const body = Buffer.from(`01004d49${variable('61', '07')}${variable('51', 'c8')}`.replaceAll(' ', ''), 'hex');
    expect(await read(Buffer.concat([Buffer.alloc(124, 'x'), body]))).toEqual({ float: [7], covariance: [[200]] });
  });
});

const python = findPython('scipy', 'openpyxl');

describe.skipIf(without(python && findOctave()))('SciPy, NumPy and Octave', () => {
  const folder = scratchFolder();
  const run = (program, ...parameters) =>
    execFileSync(program, parameters, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

  it('write files that are read', async () => {
    run(python, fixture('make.py'), folder);
    await expectFixtures(folder);
  });

  it('read our results back', async () => {
    const results = [
      {
        id: 'día 1',
        status: 'optimal',
        candidates: [
          [1, 2, 3],
          [4, 5, 6],
        ],
        ratio: Infinity,
        stats: { nodes: 7 },
      },
      { id: 'bad', error: { code: 'SHAPE', message: 'a, "b"' } },
      { id: 3, status: 'budget', candidates: [[-8, 9]], ratio: 0.1, stats: { nodes: 2 } },
    ];
    for (const format of ['mat', 'npz', 'csv'])
      writeFileSync(join(folder, `out.${format}`), await formatResults(results, format));
    const script = `
import csv, numpy as np, scipy.io
z, m = np.load('out.npz'), scipy.io.loadmat('out.mat', squeeze_me=True)
nan = np.nan
candidates = [[[1, 2, 3], [4, 5, 6]], [[nan] * 3] * 2, [[-8, 9, nan], [nan] * 3]]
np.testing.assert_array_equal(z['candidates'], candidates)
np.testing.assert_array_equal(m['candidates'].transpose(2, 0, 1), candidates)
for file in z, m:
    np.testing.assert_array_equal(file['ratio'], [np.inf, nan, 0.1])
    print(list(map(str, file['id'])), file['error_code'][1], file['stats_nodes'][0])
rows = list(csv.DictReader(open('out.csv', encoding='utf-8')))
print(rows[0]['candidates_2_1'], rows[1]['error_message'], float(rows[0]['ratio']))`;
    expect(run(python, '-X', 'utf8', '-c', script)).toBe(
      `${"['día 1', 'bad', '3'] SHAPE 7.0\n".repeat(2)}4 a, "b" inf\n`,
    );
    const octave = "load out.mat; printf('%s|', mat2str(candidates(:, :, 1)), mat2str(ratio), id{:}, status{3})";
    expect(run('octave-cli', '--norc', '--eval', octave)).toBe('[1 2 3;4 5 6]|[Inf NaN 0.1]|día 1|bad|3|budget|');
  });
});

describe.skipIf(withoutCorpus)('public files', () => {
  const fplll = (name) => corpusPath(`public/fplll/example_${name}`);

  it.each(['amb18', 'geofree', 'large', 'sixdim', 'small'])('LAMBDA demo %s gives its truth', async (name) => {
    const path = corpusPath(`public/lambda-demo/${name}.mat`);
    const [[{ value }], [truth]] = [
      await collect([path]),
      await collect([path], { parts: { float: `${path}:truth` } }),
    ];
    expect(solve(value).candidates[0]).toEqual(truth.value.float.map((entry) => entry + 0));
    expect(value.float).not.toEqual(truth.value.float);
  });

  it("RTKLIB's unit cases give their candidates", async () => {
    const records = await collect([corpusPath('public/rtklib-unit-cases.json')]);
    expect(records.map(({ id }) => id)).toEqual(['utest1', 'utest2']);
    for (const { value } of records) expect(solve(value, { candidates: 2 }).candidates).toEqual(value.candidates);
  });

  it.each([
    ['', 8590],
    ['2', 0],
    ['3', 7632],
    ['4', 31880],
    ['5', 0],
  ])('fplll closest vector %s', async (number, squaredNorm) => {
    const parts = { design: fplll(`cvp_in_lattice${number}`), observations: fplll(`cvp_in_target${number}`) };
    const [{ value }] = await collect([], { parts });
    expect(
      await read(
        Object.values(parts)
          .map((path) => readFileSync(path, 'utf8'))
          .join(''),
      ),
    ).toEqual(value);
    expect(outcomes(await collect([parts.design], { parts: { observations: parts.observations } }))).toEqual([value]);
    const { candidates, squaredNorms } = solve(value);
    const point = value.design.map((row) => row.reduce((sum, entry, j) => sum + entry * candidates[0][j], 0));
    expect(point).toEqual(readCorpus(`public/fplll/example_cvp_out${number}`).match(/-?\d+/g).map(Number));
    expect(squaredNorms[0]).toBeCloseTo(squaredNorm, 5);
  });

  it.each([
    ['svp_in', 21, [-24, -31]],
    ['list_cvp_in_lattice', 24, [8, 0]],
  ])('fplll lattice %s', async (name, rows, start) => {
    const [{ value }] = await collect([fplll(name)], { kind: 'lattice' });
    expect([value.basis.length, value.basis[0][0], value.basis[1][0]]).toEqual([rows, ...start]);
  });
});
