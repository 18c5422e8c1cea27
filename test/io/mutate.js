// node mutate.js ROUNDS [SEED]: reads seeded truncations and mutations of every format. Any crash is a failure.
import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { IntlsqError, solve } from 'intlsq';
import { readRecords } from 'intlsq/io';
import { seeded } from '../support/random.js';

const folder = new URL('../fixtures/', import.meta.url);
const TEXTS = [
  '{"id":"x","a":[1.5,2],"Q":[[2,1],[1,2]],"real":{"float":[1],"covariance":[[1]],"crossCovariance":[[0,0]]}}\n{"A":[[1],[2]],"y":[1,2]}\n',
  '{\n"cases": [{"H": {"re": [[1]], "im": [[2]]}, "y": ["1+2j"], "lower": null}, // note\n{"float": [1], "weight": {"rows": 1, "columns": 1, "data": [2]}}]}',
  'Title 1\n"sat";a;Q1;Q2\nG1;1,5;2\nG2;−2,5;1;2,0D0\n',
  '# a\n1.5 2\nQ,2,1\n,1,2\n\n,0,1\n0,1,2\n1,3,4\n',
  "a = [1.5, 2]'; % note\nQ = [2 1; ...\n 1 2]; constellation = 'qam4'; H = np.array([[[1+2j]]])",
  '[[1 2]\n[3 4]\n]\n[5 6]\n',
];
const samples = [
  ...readdirSync(folder)
    .filter((name) => name.includes('-'))
    .map((name) => [name, readFileSync(new URL(name, folder))]),
  ...TEXTS.map((text, i) => [`text ${i}`, Buffer.from(text)]),
];
const SYNTAX = Buffer.from('[]{}(),;:="\'#%.-+e0129 \t\n\0\xff\x7f', 'latin1');
const random = seeded(Number(process.argv[3] ?? 6));

function mutated(original) {
  const at = random.integer(0, original.length - 1);
  const end = Math.min(original.length, at + random.integer(1, 24));
  const bytes = Buffer.from(original);
  const choice = random.integer(0, 5);
  if (choice === 0) return bytes.subarray(0, at);
  if (choice === 1) return Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]);
  if (choice === 2) return Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]);
  if (choice === 3) return bytes.fill(random.integer(0, 255), at, Math.min(end, at + 4));
  for (let i = random.integer(1, 3); i > 0; i--)
    bytes[random.integer(0, bytes.length - 1)] = SYNTAX[random.integer(0, SYNTAX.length - 1)];
  return bytes;
}

/** A checksum stops any change to an archive at the door, so its members are changed too. */
function mutatedInside(archive) {
  const files = unzipSync(archive);
  const name = Object.keys(files)[random.integer(0, Object.keys(files).length - 1)];
  return zipSync({ ...files, [name]: mutated(files[name]) }, { level: 0 });
}

/** Whatever is read as a problem must also be solved, or refused with a code. */
function isSolved(problem) {
  try {
    return solve(problem, { maxNodes: 1000 }).status !== undefined;
  } catch (error) {
    if (error instanceof IntlsqError) return false;
    throw error;
  }
}

const counts = { results: 0, errors: 0 };
for (const [name, original] of samples) {
  for (let round = 0; round < Number(process.argv[2]) * (name.startsWith('text') ? 5 : 1); round++) {
    const content = /\.(npz|xlsx)$/.test(name) && round % 2 ? mutatedInside(original) : mutated(original);
    const kind = ['problem', 'problem', 'lattice', 'detection'][random.integer(0, 3)];
    const asParts = kind === 'problem' && round % 3 === 0;
    try {
      const records = await (asParts
        ? readRecords(undefined, { parts: { float: content, covariance: content } })
        : readRecords(content, { kind }));
      if (records.length === 0) throw new Error('neither a result nor an error');
      for (const { value, error } of records) {
        if (error && !error.code) throw new Error('an error without a code');
        counts[!error && (kind !== 'problem' || isSolved(value)) ? 'results' : 'errors']++;
      }
    } catch (error) {
      console.error(
        `${name}, round ${round}, ${kind}: ${JSON.stringify(Buffer.from(content).toString('latin1').slice(0, 400))}`,
      );
      throw error;
    }
  }
}
console.log(JSON.stringify(counts));
