// From input to output, in order. Easy records go through a plain loop, a batch at a time; a long one is met alone.

import { formatCount, plural } from '../../format.js';
import { refusal, terminalSafe } from '../../io/messages.js';
import type { ResultWriter } from '../../io/node/output.js';
import type { Batch } from '../../io/node/read-files.js';
import type { RecordKind } from '../../io/types.js';
import { Pool } from '../../parallel/pool.js';
import { EXIT } from '../commands.js';
import { usageError } from '../flags.js';
import type { ProgressState } from '../progress.js';
import type { Terminal } from '../terminal.js';
import type { Input } from './input.js';
import type { Operation } from './operation.js';
import { formatDetails, formatSummary, Table } from './printer.js';
import { type AnyRecord, addRefusal, addResult, emptyReport, idOf, labelOf, type Report, type View } from './report.js';
import { addTally, emptyTally } from './tally.js';
import { buffersOf, type Outcome, runTask, type Task, TRIAL_MS } from './task.js';

export interface Request {
  readonly command: string;
  readonly operation: Operation;
  readonly options: object;
  readonly input: Input;
  readonly json?: boolean;
  readonly details?: boolean;
  readonly output?: string;
  readonly threads?: number;
}

export class BatchRun {
  private readonly request: Request;
  private readonly terminal: Terminal;
  private readonly pool: Pool<Task, Outcome>;
  private readonly table: Table;
  private readonly tally = emptyTally();
  private view: View;
  private file: ResultWriter | undefined = undefined;
  private isLone = false;
  private bytes = 0;
  private longProgress: ProgressState | undefined = undefined;

  constructor(request: Request, terminal: Terminal) {
    const { operation, options, json = false, details, output, threads } = request;
    this.request = request;
    this.terminal = terminal;
    const run = (task: Task): Outcome => runTask(task, operation, TRIAL_MS);
    this.pool = new Pool(
      { name: 'cli/batch/worker', run, brief: true, transfer: buffersOf },
      { threads, signal: terminal.signal },
    );
    this.table = new Table(operation.columns(options), terminal.width);
    const people = json ? undefined : details ? 'details' : output ? undefined : 'rows';
    this.view = { json: json || output !== undefined, people, width: terminal.width - 2 };
  }

  /** Resolves to the exit status. */
  async run(): Promise<number> {
    const { terminal, tally } = this;
    await this.openFile();
    terminal.progress.start(() => this.progress());
    try {
      await this.consume(this.tasks());
    } finally {
      terminal.progress.stop();
      await this.pool.close();
    }
    // A run with nothing to show must not replace the results of an earlier one.
    if (tally.records > tally.refused) await this.commitFile();
    await this.conclude();
    if (terminal.closed && !this.file) return EXIT.done;
    return tally.refused > 0 ? EXIT.badInput : tally.ranOut > 0 ? EXIT.budget : EXIT.done;
  }

  private async openFile(): Promise<void> {
    const { output, input } = this.request;
    if (output === undefined) return;
    if (input.includes(output)) throw usageError(`--output would replace the input ${terminalSafe(output)}`);
    this.file = (await import('../../io/node/output.js')).openOutput(output);
    this.terminal.outlivesReader = true;
  }

  private async commitFile(): Promise<void> {
    if (this.file === undefined) return;
    this.terminal.progress.start(() => ({ text: `writing ${terminalSafe(this.request.output ?? '')}` }));
    await this.file.commit();
    this.terminal.progress.stop();
  }

  private taskOf(batch: Batch<RecordKind>): Task {
    return { command: this.request.command, options: this.request.options, view: this.view, batch };
  }

  private async *tasks(): AsyncGenerator<Task> {
    const { input, json } = this.request;
    const { head, isLone, rest } = json ? { head: [], isLone: false, rest: input.batches() } : await input.peek();
    this.isLone = isLone;
    if (isLone) this.view = { ...this.view, people: 'details' };
    this.table.makeRoomFor(head.map(labelOf));
    if (head.length > 0) yield this.taskOf({ records: head });
    for await (const batch of rest) yield this.taskOf(batch);
  }

  private async consume(tasks: Iterable<Task> | AsyncIterable<Task>): Promise<void> {
    for await (const { report, rest, bytes } of this.pool.map(tasks)) {
      const done = report.tally.records;
      await this.emit(report);
      if (rest.length > 0 && !this.terminal.signal.aborted) await this.resume(rest, done);
      this.bytes += bytes;
    }
  }

  /** Takes up the records that a task had no time for, in pieces as large as the part that it did finish. */
  private async resume(records: AnyRecord[], done: number): Promise<void> {
    const startsLong = done === 0;
    if (startsLong && this.request.operation.runLong) {
      const start = performance.now();
      await this.runLong(records.shift() as AnyRecord);
      // A busy machine can make any record look long, but not twice. After a truly long one, more are likely.
      if (performance.now() - start > TRIAL_MS && this.request.threads !== 1) this.pool.expectLong();
    } else if (startsLong) this.pool.expectLong();
    const size = Math.max(done, 1);
    const pieces = Array.from({ length: Math.ceil(records.length / size) }, (_, i) =>
      this.taskOf({ records: records.slice(i * size, (i + 1) * size) }),
    );
    if (!this.terminal.signal.aborted) await this.consume(pieces);
  }

  private async runLong(record: AnyRecord): Promise<void> {
    const { operation, options, threads } = this.request;
    const { signal } = this.terminal;
    const label = labelOf(record);
    const report = emptyReport();
    const show = (text: string, fraction?: number): void => {
      this.longProgress = { text: [text, label].filter(Boolean).join('  '), fraction };
    };
    show('');
    try {
      const context = { id: idOf(record), item: this.tally.records + 1, signal, threads, report: show };
      const result = record.value && (await operation.runLong?.(record.value, options, context));
      if (result) addResult(report, record, result, { operation, options, view: this.view });
    } catch (error) {
      addRefusal(report, record, refusal(error), this.view);
    }
    this.longProgress = undefined;
    await this.emit(report);
  }

  private progress(): ProgressState {
    const text = `${plural(this.tally.records, this.request.operation.noun)} done`;
    return this.longProgress ?? { text, fraction: this.request.input.fractionAt(this.bytes) };
  }

  private emit({ json, entries, tally }: Report): Promise<void> {
    addTally(this.tally, tally);
    if (this.file) for (const line of json.split('\n')) if (line) this.file.write(JSON.parse(line));
    if (this.request.json) return this.terminal.write(json);
    if (this.view.people === 'rows')
      return this.terminal.write(entries.map((entry) => this.table.format(entry)).join(''));
    if (this.isLone) return this.terminal.write(tally.refused > 0 ? '' : entries.map(formatDetails).join(''));
    return this.terminal.write(entries.map((entry) => `${formatDetails(entry)}\n`).join(''));
  }

  private async conclude(): Promise<void> {
    const { terminal, tally, request } = this;
    const { records, refused, ranOut, firstRefusal } = tally;
    const { noun } = request.operation;
    if (!request.json && !this.isLone && records > 0) {
      const hint = this.table.isCut ? 'Rows that end in … are shown whole by --details or --json.\n' : '';
      await terminal.write(
        `${this.view.people === 'rows' ? '\n' : ''}${formatSummary(request.operation, tally)}${hint}`,
      );
    }
    if (terminal.closed && !this.file) return;
    if (refused > 0) {
      const share =
        records > 1 ? `${formatCount(refused)} of ${plural(records, noun)} could not be done; the first: ` : '';
      terminal.warn(`${share}${firstRefusal}`);
    }
    if (terminal.interruption) {
      const unproved = ranOut > 0 ? `, ${records > 1 ? `${formatCount(ranOut)} of them ` : ''}not proved` : '';
      terminal.warn(`interrupted after ${plural(records, noun)}${unproved}`);
    } else if (records === 0) {
      throw usageError(`the input holds no ${noun}`);
    } else if (ranOut > 0) {
      terminal.warn(
        `a budget ended the work on ${plural(ranOut, noun)}, so not everything is proved; see the limits in --help`,
      );
    }
  }
}
