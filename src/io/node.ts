// `intlsq/io` in Node.
export * from './index.js';
export { openOutput, type ResultWriter } from './node/output.js';
export { readFiles } from './node/read-files.js';
