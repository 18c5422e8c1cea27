// The problems that every fixture and sample holds, and short ways to read them.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readFiles, readRecords } from 'intlsq/io';
import { afterAll } from 'vitest';

export const float = [5.45, -3.1, 2.97];
export const covariance = [
  [6.29, 5.978, 0.544],
  [5.978, 6.292, 2.34],
  [0.544, 2.34, 6.288],
];
export const problem = { float, covariance };
export const design = {
  design: [
    [1, 2],
    [-3, 4],
    [5, 300],
  ],
  observations: [1.5, 2.25, -7],
};
export const detection = {
  channel: {
    re: [
      [1, 3],
      [0, 2],
      [0.25, -1],
    ],
    im: [
      [2, -4],
      [-0.5, 0],
      [1, -1],
    ],
  },
  received: { re: [1, 0.5, -3], im: [-1, 2, 0] },
  constellation: 'qam16',
  noiseVariance: 0.5,
};
export const epochs = [0, 1, 2].map((epoch) => ({
  float: float.map((entry) => entry + epoch),
  covariance: covariance.map((row) => row.map((entry) => entry * 2 ** epoch)),
}));

export const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));
export const fixture = (name) => join(FIXTURES, name);
export const fixtureNames = readdirSync(FIXTURES).filter((name) => /^(problem|design|detection|epochs)-/.test(name));

export async function collect(paths, options) {
  const records = [];
  for await (const record of readFiles(paths, options)) records.push(record);
  return records;
}

/** Each record's value, or its error as `CODE: message`. */
export const outcomes = (records) => records.map(({ value, error }) => value ?? `${error.code}: ${error.message}`);

/** The outcome of content that holds one record. */
export async function read(content, options) {
  const all = outcomes(await readRecords(content, options));
  return all.length === 1 ? all[0] : all;
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'intlsq-io-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
