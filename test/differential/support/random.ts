/** Seeded cases, and the count of what became of them. */
import fc from "fast-check";
import { expect } from "vitest";

export const LONG = process.env.QUORATE_LONG === "1";
const SEED = Number(process.env.QUORATE_SEED ?? 1);
/** QUORATE_SECONDS ends each test early, with the count that it has reached. */
const MOST_MILLISECONDS = 1000 * Number(process.env.QUORATE_SECONDS ?? Infinity);

/** fast-check finds a builder at once, but searches through all the arguments that it has seen. */
const builders = [];
const below = (limit) => (builders[limit] ??= () => fc.noBias(fc.nat(limit - 1)));

/** Choices drawn from fast-check. A failure shrinks towards the first option, so lists start with the simplest. */
export class Dice {
  constructor(private readonly draw) {}

  int = (least, most) => least + this.draw(below(most - least + 1));
  chance = (percent) => this.int(0, 99) >= 100 - percent;
  pick = (items) => items[this.int(0, items.length - 1)];
  /** Runs one of the makers. Entries that are `false` do not apply here. */
  oneOf = (...makers) => this.pick(makers.filter(Boolean))();
  list = (least, most, make) => Array.from({ length: this.int(least, most) }, (_, index) => make(index));
}

export class Tally {
  private readonly counts = new Map();

  add(label, amount = 1) {
    this.counts.set(label, this.of(label) + amount);
  }

  of(label) {
    return this.counts.get(label) ?? 0;
  }

  /** A generator that drifts to one outcome tests nothing, so each must keep its share of all. */
  expectShares(percent, ...labels) {
    const total = labels.reduce((sum, label) => sum + this.of(label), 0);
    for (const label of labels) expect((100 * this.of(label)) / total, `${label} in ${this}`).toBeGreaterThan(percent);
  }

  toString() {
    return [...this.counts]
      .map(([label, count]) => `${label}: ${count}`)
      .sort()
      .join(", ");
  }
}

/** Runs `check(dice, tally)` on `short` or `long` cases. Turn `shrink` off where one case is slow. */
export async function forCases(name, { short, long, shrink = true }, check) {
  const [tally, start, numRuns] = [new Tally(), performance.now(), LONG ? long : short];
  let finished = 0;
  const property = fc.asyncProperty(fc.gen(), async (draw) => {
    if (performance.now() - start > MOST_MILLISECONDS) return;
    await check(new Dice(draw), tally);
    finished++;
  });
  try {
    await fc.assert(property, { seed: SEED, numRuns, endOnFailure: !shrink });
  } finally {
    const seconds = Math.round((performance.now() - start) / 1000);
    if (LONG) process.stdout.write(`${name}, ${finished} cases in ${seconds} s. ${tally}\n`);
  }
  return tally;
}
