import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { FILE_LIMITS } from 'intlsq/io';
import { describe, expect, it } from 'vitest';
import { seeded } from '../support/random.js';
import { collect, fixture, outcomes, read, scratchFolder } from './samples.js';

const folder = scratchFolder();

it('ends every truncation and mutation in a result or a coded error, within a 512 MB heap', () => {
  const script = fileURLToPath(new URL('mutate.js', import.meta.url));
  // The time limit only ends a hang, which the test runner cannot interrupt.
  const printed = execFileSync(process.execPath, ['--max-old-space-size=512', script, '80'], { timeout: 110_000 });
  const { results, errors } = JSON.parse(printed);
  expect(Math.min(results, errors)).toBeGreaterThan(500);
});

it('notices a changed number in an archive', async () => {
  const bytes = readFileSync(fixture('problem-numpy.npz'));
  bytes[bytes.indexOf(new Uint8Array(Float64Array.of(5.45).buffer))] ^= 1;
  expect(await read(bytes)).toMatch(/damaged/);
});

describe('past a limit', () => {
  it('a file', async () => {
    const path = join(folder, 'large.csv');
    writeFileSync(path, '1,2\n');
    truncateSync(path, FILE_LIMITS.bytes + 1);
    expect(outcomes(await collect([path]))[0]).toMatch(/^TOO_LARGE.*bytes/);
  });

  it('an unpacked size', async () => {
    // Half a megabyte of packed data could honestly unpack to this size.
    const random = seeded(1);
    const bytes = Buffer.from(zipSync({ 'Q.npy': Uint8Array.from({ length: 5e5 }, () => random.integer(0, 255)) }));
    bytes.writeUInt32LE(FILE_LIMITS.unpackedBytes + 1, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect(await read(bytes)).toMatch(/^TOO_LARGE.*unpacked/);
  });

  it('a declared shape', async () => {
    const npy = readFileSync(fixture('part-covariance.npy'), 'latin1').replace(
      '(3, 3), }        ',
      '(99999, 99999), }',
    );
    expect(await read(Buffer.from(npy, 'latin1'), { kind: 'lattice' })).toMatch(/^TOO_LARGE.*numbers/);
    const sparse = '# name: Q\n# type: sparse matrix\n# nnz: 0\n# rows: 99999\n# columns: 99999\n';
    expect(await read(sparse, { kind: 'lattice' })).toMatch(/^TOO_LARGE.*numbers/);
  });

  it('a far cell of a sheet', async () => {
    const files = unzipSync(readFileSync(fixture('problem-table.xlsx')));
    const name = 'xl/worksheets/sheet1.xml';
    const far = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>';
    files[name] = strToU8(strFromU8(files[name]).replace('</sheetData>', far));
    expect(await read(zipSync(files))).toMatch(/^TOO_LARGE/);
  });

  it.each([`{"id": ${'['.repeat(1e5)}`, '['.repeat(1e5)])('nesting %#', async (content) => {
    expect(await read(content)).toMatch(/^TOO_LARGE.*nesting/);
  });

  it('the rows of a table, and its blocks', async () => {
    expect(await read('1\n'.repeat(FILE_LIMITS.rows + 1))).toMatch(/^TOO_LARGE.*rows/);
    expect(await read('a\n1\n'.repeat(FILE_LIMITS.variables + 1))).toMatch(/^TOO_LARGE.*blocks/);
  });

  it('a dimension', async () => {
    expect(await read(`${'1 '.repeat(4001)}\n`.repeat(2), { kind: 'lattice' })).toMatch(/^TOO_LARGE.*4,000 columns/);
  });
});
