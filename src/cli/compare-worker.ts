import { describeOrigin } from '../io/messages.js';
import type { InputRecord } from '../io/types.js';
import { type CompareOptions, compareOne, labelOf } from '../study/compare.js';
import type { Entry } from '../study/comparison.js';

/** All the methods run on one thread, one after another, so that they meet the same load. */
export default function compareRecord({ record, options }: { record: InputRecord; options: CompareOptions }): Entry {
  const id = labelOf(record.id, describeOrigin(record.origin) || 'the problem');
  return record.error ? { id, error: record.error } : compareOne(record.value, id, options);
}
