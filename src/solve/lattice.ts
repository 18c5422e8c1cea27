import { kernel } from '../engine/kernel.js';
import { loadModel } from '../engine/load.js';
import { flopLimit, loadReduced, runMethod } from '../engine/reduction.js';
import type { Settings } from '../problem/options.js';
import type { Statement } from '../problem/statement.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';
import { Ladder } from './ladder.js';

/** The error estimate is cautious by a factor of a hundred or more, so below this the norms are good to seven digits. */
export const INACCURATE_DOUBT = 1e-5;

/** The model that the kernel holds, and how far it has been reduced. Under `auto` it can be reduced further. */
export class ReducedLattice {
  readonly statement: Statement;
  readonly settings: Settings;
  /** The method last run. */
  method: ReductionName = 'odd-even-lll';
  /** False if doubles could not factor the model. */
  readonly factored: boolean;
  /** Whether `auto` has yet to run LLL at a δ near 1. */
  lightlyReduced = false;
  private steps: Ladder | undefined = undefined;

  /** A tracker's lattice starts `cold`, to be recorded, or `warm`: the kernel then holds its factors already. */
  constructor(statement: Statement, settings: Settings, start?: 'cold' | 'warm') {
    this.statement = statement;
    this.settings = settings;
    if (settings.reduction !== 'auto') {
      this.method = settings.reduction;
    } else if (settings.delta === undefined) {
      this.factored = start === 'warm' || loadModel(statement, true);
      if (!this.factored) return;
      this.lightlyReduced = !kernel.reduceFirst(flopLimit(settings), start !== undefined);
      // That reduction is hasty. If rounding has hurt the factors, it is done again with care.
      if (kernel.plant() < INACCURATE_DOUBT) return;
    }
    this.lightlyReduced = settings.reduction === 'auto' && settings.delta !== undefined;
    this.factored = loadReduced(statement, METHODS[this.method], settings);
    if (this.factored) kernel.plant();
  }

  /** The reductions beyond LLL. */
  get ladder(): Ladder {
    this.steps ??= new Ladder(this.statement.size);
    return this.steps;
  }

  /** Runs LLL at a δ near 1, if `auto` stopped short of it. The tree must then be planted again. */
  finishLll(): void {
    if (this.lightlyReduced)
      runMethod(METHODS['odd-even-lll'], { timeoutMs: this.settings.timeoutMs }, this.statement.size);
    this.lightlyReduced = false;
  }
}
