import { Residence } from '../engine/residence.js';
import { checkLink, checkReceived } from './link.js';
import { checkDetectOptions } from './options.js';
import { Receiver } from './receiver.js';
import type {
  ChannelModel,
  ComplexVector,
  Detection,
  DetectionProblem,
  DetectOptions,
  PreparedChannel,
} from './types.js';

/**
 * Finds the symbols that were sent, given received = channel·symbols + noise.
 *
 * @throws IntlsqError for bad input.
 */
export function detect(problem: DetectionProblem, options?: DetectOptions): Detection {
  const settings = checkDetectOptions(options);
  const link = checkLink(problem, settings);
  const received = checkReceived(link, problem.received);
  return new Receiver(link, settings).detect(received);
}

/** Checks and factors a channel once, for many received vectors. Later changes to its arrays have no effect. */
export function prepareChannel(model: ChannelModel, options?: DetectOptions): PreparedChannel {
  const settings = checkDetectOptions(options);
  const link = checkLink(model, settings);
  const receiver = new Receiver(link, settings);
  const residence = new Residence();
  residence.park();
  return {
    detect(input: ComplexVector): Detection {
      const received = checkReceived(link, input);
      residence.resume();
      return receiver.detect(received, residence);
    },
  };
}
