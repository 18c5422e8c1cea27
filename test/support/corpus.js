// The real problems with known answers. They are read in place, and are no part of this repository.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { without } from './needs.js';

const root = process.env.INTLSQ_CORPUS ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

export const hasCorpus = existsSync(root);

export const withoutCorpus = without(hasCorpus);

export const GNSS_SETS = [
  'gps-l1l2-static',
  'mixed-rx-instantaneous',
  'glonass-overflow',
  'car-3freq-instantaneous',
  'mosaic-5gnss-large',
];

export const corpusPath = (name) => resolve(root, name);

export const readCorpus = (name) => readFileSync(corpusPath(name), 'utf8');

export const readCorpusLines = (name) =>
  readCorpus(name)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
