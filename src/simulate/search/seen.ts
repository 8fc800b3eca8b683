const FIRST_SLOTS = 1 << 10;

/** A set of states, each as a 64-bit fingerprint. At its `most` slots it forgets old ones to take new ones. */
export class Seen {
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private size = 0;

  constructor(private readonly most = Infinity) {}

  has(first: number, second: number): boolean {
    return this.slots[this.slotOf(first, second || 1) + 1] !== 0;
  }

  /** Whether it is new. */
  add(first: number, second: number): boolean {
    const at = this.slotOf(first, second || 1);
    if (this.slots[at + 1] !== 0) return false;
    this.slots[at] = first;
    this.slots[at + 1] = second || 1;
    if (++this.size > this.slots.length * 0.35) this.makeRoom();
    return true;
  }

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (first << 1) & mask;
    while (slots[at + 1] !== 0 && (slots[at] !== first || slots[at + 1] !== second)) at = (at + 2) & mask;
    return at;
  }

  private makeRoom(): void {
    const old = this.slots;
    this.size = 0;
    if (old.length >= 2 * this.most) return void old.fill(0);
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.add(old[at], old[at + 1]);
  }
}
