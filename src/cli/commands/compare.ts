import { formatCount, plural } from '../../format.js';
import { terminalSafe } from '../../io/messages.js';
import { parseBatch } from '../../io/node/read-files.js';
import type { InputRecord } from '../../io/types.js';
import { mapInOrder } from '../../parallel/pool.js';
import { type CompareOptions, checkMethods } from '../../study/compare.js';
import { type Entry, summariseComparison } from '../../study/comparison.js';
import { checkAsFlags } from '../batch/command.js';
import { Input } from '../batch/input.js';
import { type Command, EXIT } from '../commands.js';
import compareRecord from '../compare-worker.js';
import { openReport, REPORT_FLAGS } from '../findings.js';
import { type Flag, numberFlag, THREADS_FLAG, valuesOf } from '../flags.js';
import { PROBLEM_PARTS } from '../library-flags.js';

const OPTION_FLAGS: readonly Flag[] = [
  {
    name: 'methods',
    value: 'A,B',
    help: 'the reductions to run beside auto (default: all that solve --help lists)',
    parse: (text) => text.split(','),
  },
  { ...numberFlag('candidates', 'K', 'how many of the best vectors to find (default: 2)'), short: 'k' },
  numberFlag('maxNodes', 'N', 'for each run (default: 20 times the nodes of auto, and at least a million)'),
  numberFlag('timeoutMs', 'MS', 'for each run (default: 20 times the time of auto, from 200 to 5000)'),
];

async function* tasksOf(input: Input, options: CompareOptions) {
  for await (const batch of input.batches()) {
    for (const record of parseBatch(batch) as InputRecord[]) yield { record, options };
  }
}

const command: Command = {
  operands: '[FILE...]',
  description:
    'Solves your problems with each reduction, ranks them by time, nodes and quality, and recommends one.\n' +
    'The files are those that solve reads. With no FILE, or with -, standard input is read.',
  flags: [
    { title: 'Parts, in place of a FILE or on top of it', flags: PROBLEM_PARTS },
    { title: 'Runs', flags: [...OPTION_FLAGS, THREADS_FLAG] },
    { title: 'Output', flags: REPORT_FLAGS },
  ],
  examples: [
    ['Every method', 'compare examples/al-borno.jsonl'],
    ['Three of them, with plots', 'compare examples/epochs.jsonl --methods lll,lambda,bkz --html methods.html'],
  ],
  async run(operands, values, terminal) {
    const options: CompareOptions = { candidates: 2, ...valuesOf(OPTION_FLAGS, values) };
    const methods = checkAsFlags(() => checkMethods(options), OPTION_FLAGS);
    const input = new Input(operands, { kind: 'problem', parts: valuesOf(PROBLEM_PARTS, values) });
    const show = openReport(values, terminal, input);

    const entries: Entry[] = [];
    terminal.progress.start(() => ({ text: `${plural(entries.length, 'problem')} done` }));
    const worker = { name: 'cli/compare-worker', run: compareRecord };
    const pool = { threads: values.threads as number | undefined, signal: terminal.signal, long: true };
    for await (const entry of mapInOrder(worker, tasksOf(input, options), pool)) entries.push(entry);
    terminal.progress.stop();

    const left = entries.filter(({ error }) => error);
    if (terminal.interruption) terminal.warn(`interrupted after ${plural(entries.length, 'problem')}`);
    if (terminal.interruption && left.length === entries.length) return EXIT.interrupted;
    await show(summariseComparison(methods, entries));
    if (left.length === 0) return EXIT.done;
    const first = terminalSafe(`${left[0].id}: ${left[0].error?.message}`);
    terminal.warn(`${formatCount(left.length)} of ${plural(entries.length, 'problem')} left out; the first: ${first}`);
    return EXIT.badInput;
  },
};

export default command;
