export {
  type DoubleDifferenceOptions,
  doubleDifferenceEpochs,
  type SimulatedEpoch,
} from './generators/double-difference.js';
