// Whether warm starts pay. The costs are a model, in nanoseconds of a recent processor, so no clock decides anything.

/** One swap of a cold reduction, with its size reduction. */
const swapCost = (size: number): number => 10 + 0.6 * size;

/** Bringing a matrix through so many remembered steps. */
const replayCost = (size: number, steps: number): number => 200 + 0.6 * size * size + steps * (3 + 0.12 * size);

/** Recording a reduction. */
const recordCost = (size: number): number => 700 + 2 * size * size;

/** Above this dimension, a dozen recordings would fill tens of megabytes. */
const LARGEST = 400;

/** The debt, in recordings, at which the tracker rests; and the most credit that good epochs can build up. */
const MOST_DEBT = 4;
const MOST_CREDIT = 60;

/** Epochs solved cold after a run of losses. Each further run doubles it. */
const FIRST_REST = 64;
const LONGEST_REST = 1024;

export class Ledger {
  /** In recordings. */
  private balance = 0;
  private rest = 0;
  private nextRest = FIRST_REST;

  /** Whether a cold reduction took long enough that starting from it could ever pay. */
  static isWorthRecording(size: number, swaps: number): boolean {
    // A reduction logs about one step for each swap.
    return size <= LARGEST && swaps * swapCost(size) > replayCost(size, swaps) + recordCost(size);
  }

  /** Call once an epoch. Returns whether to solve it cold, and record nothing. */
  rests(): boolean {
    if (this.rest === 0) return false;
    this.rest--;
    return true;
  }

  chargeRecording(): void {
    this.enter(-1);
  }

  creditWarmStart(size: number, steps: number, swapsSaved: number): void {
    this.enter((swapsSaved * swapCost(size) - replayCost(size, steps)) / recordCost(size));
  }

  private enter(amount: number): void {
    this.balance = Math.min(this.balance + amount, MOST_CREDIT);
    if (this.balance === MOST_CREDIT) this.nextRest = FIRST_REST;
    if (this.balance > -MOST_DEBT) return;
    this.balance = 0;
    this.rest = this.nextRest;
    this.nextRest = Math.min(2 * this.nextRest, LONGEST_REST);
  }
}
