// One batch of records, done in a plain loop. No thread is held for long: what is slow is handed back.
import { refusal } from '../../io/messages.js';
import { type Batch, parseBatch } from '../../io/node/read-files.js';
import type { RecordKind } from '../../io/types.js';
import type { Operation } from './operation.js';
import { type AnyRecord, addRefusal, addResult, emptyReport, type Report, type View } from './report.js';

export interface Task {
  readonly command: string;
  readonly options: object;
  readonly view: View;
  readonly batch: Batch<RecordKind>;
}

export interface Outcome {
  readonly report: Report;
  /** The records that there was no time for. With nothing in the report, the first of them is a long one. */
  readonly rest: AnyRecord[];
  /** The size of the input, for the progress bar. */
  readonly bytes: number;
}

export const buffersOf = ({ batch }: Task): ArrayBuffer[] =>
  'lines' in batch ? [batch.lines.buffer as ArrayBuffer] : [];

/** How long finished results, and Ctrl-C, may have to wait for one more record. */
export const TRIAL_MS = 50;

/** A factorisation cannot be interrupted. It does about this many of its m·n² operations in a millisecond. */
const OPERATIONS_PER_MS = 1e6;

function isTooLarge(value: object, milliseconds: number): boolean {
  return Object.values(value).some((field) => {
    const columns = Array.isArray(field) && Array.isArray(field[0]) ? field[0].length : 0;
    return columns > 0 && field.length * columns ** 2 > milliseconds * OPERATIONS_PER_MS;
  });
}

/** The first record may take `patienceMs`. */
export function runTask({ options, view, batch }: Task, operation: Operation, patienceMs: number): Outcome {
  const records = parseBatch(batch);
  const report = emptyReport();
  const context = { operation, options, view };
  const limited = operation.limit(options, TRIAL_MS);

  /** Whatever outlasts its limit is thrown away, even if it ended well, so that the clock never shapes a result. */
  const attempt = (record: AnyRecord, given: object | undefined, allowedMs: number): boolean => {
    if (record.error) {
      addRefusal(report, record, record.error, view);
      return true;
    }
    if (given === undefined || isTooLarge(record.value, allowedMs)) return false;
    const start = performance.now();
    try {
      const result = operation.run(record.value, given);
      if (performance.now() - start >= allowedMs) return false;
      addResult(report, record, result, context);
    } catch (error) {
      if (performance.now() - start >= allowedMs) return false;
      addRefusal(report, record, refusal(error), view);
    }
    return true;
  };

  const deadline = performance.now() + TRIAL_MS;
  const patient = patienceMs === Infinity ? options : operation.limit(options, patienceMs);
  let done = 0;
  if (records.length > 0 && attempt(records[0], patient, patienceMs)) {
    done = 1;
    while (done < records.length && performance.now() < deadline && attempt(records[done], limited, TRIAL_MS)) done++;
  }
  return { report, rest: records.slice(done), bytes: 'lines' in batch ? batch.lines.length : 0 };
}
