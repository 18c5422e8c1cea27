export { type ErrorCode, IntlsqError } from './errors.js';
export { LIMITS } from './limits.js';
export { REDUCTION_NAMES, type ReductionName } from './reduce/methods.js';
export { type Prepared, prepare } from './solve/prepare.js';
export { shortestVector, solve } from './solve/solve.js';
export type * from './types.js';
