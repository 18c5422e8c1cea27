import type { RecordKind, RecordValues } from '../../io/types.js';
import type { Tally } from './tally.js';

/** A column of a batch's table. Rows are printed as they come, so its width is fixed beforehand. */
export interface Column {
  readonly title: string;
  /** 0 for the last, which takes what is left of the line. */
  readonly width: number;
  readonly left?: boolean;
}

/** What work that keeps the event loop turning is given. */
export interface LongRun {
  readonly id: unknown;
  /** The place of the record in the whole input, from 1. */
  readonly item: number;
  readonly signal: AbortSignal;
  readonly threads: number | undefined;
  /** Sets the text of the progress line, and its bar. */
  report(text: string, fraction?: number): void;
}

/** What a command does to each record of its input, and how people see the result. */
export interface Operation<Kind extends RecordKind = RecordKind, Options = object, Result = object> {
  readonly kind: Kind;
  /** One record, in a sentence. */
  readonly noun: string;
  /** Refuses bad options, before any record is read. */
  check(options: Options): void;
  run(value: RecordValues[Kind], options: Options): Result;
  /** Options that end `run` after about this long. Undefined if it is bound to take longer. */
  limit(options: Options, timeoutMs: number): Options | undefined;
  /** As `run`, with progress, threads and Ctrl-C. Without it, long work is done in a worker. */
  runLong?(value: RecordValues[Kind], options: Options, context: LongRun): Promise<Result | undefined>;
  /** Whether a budget cut the work short. */
  ranOut(result: Result, options: Options): boolean;
  /** Adds a result to the summary of a batch. */
  count(result: Result, tally: Tally): void;
  /** Lines that follow the counts in the summary. */
  summarise?(tally: Tally): string[];
  columns(options: Options): Column[];
  /** A cell for each column. */
  row(result: Result, options: Options): string[];
  /** The whole result, in lines of at most `width`. */
  details(result: Result, width: number, options: Options): string[];
}

/** `limit` for an operation whose options include `timeoutMs`. */
export function withTimeout<Options extends { timeoutMs?: number }>(options: Options, timeoutMs: number): Options {
  return { ...options, timeoutMs: Math.min(timeoutMs, options.timeoutMs ?? Infinity) };
}
