import { countOutcomes, type OutcomeCounts, planSimulation, type SimulationPlan } from '../gnss/simulation.js';
import { successRate } from '../gnss/success-rate.js';
import type { SuccessRate, SuccessRateOptions } from '../gnss/types.js';
import type { BudgetOptions, Matrix } from '../types.js';

export type RateTask = { covariance: Matrix } & (
  | { step: 'whole' | 'plan'; options: SuccessRateOptions }
  | { step: 'count'; plan: SimulationPlan; first: number; count: number; limits: BudgetOptions }
);

export type RateResult = SuccessRate | SimulationPlan | OutcomeCounts;

export default function runRateTask(task: RateTask): RateResult {
  if (task.step === 'count') return countOutcomes(task.covariance, task.plan, task.first, task.count, task.limits);
  return (task.step === 'plan' ? planSimulation : successRate)(task.covariance, task.options);
}
