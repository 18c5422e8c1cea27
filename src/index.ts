export { type ErrorCode, IntlsqError } from './errors.js';
export { LIMITS } from './limits.js';
export type * from './types.js';
