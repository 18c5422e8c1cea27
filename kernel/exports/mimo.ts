// MIMO detection. JavaScript opens a channel, writes it, factors it, and then writes and detects each received vector.
import { Axes, Detector, Fault, Verdict } from '../codes';
import { mark, release } from '../core/arena';
import { Channel } from '../mimo/channel';
import { kBest } from '../mimo/k-best';
import { cancel, cancelReduced, equalize } from '../mimo/linear';
import { Sphere } from '../mimo/sphere';

/** Returns the address for the real and imaginary parts of H, and then of y, end to end. */
export function openChannel(rows: i32, streams: i32, axes: Axes, levels: i32): usize {
  return Channel.open(rows, streams, axes, levels).input.address;
}

export function factorChannel(detector: Detector, step: f64, ridge: f64, noise: f64): Fault {
  return Channel.current.factor(detector, step, ridge, noise);
}

/** The address of the squared norm, the nodes, the point, and each unknown's gaps, last bit first. */
export function detectionAddress(): usize {
  return Channel.current.output.address;
}

/** A negative `clip` asks for no soft output; otherwise it is the greatest gap of interest, in the user's units. */
export function detectReceived(clip: f64, width: i32, maxNodes: f64): Verdict {
  const channel = Channel.current;
  if (!channel.receive()) return Verdict.BadEntry;
  const top = mark();
  const detector = channel.detector;
  let verdict = Verdict.Done;
  channel.output[1] = 0;
  if (detector === Detector.Ml) {
    verdict = Sphere.make(channel).search(channel, clip >= 0, clip * channel.scale * channel.scale, maxNodes);
  } else if (detector === Detector.KBest) kBest(channel, width);
  else if (detector === Detector.Sic) cancel(channel);
  else if (detector === Detector.LrSic) cancelReduced(channel);
  else equalize(channel);
  channel.output[0] = channel.evaluate();
  release(top);
  return verdict;
}

/** The address of column j of the real model, or of y after the last. Their units are the kernel's. */
export function realModelColumn(j: i32): usize {
  const channel = Channel.current;
  return (j < channel.size ? channel.columns[j] : channel.y).address;
}

/** What the real model has been multiplied by. */
export function realModelScale(): f64 {
  return Channel.current.scale;
}
