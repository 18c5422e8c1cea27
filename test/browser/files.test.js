// `intlsq/io`, bundled for a browser, reads and writes what it does in Node.
import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import * as io from 'intlsq/io';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch } from './chromium.js';
import { fixture } from './support.js';

const TEXTS = [
  'a = [1.5 2]; Q = [2 1; 1 2]',
  '"a";"Q1";"Q2"\n"1,5";2;1\n2;1;2',
  '[[1 2]\n[3 4]\n]\n[5 6]',
  '{"id": "día €", "a": [1.5], "Q": [[2]]}\n{"a": [1',
];
const FILES = [
  ...readdirSync(fixture(''))
    .filter((name) => name.includes('-'))
    .map((name) => [name, readFileSync(fixture(name))]),
  ['UTF-16', Buffer.from(`\ufeff${TEXTS[3]}`, 'utf16le')],
  ['Windows-1252', Buffer.from(TEXTS[3].replace('€', '\x80'), 'latin1')],
  ['cut gzip', readFileSync(fixture('problem-scipy.mat.gz')).subarray(0, 99)],
];

let browser;
let page;
beforeAll(async () => {
  const stdin = { contents: "export * from 'intlsq/io'", resolveDir: process.cwd() };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    platform: 'browser',
    globalName: 'io',
    logLevel: 'error',
    write: false,
  });
  browser = await launch();
  page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(() => browser?.close());

test.each(TEXTS)('pasted %j', async (text) => {
  const records = await page.evaluate((pasted) => window.io.readRecords(pasted), text);
  expect(records[0].error).toBeUndefined();
  expect(records).toEqual(await io.readRecords(text));
});

test.each(FILES)('the bytes of %s', async (name, bytes) => {
  const kind = { detection: 'detection', part: 'lattice' }[name.split('-')[0]] ?? 'problem';
  const read = ([content, options]) => window.io.readRecords(Uint8Array.from(content), options);
  expect(await page.evaluate(read, [[...bytes], { kind }])).toEqual(await io.readRecords(bytes, { kind }));
});

test.each(['json', 'jsonl', 'mat', 'npz'])('what it writes as %s is read back in Node', async (format) => {
  const problem = { float: [1.5], covariance: [[2]] };
  const write = async (given) => [...(await window.io.formatResults(...given))];
  const [{ value }] = await io.readRecords(Uint8Array.from(await page.evaluate(write, [[problem], format])));
  expect(value).toEqual(problem);
});
