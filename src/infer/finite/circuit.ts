/** Twice a node, plus one if it is negated. Node 0 is false. */
export type Wire = number;

export const [NEVER, ALWAYS] = [0, 1];
const MOST_NODES = 3_000_000;

/** Thrown where a model is beyond what can be written out on small sorts. */
export class TooLarge extends Error {}

/** A graph of inputs and "and" gates, in which equal gates are one. It is given to a SAT solver, or run on 32 states at once. */
export class Circuit {
  size = 1;
  /** The two operands of each node. An input has 0 for both. */
  operands = new Int32Array(1 << 12);
  /** Nodes, by the hash of their operands. */
  private buckets = new Int32Array(1 << 12);

  input(): Wire {
    return 2 * this.append(0, 0);
  }

  and(left: Wire, right: Wire): Wire {
    if (left > right) return this.and(right, left);
    if (left === NEVER || left === (right ^ 1)) return NEVER;
    if (left === ALWAYS || left === right) return right;
    const known = this.buckets[this.bucketOf(left, right)];
    if (known !== 0) return 2 * known;
    const node = this.append(left, right);
    this.buckets[this.bucketOf(left, right)] = node;
    return 2 * node;
  }

  or(left: Wire, right: Wire): Wire {
    return this.and(left ^ 1, right ^ 1) ^ 1;
  }

  all(wires: readonly Wire[]): Wire {
    let result = ALWAYS;
    for (const wire of wires) result = this.and(result, wire);
    return result;
  }

  any(wires: readonly Wire[]): Wire {
    let result = NEVER;
    for (const wire of wires) result = this.or(result, wire);
    return result;
  }

  choose(condition: Wire, whenTrue: Wire, whenFalse: Wire): Wire {
    return whenTrue === whenFalse
      ? whenTrue
      : this.or(this.and(condition, whenTrue), this.and(condition ^ 1, whenFalse));
  }

  /** For each number from 0: that at least so many of the wires are true. */
  atLeast(wires: readonly Wire[]): Wire[] {
    const reached = [ALWAYS, ...wires.map(() => NEVER)];
    for (const wire of wires)
      for (let count = wires.length; count > 0; count--)
        reached[count] = this.or(reached[count], this.and(reached[count - 1], wire));
    return reached;
  }

  /** `words` has a word for each node, and holds those of the inputs. */
  run(words: Int32Array): void {
    const { operands, size } = this;
    for (let node = 1; node < size; node++) {
      const left = operands[2 * node];
      const right = operands[2 * node + 1];
      if (left !== 0) words[node] = (words[left >> 1] ^ -(left & 1)) & (words[right >> 1] ^ -(right & 1));
    }
  }

  private bucketOf(left: Wire, right: Wire): number {
    const { buckets, operands } = this;
    const last = buckets.length - 1;
    let at = ((Math.imul(left, 0x9e3779b1) + Math.imul(right, 0x85ebca6b)) >>> 7) & last;
    for (let node; (node = buckets[at]) !== 0; at = (at + 1) & last)
      if (operands[2 * node] === left && operands[2 * node + 1] === right) break;
    return at;
  }

  private append(left: Wire, right: Wire): number {
    if (2 * this.size === this.operands.length) this.grow();
    this.operands[2 * this.size] = left;
    this.operands[2 * this.size + 1] = right;
    return this.size++;
  }

  private grow(): void {
    if (this.size > MOST_NODES) throw new TooLarge();
    const operands = new Int32Array(2 * this.operands.length);
    operands.set(this.operands);
    [this.operands, this.buckets] = [operands, new Int32Array(operands.length)];
    for (let node = 1; node < this.size; node++)
      if (operands[2 * node] !== 0) this.buckets[this.bucketOf(operands[2 * node], operands[2 * node + 1])] = node;
  }
}
