// Constraining the current problem. JavaScript calls these in the order in which they stand.
import { Arrangement, Form, Outcome, Walk } from '../codes';
import { Constraints } from '../constrained/constraints';
import { Reals } from '../core/arrays';
import { dot } from '../core/vector';
import { Problem } from '../problem/problem';
import { Settings } from '../reduce/settings';
import { collect } from './search';

/** The weighted length of a design's integer column, even if `factor` found it dependent. */
export function columnLength(index: i32): f64 {
  const design = Problem.current.design;
  const column = design.columns[design.reals + index];
  return sqrt(dot(column, column, design.rows)) / design.scale;
}

/** The address of x̂, once the problem is aimed. */
export function floatAddress(): usize {
  return Problem.current.float.address;
}

/** Returns the address for the lower bounds, the upper bounds and the ridge, end to end. */
export function openConstraints(height: i32): usize {
  return Constraints.open(height).box.lower.address;
}

/** Returns the address of x* − x̂. `settings` comes from `methodSettings`. */
export function arrange(relaxing: bool, arrangement: Arrangement, radius: f64, settings: usize): usize {
  Constraints.current.arrange(relaxing, arrangement, radius, changetype<Settings>(settings).delta);
  return Constraints.current.displacement.address;
}

export function layConstraints(radius: f64, root: f64, looksAhead: bool): bool {
  return Constraints.current.layOut(radius, root, looksAhead);
}

/** After `beginSearch`. */
export function beginConstrained(within: f64, walk: Walk): void {
  Constraints.current.start(within, walk);
}

export function searchConstrained(walk: Walk, limit: i32): Outcome {
  return Constraints.current.search.run(Problem.current.candidates, walk, limit);
}

/** The least objective so far, in the user's units. */
export function leastConstrained(): f64 {
  const constraints = Constraints.current;
  return Problem.current.toUser(max<f64>(constraints.search.least + constraints.offset, 0));
}

/** As `collect`, but with the objective that the user stated. */
export function collectConstrained(): usize {
  const problem = Problem.current;
  const output = changetype<Reals>(collect());
  const stride = 2 + problem.size + (problem.form === Form.Design ? problem.design.reals : 0);
  for (let i = 0; i < problem.candidates.count; i++) {
    const record = output.from(1 + i * stride);
    record[0] = Constraints.current.objective(
      problem.candidates.norm(i),
      record.from(2),
      record.from(2 + problem.size),
    );
  }
  return output.address;
}

/** After `collectConstrained`: the error that two of its norms may have between them, in the user's units. */
export function slackConstrained(): f64 {
  const problem = Problem.current;
  const candidates = problem.candidates;
  return candidates.count > 0 ? problem.toUser(candidates.slack(candidates.norm(candidates.count - 1))) : 0;
}
