import { kernel } from '../engine/kernel.js';
import { loadModel } from '../engine/load.js';
import { flopLimit, loadReduced, runMethod } from '../engine/reduction.js';
import type { Settings } from '../problem/options.js';
import type { Statement } from '../problem/statement.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';
import { Ladder } from './ladder.js';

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

  /** With `loaded`, the kernel already holds the factors. */
  constructor(statement: Statement, settings: Settings, loaded = false) {
    this.statement = statement;
    this.settings = settings;
    if (settings.reduction !== 'auto') {
      this.method = settings.reduction;
      this.factored = loadReduced(statement, METHODS[this.method], settings);
    } else {
      this.factored = loaded || loadModel(statement, true);
      if (this.factored) this.reduceFirst();
    }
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

  private reduceFirst(): void {
    const { settings } = this;
    if (settings.delta === undefined) {
      this.lightlyReduced = !kernel.reduceFirst(flopLimit(settings));
    } else {
      runMethod(METHODS['odd-even-lll'], settings, this.statement.size);
      this.lightlyReduced = true;
    }
  }
}
