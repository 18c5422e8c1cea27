import { readFileSync } from 'node:fs';
import { quality, REDUCTION_NAMES, solve } from 'intlsq';
import { ESTIMATOR_NAMES, resolve } from 'intlsq/gnss';
import { formatResults, toJson } from 'intlsq/io';
import { detect } from 'intlsq/mimo';
import { doubleDifferenceEpochs } from 'intlsq/study';
import { describe, expect, test } from 'vitest';
import { FORMS, seeded } from '../support/random.js';
import { fixture, problemsIn, usePlayground } from './support.js';

const open = usePlayground();

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const [EPOCH] = doubleDifferenceEpochs({ satellites: 6, seed: 3 });
const AS_THE_PAGE = { candidates: 2, nodesPerLevel: true };

/** To ten digits, since engines may differ in the last bit of a logarithm. */
function rounded(results) {
  const round = (value) => (typeof value === 'number' && !Number.isInteger(value) ? +value.toPrecision(10) : value);
  return JSON.parse(toJson(results), (_, value) => round(value));
}

async function expectResults(playground, expected) {
  expect(rounded(await playground.results())).toEqual(rounded(expected));
}

function refusalOf(problem) {
  try {
    solve(problem);
  } catch (error) {
    return error.message;
  }
}

describe('answers', () => {
  test('the page opens on an answer and its plots, and every example is solved', async () => {
    const playground = await open();
    const { page } = playground;
    const [problem] = await problemsIn(await page.inputValue('#text'));
    const { candidates, ratio, successRate } = resolve(problem);
    expect(await playground.text('#verdict')).toMatch(/^Fixed/);
    expect(await playground.integers()).toEqual(candidates[0]);
    expect(Number(await playground.fact('Ratio'))).toBeCloseTo(ratio, 2);
    expect(Number.parseFloat(await playground.fact('Success rate'))).toBeCloseTo(100 * successRate, 1);
    expect(await page.locator('#why svg:visible').count()).toBe(6);
    expect(await playground.text('#why-summary')).toContain(
      `without it, ${solve(problem, { candidates: 2, reduction: 'none' }).stats.nodes}.`,
    );

    for (const name of await page.locator('#example option:enabled').allTextContents()) {
      const before = await page.inputValue('#text');
      if (name === (await page.inputValue('#example')) || name.includes('long search')) continue;
      await page.selectOption('#example', name);
      await expect.poll(() => page.inputValue('#text')).not.toBe(before);
      await playground.settled();
      expect(await playground.text('#errors'), name).toBe('');
      expect(await playground.text('#verdict'), name).toMatch(/^(Fixed|Not fixed|Optimal)/);
    }
  });

  test('a pasted epoch gets Node’s answer from every estimator, and from the chosen reduction', async () => {
    const playground = await open();
    await playground.paste(EPOCH);
    for (const estimator of ESTIMATOR_NAMES) {
      await playground.choose('#estimator', estimator);
      await expectResults(playground, [{ id: EPOCH.id, ...resolve(EPOCH, { estimator }) }]);
    }
    await playground.choose('#reduction', 'seysen');
    const { nodes } = solve(EPOCH, { candidates: 2, reduction: 'seysen' }).stats;
    expect(await playground.fact('Nodes')).toBe(String(nodes));
  });

  test('so do a design, a box and a MIMO transmission', async () => {
    const playground = await open();
    const design = FORMS.design(seeded(1), 6, 8);
    await playground.paste(design);
    await expectResults(playground, [solve(design, AS_THE_PAGE)]);
    expect(await playground.page.isDisabled('#estimator')).toBe(true);
    await playground.paste(example('box.json'));
    await expectResults(playground, [{ id: 'box', ...solve(JSON.parse(example('box.json')), AS_THE_PAGE) }]);
    const transmission = JSON.parse(example('mimo.json'));
    await playground.paste(transmission);
    await expectResults(playground, [{ id: transmission.id, ...detect(transmission) }]);
  });

  test('dropped files are read, whole or in parts, and the text is kept', async () => {
    const playground = await open();
    const text = await playground.page.inputValue('#text');
    const names = ['problem-octave-v7.mat', 'epochs-scipy.mat', 'problem-numpy.npz', 'problem-sheets.xlsx'];
    for (const name of names) {
      const bytes = readFileSync(fixture(name));
      await playground.drop({ [name]: bytes });
      await expectResults(
        playground,
        (await problemsIn(bytes)).map((problem) => resolve(problem)),
      );
    }
    const parts = ['part-covariance.npy', 'part-float.txt'].map((name) => [name, readFileSync(fixture(name))]);
    await playground.drop(Object.fromEntries(parts));
    const [whole] = await problemsIn(readFileSync(fixture(names[0])));
    await expectResults(playground, [resolve(whole)]);

    await playground.page.click('#close');
    await playground.settled();
    await expectResults(playground, [resolve(JSON.parse(text))]);
  });

  test('a batch is plotted by epoch, compared, and saved for MATLAB', async () => {
    const playground = await open();
    const { page } = playground;
    const problems = [1, 2, 3, 4].map((seed) => FORMS.design(seeded(seed), 5, 5));
    const solutions = problems.map((problem) => solve(problem, AS_THE_PAGE));
    await playground.paste(problems);
    expect(await playground.text('#batch-summary')).toBe('4 epochs: 4 optimal.');
    expect(await page.locator('#batch-plot circle').count()).toBe(4);
    await page.press('#epoch', 'ArrowRight');
    expect(await playground.integers()).toEqual(solutions[1].candidates[0]);
    await page.locator('#batch-plot circle').last().click({ force: true });
    expect(await playground.integers()).toEqual(solutions[3].candidates[0]);
    expect(new Uint8Array(await playground.download('mat'))).toEqual(await formatResults(solutions, 'mat'));

    await page.click('#compare');
    await playground.settled();
    expect(await playground.text('#recommendation')).toContain('4 problems');
    const plot = await page.textContent('#report svg[aria-label="Nodes searched"]');
    for (const name of REDUCTION_NAMES) expect(plot).toContain(name);
  });
});

describe('errors', () => {
  test('they stand beside the input, in the library’s words, and leave no stale answer', async () => {
    const playground = await open();
    const bad = {
      float: [1, 2],
      covariance: [
        [1, 2],
        [2, 1],
      ],
    };
    await playground.paste(bad);
    expect(await playground.text('#input #errors')).toBe(refusalOf(bad));
    expect(await playground.page.isVisible('#answer')).toBe(false);

    await playground.paste([bad, EPOCH].map((problem) => JSON.stringify(problem)).join('\n'));
    expect(await playground.text('#errors')).toBe(`line 1: ${refusalOf(bad)}`);
    expect(await playground.integers()).toEqual(solve(EPOCH).candidates[0]);

    await playground.drop({ 'cut.mat': readFileSync(fixture('problem-scipy.mat')).subarray(0, 200) });
    expect(await playground.text('#errors')).toMatch(/^cut\.mat: ./);
  });

  test('a user’s text stays text', async () => {
    const playground = await open();
    const id = '<i class="mine">x</i>';
    await playground.drop({
      [`${id}.json`]: Buffer.from(
        JSON.stringify([
          { ...EPOCH, id },
          { id, float: [1] },
        ]),
      ),
    });
    await playground.page.click('#compare');
    await playground.settled();
    for (const place of ['#files', '#errors', '#verdict']) expect(await playground.text(place)).toContain(id);
    expect(await playground.page.locator('.mine').count()).toBe(0);
  });
});

describe('long work', () => {
  const endless = FORMS.design(seeded(1), 90, 90);

  test('a search shows progress, keeps its best point when cancelled, and gives way to new input', async () => {
    const playground = await open();
    await playground.startPaste(endless);
    await expect.poll(() => playground.text('#activity')).toMatch(/[\d,]{7,} nodes/);
    await playground.page.click('#cancel');
    await playground.settled();
    expect(await playground.text('#verdict')).toMatch(/^Not proved/);
    expect(await playground.integers('Best so far')).toHaveLength(90);
    expect((await playground.results())[0].status).toBe('budget');
    expect(await playground.page.isVisible('#activity')).toBe(false);

    await playground.page.click('text=Solve');
    await playground.page.waitForSelector('#cancel');
    await playground.paste(EPOCH);
    expect(await playground.integers()).toEqual(solve(EPOCH).candidates[0]);
  });

  test('Escape ends a comparison, which cannot pause, and the page goes on working', async () => {
    const playground = await open();
    await playground.paste([1, 2, 3, 4].map((seed) => FORMS.design(seeded(seed), 36, 36)));
    await playground.page.click('#compare');
    await playground.page.waitForSelector('#cancel');
    await playground.page.keyboard.press('Escape');
    await playground.settled();
    expect(await playground.text('#recommendation')).toBe('Cancelled.');
    await playground.paste(EPOCH);
    expect(await playground.integers()).toEqual(solve(EPOCH).candidates[0]);
  });
});

describe('the plane', () => {
  async function movedFloat(playground) {
    await playground.settled();
    return (await playground.text('#verdict')).split('moved to ')[1].split(', ').map(Number);
  }

  test('the float point moves by mouse and by keyboard, and can be put back', async () => {
    const playground = await open();
    const { page } = playground;
    const problem = JSON.parse(await page.inputValue('#text'));
    for (const side of ['before', 'after']) {
      await page.hover(`#plane-${side} .handle`);
      const { x, y } = await page.locator(`#plane-${side} .handle`).boundingBox();
      await page.mouse.down();
      await page.mouse.move(x + 85, y + 25, { steps: 5 });
      await page.mouse.up();
      const { candidates } = solve({ ...problem, float: await movedFloat(playground) });
      expect(candidates).not.toEqual(solve(problem).candidates);
      expect(await playground.integers()).toEqual(candidates[0]);
      await page.click('#put-back');
      await playground.settled();
      expect(await playground.integers()).toEqual(solve(problem).candidates[0]);
    }

    await page.focus('#format');
    for (const key of ['Tab', 'Shift+ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
    const float = await movedFloat(playground);
    expect(float).toEqual([0.1, -0.02].map((step, i) => expect.closeTo(problem.float[i] + step, 9)));
    await expectResults(playground, [resolve({ ...problem, float })]);
  });

  test('a weighted design with a real unknown is drawn as its float solution', async () => {
    const playground = await open();
    // The last row fixes the real unknown, so the float point is that of the first two rows: (1.3, 2.4).
    const design = [
      [3, 2],
      [4, 3],
      [0, 0],
    ];
    await playground.paste({ design, realDesign: [[1], [0], [1]], observations: [13.7, 12.4, 5], weight: [2, 3, 4] });
    await playground.page.press('#plane-before .handle', 'Shift+ArrowUp');
    expect(await movedFloat(playground)).toEqual([1.3, 2.5]);
    const moved = { design, realDesign: [[1], [0], [1]], observations: [13.9, 12.7, 5], weight: [2, 3, 4] };
    expect(Number(await playground.fact('Best squared norm'))).toBeCloseTo(solve(moved).squaredNorms[0], 3);
  });

  test('the heat map shows the correlations that the library measures', async () => {
    const playground = await open();
    await playground.paste(EPOCH);
    const pairs = (EPOCH.float.length * (EPOCH.float.length - 1)) / 2;
    const mean = quality({ covariance: EPOCH.covariance }).correlationSum / pairs;
    const labels = await playground.page.locator('#correlations text', { hasText: 'mean' }).allTextContents();
    const [before, after] = labels.map((label) => Number(label.split(' ').at(-1)));
    expect(before).toBeCloseTo(mean, 2);
    expect(after).toBeLessThan(before);
  });
});

test('it fits a phone, and follows its dark setting', async () => {
  const playground = await open({ viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: 'dark' });
  const { page } = playground;
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(await overflow()).toBe(0);
  await playground.paste([EPOCH, EPOCH]);
  await page.tap('#compare');
  await playground.settled();
  await page.tap('#report summary');
  expect(await overflow()).toBe(0);

  const brightness = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  expect(await brightness()).toBeLessThan(50);
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await brightness()).toBeGreaterThan(200);
});
