const LONGEST_TIMER = 2 ** 31 - 1;

/** Node fires a timer at once if it is longer than it can count, so such a one is cut to 24 days. */
export function after(seconds: number, act: () => void): NodeJS.Timeout {
  return setTimeout(act, Math.min(1000 * seconds, LONGEST_TIMER));
}
