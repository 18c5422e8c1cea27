// A success rate that takes a while. A simulation is cut into ranges of draws, for threads and for shards.

import { formatCount } from '../format.js';
import { type OutcomeCounts, type SimulationPlan, summariseOutcomes } from '../gnss/simulation.js';
import type { SuccessRate, SuccessRateOptions } from '../gnss/types.js';
import { Pool } from '../parallel/pool.js';
import { fingerprint, formatShard, type Part, type Shard, shareOf } from '../study/shards.js';
import type { Matrix } from '../types.js';
import type { LongRun } from './batch/operation.js';
import runRateTask, { type RateResult, type RateTask } from './simulation-worker.js';

/** Enough to outweigh the reduction that each range repeats. It is fixed, so that no count depends on the threads. */
const RANGE_DRAWS = 4096;

type RatePool = Pool<RateTask, RateResult>;

interface ShardResults {
  plan: SimulationPlan;
  counts: OutcomeCounts;
}

/** A line of a shard file. */
export interface RateShard {
  format: string;
  /** Whether a limit or Ctrl-C left some of this shard's draws out. */
  isShort: boolean;
}

const drawsIn = ({ success, failure, undecided }: OutcomeCounts): number => success + failure + undecided;

const NO_DRAWS: OutcomeCounts = { success: 0, failure: 0, undecided: 0 };

function addCounts(a: OutcomeCounts, b: OutcomeCounts): OutcomeCounts {
  return { success: a.success + b.success, failure: a.failure + b.failure, undecided: a.undecided + b.undecided };
}

async function countDraws(
  pool: RatePool,
  covariance: Matrix,
  plan: SimulationPlan,
  { part, deadline, report }: { part: Part; deadline: number; report: LongRun['report'] },
): Promise<{ counts: OutcomeCounts; isShort: boolean }> {
  const ranges = Math.ceil(plan.samples / RANGE_DRAWS);
  const sizeOf = (range: number): number => Math.min(RANGE_DRAWS, plan.samples - range * RANGE_DRAWS);
  function* tasks(): Generator<RateTask> {
    for (const range of shareOf(part, ranges)) {
      const limits = deadline < Infinity ? { timeoutMs: Math.max(deadline - performance.now(), 0) } : {};
      yield { step: 'count', covariance, plan, first: range * RANGE_DRAWS, count: sizeOf(range), limits };
    }
  }
  let counts = NO_DRAWS;
  let range = part.index - 1;
  for await (const more of pool.map(tasks()) as AsyncGenerator<OutcomeCounts>) {
    counts = addCounts(counts, more);
    if (drawsIn(more) < sizeOf(range)) break;
    range += part.count;
    report(`${formatCount(drawsIn(counts))} draws`, Math.min(range / ranges, 1));
    if (performance.now() >= deadline) break;
  }
  return { counts, isShort: range < ranges };
}

/** Undefined if it was interrupted with nothing to show. */
export async function longSuccessRate(
  covariance: Matrix,
  { shard, ...options }: SuccessRateOptions & { shard?: Part },
  { id, item, signal, threads, report }: LongRun,
): Promise<SuccessRate | RateShard | undefined> {
  const pool = new Pool({ name: 'cli/simulation-worker', run: runRateTask }, { threads, signal, long: true });
  const deadline = performance.now() + (options.timeoutMs ?? Infinity);
  try {
    // A count of nodes runs through all the draws in turn, so it cannot be shared out.
    if (options.method !== 'simulation' || options.maxNodes !== undefined) {
      return (await pool.offload({ step: 'whole', covariance, options })) as SuccessRate | undefined;
    }
    const plan = (await pool.offload({ step: 'plan', covariance, options })) as SimulationPlan | undefined;
    if (plan === undefined) return undefined;
    const part = shard ?? { index: 1, count: 1 };
    const { counts, isShort } = await countDraws(pool, covariance, plan, { part, deadline, report });
    if (shard === undefined) return summariseOutcomes(plan, counts);
    const { estimator, samples, seed, decorrelate, trial } = plan;
    const job = { command: 'success-rate', item, id, covariance: fingerprint(covariance), estimator, samples, seed };
    const results: ShardResults = { plan, counts };
    return { ...JSON.parse(formatShard({ ...job, decorrelate, trial }, shard, results)), isShort };
  } finally {
    await pool.close();
  }
}

/** What one run would have given, from all the shards of one covariance. */
export function mergeSuccessRate(shards: readonly Shard[]): SuccessRate {
  const results = shards.map((shard) => shard.results as ShardResults);
  return summariseOutcomes(results[0].plan, results.map(({ counts }) => counts).reduce(addCounts, NO_DRAWS));
}
