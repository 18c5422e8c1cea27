export { ffrtThreshold } from './ffrt.js';
export { ESTIMATOR_NAMES, type EstimatorName, SUCCESS_RATE_NAMES, type SuccessRateName } from './options.js';
export { resolve } from './resolve.js';
export { successRate } from './success-rate.js';
export type * from './types.js';
