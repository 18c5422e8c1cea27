import { badFile, describeOrigin, refusalAt, terminalSafe } from '../../io/messages.js';
import { chunksOf, locate, take } from '../../io/node/bytes.js';
import { toJson } from '../../io/results/json.js';
import { planStudy, type StudyResult, summariseStudy } from '../../study/run.js';
import { gatherShards, interleave, parseShard, type Shard } from '../../study/shards.js';
import { Input } from '../batch/input.js';
import { formatDetails } from '../batch/printer.js';
import { formatId } from '../batch/report.js';
import { type Command, EXIT } from '../commands.js';
import { openReport, REPORT_FLAGS } from '../findings.js';
import { type FlagValues, usageError } from '../flags.js';
import { mergeSuccessRate } from '../simulation.js';
import type { Terminal } from '../terminal.js';
import { version } from '../version.js';
import successRate from './success-rate.js';

/** What `success-rate` prints in place of the shard of a bad covariance. */
const REFUSAL = /^\{("id":.*,)?"error":\{"code":"\w+","message":".*"\}\}$/;

async function readLines(operand: string): Promise<{ text: string; origin: string }[]> {
  const { path, name } = locate(operand);
  try {
    const lines = new TextDecoder().decode(await take(chunksOf(path), () => false)).split(/\r?\n/);
    return lines.flatMap((text, i) => (text ? { text, origin: describeOrigin({ file: name, line: i + 1 }) } : []));
  } catch (error) {
    throw refusalAt(name, error);
  }
}

function mergeStudy(shards: readonly Shard[]): StudyResult {
  const [{ job, origin }] = shards;
  // Records are private to a study, and may change with any release.
  if (job.intlsq !== version())
    throw badFile(`${origin} is from intlsq ${toJson(job.intlsq)}, and this is ${version()}`);
  const plan = planStudy(job.study, { samples: job.samples as number, seed: job.seed as number });
  return summariseStudy(plan, interleave(shards.map(({ results }) => results as unknown[])));
}

/** Resolves to whether every draw was made. */
async function showRates(jobs: readonly Shard[][], { json }: FlagValues, terminal: Terminal): Promise<boolean> {
  const results = jobs.map((shards) => ({ id: shards[0].job.id, ...mergeSuccessRate(shards) }));
  const texts = results.map((result) => {
    if (json) return `${toJson(result)}\n`;
    const label = formatId(result.id ?? '');
    return formatDetails({ label, texts: successRate.operation.details(result, terminal.width - 2, {}) });
  });
  await terminal.write(texts.join(json ? '' : '\n'));
  return results.every(({ status }) => status !== 'budget');
}

const command: Command = {
  operands: '[FILE...]',
  description:
    'Joins what study --shard or success-rate --shard printed into the result of one whole run.\n' +
    'The shards may come in any order, in one file or many, gzipped or not. With no FILE, or with -, standard input is read.',
  flags: [{ title: 'Output', flags: REPORT_FLAGS }],
  examples: [
    ['A study that was run in two parts', 'merge part-1.json part-2.json'],
    ['The same, with plots', 'merge part-1.json part-2.json --html xu.html'],
  ],
  async run(operands, values, terminal) {
    const show = openReport(values, terminal, new Input(operands, {}));
    const shards: Shard[] = [];
    const refusals = new Set<string>();
    for (const operand of operands.length > 0 ? operands : ['-']) {
      for (const { text, origin } of await readLines(operand)) {
        if (REFUSAL.test(text)) refusals.add(text);
        else shards.push(parseShard(text, origin));
      }
    }
    for (const text of refusals) terminal.warn(`left out, as it could not be simulated: ${terminalSafe(text)}`);

    const jobs = gatherShards(shards);
    let isWhole = true;
    if (shards[0].job.command === 'study') await show(mergeStudy(jobs[0]));
    else if (values.html) throw usageError('--html goes with the shards of a study');
    else isWhole = await showRates(jobs, values, terminal);
    if (!isWhole) terminal.warn('a limit cut some shards short, so there are fewer draws than were asked for');
    return refusals.size > 0 ? EXIT.badInput : isWhole ? EXIT.done : EXIT.budget;
  },
};

export default command;
