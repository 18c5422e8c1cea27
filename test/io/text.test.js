// Text as people save it gives the clean file's problem, or a message with the line and the cause.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { covariance, design, epochs, float, problem, read } from './samples.js';

const join = (rows, separator = ',') => `${rows.map((row) => row.join(separator)).join('\n')}\n`;
const commas = (text) => text.replaceAll('.', ',');
const labelled = (labels) => covariance.map((row, i) => [labels[i], ...row]);
const Q = join(covariance);
const lower = covariance.map((row, i) => row.slice(0, i + 1));
const table = [['a', 'Q1', 'Q2', 'Q3'], ...labelled(float)];

describe('a covariance', () => {
  it.each(
    Object.entries({
      'byte-order mark and CRLF': Buffer.from(`\ufeff${Q.replaceAll('\n', '\r\n')}`),
      'CR alone': Q.replaceAll('\n', '\r'),
      'UTF-16': Buffer.from(`\ufeff${Q}`, 'utf16le'),
      'UTF-16, big-endian and unmarked': Buffer.from(Q, 'utf16le').swap16(),
      'Latin-1 title': Buffer.from(`Matrice de précision\n${Q}`, 'latin1'),
      gzipped: gzipSync(Q),
      tabs: join(covariance, '\t'),
      aligned: `  ${join(covariance, '   ')}`,
      'tabs and spaces': '6.29 5.978\t0.544\n5.978\t6.292 2.34\n0.544 2.34\t6.288',
      'comma and space': join(covariance, ', '),
      Markdown: `| x | y | z |\n|---|---|---|\n${covariance.map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
      'semicolons and decimal commas': `sep=;\n${commas(join(covariance, ';'))}`,
      'spaces and decimal commas': commas(join(covariance, ' ')),
      'quoted decimal commas': join(covariance.map((row) => row.map((entry) => commas(`"${entry}"`)))),
      'trailing separators': Q.replaceAll('\n', ',\n'),
      'titles with numbers': `Run of 2024-03-01, rover 2\nEpoch 12\n\n${Q}End of data\n`,
      'aligned, under a title': `Epoch 12 of 300\n${join(covariance, ' ')}`,
      'aligned, under a title as wide': `Satellite pair covariance\n${join(covariance, ' ')}`,
      'comments and blank lines': `# cycles^2, 3 x 3\n${Q.replace('\n', ' % first\n\n// second\n')}`,
      'a header of two lines': `"first\ncolumn",b,c\n${Q}`,
      'headings that are also names': `a,b,c\n${Q}`,
      'a Markdown fence': `\`\`\`csv\n${Q}\`\`\`\n`,
      'full-width digits': Q.replace('6.29', '６．２９'),
      'a Cyrillic code page': Buffer.from(`\xcc\xe0\xf2\xf0\xe8\xf6\xe0\n${Q}`, 'latin1'),
      'numbered columns in reverse': `G3,G2,G1\n${join(covariance.map((row) => row.toReversed()))}`,
      'numbered rows and columns in one order': `G2,G3,G1\n${Q}`,
      'header and row labels': `,G01,G02,G03\n${join(labelled(['G01', 'G02', 'G03']))}`,
      'from R': `"V1" "V2" "V3"\n${join(labelled(['"1"', '"2"', '"3"']), ' ')}`,
      'from pandas': `,0,1,2\n${join(labelled([0, 1, 2]))}`,
      'from pandas, without the index': `0,1,2\n${Q}`,
      Fortran: `3 3\n${join(
        covariance.map((row) => row.map((entry) => entry.toExponential(3).replace('e+', 'D+0'))),
        ' ',
      )}`,
      'lower triangle': join(lower),
      'lower triangle with empty cells': '6.29,,\n5.978,6.292,\n0.544,2.34,6.288',
      'upper triangle': join(
        covariance.map((row, i) => row.slice(i)),
        ' ',
      ),
      'upper triangle with empty cells': '6.29,5.978,0.544\n,6.292,2.34\n,,6.288',
      'triangle filled with zeros': '6.29,5.978,0.544\n0,6.292,2.34\n0,0,6.288',
      'triangle in JSON': JSON.stringify(lower),
      MATLAB: `[${covariance.map((row) => row.join(' ')).join('; ')}]`,
      'printed by NumPy': '[[6.29  5.978\n  0.544]\n [5.978 6.292 2.34 ]\n [0.544 2.34  6.288]]',
    }),
  )('%s', async (_, content) => {
    expect(await read(undefined, { parts: { float: float.join(), covariance: content } })).toEqual(problem);
  });

  it.each([
    [Q.replace('6.292', '6.2x2'), /line 2, column 2: "6.2x2" is not a number/],
    [Q.replace('6.29', 'six'), /line 1, column 1: "six"/],
    [Q.replace('6.292', ''), /line 2: number 2 of the row is missing/],
    [Q.replace(',6.288', ''), /line 3 has 2 numbers, but line 1 has 3/],
    [`${Q}Total,1,2,3`, /line 4: the row "Total" sums up/],
    [`1.0e+03 *\n${join(covariance, ' ')}`, /line 1/],
    ['"1,234"\t"5,678"\n"5,678"\t"9,123"', /line 1: in "1,234" the comma may mark decimals or thousands/],
    ['1.205 2,5\n2,5 7,5', /line 1: in "1.205" the point may mark decimals or thousands/],
    ['2.0D+00 -1.0D+00\n-1.0D+00-2.0D+00', /line 2, column 1: "-1.0D\+00-2.0D\+00" is not a number/],
    ['%%MatrixMarket matrix coordinate real general\n3 3 2\n1 1 5\n2 2 6', /Matrix Market/],
    ['[[2,1] [1,3]]', /lists stand side by side/],
    ['[[2 1]\n [1 2]]', /may be fplll's or a matrix printed by NumPy/],
    ['6.29,5.978,6.292,0.544,2.34,6.288', /is 1 × 6, but must be a square matrix, or one triangle/],
    ['1,N/A\n2,N/A', /line 1, column 2: "N\/A"/],
    [`first\n${Q}second\n${Q}`, /more than one thing could be the covariance.*line 2.*line 6/],
    ['[1 2;\n 3 4', /line 2: the bracket opened on line 1 is never closed/],
    ['[1 - 2; 3 4]', /line 1: "-" is not a number/],
    ['[1 2; 3 4] * 1e-3', /line 1: unexpected "\*"/],
    ['', /empty/],
  ])('refuses %j', async (content, message) => {
    expect(await read(undefined, { parts: { float: float.join(), covariance: content } })).toMatch(message);
  });
});

describe('a vector', () => {
  it.each([
    float.join('\n'),
    `a\n${float.join('\n')}`,
    '5.45 −3.1 +2.97',
    commas(float.join('\n')),
    commas(float.join(';')),
    'G01,5.45\nG02,-3.1\nG03,2.97',
    'prn,value\n4,5.45\n9,-3.1\n17,2.97',
    ',0\n0,5.45\n1,-3.1\n2,2.97',
    'sigma,float\n1,5.45\n1,-3.1\n1,2.97',
    "[5.45 -3.1 2.97]'",
    JSON.stringify(float.map((entry) => [entry])),
  ])('%j', async (content) => {
    expect(await read(undefined, { parts: { float: content, covariance: Q } })).toEqual(problem);
  });

  it.each([
    [
      'about 5.45\n-3.1\n2.97',
      /lines 2 to 3 hold 2 numbers.*calls for 3; "about 5.45" on line 1 was taken for a label/,
    ],
    ['G1,5.45\nG2,(3.1)\nG3,2.97', /line 2, column 2: "\(3.1\)" is not a number/],
    ['G1,5.45\nG2,-3.1\nSum,2.35', /line 3: the row "Sum"/],
    ['[null, -3.1, 2.97]', /entry \[0\] is null/],
  ])('refuses %j', async (content, message) => {
    expect(await read(undefined, { parts: { float: content, covariance: Q } })).toMatch(message);
  });

  it('asks when 1,5 could be one observation or two', async () => {
    const parts = { design: join(design.design), observations: '1,5\n2,25\n7,5' };
    expect(await read(undefined, { parts })).toMatch(/line 1: the comma may be a decimal comma/);
  });

  it('reads thousands separators where the decimal mark is plain', async () => {
    for (const content of ['1.234,5;-2 000,25;1.500', '1,234.5\t-2,000.25\t1,500']) {
      expect((await read(undefined, { parts: { float: content, covariance: Q } })).float).toEqual([
        1234.5, -2000.25, 1500,
      ]);
    }
  });

  it('is one an epoch in rows or columns, unless that is square', async () => {
    const floats = epochs.slice(0, 2).map((epoch) => epoch.float);
    const expected = floats.map((float) => ({ float, covariance }));
    const stacked = (rows) => read(undefined, { parts: { float: join(rows), covariance: Q } });
    expect(await stacked(floats)).toEqual(expected);
    expect(await stacked(float.map((_, i) => floats.map((row) => row[i])))).toEqual(expected);
    expect(await stacked(covariance)).toMatch(/could be the rows or the columns/);
  });
});

describe('a whole problem', () => {
  it.each(
    Object.entries({
      'named blocks': `float\n${float}\n\ncovariance\n${Q}`,
      'named in comments': `# a_hat [cycles]\n${float.join('\n')}\n# Qa_hat\n${Q}`,
      'named in another case': `A:\n${float}\nq:\n${Q}`,
      'displayed by Octave': `a =\n\n  ${float.join('\n  ')}\n\nQ =\n\n${join(covariance, '   ')}`,
      'names in the margin': `a,${float}\n${join(labelled(['Q', '', '']))}`,
      'a name on every row': `a,${float}\n${join(labelled(['Q', 'Q', 'Q']))}`,
      'names with colons': `a: [${float}]\nQ: ${JSON.stringify(covariance)}`,
      'a table': join(table),
      'a table with the float last': `sat,G1,G2,G3,Float (cycles)\n${join(covariance.map((row, i) => [`G${i}`, ...row, float[i]]))}`,
      'a table with a commented header': `# ${join(table, ' ')}`,
      'side by side': `a,,Q,,\n${join(labelled(float.map((entry) => `${entry},`)))}`,
      'a MATLAB script': `clear all % don't\na = [5.45, -3.1, ...\n 2.97]'; n = length(a);\nQ = [\n${join(covariance, ' ')}];\ndisp(Q(1, 2))`,
      Python: `import numpy as np\nahat = np.array([${float}])\nQ = np.array(${JSON.stringify(covariance)}, dtype=float)`,
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual(problem);
  });

  it('has bounds, weights and a design', async () => {
    const rows = design.design.map((row, i) => [...row, design.observations[i], i + 1]);
    expect(await read(`x1,x2,y,weight\n${join(rows)}`)).toEqual({ ...design, weight: [1, 2, 3] });
    const reversed = rows.map((row) => row.toReversed());
    expect(await read(`weight,y,x2,x1\n${join(reversed)}`)).toEqual({ ...design, weight: [1, 2, 3] });
    const script = "A = [1 -3 5; 2 4 300]'; y = [1.5 2.25 -7]; lb = -2; ub = [3 Inf]; radius = 4";
    expect(await read(script)).toEqual({ ...design, lower: -2, upper: [3, Infinity], radius: 4 });
  });

  it('has the real-valued solution only when all of it is there', async () => {
    const script = `a = [${float}]; Q = [${Q}]; bhat = [1 2]; Qb = [2 0; 0 2];`;
    expect(await read(script)).toEqual(problem);
    const real = {
      float: [1, 2],
      covariance: [
        [2, 0],
        [0, 2],
      ],
      crossCovariance: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    };
    expect(await read(`${script} Qba = [1 2 3; 4 5 6]`)).toEqual({ ...problem, real });
    expect(await read(JSON.stringify({ ...problem, real }))).toEqual({ ...problem, real });
  });

  it.each([
    [join(labelled(float)), /found unnamed numbers \(3 × 4 from line 1\), but no float and no covariance.*--float/],
    ['a = [1 2]; ahat = [1.1 2.1]; Q = [1 0; 0 1]', /could be the float: "a".*"ahat".*--float FILE:NAME/],
    ['A = [1 2; 3 4]; B = [1; 2]; y = [1 2]', /could be the design: "A".*"B"/],
    ['a = [1 2]; Q = [1 0; 0 1]; A = [1 2; 3 4]; y = [1 2]', /both a float vector and a design/],
    ['a = [1 2];\nQ = 0.01 * [1 0; 0 1];', /covariance \(Q\): line 2: it is computed/],
    ['a = [1 2]; Q = [1 0; 0 1];\nQ(1, 1) = 2;', /line 2: it is computed/],
    ['a = [1 2i]; Q = [1 0; 0 1]', /complex/],
    ['x1,x2,y,sigma\n1,2,3,4\n5,6,7,8', /headed "x1", "x2", "y", "sigma"/],
    ['[[1 0]\n[0 9007199254740993]]\n[1 2]', /^OUT_OF_RANGE: line 2: the integer "9007199254740993"/],
  ])('asks about %j', async (content, message) => {
    expect(await read(content)).toMatch(message);
  });
});

describe('a lattice', () => {
  const rows = [
    [1, 2],
    [3, 4],
  ];

  it.each([
    ['1 2\n3 4', { basis: rows }],
    ['[[1, 2], [3, 4]]', { basis: rows }],
    ['[[1 3]\n[2 4]\n]', { basis: rows }],
    ['[[1 3][2 4]] [5 6]', { basis: rows }],
    ['G = [1 2; 3 4]', { gram: rows }],
    ['M = [1 2; 3 4]; v = [1 2]', { basis: rows }],
    [join(table), { covariance }],
    [`a\n${float}\nQ\n${Q}`, { covariance }],
    [JSON.stringify(problem), { covariance }],
    [JSON.stringify({ float, weight: covariance }), { gram: covariance }],
    [JSON.stringify(design), { basis: design.design }],
  ])('%j', async (content, expected) => {
    expect(await read(content, { kind: 'lattice' })).toEqual(expected);
  });

  it('takes a bare matrix for what the caller says', async () => {
    expect(await read(join(lower), { kind: 'lattice', bareMatrix: 'covariance' })).toEqual({ covariance });
  });

  it("never drops a design's weights", async () => {
    expect(await read(JSON.stringify({ ...design, weight: [1, 2, 3] }), { kind: 'lattice' })).toMatch(/weights/);
  });
});

describe('a detection', () => {
  it.each([
    "H = [1+2i, 3; 0, 1 - 1i]; y = [1+1i, 2]'",
    'H_re = [1 3; 0 1]; H_im = [2 0; 0 -1]; yr = [1 2]; yi = [-1 0]',
    'H\n1+2j,3\n0,1-1j\ny\n1-1j,2',
    '{"H": {"re": [[1, 3], [0, 1]], "im": [[2, 0], [0, -1]]}, "y": ["1-1j", 2]}',
  ])('%j', async (content) => {
    const channel = {
      re: [
        [1, 3],
        [0, 1],
      ],
      im: [
        [2, 0],
        [0, -1],
      ],
    };
    const found = JSON.parse(JSON.stringify(await read(content, { kind: 'detection' })));
    expect(found).toEqual({ channel, received: { re: [1, 2], im: [-1, 0] } });
  });
});

it('asks when the first row of a basis could be the header that pandas writes', async () => {
  const asLattice = (content) => read(content, { kind: 'lattice' });
  expect(await asLattice(`0,1,2\n${Q}`)).toMatch(/line 1: 0, 1, … may be a header or a row of the basis/);
  expect(await asLattice(`0,1,2\n${join(covariance.slice(1))}`)).toEqual({
    basis: [[0, 1, 2], ...covariance.slice(1)],
  });
});
