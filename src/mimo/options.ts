import { Detector } from '../engine/kernel.generated.js';
import { IntlsqError } from '../errors.js';
import {
  checkChoice,
  checkFlag,
  checkNumber,
  checkObject,
  checkWhole,
  refuseOption,
  refuseValue,
} from '../problem/checks.js';
import { BUDGET_OPTIONS } from '../problem/options.js';

/** The name of every detection method. */
export const DETECTOR_NAMES = Object.freeze(['ml', 'k-best', 'zero-forcing', 'mmse', 'sic', 'lr-sic'] as const);

/**
 * A method of `detect`: see `docs/mimo.md`.
 * @useDeclaredType
 */
export type DetectorName = (typeof DETECTOR_NAMES)[number];

const OPTION_NAMES = ['method', 'soft', 'clip', 'k', ...BUDGET_OPTIONS];

/** Far beyond any LLR that a decoder tells from certainty, and finite even with no noise. */
const DEFAULT_CLIP = 1e6;

const DEFAULT_K = 16;

/** The survivors of the largest channel then fill about half a gigabyte. */
const GREATEST_K = 1 << 16;

/** Checked options. */
export class DetectSettings {
  detector: Detector = Detector.Ml;
  soft = false;
  clip = DEFAULT_CLIP;
  k = DEFAULT_K;
  maxNodes: number | undefined = undefined;
  timeoutMs: number | undefined = undefined;
}

const DEFAULTS = new DetectSettings();

export function checkDetectOptions(options: unknown): DetectSettings {
  if (options === undefined) return DEFAULTS;
  const settings = new DetectSettings();
  const given = checkObject('the options', options, 'BAD_OPTION');
  for (const name in given) {
    if (!OPTION_NAMES.includes(name)) refuseOption(name, OPTION_NAMES);
    const value = given[name];
    if (value === undefined) continue;
    // The names stand in the order of the kernel's `Detector`.
    if (name === 'method') settings.detector = DETECTOR_NAMES.indexOf(checkChoice(name, value, DETECTOR_NAMES));
    else if (name === 'soft') settings.soft = checkFlag(name, value);
    else if (name === 'k') settings.k = checkWhole(name, value, 1, GREATEST_K);
    else if (name === 'maxNodes') settings.maxNodes = checkWhole(name, value, 0);
    else if (name === 'timeoutMs') settings.timeoutMs = checkNumber(name, value, 0);
    else if (typeof value === 'number' && value > 0 && value < Infinity) settings.clip = value;
    else refuseValue(name, value, 'a finite number above 0');
  }
  if (settings.soft && settings.detector !== Detector.Ml) {
    throw new IntlsqError(
      'BAD_OPTION',
      `soft output comes from the method "ml", not "${DETECTOR_NAMES[settings.detector]}"`,
    );
  }
  return settings;
}
