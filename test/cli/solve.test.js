import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from 'intlsq';
import { describe, expect, test } from 'vitest';
import { corpusPath, GNSS_SETS, readCorpus, readCorpusLines, withoutCorpus } from '../support/corpus.js';
import { identity } from '../support/random.js';
import { endlessProblem, example, fromLines, toLines, workspace } from './support.js';

const { run, json, read, write, folder } = workspace();
const PROBLEMS = example('al-borno.jsonl');
const ANSWERS = PROBLEMS.map((problem) => ({ id: problem.id, ...solve(problem, { candidates: 2 }) }));

describe.concurrent('results', () => {
  test('are the library result and the id, from a file or from stdin', async () => {
    const results = await json('solve examples/al-borno.jsonl');
    expect(results.map(({ candidates }) => candidates[0])).toEqual(PROBLEMS.map(({ expected }) => expected.best));
    expect(results).toEqual(ANSWERS);
    expect(await json('solve', { input: toLines(PROBLEMS) })).toEqual(ANSWERS);
    expect(await json('solve -', { input: JSON.stringify(PROBLEMS, null, 2) })).toEqual(ANSWERS);
  });

  test('follow the options, and --within alone gives every point', async () => {
    const input = toLines([{ float: [0], covariance: [[1]] }]);
    const [within] = await json('solve --within 9.5', { input });
    expect(within.candidates.flat().sort()).toEqual([-1, -2, -3, 0, 1, 2, 3]);
    expect(within.id).toBe('stdin, line 1');
    const [three] = await json('solve -k 3 --reduction=lll --nodes-per-level', { input });
    expect(three).toMatchObject({ squaredNorms: [0, 1, 1], stats: { reduction: 'lll', nodesPerLevel: [3] } });
  });

  test('come from parts, where a bound is a number, negative too, or a file', async () => {
    write('a.csv', '-7.2\n4.4\n');
    write('Q.csv', '1,0\n0,1\n');
    write('upper.txt', '0 3');
    const best = async (flags) => (await json(`solve --float a.csv --covariance Q.csv ${flags}`))[0].candidates[0];
    expect(await best('')).toEqual([-7, 4]);
    expect(await best('--lower -5 --upper upper.txt')).toEqual([-5, 3]);
    const [bounded] = await json('solve --lower 0', { input: toLines([{ float: [-2.2], covariance: [[1]] }]) });
    expect(bounded.candidates).toEqual([[0], [1]]);
  });

  test('take null for no bound', async () => {
    const box = JSON.parse(read('examples/box.json'));
    expect(box.upper).toContain(null);
    expect(await json('solve examples/box.json')).toEqual([{ id: 'box', ...solve(box, { candidates: 2 }) }]);
  });

  test('have status 3 when a budget ends a search', async () => {
    const input = toLines([endlessProblem('hard'), PROBLEMS[0]]);
    for (const limit of ['--max-nodes 1000', '--timeout-ms 200']) {
      const { status, stdout, stderr } = await run(`solve --json ${limit}`, { input });
      expect(status).toBe(3);
      expect(fromLines(stdout).map((result) => result.status)).toEqual(['budget', 'optimal']);
      expect(stderr).toMatch(/budget/);
    }
  });
});

describe.concurrent('for people', () => {
  test('a lone problem is shown in full', async () => {
    const { stdout } = await run('solve', { input: toLines([{ id: 'x', float: [0.25, 3], covariance: identity(2) }]) });
    expect(stdout).toMatch(/^x\n +best +0 3\n +squared norm +0\.0625\n +second +1 3\n +squared norm +0\.5625\n/);
    expect(stdout).toMatch(/ratio +9\n +status +optimal\n/);
  });

  test('a batch has a line each and a summary', async () => {
    const input = toLines([0.25, 0.4, 0].map((float, id) => ({ id, float: [float], covariance: [[1]] })));
    expect((await run('solve', { input })).stdout.split('\n')).toEqual([
      'id    n  squared norm     ratio  status       best',
      '0     1        0.0625      9.00  optimal      0',
      '1     1        0.1600      2.25  optimal      0',
      '2     1        0.0000       inf  optimal      0',
      '',
      '3 problems: 3 optimal',
      'ratio: least 2.25, 5% 2.25, median 9, 95% inf, greatest inf',
      '',
    ]);
  });

  test('long vectors are wrapped whole, or cut with a mark', async () => {
    const best = Array.from({ length: 90 }, (_, i) => (-1) ** i * (1000 + 37 * i));
    const problem = { id: 'wide', float: best.map((entry, i) => entry + 0.1 + i / 1000), covariance: identity(90) };
    const lone = (await run('solve', { input: toLines([problem]) })).stdout;
    const batch = (await run('solve', { input: toLines([problem, problem]) })).stdout;
    expect(/best([^a-z]*)/.exec(lone)[1].trim().split(/\s+/).map(Number)).toEqual(best);
    expect(batch).toMatch(/1000 -1037 .*\d{4} …\n/);
    for (const line of (lone + batch).split('\n')) expect(line.length).toBeLessThanOrEqual(120);
  });

  test('an id or a key cannot reach the terminal as an escape code', async () => {
    const id = '\u001b[2J\u009b\u202e';
    const input = toLines([{ ...PROBLEMS[0], id }, { id }, { ...PROBLEMS[0], '\u001bfloat': 1 }]);
    for (const flag of ['', '--details', '--json']) {
      const { stdout, stderr } = await run(`solve ${flag}`, { input });
      expect(stdout).toContain('\\u001b[2J');
      expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
});

describe.concurrent('bad problems', () => {
  test('stand in their places, say where they are, and lose no other', async () => {
    const float = [1, 2];
    const bad = [
      '{"id":"nan","float":[1,NaN],"covariance":[[1,0],[0,1]]}',
      JSON.stringify({ id: 'shape', float, covariance: identity(3) }),
      JSON.stringify({
        id: 'indefinite',
        float,
        covariance: [
          [1, 2],
          [2, 1],
        ],
      }),
      JSON.stringify({
        id: 'asymmetric',
        float,
        covariance: [
          [1, 0.5],
          [0, 1],
        ],
      }),
      JSON.stringify({ id: 'slip', float, covariance: identity(2), lowr: 0 }),
      '{"id":"cut","float":[1,',
    ];
    write('mixed.jsonl', `${toLines([PROBLEMS[0]])}${bad.join('\n')}\n${toLines([PROBLEMS[1]])}`);
    const { status, stdout, stderr } = await run('solve mixed.jsonl absent.jsonl examples/al-borno.jsonl --json');
    const results = fromLines(stdout);
    expect(status).toBe(2);
    expect(results.filter(({ error }) => !error)).toEqual([ANSWERS[0], ANSWERS[1], ...ANSWERS]);
    expect(results.slice(1, 7).map(({ id, error }) => [id, error.code])).toEqual([
      ['nan', 'NOT_FINITE'],
      ['shape', 'SHAPE'],
      ['indefinite', 'NOT_POSITIVE_DEFINITE'],
      ['asymmetric', 'NOT_SYMMETRIC'],
      ['slip', 'BAD_OPTION'],
      ['cut', 'BAD_FILE'],
    ]);
    for (let line = 2; line <= 7; line++) expect(results[line - 1].error.message).toMatch(`mixed.jsonl, line ${line}`);
    expect(results[8].error.message).toMatch(/absent\.jsonl/);
    expect(stderr).toMatch(/^intlsq: 7 of 13 problems .*line 2.*\n$/);
  });

  test.for(['', '[]', '\n\n'])('input %j is an error', async (input) => {
    expect(await run('solve', { input })).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/\w/) });
  });
});

describe('--output', () => {
  test('takes the results, and leaves the summary on stdout', async () => {
    const { stdout } = await run('solve examples/al-borno.jsonl -o all.json');
    expect(JSON.parse(read('all.json'))).toEqual(ANSWERS);
    expect(stdout).toMatch(/^4 problems: 4 optimal\n/);
  });

  test('is left as it was by a run with no result', async () => {
    write('earlier.jsonl', 'kept');
    expect((await run('solve absent.json -o earlier.jsonl')).status).toBe(2);
    await run('solve absent.json -o never.csv');
    expect(read('earlier.jsonl')).toBe('kept');
    expect(existsSync(join(folder, 'never.csv'))).toBe(false);
    expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});

describe.skipIf(withoutCorpus)('the corpus', () => {
  const solveAll = async (...args) => fromLines((await run(['solve', '--json', ...args])).stdout);

  test('every real GNSS problem gets both expected candidates and norms', async () => {
    const problems = GNSS_SETS.flatMap((set) => readCorpusLines(`gnss/${set}.jsonl`));
    const results = await solveAll(...GNSS_SETS.map((set) => corpusPath(`gnss/${set}.jsonl`)));
    expect(results).toHaveLength(607);
    for (const [i, { id, expected }] of problems.entries()) {
      expect(results[i]).toMatchObject({ id, status: 'optimal', candidates: expected.candidates });
      for (const k of [0, 1])
        expect(Math.abs(results[i].squaredNorms[k] / expected.squaredNorms[k] - 1)).toBeLessThan(1e-5);
    }
  });

  test("RTKLIB's unit cases are read as they are", async () => {
    const { cases } = JSON.parse(readCorpus('public/rtklib-unit-cases.json'));
    const results = await solveAll(corpusPath('public/rtklib-unit-cases.json'));
    expect(results).toMatchObject(cases.map(({ name, candidates }) => ({ id: name, candidates })));
    for (const [i, { sqnorms }] of cases.entries()) {
      for (const k of [0, 1]) expect(Math.abs(results[i].squaredNorms[k] - sqnorms[k])).toBeLessThan(1e-4);
    }
  });

  test('FILE:NAME picks a variable', async () => {
    const file = corpusPath('public/lambda-demo/sixdim.mat');
    const [[whole], [truth]] = await Promise.all([
      solveAll(file),
      solveAll('--float', `${file}:truth`, '--covariance', `${file}:Q`),
    ]);
    expect(truth.squaredNorms[0]).toBe(0);
    expect(whole.candidates[0]).toEqual(truth.candidates[0]);
  });
});
