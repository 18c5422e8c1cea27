import { formatCount } from '../../format.js';
import { mapInOrder } from '../../parallel/pool.js';
import { countSamples, type Plan, planStudy, STUDY_NAMES, summariseStudy } from '../../study/run.js';
import { formatShard, type Part, parsePart, shareOf } from '../../study/shards.js';
import { checkAsFlags } from '../batch/command.js';
import { type Command, EXIT } from '../commands.js';
import { openReport, REPORT_FLAGS } from '../findings.js';
import { type Flag, numberFlag, THREADS_FLAG, usageError, valuesOf } from '../flags.js';
import takeSamples from '../study-worker.js';
import type { Terminal } from '../terminal.js';
import { version } from '../version.js';

/** Enough to outweigh a message to a worker, and few enough that the slow ones spread over the threads. */
const SAMPLES_PER_TASK = 16;

const PLAN_FLAGS: readonly Flag[] = [
  numberFlag('samples', 'N', 'for each setting (default: at most about a minute of one core)'),
  { name: 'full', help: "take the paper's number of samples" },
  numberFlag('seed', 'S', 'a whole number (default: 1)'),
];

/** The records of a part, in order. Undefined if it was interrupted. */
async function sample(plan: Plan, part: Part, terminal: Terminal, threads?: number): Promise<unknown[] | undefined> {
  const share = [...shareOf(part, countSamples(plan))];
  const tasks = Array.from({ length: Math.ceil(share.length / SAMPLES_PER_TASK) }, (_, i) => ({
    plan,
    numbers: share.slice(i * SAMPLES_PER_TASK, (i + 1) * SAMPLES_PER_TASK),
  }));
  const records: unknown[] = [];
  const done = (): string => `${formatCount(records.length)} of ${formatCount(share.length)} samples`;
  terminal.progress.start(() => ({ text: done(), fraction: records.length / share.length }));
  const worker = { name: 'cli/study-worker', run: takeSamples };
  for await (const more of mapInOrder(worker, tasks, { threads, signal: terminal.signal })) records.push(...more);
  terminal.progress.stop();
  if (records.length === share.length) return records;
  terminal.warn(`interrupted after ${done()}; a part of a study has no result`);
  return undefined;
}

const command: Command = {
  operands: 'NAME',
  description:
    "Reruns a paper's experiments, and sets each published figure beside ours with an interval and a verdict.\n" +
    `NAME is one of ${STUDY_NAMES.join(', ')}.`,
  flags: [
    { title: 'Samples', flags: PLAN_FLAGS },
    {
      title: 'Cores and machines',
      flags: [
        THREADS_FLAG,
        { name: 'shard', value: 'i/N', help: 'print part i of N of the samples, for intlsq merge', parse: parsePart },
      ],
    },
    { title: 'Output', flags: REPORT_FLAGS },
  ],
  examples: [
    ['A quick look at one paper', 'study xu-2012 --samples 20'],
    ['A report with plots', 'study xie-2011 --samples 2 --html xie.html'],
  ],
  async run(operands, values, terminal) {
    if (operands.length !== 1) throw usageError(`name one study: ${STUDY_NAMES.join(', ')}`);
    const plan = checkAsFlags(() => planStudy(operands[0], valuesOf(PLAN_FLAGS, values)), PLAN_FLAGS);
    const { shard, threads } = values as { shard?: Part; threads?: number };
    if (shard && values.html) throw usageError('a shard has no report: give --html to intlsq merge');
    const show = openReport(values, terminal);
    const records = await sample(plan, shard ?? { index: 1, count: 1 }, terminal, threads);
    if (records === undefined) return EXIT.interrupted;
    if (shard)
      await terminal.write(`${formatShard({ command: 'study', intlsq: version(), ...plan }, shard, records)}\n`);
    else await show(summariseStudy(plan, records));
    return EXIT.done;
  },
};

export default command;
