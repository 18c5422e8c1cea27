export { bitsPerSymbol, CONSTELLATION_NAMES, type ConstellationName, modulate } from './constellations.js';
export { detect, prepareChannel } from './detect.js';
export { DETECTOR_NAMES, type DetectorName } from './options.js';
export type * from './types.js';
