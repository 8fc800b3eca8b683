import type { Sort } from "../../logic/sort.js";
import type { Machine } from "../../simulate/machine.js";
import type { Random } from "../../simulate/random.js";
import type { Step } from "../../simulate/step.js";
import { isInteger } from "../finite/space.js";

const SPREADS = [0, 2, 4];
const PATIENCE_WITH_LOW = [0, 1, 2.5];
const [CHANCE_OF_IDLE, DELAY_OF_IDLE] = [0.25, 5];

/**
 * What one random run likes: some actions more than others, some elements left idle, and low rounds before high ones. A run
 * that likes all alike jumps to the last round at once, and no history builds up.
 */
export class Taste {
  private readonly actions: readonly number[];
  private readonly perRound: number;
  private readonly idle = new Map<Sort, number>();

  constructor(
    { actions, layout, memory }: Machine,
    private readonly random: Random,
    private readonly ordered: ReadonlySet<Sort>,
  ) {
    const spread = random.pick(SPREADS);
    this.actions = actions.map(() => spread * random.fraction());
    this.perRound = random.pick(PATIENCE_WITH_LOW);
    for (const sort of layout.sizes.keys())
      if (random.chance(CHANCE_OF_IDLE)) this.idle.set(sort, random.below(memory.sizeOf(sort)));
  }

  /** The way with the least is taken. `count` is how many ways the action has. */
  delayOf({ position, scalars, found }: Step, at: number, count: number): number {
    let [delay, highest] = [this.actions[position] + Math.log(-count * Math.log(1 - this.random.fraction())), 0];
    for (let index = 0; index < scalars.length; index++) {
      const sort = scalars[index].result;
      if (this.idle.get(sort) === found[at + index]) delay += DELAY_OF_IDLE;
      if (isInteger(sort) || (sort.kind === "declared" && sort.ordered) || this.ordered.has(sort))
        highest = Math.max(highest, found[at + index]);
    }
    return delay + this.perRound * highest;
  }
}
