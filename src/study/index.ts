export { type ComparedMethod, type CompareOptions, compare } from './compare.js';
export type { Comparison } from './comparison.js';
export { type AlBornoOptions, alBornoEllipsoid, alBornoProblem } from './generators/al-borno.js';
export { type DengOptions, dengBasis } from './generators/deng.js';
export {
  type DoubleDifferenceOptions,
  doubleDifferenceEpochs,
  type SimulatedEpoch,
} from './generators/double-difference.js';
export { xieProblem } from './generators/xie.js';
export { type XuLaw, type XuOptions, xu2012Basis, xu2013Basis } from './generators/xu.js';
export { type Random, randomStream } from './random.js';
export { runStudy, STUDY_NAMES, type StudyName, type StudyOptions, type StudyResult } from './run.js';
export type { Cell, Plot, Report, Row, Table } from './tables.js';
