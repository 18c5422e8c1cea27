// Reading time against the size of the input: ten times the numbers should cost about ten times the time.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { formatResults, readRecords } from 'intlsq/io';
import { printTable, ratio } from './support/table.js';

/** The second covariance has ten times the entries of the first. */
const DIMENSIONS = [150, 474];
const EPOCHS = [500, 5000];
const PASSES = 3;

/** Full-length numbers that are all different. Nothing is solved, so the matrix need not be a covariance. */
function problemOf(n) {
  const entry = (i, j) => Math.sin(1 + i * n + j);
  const float = Array.from({ length: n }, (_, i) => entry(n, i));
  return { float, covariance: float.map((_, i) => float.map((_, j) => entry(i, j))) };
}

const lines = (rows, separator) => rows.map((row) => row.join(separator)).join('\n');
const blocks = ({ float, covariance }, separator) => lines([['a'], float, ['Q'], ...covariance], separator);

function octaveMatrix(name, rows) {
  return `# name: ${name}\n# type: matrix\n# rows: ${rows.length}\n# columns: ${rows[0].length}\n${lines(rows, ' ')}\n\n`;
}

function workbook({ float, covariance }) {
  const letters = (j) => (j < 26 ? '' : letters(Math.floor(j / 26) - 1)) + String.fromCharCode(65 + (j % 26));
  const cell = (entry, j, i) =>
    `<c r="${letters(j)}${i + 1}"${typeof entry === 'string' ? ' t="str"' : ''}><v>${entry}</v></c>`;
  const rows = [['a'], float, ['Q'], ...covariance].map(
    (row, i) => `<row r="${i + 1}">${row.map((entry, j) => cell(entry, j, i)).join('')}</row>`,
  );
  const sheet = strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  return zipSync({ ...unzipSync(readFileSync('test/fixtures/problem-table.xlsx')), 'xl/worksheets/sheet1.xml': sheet });
}

const ONE_PROBLEM = {
  JSON: (problem) => JSON.stringify(problem),
  CSV: (problem) => blocks(problem, ','),
  'CSV, gzipped': (problem) => gzipSync(blocks(problem, ',')),
  'CSV, quoted': (problem) => blocks(problem, ',').replace(/[^,\n]+/g, '"$&"'),
  'CSV, decimal commas': (problem) => blocks(problem, ';').replaceAll('.', ','),
  'Aligned text': (problem) => blocks(problem, '  '),
  Brackets: ({ float, covariance }) => `a = [${float}];\nQ = [${lines(covariance, ' ')}];`,
  'Octave text': ({ float, covariance }) => octaveMatrix('a', [float]) + octaveMatrix('Q', covariance),
  '.mat': (problem) => formatResults([problem], 'mat'),
  '.npz': (problem) => formatResults([problem], 'npz'),
  '.xlsx': workbook,
};

const MANY_EPOCHS = {
  JSON: (epochs) => JSON.stringify(epochs),
  'JSON Lines': (epochs) => epochs.map((epoch) => JSON.stringify(epoch)).join('\n'),
  '.mat': (epochs) => formatResults(epochs, 'mat'),
  '.npz': (epochs) => formatResults(epochs, 'npz'),
};

/** Small inputs are read `copies` times over, so that both sizes keep as much memory and run for as long. */
async function measure(content, copies) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  let best = Infinity;
  for (let pass = 0; pass < PASSES; pass++) {
    // Processor time, which other work on the machine disturbs far less than the clock.
    const start = process.cpuUsage();
    const kept = [];
    while (kept.length < copies) kept.push(await readRecords(bytes));
    const { user, system } = process.cpuUsage(start);
    const refused = kept[0].find(({ error }) => error);
    if (refused) throw new Error(refused.error.message);
    best = Math.min(best, (user + system) / 1000);
  }
  return { megabytes: bytes.length / 1e6, milliseconds: best / copies };
}

async function compare(title, formats, [smallInput, largeInput]) {
  const rows = [];
  for (const [name, write] of Object.entries(formats)) {
    // The large input goes first, so that the small one is not timed in cold code.
    const large = await measure(await write(largeInput), 1);
    const small = await measure(await write(smallInput), 10);
    const growth = ratio(large.milliseconds / small.milliseconds);
    rows.push([name, small.milliseconds, large.milliseconds, growth, large.megabytes]);
  }
  printTable(title, ['Format', 'Small, ms', 'Large, ms', 'Growth', 'Large, MB'], rows);
}

export default async function reading() {
  await compare(`Reading one problem, n = ${DIMENSIONS.join(' and ')}`, ONE_PROBLEM, DIMENSIONS.map(problemOf));
  const batches = EPOCHS.map((count) => new Array(count).fill(problemOf(10)));
  await compare(`Reading ${EPOCHS.join(' and ')} epochs, n = 10`, MANY_EPOCHS, batches);
}
