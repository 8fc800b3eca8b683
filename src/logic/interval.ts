/** Ranges of integers, with which the evaluator decides a quantifier over infinitely many values. */
import { type ArithmeticOp, CALCULATE } from "./build.js";
import type { Value } from "./structure.js";

/** An end that is missing is infinite. */
export interface Interval {
  readonly low?: bigint;
  readonly high?: bigint;
}

/** What is known of a term's value: all of it, a range, or nothing. */
export type Estimate = Value | Interval | undefined;

export function isExact(estimate: Estimate): estimate is Value {
  return estimate !== undefined && typeof estimate !== "object";
}

export function toInterval(estimate: Estimate): Interval {
  return typeof estimate === "bigint" ? { low: estimate, high: estimate } : ((estimate ?? {}) as Interval);
}

export function between(low: bigint | undefined, high: bigint | undefined): Estimate {
  return low !== undefined && low === high ? low : { low, high };
}

function both(a: bigint | undefined, b: bigint | undefined, op: (a: bigint, b: bigint) => bigint): bigint | undefined {
  return a === undefined || b === undefined ? undefined : op(a, b);
}

export function calculate(op: ArithmeticOp, left: Estimate, right: Estimate): Estimate {
  if (typeof left === "bigint" && typeof right === "bigint") return CALCULATE[op](left, right);
  const [a, b] = [toInterval(left), toInterval(right)];
  if (op === "add") return between(both(a.low, b.low, CALCULATE.add), both(a.high, b.high, CALCULATE.add));
  if (op === "sub") return between(both(a.low, b.high, CALCULATE.sub), both(a.high, b.low, CALCULATE.sub));
  if (op === "mul" && typeof left === "bigint") return calculate(op, right, left);
  if (op === "rem" || typeof right !== "bigint" || right <= 0n) return {};
  return between(both(a.low, right, CALCULATE[op]), both(a.high, right, CALCULATE[op]));
}

export function atMost(left: Estimate, right: Estimate): boolean | undefined {
  if (isExact(left) && isExact(right)) return left <= right;
  if (typeof left === "number" || typeof right === "number") return undefined;
  const [a, b] = [toInterval(left), toInterval(right)];
  if (a.high !== undefined && b.low !== undefined && a.high <= b.low) return true;
  return a.low !== undefined && b.high !== undefined && a.low > b.high ? false : undefined;
}

export function equal(left: Estimate, right: Estimate): boolean | undefined {
  if (isExact(left) && isExact(right)) return left === right;
  if (left === undefined || right === undefined) return undefined;
  return atMost(left, right) === false || atMost(right, left) === false ? false : undefined;
}

/** What is known of a value that is one of the two. */
export function either(left: Estimate, right: Estimate): Estimate {
  if (left === right) return left;
  const isInteger = (estimate: Estimate): boolean => typeof estimate === "bigint" || typeof estimate === "object";
  if (!isInteger(left) || !isInteger(right)) return undefined;
  const [a, b] = [toInterval(left), toInterval(right)];
  return between(
    both(a.low, b.low, (x, y) => (x < y ? x : y)),
    both(a.high, b.high, (x, y) => (x > y ? x : y)),
  );
}

/** Two ranges that cover `range`, the one nearer to zero first. An infinite range is not split beyond `horizon`. */
export function split({ low, high }: Interval, horizon: bigint): Estimate[] | undefined {
  if (low === undefined) {
    if (high === undefined) return [{ low: 0n }, { high: -1n }];
    return high < -horizon ? undefined : [between(2n * high, high), { high: 2n * high - 1n }];
  }
  if (high === undefined) return low > horizon ? undefined : [between(low, 2n * low), { low: 2n * low + 1n }];
  const middle = CALCULATE.div(low + high, 2n);
  return [between(low, middle), between(middle + 1n, high)];
}
