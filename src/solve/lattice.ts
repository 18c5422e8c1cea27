import { kernel } from '../engine/kernel.js';
import { loadReduced, runMethod } from '../engine/reduction.js';
import type { Settings } from '../problem/options.js';
import type { Statement } from '../problem/statement.js';
import { METHODS, type ReductionName } from '../reduce/methods.js';

/** `auto` starts with the cheapest reduction that serves an easy problem. */
const FIRST_DELTA = 0.9;

/** The model that the kernel holds, and how far it has been reduced. Under `auto` it can be reduced further. */
export class ReducedLattice {
  readonly statement: Statement;
  readonly settings: Settings;
  /** The method last run. */
  method: ReductionName;
  /** False if doubles could not factor the model. */
  readonly factored: boolean;
  private rung = 0;

  constructor(statement: Statement, settings: Settings) {
    this.statement = statement;
    this.settings = settings;
    const auto = settings.reduction === 'auto';
    this.method = settings.reduction === 'auto' ? 'odd-even-lll' : settings.reduction;
    const options = auto ? { delta: settings.delta ?? FIRST_DELTA, timeoutMs: settings.timeoutMs } : settings;
    this.factored = loadReduced(statement, METHODS[this.method], options);
    if (this.factored) kernel.plant();
  }

  /** The nodes that a search may visit before more reduction is the better use of the time. */
  get patience(): number {
    const { size } = this.statement;
    return this.settings.reduction === 'auto' && this.rung === 0 ? 4 * size * size : Infinity;
  }

  /** Reduces harder. The tree must be aimed again. */
  escalate(): void {
    this.rung++;
    runMethod(METHODS['odd-even-lll'], { delta: 0.999, timeoutMs: this.settings.timeoutMs }, this.statement.size);
    kernel.plant();
  }
}
