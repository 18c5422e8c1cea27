/**
 * Seconds for one call of `pass`: the fastest of as many as fit in `seconds`, which also warms it up.
 * The fastest pass is the one least disturbed by the rest of the machine. The peers' timers follow the same rule.
 */
export function fastest(pass, seconds = 1) {
  const deadline = performance.now() + 1000 * seconds;
  let best = Infinity;
  for (let now = performance.now(), passes = 0; now < deadline || passes < 2; passes++) {
    pass();
    const end = performance.now();
    best = Math.min(best, end - now);
    now = end;
  }
  return best / 1000;
}

/** The least reading of each timer. They take turns, so that a slow spell of the machine falls on them all. */
export function leastInTurns(timers, rounds = 10) {
  const times = Array.from({ length: rounds }, () => timers.map((timer) => timer()));
  return timers.map((_, i) => Math.min(...times.map((round) => round[i])));
}

/** Microseconds per item. */
export const microsecondsEach = (items, action, seconds) =>
  (1e6 *
    fastest(() => {
      for (const item of items) action(item);
    }, seconds)) /
  items.length;

/** The result of one call, and its seconds. */
export async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { result, seconds: (performance.now() - start) / 1000 };
}
