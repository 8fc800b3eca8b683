/** `Math.floor(dividend / divisor)`. A zero divisor gives 0; that it never occurs is an obligation. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 0n) return 0n;
  const truncated = dividend / divisor;
  return dividend % divisor !== 0n && dividend < 0n !== divisor < 0n ? truncated - 1n : truncated;
}

/** JavaScript's `%`, with 0 for a zero divisor. */
export function remainder(dividend: bigint, divisor: bigint): bigint {
  return divisor === 0n ? 0n : dividend % divisor;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}
