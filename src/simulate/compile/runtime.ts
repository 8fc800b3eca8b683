import { WIDEST_SET } from "../layout.js";
import { upTo } from "../../logic/structure.js";
import type { Memory } from "../memory.js";
import { Random } from "../random.js";
import { OutOfTime, SKIPS } from "../skip.js";

const MOST_WORK_AT_ONCE = 3_000_000;
const CALLS_PER_LOOK_AT_CLOCK = 64;
const LARGEST_EXACT = 2 ** 44;
/** Beyond this many elements, subsets are sampled. */
export const MOST_ELEMENTS_FOR_SUBSETS = 12;
const SAMPLED_SUBSETS = 24;
const SMALL_INTEGERS = [0, 1, 2, 3, -1];
const MOST_RANGES = 5_000;
const LONGEST_PICKED_RANGE = 2_048;

function include(found: number[], value: number, low: number, high: number): void {
  if (value < low || value > high || value !== (value | 0)) return;
  for (let at = 0; at < found.length; at++) if (found[at] === value) return;
  found.push(value | 0);
}

/** What generated code calls and writes to. */
export class Runtime {
  random = new Random(0);
  /** Rounds of loops so far: a clock that is the same on every machine. */
  work = 0;
  deadline = 0;
  depth = 0;
  /** A time, as `performance.now` has it. */
  expiry = Infinity;
  /** Whether loops over arguments start at a random place. */
  shuffles = false;
  /** Set when some arguments were left untried. */
  sampled = false;
  /** What a step is about to write: cells and their contents, in pairs. */
  pending = new Int32Array(256);
  pendingLength = 0;
  /** It would store an integer beyond the bound. */
  exceedsBound = false;
  /** The cells that traced code has read. */
  readonly reads: number[] = [];
  /** Integers that a solver has suggested as arguments. */
  hints: readonly number[] = [];
  readonly skips = SKIPS;
  private readonly ranges = new Map<number, number[]>();
  private readonly naturals: number[][] = [];
  private calls = 0;
  private readonly boundCell: number;

  constructor(readonly memory: Memory) {
    this.boundCell = memory.layout.bound.base;
  }

  /** Before each call of generated code. */
  begin(): void {
    this.deadline = ++this.work + MOST_WORK_AT_ONCE;
    this.depth = 0;
    if ((this.calls = (this.calls + 1) % CALLS_PER_LOOK_AT_CLOCK) === 0) this.watchClock();
  }

  watchClock(): void {
    if (this.expiry !== Infinity && performance.now() > this.expiry) throw new OutOfTime();
  }

  exact(value: number): number {
    if (value > LARGEST_EXACT || value < -LARGEST_EXACT) throw SKIPS.large;
    return value + 0;
  }

  divide(dividend: number, divisor: number): number {
    return divisor === 0 ? 0 : Math.floor(dividend / divisor) + 0;
  }

  remainder(dividend: number, divisor: number): number {
    return divisor === 0 ? 0 : (dividend % divisor) + 0;
  }

  fail(reason: keyof typeof SKIPS): never {
    throw SKIPS[reason];
  }

  noted(cell: number): number {
    this.reads.push(cell);
    return cell;
  }

  spin(count: number): number {
    return this.shuffles && count > 1 ? this.random.below(count) : 0;
  }

  /** The integers to try for an argument, when they are bounded: all of them. */
  within(low: number, high: number): readonly number[] {
    const bound = this.memory.cells[this.boundCell] - 1;
    const from = Math.max(low, -bound);
    const count = Math.min(high, bound) - from + 1;
    return count > LONGEST_PICKED_RANGE ? this.near(from, from + count - 1, []) : this.range(from, count);
  }

  range(from: number, count: number): readonly number[] {
    if (from === 0 && count >= 0) return (this.naturals[count] ??= upTo(count));
    const key = count > 0 ? from * 2 * LONGEST_PICKED_RANGE + count : 0;
    if (this.ranges.size > MOST_RANGES) this.ranges.clear();
    let range = this.ranges.get(key);
    if (!range) this.ranges.set(key, (range = upTo(Math.max(0, count)).map((offset) => from + offset)));
    return range;
  }

  /** Otherwise: small ones, and those next to the ends of its range and to what it is compared with. */
  near(low: number, high: number, anchors: readonly number[]): readonly number[] {
    if (high - low < SMALL_INTEGERS.length && Math.abs(low) < 2 ** 30) return this.range(low, high - low + 1);
    const found: number[] = [];
    const { literals } = this.memory.layout;
    for (const value of SMALL_INTEGERS) include(found, value, low, high);
    for (const value of this.hints) include(found, value, low, high);
    for (let step = -1; step <= 1; step++) {
      include(found, low + step, low, high);
      include(found, high + step, low, high);
      for (const anchor of anchors) include(found, anchor + step, low, high);
    }
    if (literals.length > 0) include(found, this.random.pick(literals) + this.random.below(3) - 1, low, high);
    if (found.length <= high - low) this.sampled = true;
    this.work += 10 + anchors.length;
    return found;
  }

  subsets(elements: number): readonly number[] {
    if (elements > WIDEST_SET) throw SKIPS.size;
    if (elements <= MOST_ELEMENTS_FOR_SUBSETS) return this.range(0, 1 << elements);
    this.sampled = true;
    return upTo(SAMPLED_SUBSETS).map((index) => this.subset(elements, index / (SAMPLED_SUBSETS - 1)));
  }

  subset(elements: number, density: number): number {
    return upTo(elements).reduce((set, element) => (this.random.chance(density) ? set | (1 << element) : set), 0);
  }

  /** An integer that a step stores, in place of `old`. What the initialisation has stored may stay, or fall. */
  stored(value: number, old: number): number {
    if (value !== (value | 0)) throw SKIPS.large;
    const bound = this.memory.cells[this.boundCell];
    if (bound > 0 && Math.abs(value) >= bound && Math.abs(value) > Math.abs(old)) this.exceedsBound = true;
    return value;
  }

  put(cell: number, raw: number): void {
    if (this.pendingLength === this.pending.length) {
      const larger = new Int32Array(2 * this.pendingLength);
      larger.set(this.pending);
      this.pending = larger;
    }
    this.pending[this.pendingLength++] = cell;
    this.pending[this.pendingLength++] = raw;
  }

  putOnce(cell: number, raw: number): void {
    for (let at = 0; at < this.pendingLength; at += 2) if (this.pending[at] === cell) return;
    this.put(cell, raw);
  }
}
