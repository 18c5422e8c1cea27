import { IntlsqError } from 'intlsq';
import { expect } from 'vitest';

export function expectNear(actual, expected, relative = 1e-9, absolute = 0) {
  const [found, wanted] = [[actual].flat(Infinity), [expected].flat(Infinity)];
  expect(found).toHaveLength(wanted.length);
  const off = wanted.findIndex((entry, i) => !(Math.abs(found[i] - entry) <= relative * Math.abs(entry) + absolute));
  expect(off, `entry ${off} is ${found[off]}, not ${wanted[off]}`).toBe(-1);
}

/** What `action` returns, or the IntlsqError that it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof IntlsqError) return error;
    throw error;
  }
}

export function expectRefusal(action, code, message = /./) {
  const error = attempt(action);
  expect(error).toBeInstanceOf(IntlsqError);
  expect(error.code, error.message).toBe(code);
  expect(error.message).toMatch(message);
}
