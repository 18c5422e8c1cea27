// `intlsq/io` in a browser: bytes and text only. Node gets `node.ts`, which adds paths.
export { FILE_LIMITS } from './limits.js';
export { describeOrigin } from './messages.js';
export { readRecords } from './read.js';
export { formatResults } from './results/encode.js';
export { toJson } from './results/json.js';
export type {
  InputRecord,
  Origin,
  PartName,
  ReadOptions,
  RecordKind,
  RecordValues,
  ResultFormat,
  Source,
} from './types.js';
