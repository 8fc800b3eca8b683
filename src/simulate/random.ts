/** The finaliser of MurmurHash3, in which each bit of the input reaches every bit of the result. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** SplitMix32: the same numbers from the same seed, on any machine. */
export class Random {
  private state: number;

  constructor(seed: number, stream = 0) {
    this.state = scramble(scramble(seed) + stream);
  }

  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) >>> 2) / 2 ** 30;
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }
}
