// Each command gives what the library gives, with its flags as the options.
import { quality, reduce } from 'intlsq';
import { resolve, successRate } from 'intlsq/gnss';
import { detect, modulate } from 'intlsq/mimo';
import { describe, expect, test } from 'vitest';
import { example, toLines, workspace } from './support.js';

const { run, json, read, write } = workspace();

test.concurrent.for([
  [
    'resolve --estimator partial --min-success-rate 0.9999',
    (epoch) => resolve(epoch, { estimator: 'partial', minSuccessRate: 0.9999 }),
  ],
  ['success-rate --method adop-upper', ({ covariance }) => successRate(covariance, { method: 'adop-upper' })],
  ['reduce --method bkz --block-size 4', ({ covariance }) => reduce({ covariance }, { method: 'bkz', blockSize: 4 })],
  ['quality --length-defect', ({ covariance }) => quality({ covariance }, { lengthDefect: true })],
])('%s', async ([line, call]) => {
  const expected = example('epochs.jsonl').map((epoch) => ({ id: epoch.id, ...call(epoch) }));
  expect(await json(`${line} examples/epochs.jsonl`)).toEqual(expected);
});

describe.concurrent('detect', () => {
  const link = JSON.parse(read('examples/mimo.json'));

  test.for([
    ['--soft --clip 20', link, { soft: true, clip: 20 }],
    ['--method k-best --k 2 --constellation qam64', { ...link, constellation: 'qam64' }, { method: 'k-best', k: 2 }],
    ['--soft --noise-variance 2', { ...link, noiseVariance: 2 }, { soft: true }],
  ])('%s', async ([flags, problem, options]) => {
    expect(await json(`detect examples/mimo.json ${flags}`)).toEqual([{ id: link.id, ...detect(problem, options) }]);
  });

  test('recovers the bits of many vectors sent over one channel', async () => {
    const sent = ['0001 1110', '1111 0000', '0110 1011'];
    const complex = (re, im) => `${re}${im < 0 ? '' : '+'}${im}i`;
    // The channel swaps the two streams, and turns the second by a right angle.
    write('H.csv', '0,0+1i\n1,0\n');
    const rows = sent.map((bits) => {
      const { re, im } = modulate(bits.match(/\d/g).map(Number), 'qam16');
      return `${complex(-im[1], re[1])},${complex(re[0], im[0])}\n`;
    });
    write('y.csv', rows.join(''));
    const { stdout } = await run('detect --channel H.csv --received y.csv --constellation qam16');
    expect(stdout.match(/[01]{4} [01]{4}$/gm)).toEqual(sent);
    expect(stdout).toContain('3 received vectors: 3 optimal');
  });

  test('asks for a constellation that is missing', async () => {
    const { status, stderr } = await run('detect', { input: toLines([{ ...link, constellation: undefined }]) });
    expect(status).toBe(2);
    expect(stderr).toContain('give --constellation');
  });
});
