import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { formatResults, openOutput, toJson } from 'intlsq/io';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from './samples.js';

const folder = scratchFolder();
const results = [
  { id: 'bad', error: { code: 'SHAPE', message: 'too\nshort' } },
  { id: 'good', accepted: true, candidates: [[1, -2]], ratio: Infinity, stats: { nodes: 3 } },
];
const textOf = async (values, format) => new TextDecoder().decode(await formatResults(values, format));

describe('a file of results', () => {
  it.each(['json', 'jsonl', 'csv', 'npz', 'mat'])('appears whole or not at all: %s', async (format) => {
    const place = join(folder, format);
    const path = join(place, `out.${format}`);
    mkdirSync(place);
    writeFileSync(path, 'before');
    for (const ending of ['abort', 'commit']) {
      const output = openOutput(path);
      for (const result of results) output.write(result);
      expect(readFileSync(path, 'utf8')).toBe('before');
      await output[ending]();
      expect(() => output.write({})).toThrow(/closed/);
      expect(readdirSync(place)).toEqual([`out.${format}`]);
    }
    // A zip file holds the time at which it was made.
    const comparable = (bytes) => (format === 'npz' ? bytes.length : [...bytes]);
    expect(comparable(readFileSync(path))).toEqual(comparable(await formatResults(results, format)));
  });

  it('fails before any work if it cannot be written', () => {
    expect(() => openOutput(join(folder, 'out.xls'))).toThrow(/use \.json, \.jsonl, \.csv, \.npz, \.mat/);
    expect(() => openOutput(join(folder, 'absent', 'out.csv'))).toThrow(/no such file or folder/);
  });

  it('is a JSON array, even of nothing', async () => {
    expect(JSON.parse(await textOf(results, 'json'))).toEqual([results[0], { ...results[1], ratio: 'Infinity' }]);
    expect(JSON.parse(await textOf([], 'json'))).toEqual([]);
  });

  it('has every column in CSV, whichever result comes first', async () => {
    expect((await textOf(results, 'csv')).split('\n')).toEqual([
      'id,accepted,candidates_1_1,candidates_1_2,ratio,stats_nodes,error_code,error_message',
      'bad,,,,,,SHAPE,too\\u000ashort',
      'good,true,1,-2,Infinity,3,,',
      '',
    ]);
  });

  it('keeps an id from being a formula', async () => {
    const ids = ['=1+1', ' @SUM(A1)', '-2+3', '\t=1', 'a;=1', -4, { run: 1 }];
    const cells = (
      await textOf(
        ids.map((id) => ({ id })),
        'csv',
      )
    )
      .split('\n')
      .slice(1, -1);
    expect(cells).toEqual(["'=1+1", "' @SUM(A1)", "'-2+3", '\\u0009=1', `"a;'=1"`, '-4', '"{""run"":1}"']);
  });
});

it('spells out what JSON and terminals cannot take', () => {
  const id = 'é\x1b[2J\x9b\u202e';
  expect(toJson({ id })).toBe('{"id":"é\\u001b[2J\\u009b\\u202e"}');
  expect(toJson([Number.NaN, -Infinity, null, Float64Array.of(1, Infinity)])).toBe(
    '["NaN","-Infinity",null,[1,"Infinity"]]',
  );
});

it('bundles for the browser without a Node module', async () => {
  const stdin = { contents: "export * from 'intlsq/io'", resolveDir: process.cwd() };
  const { metafile } = await build({
    stdin,
    bundle: true,
    platform: 'browser',
    format: 'esm',
    logLevel: 'error',
    write: false,
    metafile: true,
  });
  const [{ exports, imports }] = Object.values(metafile.outputs);
  expect(exports).toContain('readRecords');
  expect(imports).toEqual([]);
});
