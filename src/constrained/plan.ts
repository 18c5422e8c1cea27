// From a constrained problem to a tree in the kernel.

import { arrangeBasis, loadConstraints, readFloat } from '../engine/constraints.js';
import { Arrangement, Fault, Form, Noise } from '../engine/kernel.generated.js';
import { kernel } from '../engine/kernel.js';
import { loadModel, loadTarget, openModel } from '../engine/load.js';
import { limitReduction, loadReduced } from '../engine/reduction.js';
import { IntlsqError } from '../errors.js';
import { requireSoundEntries, requireSoundTarget } from '../problem/diagnose.js';
import type { Settings } from '../problem/options.js';
import { METHODS, REDUCTION_NAMES, type ReductionName } from '../reduce/methods.js';
import { augment, type Posed } from './augment.js';
import { countBounded, generousRadius, imageLength, type Region } from './region.js';

/** The methods that only permute the unknowns, and so leave a box a box. */
const ORDERINGS = REDUCTION_NAMES.filter((name) => !METHODS[name].run);

const ARRANGEMENTS: Partial<Record<string, Arrangement>> = {
  auto: Arrangement.Mixed,
  'chang-han': Arrangement.ChangHan,
  'constrained-lll': Arrangement.ConstrainedLll,
};

/** Planning costs several factorisations anyway, so a cheaper reduction would save little. */
const AUTO_DELTA = 0.99;

/** Factors with a larger relative error than this are too near singular to search without a ridge. */
const RIDGE_ERROR = 1e-5;

/** With a larger relative error than this, a search in doubles is not worth starting. */
const HOPELESS_ERROR = 1e-2;

/** Across its interval, a ridge adds this share of one step along its column: too little to weaken the pruning. */
const RIDGE_SHARE = 1e-3;

/** However wide the interval, a ridge is this share of its column, or the factors would still be ruined. */
const LEAST_RIDGE = 1e-6;

/** Any λ gives the right answer. One that lands this near the boundary prunes as well as the best. */
const BOUNDARY_MISS = 1e-4;
const MOST_PRICE_TRIALS = 24;

export function requireOrdering({ reduction }: Settings, region: Region): void {
  if (reduction === 'auto' || ORDERINGS.includes(reduction) || countBounded(region) === 0) return;
  const choices = `with lower or upper the choices are auto, ${ORDERINGS.join(', ')}`;
  throw new IntlsqError('BAD_OPTION', `the reduction "${reduction}" mixes the unknowns, which ruins a box; ${choices}`);
}

/** The name to report for the reduction. */
export function methodName({ reduction }: Settings, region: Region): ReductionName {
  return reduction !== 'auto' ? reduction : countBounded(region) > 0 ? 'chang-han' : 'partial-lll';
}

/** Returns the relative error of the factors: infinite if there are none. */
function factor({ statement }: Posed): number {
  openModel(statement);
  return kernel.factor(true) === Fault.None ? kernel.plant() : Infinity;
}

/**
 * Factors a model, or throws what is wrong with it. Returns the ridge that it needs: zeros, unless it is a design
 * that is singular or nearly so. The kernel holds the model without that ridge.
 */
export function chooseRidge(posed: Posed, region: Region): number[] {
  const { statement } = posed;
  const widths = region.upper.map((upper, j) => upper - region.lower[j]);
  const none = widths.map(() => 0);
  if (factor(posed) < RIDGE_ERROR) return none;
  requireSoundEntries(statement);
  if (statement.form !== Form.Design || !widths.some(Number.isFinite)) {
    loadModel(statement, true);
    return none;
  }
  openModel(statement);
  const fault: Fault = kernel.factor(true);
  if (fault !== Fault.None && fault !== Fault.Singular) loadModel(statement, true);
  const lengths = widths.map((_, j) => kernel.columnLength(j));
  const longest = Math.max(...lengths) || 1;
  const ridge = widths.map((width, j) =>
    Number.isFinite(width) ? (lengths[j] || longest) * Math.max(RIDGE_SHARE / Math.max(width, 1), LEAST_RIDGE) : 0,
  );
  const ridged = augment(posed, region, ridge, 0);
  if (!(factor(ridged) < HOPELESS_ERROR)) requireBoundedRank(ridged, posed);
  return ridge;
}

/** Throws if the columns that no finite interval holds are dependent. */
function requireBoundedRank(ridged: Posed, posed: Posed): void {
  try {
    loadModel(ridged.statement, true);
  } catch (error) {
    // The message should speak of the user's own design.
    loadModel(posed.statement, true);
    throw error;
  }
}

/** Gives the kernel's aimed problem its box, and arranges its basis. Returns x* − x̂. */
function arrange(
  height: number,
  region: Region,
  ridge: readonly number[],
  settings: Settings,
  relaxing: boolean,
  arrangement: Arrangement,
): number[] {
  loadConstraints(height, region, ridge);
  limitReduction(settings, settings.maxIterations);
  const delta = settings.delta ?? (arrangement === Arrangement.Mixed ? AUTO_DELTA : 1);
  return arrangeBasis(region, relaxing, arrangement, delta);
}

/**
 * √λ, for the Lagrange multiplier λ of the ellipsoid in the continuous relaxation. Adding λ‖design·x‖² moves the real
 * solution to the boundary. 1/‖design·x‖ is nearly linear in λ (Moré and Sorensen 1983), which suits the secant method.
 */
function chooseRoot(posed: Posed, region: Region, ridge: readonly number[], settings: Settings): number {
  const { matrix, size } = posed.statement;
  const missAt = (price: number): number => {
    const trial = augment(posed, region, ridge, Math.sqrt(price));
    if (!(factor(trial) < HOPELESS_ERROR && loadTarget(trial.statement, trial.target))) return Number.NaN;
    const displacement = arrange(matrix.rows, region, ridge, settings, true, Arrangement.Keep);
    const x = readFloat(size).map((float, j) => float + displacement[j]);
    return 1 / imageLength(matrix, x, region.radius)[0] - 1;
  };

  let [low, lowMiss] = [0, missAt(0)];
  if (!(lowMiss < -BOUNDARY_MISS)) return 0;
  // The first trial weighs the constraint as the objective does, along the longest column.
  const lengths = ridge.map((_, j) => kernel.columnLength(j));
  const longest = lengths.indexOf(Math.max(...lengths));
  const unitVector = ridge.map((_, j) => Number(j === longest));
  let price = imageLength(matrix, unitVector, lengths[longest])[0] ** -2;
  let [high, highMiss, lastMiss] = [Infinity, 0, 0];
  for (let trial = 0; trial < MOST_PRICE_TRIALS && price < Infinity; trial++) {
    const miss = missAt(price);
    if (Number.isNaN(miss)) break;
    if (Math.abs(miss) < BOUNDARY_MISS) return Math.sqrt(price);
    // The Illinois rule: halving the miss of the end that stays keeps it from staying for ever.
    const damping = miss * lastMiss > 0 ? 2 : 1;
    if (miss < 0) [low, lowMiss, highMiss] = [price, miss, highMiss / damping];
    else [high, highMiss, lowMiss] = [price, miss, lowMiss / damping];
    lastMiss = miss;
    price = high === Infinity ? (4 * price) / (1 + miss) : low + ((high - low) * lowMiss) / (lowMiss - highMiss);
  }
  // With no λ large enough, the box all but misses the ellipsoid, and the constraints alone prune best.
  return high === Infinity ? 0 : Math.sqrt(low);
}

/** Leaves the kernel ready for `beginSearch`. Returns false if doubles cannot search this problem. */
export function plan(posed: Posed, region: Region, settings: Settings): boolean {
  const { form, matrix, noise, realDesign } = posed.statement;
  const { reduction, search, bound } = settings;
  const ridge = chooseRidge(posed, region);
  requireSoundTarget(posed.statement, posed.target);

  const pruning = bound !== 'none';
  const plain = form === Form.Design && noise === Noise.White && !realDesign && countBounded(region) === 0;
  const root = pruning && !plain && region.radius < Infinity ? chooseRoot(posed, region, ridge, settings) : 0;
  const { statement, target } = augment(posed, region, ridge, root);

  const arrangement = ARRANGEMENTS[reduction] ?? Arrangement.Keep;
  // CLLL starts from a plain QR, as published.
  const first =
    arrangement === Arrangement.Keep ? METHODS[methodName(settings, region)] : { pivoted: reduction === 'auto' };
  const aim = (): boolean => kernel.plant() < HOPELESS_ERROR && loadTarget(statement, target);
  if (!loadReduced(statement, first, settings) || !aim()) return false;
  // Babai's point and the rounded one are defined by the target as it was given.
  const relaxing = pruning && search !== 'babai' && search !== 'rounding';
  arrange(matrix.rows, region, ridge, settings, relaxing, arrangement);
  return aim() && kernel.layConstraints(generousRadius(region), root, pruning && plain) !== 0;
}
