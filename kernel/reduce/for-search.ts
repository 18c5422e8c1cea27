import { Basis } from '../core/basis';
import { predictNodes } from '../search/predict';
import { oddEvenLll } from './methods/odd-even-lll';
import { Settings } from './settings';

/** Each stage costs about as much as the one before, and ends in fewer swaps than going straight to the last. */
const EARLY_DELTAS = memory.data<f64>([0.65, 0.82]);
const LAST_DELTA: f64 = 0.999;

/** Up to this dimension the predictions cost more than they can save, and there is one stage. */
const SMALL = 16;
const SMALL_DELTA: f64 = 0.85;

/** The squared radius that a search for two points ends with, as a multiple of the first vector's squared length. */
const LIKELY_RADIUS: f64 = 1.2;

/** A stage costs about as much as this many nodes, times n². */
const STAGE_COST: f64 = 0.35;

/** The share of that cost that falls on one epoch, when later ones will start from this reduction. */
const LASTING_SHARE: f64 = 0.4;

/**
 * Skipping size reductions up to this multiplier saves a tenth of the time. It is safe unless the reduction is long,
 * so the caller must test the factors. It leaves long vectors, which would cost a later epoch's matrix its accuracy.
 */
const HASTY_MULTIPLIER: f64 = 64;
const LASTING_MULTIPLIER: f64 = 8;

/**
 * The first reduction of `auto`: LLL at a rising δ, only until the search looks cheaper than the next stage.
 * Returns whether it went through every stage.
 */
export function reduceForSearch(basis: Basis, settings: Settings, lasting: bool): bool {
  const n = basis.size;
  const stageCost = STAGE_COST * n * n * (lasting ? LASTING_SHARE : 1);
  settings.largeMultiplier = lasting ? LASTING_MULTIPLIER : HASTY_MULTIPLIER;
  if (n <= SMALL) {
    settings.delta = SMALL_DELTA;
    oddEvenLll(basis, settings);
    return false;
  }
  for (let stage = 0; stage < 2; stage++) {
    settings.delta = load<f64>(EARLY_DELTAS + 8 * stage);
    oddEvenLll(basis, settings);
    const first = basis.dual ? 1 / basis.d[n - 1] : basis.d[0];
    if (predictNodes(basis, LIKELY_RADIUS * first) < stageCost) return false;
  }
  settings.delta = LAST_DELTA;
  oddEvenLll(basis, settings);
  return true;
}
