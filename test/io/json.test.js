import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { solve } from 'intlsq';
import { describeOrigin, readRecords } from 'intlsq/io';
import { describe, expect, it } from 'vitest';
import { flat } from '../support/random.js';
import { collect, covariance, epochs, float, outcomes, problem, read, scratchFolder } from './samples.js';

const pretty = (value) => JSON.stringify(value, null, 2);
const lines = (values) => `${values.map((value) => JSON.stringify(value)).join('\n')}\n`;
const folder = scratchFolder();
function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('JSON', () => {
  it.each([
    pretty(problem),
    JSON.stringify({ A_HAT: float, 'Qa hat': covariance, weight: null }),
    JSON.stringify({ Float: float.map(String), COVARIANCE: { ...flat(covariance), data: covariance.flat() } }),
    `// by hand\n${pretty(problem).replace('2.97', '2.97, /* last */')}`,
  ])('holds one problem: %#', async (content) => {
    expect(await read(content)).toEqual(problem);
  });

  it.each([
    pretty(epochs),
    pretty({ source: 'x', cases: epochs }),
    `{"cases": [\n${epochs.map((epoch) => JSON.stringify(epoch)).join(',\n')}\n]}`,
    epochs.map(pretty).join('\n'),
    JSON.stringify({ a: epochs.map(({ float }) => float), Q: epochs.map(({ covariance }) => covariance) }),
    lines(epochs),
    `\`\`\`jsonl\n// three epochs\n${lines(epochs)}\`\`\`\n`,
  ])('holds several: %#', async (content) => {
    expect(await read(content)).toEqual(epochs);
    expect(outcomes(await collect([saved('several', content)]))).toEqual(epochs);
  });

  it('passes other keys on, so that the solver sees a misspelling', async () => {
    const value = await read(JSON.stringify({ id: 7, a: float, covarience: covariance, expected: { best: [1] } }));
    expect(value).toEqual({ id: 7, float, covarience: covariance, expected: { best: [1] } });
    expect(() => solve(value)).toThrow(/covarience/);
  });

  it("keeps Python's Infinity, and an id with more digits than a double", async () => {
    const [{ id, value }] = await readRecords('{"id": 1700000000123456789, "a": 1.5, "Q": 2, "upper": [Infinity]}');
    expect([id, value.upper, value.float, value.covariance]).toEqual(['1700000000123456789', Infinity, [1.5], [[2]]]);
  });

  it.each([
    ['{\n"a": [1 2],\n"Q": 1}', /line 2, column 9: not valid JSON: unexpected "2\]/],
    ["{\n'a': [1]}", /line 2.*double quotes/],
    ['{"a": [1,\n', /line 1.*ends too early/],
    ['{"a": [1],\n"a": [2], "Q": [[1]]}', /line 2: the key "a" is given twice/],
    ['{"float": [1, null], "covariance": [[1, 0], [0, 1]]}', /^NOT_FINITE: float: entry \[1\] is null/],
    ['{"float": [1, 2], "covariance": [[1, 0], [0, 1, 2]]}', /^SHAPE: covariance: entry \[1\] has 3 entries/],
    [pretty({ a: [float, float], Q: [covariance, covariance, covariance] }), /epochs differ/],
    [pretty({ first: epochs, second: epochs }), /more than one list of records: "first", "second"/],
    ['{"A": [[9007199254740993]], "y": [1]}', /^OUT_OF_RANGE.*"9007199254740993"/],
    ['{"x": 1}', /found "x"/],
    ['[]', /no problems|empty/],
    ['{"cases": []}', /found "cases"/],
  ])('refuses %j', async (content, message) => {
    expect(await read(content)).toMatch(message);
  });

  it('keeps an id in a Western code page, and refuses one that it would garble', async () => {
    const withId = (id) => Buffer.from(`{\n"id": "${id}", "a": 1.5, "Q": 2}`, 'latin1');
    expect((await read(withId('Concei\xe7\xe3o \x80'))).id).toBe('Conceição €');
    expect((await read(withId('d\xc3\xada, d\xeda'))).id).toBe('día, día');
    // Windows-1251, then Shift JIS with a second byte that is a backslash.
    for (const id of ['\xe4\xe5\xed\xfc', '\x83\x4e\x83\x5c']) {
      expect(await read(withId(id))).toMatch(/line 2: .*legacy code page.*UTF-8/);
    }
  });

  it('reads large numbers that a double holds, or that one printed as', async () => {
    const { float } = await read(
      '{"a": [1152921504606846976, -1152921504606847000, 1e300, 0.12345678901234567], "Q": 1}',
    );
    expect(float).toEqual([2 ** 60, -(2 ** 60), 1e300, 0.12345678901234566]);
  });

  it('reads null in a list of bounds as no bound', async () => {
    expect((await read(pretty(problem), { parts: { upper: '[1, null, 2]' } })).upper).toEqual([1, Infinity, 2]);
  });

  it('lets a part replace a field, and pairs parts epoch by epoch', async () => {
    const parts = { weight: JSON.stringify(covariance), lower: -9 };
    expect(await read(lines(epochs), { parts })).toEqual(
      epochs.map(({ float }) => ({ float, weight: covariance, lower: -9 })),
    );
    expect(await read(undefined, { parts: { float: lines(epochs), covariance: pretty(epochs) } })).toEqual(epochs);
    expect(await read(lines(epochs), { parts: { float: lines(epochs) } })).toMatch(/both this file and a part/);
  });

  it('refuses a misspelt option', async () => {
    await expect(readRecords('{}', { parts: { covarience: '1' } })).rejects.toMatchObject({ code: 'BAD_OPTION' });
    await expect(collect([], { kinds: 'lattice' })).rejects.toMatchObject({ code: 'BAD_OPTION' });
  });
});

describe('JSON Lines', () => {
  const many = Array.from({ length: 3000 }, (_, id) => ({ id: `é${id}`, ...problem }));
  const broken = [0, 1500, 2999];
  const text = many
    .map((value, i) => JSON.stringify(value).slice(0, broken.includes(i) ? 30 : undefined))
    .join('\r\n\r\n');

  it.each([
    ['plain', text],
    ['gzipped', gzipSync(text)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('loses no line to a bad one: %s', async (name, content) => {
    const file = saved(name, content);
    const records = await collect([file]);
    const summary = ({ id, origin, value, error }) => [id, describeOrigin(origin), value ?? error.code];
    const expected = many.map((value, i) => [
      value.id,
      `${file}, line ${2 * i + 1}`,
      broken.includes(i) ? 'BAD_FILE' : value,
    ]);
    expect(records.map(summary)).toEqual(expected);
  });

  it('reports a missing or cut file in its place', async () => {
    const cut = saved('cut.gz', gzipSync(lines(many)).subarray(0, -200));
    const found = outcomes(await collect([join(folder, 'absent'), folder, cut, saved('last', pretty(problem))]));
    expect(found.slice(0, 3)).toEqual([
      expect.stringMatching(/no such file/),
      expect.stringMatching(/folder/),
      many[0],
    ]);
    expect(found.slice(-2)).toEqual([expect.stringMatching(/cut short/), problem]);
  });

  it('answers a line of standard input before the next is sent', async () => {
    const script = "for await (const { id } of (await import('intlsq/io')).readFiles(['-'])) console.log(id)";
    const child = spawn(process.execPath, ['--input-type=module', '-e', script]);
    try {
      for (const value of many.slice(0, 2)) {
        child.stdin.write(lines([value]));
        expect(String(await once(child.stdout, 'data'))).toBe(`${value.id}\n`);
      }
    } finally {
      child.stdin.end();
    }
  });
});
