// Sphere decoding: the Schnorr-Euchner search on a few amplitudes a level, with or without soft output.
//
// The factors include a ridge Σ μu². Adding μ(half² − u²) at each level makes that a constant, and no term negative.
// Soft output is the single tree search of Studer, Burg and Bölcskei (2008): beside the best point it keeps, for each
// bit, the least norm of a point in which that bit differs, and enters a node only if it could lower one of them.
import { Verdict } from '../codes';
import { allocate, create } from '../core/arena';
import { EPSILON, makeReals, Reals } from '../core/arrays';
import { expired } from '../core/host';
import { fill, Lanes } from '../core/vector';
import { Channel } from './channel';

/** Nodes between two looks at the clock. */
const SLICE_NODES: f64 = 65536;

const STAGE_BYTES: usize = 128;

/** The level of one position of the basis. The last position is the root. */
@unmanaged
class Stage {
  weight: f64;
  ridge: f64;
  /** The value that costs least is the center times this. */
  gain: f64;
  /** The values still to try are `down` to −`half`, and `up` to `top`. */
  down: f64;
  up: f64;
  top: f64;
  center: f64;
  value: f64;
  above: f64;
  /** Its value in the best point. */
  best: f64;
  /** The greatest counter-norm that could fall: for any bit below this level; for the bits that differ above it. */
  reachBelow: f64;
  reachAbove: f64;
  /** The counter-norm of each of its bits. */
  counters: Reals;
  /** Its column of U. */
  column: Reals;
  /** The centers of this position and those before it, given the values above. */
  centers: Reals;
  position: i32;

  @inline at(index: i32): Stage {
    return changetype<Stage>(changetype<usize>(this) + <usize>index * STAGE_BYTES);
  }
}

@unmanaged
export class Sphere {
  private size: i32;
  private bits: i32;
  private half: f64;
  private leaf: Stage;
  private best: f64;
  /** How far beyond the best a counter-norm is still of interest. */
  private clip: f64;

  @inline static make(channel: Channel): Sphere {
    const n = channel.size;
    const basis = channel.basis;
    const sphere = create<Sphere>();
    const half = channel.half;
    const bits = ctz(<i32>(2 * half) + 1);
    sphere.size = n;
    sphere.bits = bits;
    sphere.half = half;
    sphere.leaf = changetype<Stage>(allocate(<usize>(n + 1) * STAGE_BYTES));
    let centers = makeReals((n * (n + 3)) / 2);
    for (let k = 0; k < n; k++) {
      const stage = sphere.leaf.at(k);
      const label = basis.label(k);
      const weight = basis.d[k];
      const curvature = weight - channel.ridge[label];
      stage.position = k;
      stage.weight = weight;
      stage.ridge = channel.ridge[label];
      stage.gain = curvature > EPSILON * weight ? weight / curvature : 1 / EPSILON;
      // Every value of a silent stream is as good, so one is enough.
      stage.top = channel.norms[label] > 0 ? half : -half;
      stage.column = basis.columns[k];
      stage.counters = channel.point.from(n + label * bits);
      stage.centers = centers;
      centers = centers.from((k + 2) & ~1);
    }
    sphere.leaf.at(n - 1).centers = channel.centers();
    return sphere;
  }

  /** Writes the nodes and the best point to the channel's output; with `soft`, each bit's gap too, up to `clip`. */
  search(channel: Channel, soft: bool, clip: f64, maxNodes: f64): Verdict {
    this.best = Infinity;
    if (soft) this.startSoft(max(clip, 2 * channel.slack));
    // A wrong first point leaves a wide radius, and most of the work. The point that was sent is seldom that far.
    const guess = soft ? Infinity : channel.likelyNorm;
    let verdict = this.traverse(channel, soft, guess, maxNodes);
    if (verdict !== Verdict.Stopped && this.best > guess) verdict = this.traverse(channel, false, Infinity, maxNodes);
    for (let k = 0; k < this.size; k++) channel.point[channel.basis.label(k)] = this.leaf.at(k).best;
    if (soft) this.writeGaps(channel);
    return verdict;
  }

  /** One pass over the tree, which looks no farther than `guess` once it has a point. */
  private traverse(channel: Channel, soft: bool, guess: f64, maxNodes: f64): Verdict {
    const half = this.half;
    const leaf = this.leaf;
    const root = leaf.at(this.size - 1);
    const slack = channel.slack;
    let verdict = Verdict.Done;
    let radius = this.best + slack;
    let runnerUp: f64 = Infinity;
    let nodes = channel.output[1];
    // The first descent is never cut short, so that there is a point to show.
    let checkAt = max<f64>(min(maxNodes, SLICE_NODES), this.size);
    this.best = Infinity;

    let stage = root;
    let above: f64 = 0;
    let center = root.centers[root.position];
    let value = Sphere.enter(stage, center, above, half);
    while (true) {
      const error = value - center;
      const norm = above + stage.weight * error * error + stage.ridge * (half * half - value * value);
      // In a soft search, the radius of a node's later siblings.
      if (soft) radius = max(stage.reachAbove, this.reachFrom(stage));
      if (norm <= radius) {
        if (nodes >= checkAt) {
          if (nodes >= maxNodes || expired()) {
            verdict = Verdict.Stopped;
            break;
          }
          checkAt = min(maxNodes, nodes + SLICE_NODES);
        }
        nodes++;
        stage.value = value;
        if (stage === leaf) {
          runnerUp = min(runnerUp, max(norm, this.best));
          if (soft) this.updateCounters(norm);
          if (norm < this.best) this.adopt(norm);
          if (soft) this.refreshReaches();
          else radius = min(this.best, guess) + slack;
        } else if (!soft || this.admits(stage, norm)) {
          const child = stage.at(-1);
          const k = child.position;
          center = stage.centers[k] - value * stage.column[k];
          const negated = f64x2.splat(-value);
          const from = stage.centers.address;
          const column = stage.column.address;
          const to = child.centers.address;
          for (let at: usize = 0, end = (<usize>k) << 3; at < end; at += 16) {
            v128.store(to + at, Lanes.addProduct(v128.load(from + at), negated, v128.load(column + at)));
          }
          stage = child;
          above = norm;
          value = Sphere.enter(stage, center, above, half);
          continue;
        }
      } else {
        if (stage === root) break;
        stage = stage.at(1);
      }

      // Sideways, at the deepest level that has a value left.
      while (stage !== root && stage.up > stage.top && stage.down < -half) stage = stage.at(1);
      if (stage.up > stage.top && stage.down < -half) break;
      center = stage.center;
      above = stage.above;
      const rising = stage.down < -half || (stage.up <= stage.top && stage.up + stage.down <= 2 * center * stage.gain);
      value = rising ? stage.up++ : stage.down--;
    }

    channel.output[1] = nodes;
    return verdict === Verdict.Done && runnerUp - this.best <= slack ? Verdict.Doubtful : verdict;
  }

  /** Returns the level's cheapest value. */
  @inline private static enter(stage: Stage, center: f64, above: f64, half: f64): f64 {
    // The values are the odd multiples of 1/2.
    const nearestValue = f64x2.add(f64x2.floor(f64x2.splat(center * stage.gain)), f64x2.splat(0.5));
    const clamped = f64x2.pmax(f64x2.pmin(nearestValue, f64x2.splat(stage.top)), f64x2.splat(-half));
    const value = f64x2.extract_lane(clamped, 0);
    stage.center = center;
    stage.above = above;
    stage.up = value + 1;
    stage.down = value - 1;
    return value;
  }

  private adopt(norm: f64): void {
    this.best = norm;
    for (let k = 0; k < this.size; k++) this.leaf.at(k).best = this.leaf.at(k).value;
  }

  /** The bits in which a level's value differs from the best point's, last bit lowest. The labels are a Gray code. */
  @inline private differing(stage: Stage): i32 {
    const changed = <i32>(stage.value + this.half) ^ <i32>(stage.best + this.half);
    return changed ^ (changed >> 1);
  }

  /** The greatest counter-norm among these bits of a level. */
  private greatestCounter(stage: Stage, bits: i32): f64 {
    let greatest: f64 = 0;
    for (; bits !== 0; bits &= bits - 1) {
      const counter = stage.counters[ctz(bits)];
      if (counter > greatest) greatest = counter;
    }
    return greatest;
  }

  /** The greatest counter-norm at this level or below. */
  @inline private reachFrom(stage: Stage): f64 {
    return stage.at(1).reachBelow;
  }

  /** Whether anything under this node could lower a counter-norm. */
  @inline private admits(stage: Stage, norm: f64): bool {
    const reach = max(stage.reachAbove, this.greatestCounter(stage, this.differing(stage)));
    stage.at(-1).reachAbove = reach;
    return norm <= reach || norm <= stage.reachBelow;
  }

  private startSoft(clip: f64): void {
    this.clip = clip;
    for (let k = 0; k < this.size; k++) {
      const stage = this.leaf.at(k);
      // No point differs in a silent stream, and none must be sought.
      fill(stage.counters, stage.top > 0 ? Infinity : 0, this.bits);
      stage.value = -this.half;
      stage.best = -this.half;
    }
    this.refreshReaches();
  }

  /** Whichever of this point and the best is the worse becomes a counter-example for the bits in which they differ. */
  private updateCounters(norm: f64): void {
    const worse = max(norm, this.best);
    const ceiling = min(norm, this.best) + this.clip;
    for (let k = 0; k < this.size; k++) {
      const stage = this.leaf.at(k);
      const counters = stage.counters;
      for (let bits = this.differing(stage); bits !== 0; bits &= bits - 1) {
        if (worse < counters[ctz(bits)]) counters[ctz(bits)] = worse;
      }
      for (let bit = 0; bit < this.bits && norm < this.best; bit++) counters[bit] = min(counters[bit], ceiling);
    }
  }

  private refreshReaches(): void {
    let below = this.best;
    let above = this.best;
    for (let k = 0; k < this.size; k++) {
      const low = this.leaf.at(k);
      const high = this.leaf.at(this.size - 1 - k);
      low.reachBelow = below;
      high.reachAbove = above;
      below = max(below, this.greatestCounter(low, (1 << this.bits) - 1));
      above = max(above, this.greatestCounter(high, this.differing(high)));
    }
    this.leaf.at(this.size).reachBelow = below;
  }

  /** Turns each counter-norm into its gap from the best, in the user's units: infinite if it was clipped. */
  private writeGaps(channel: Channel): void {
    const gaps = channel.point.from(this.size);
    for (let i = 0; i < this.size * this.bits; i++) {
      const gap = gaps[i] - this.best;
      const clipped = gaps[i] >= this.best + this.clip;
      gaps[i] = clipped ? Infinity : gap > channel.slack ? gap / channel.scale / channel.scale : 0;
    }
  }
}
