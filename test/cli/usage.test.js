import { readFileSync } from 'node:fs';
import { REDUCTION_NAMES } from 'intlsq';
import { ESTIMATOR_NAMES, SUCCESS_RATE_NAMES } from 'intlsq/gnss';
import { CONSTELLATION_NAMES, DETECTOR_NAMES } from 'intlsq/mimo';
import { STUDY_NAMES } from 'intlsq/study';
import { describe, expect, test } from 'vitest';
import { root, workspace } from './support.js';

const { run } = workspace();
const FILE = 'examples/al-borno.jsonl';
const readRoot = (path) => readFileSync(root(path), 'utf8');

const CHOICES = {
  solve: REDUCTION_NAMES,
  resolve: ESTIMATOR_NAMES,
  'success-rate': SUCCESS_RATE_NAMES,
  reduce: REDUCTION_NAMES,
  quality: [],
  detect: [...DETECTOR_NAMES, ...CONSTELLATION_NAMES],
  compare: [],
  study: STUDY_NAMES,
};

describe.concurrent('help', () => {
  test('gives the version of the package', async () => {
    const { version } = JSON.parse(readRoot('package.json'));
    expect(await run('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  test('lists the commands, and is an error when none is named', async () => {
    const [asked, bare] = await Promise.all([run('--help'), run('')]);
    for (const name in CHOICES) expect(asked.stdout).toContain(`\n  ${name} `);
    expect(bare).toEqual({ status: 2, stdout: '', stderr: asked.stdout });
  });

  test.for(Object.keys(CHOICES))('of %s has every choice, documented flags, and examples that work', async (name) => {
    const { stdout: help } = await run(`${name} --help`);
    for (const choice of CHOICES[name]) expect(help).toContain(choice);
    const manual = readRoot('docs/command.md');
    for (const [, flag] of help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)) expect(manual).toContain(flag);
    const examples = [...help.matchAll(/^ {2}intlsq (.*)$/gm)].map(([, line]) => line);
    expect(examples.length).toBeGreaterThan(1);
    for (const line of examples) expect(await run(line), line).toMatchObject({ status: 0, stderr: '' });
  });
});

test.concurrent.for([
  ['slove', /did you mean "solve"/],
  [FILE, /the command comes first/],
  [`solve ${FILE} --candidate 3`, /--candidate; did you mean --candidates/],
  [`solve ${FILE} --timeout 3`, /did you mean --timeout-ms/],
  [`solve ${FILE} --candidates`, /--candidates needs a value/],
  [`solve ${FILE} --output --json`, /--output needs a value/],
  [`solve ${FILE} --json=no`, /--json takes no value/],
  [`solve ${FILE} -k 2 -k 3`, /given twice/],
  [`solve ${FILE} --candidates two`, /--candidates needs a number, not "two"/],
  [`solve ${FILE} --max-nodes -1`, /--max-nodes must be a whole number, 0 or more, not -1/],
  [`solve ${FILE} --delta 2 --json`, /--delta must be above 0.25/],
  [`solve ${FILE} --reduction lambada`, /did you mean "lambda"/],
  [`solve ${FILE} --threads 0`, /--threads must be a whole number, 1 or more/],
  [`solve ${FILE} --output out.txt`, /\.json/],
  [`solve ${FILE} --output nowhere/out.json`, /no such file or folder/],
  [`solve ${FILE} --output ./${FILE}`, /would replace the input/],
  ['solve --float - --covariance -', /read only once/],
  ['solve missing.json', /missing\.json: .*no such file/],
  [`resolve ${FILE} --min-success-rate 0.9`, /--min-success-rate does not apply to the estimator ratio/],
  [`resolve ${FILE} --estimator ffrt --samples 10`, /10 samples cannot show a failure rate/],
  [`success-rate ${FILE} --shard 1/2`, /--method simulation/],
  [`success-rate ${FILE} --method simulation --shard 3/2`, /i\/N/],
  [`reduce ${FILE} --block-size 1`, /--block-size must be/],
  [`quality ${FILE} --within 0`, /--within must be above 0/],
  ['detect examples/mimo.json --soft --method mmse', /soft output comes from the method "ml"/],
])('%s is refused once, with its cause', async ([line, cause]) => {
  const { status, stdout, stderr } = await run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^intlsq: .*\n$/);
  expect(stderr).toMatch(cause);
});
