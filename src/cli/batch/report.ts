// Results, turned to text on the thread that computed them.
import type { ErrorCode } from '../../errors.js';
import { describeOrigin, terminalSafe } from '../../io/messages.js';
import { toJson } from '../../io/results/json.js';
import type { InputRecord, RecordKind } from '../../io/types.js';
import type { Operation } from './operation.js';
import { emptyTally, type Tally } from './tally.js';

export type AnyRecord = InputRecord<RecordKind>;

/** Which forms of the results are wanted. */
export interface View {
  readonly json: boolean;
  readonly people: 'rows' | 'details' | undefined;
  readonly width: number;
}

/** One record for people: the cells of its row, the lines of its details, or why it was refused. */
export interface Entry {
  readonly label: string;
  readonly texts: string[];
  readonly refusal?: string;
}

/** Some consecutive records, done. It survives `postMessage`. */
export interface Report {
  /** JSON Lines. */
  json: string;
  readonly entries: Entry[];
  readonly tally: Tally;
}

export const emptyReport = (): Report => ({ json: '', entries: [], tally: emptyTally() });

/** A record with no `id` of its own goes by its place. */
export function idOf({ id, origin }: AnyRecord): unknown {
  return id ?? (describeOrigin(origin) || undefined);
}

/** An `id` may be any JSON value. */
export const formatId = (id: unknown): string => (typeof id === 'string' ? terminalSafe(id) : toJson(id));

export const labelOf = (record: AnyRecord): string => formatId(idOf(record) ?? '');

export function addResult(
  report: Report,
  record: AnyRecord,
  result: object,
  { operation, options, view }: { operation: Operation; options: object; view: View },
): void {
  const { tally } = report;
  tally.records++;
  if (operation.ranOut(result, options)) tally.ranOut++;
  operation.count(result, tally);
  if (view.json) report.json += `${toJson({ id: idOf(record), ...result })}\n`;
  if (view.people === undefined) return;
  const texts =
    view.people === 'rows' ? operation.row(result, options) : operation.details(result, view.width, options);
  report.entries.push({ label: labelOf(record), texts });
}

export function addRefusal(
  report: Report,
  record: AnyRecord,
  { code, message: cause }: { code: ErrorCode; message: string },
  view: View,
): void {
  const { origin } = record;
  // A syntax error gives its own line and column.
  const hasLine = /^line \d/.test(cause);
  const place = describeOrigin(hasLine ? { file: origin.file } : origin);
  const message = place ? `${place}${hasLine ? ',' : ':'} ${cause}` : cause;
  const refusal = `${terminalSafe(message)} (${code})`;
  report.tally.records++;
  report.tally.refused++;
  report.tally.firstRefusal ??= refusal;
  if (view.json) report.json += `${toJson({ id: idOf(record), error: { code, message } })}\n`;
  if (view.people) report.entries.push({ label: labelOf(record), texts: [], refusal });
}
