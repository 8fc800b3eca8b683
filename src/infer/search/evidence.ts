/** Decides where to sample, and drops the candidates that the samples refute. */
import { INT } from "../../logic/sort.js";
import type { Random } from "../../simulate/random.js";
import { type Batch, firstLane, LANES } from "../matching/batch.js";
import type { Join } from "../matching/join.js";
import type { Sizes, State } from "../finite/space.js";
import { cellsOfMatch } from "../sample/focus.js";
import { Sampler } from "../sample/sampler.js";
import { inBatches, Samples } from "../sample/samples.js";
import { type Breach, type Ledger, worthiestVictims } from "./ledger.js";
import type { World } from "./world.js";

/** Beyond these, a batch is kept only if it has refuted something. */
const PLAIN_BATCHES = 150;
const MOST_TELLING = 200;
const SIZES = [1, 2, 2, 2, 3, 3, 3, 3, 4, Infinity, Infinity];
const STEPS = { least: 150, most: 2_000, workForEach: 50_000 };
const [BATCHES_TRIED, BATCHES_NEAR] = [30, 12];
const VICTIMS_AIMED_AT = 4;
const NOTABLE_FLOW = 0.01;

export class Evidence {
  readonly samples: Samples;
  readonly sampler: Sampler;
  /** How many states have been looked at. */
  count = 0;
  /** Samples that have refuted a candidate. Those near them are likely to refute others. */
  private readonly telling: State[] = [];

  constructor(
    private readonly world: World,
    private readonly ledger: Ledger,
    private readonly random: Random,
  ) {
    this.samples = new Samples(world.tables);
    this.sampler = new Sampler(world.machine, world.tables.space, world.large, random, world.orderedSorts);
  }

  /** One batch of random runs. */
  wander(): void {
    const { telling, sampler, random } = this;
    const { breaches } = this.ledger;
    const way = telling.length > 0 ? random.pick(["afresh", "likeBreach", "likeSample", "onwards"]) : "afresh";
    if (way === "afresh") return this.keep(sampler.wander(this.someSizes(), LANES));
    // Counterexamples have the fixed symbols that matter, such as quorums with little in common, which chance seldom gives.
    const like =
      way === "likeBreach" && breaches.length > 0 ? random.pick(breaches).counterexample.before : random.pick(telling);
    this.keep(sampler.wander(like.sizes, LANES, like, way === "onwards"));
  }

  /** Samples from runs that try to reach the breach, or else to violate its victims. The nearest come first. */
  approach(breach: Breach): Batch[] {
    const { tables } = this.world;
    const { before, after = before } = breach.counterexample;
    const outcome = tables.batchOf([after]);
    const aims = worthiestVictims(breach, VICTIMS_AIMED_AT).map((victim) => ({
      ...after,
      focus: cellsOfMatch(tables, victim, outcome),
    }));
    const states = this.sampler.approach(
      [before, ...aims],
      Math.min(STEPS.most, STEPS.least + breach.work / STEPS.workForEach),
    );
    const batches = inBatches(tables, states.slice(0, BATCHES_TRIED * LANES));
    const hopeful = this.ledger.candidates.filter(({ flow }) => flow > NOTABLE_FLOW);
    for (const [at, batch] of batches.entries())
      if (at === 0 || hopeful.some(({ join, isDropped }) => !isDropped && join.first(batch) !== 0))
        this.keepBatch(batch);
    this.count += states.length;
    return batches.slice(0, BATCHES_NEAR);
  }

  /** The states must be reachable. */
  keep(states: readonly State[]): void {
    for (const batch of inBatches(this.world.tables, states)) this.keepBatch(batch);
    this.count += states.length;
  }

  refutes(join: Join, near: readonly Batch[] = []): boolean {
    return near.some((batch) => join.first(batch) !== 0) || this.samples.refuting(join) !== undefined;
  }

  private someSizes(): Sizes {
    const { random, world } = this;
    return world.tables.space.sizes(({ sort, values }) =>
      sort.kind === "declared"
        ? Math.max(world.setting.least.get(sort) ?? 1, random.pick(SIZES))
        : values.length - (sort === INT ? random.pick([0, 0, 1, 2]) : 0),
    );
  }

  private keepBatch(batch: Batch): void {
    const { samples, ledger, telling } = this;
    let refuting = 0;
    for (const candidate of ledger.candidates) {
      const lanes = candidate.isDropped || candidate.isProved ? 0 : candidate.join.first(batch);
      candidate.isDropped ||= lanes !== 0;
      refuting |= firstLane(lanes);
    }
    for (const state of batch.states.filter((_, lane) => (refuting >> lane) & 1))
      telling[telling.length < MOST_TELLING ? telling.length : this.random.below(MOST_TELLING)] = state;
    if (refuting !== 0 || samples.batches.length < PLAIN_BATCHES) samples.add(batch);
    if (refuting !== 0) ledger.recount();
  }
}
