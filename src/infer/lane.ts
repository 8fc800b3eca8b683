/** One thread's attempt: a search for invariants, beside a search for a run that shows that there are none. */
import { integersOf, type Structure } from "../logic/structure.js";
import type { Trace } from "../simulate/problem.js";
import { Random } from "../simulate/random.js";
import { Search as Simulation } from "../simulate/search/search.js";
import { Shrinker } from "../simulate/search/shrink.js";
import { Skip } from "../simulate/skip.js";
import { traceOf } from "../simulate/trace.js";
import { TooLarge } from "./finite/circuit.js";
import { type Setting, settingOf } from "./finite/setting.js";
import type { Decide } from "./induction/prover.js";
import { exclusionOf } from "./candidates/formulas.js";
import { type Miniature, miniatureOf } from "./miniature.js";
import { STANDING } from "./search/ledger.js";
import { Search } from "./search/search.js";
import { World } from "./search/world.js";
import type { Findings, Task } from "./task.js";

/** The shares of the work for simulation: usually, and once a sample has violated what the user wrote. */
const SIMULATION = {
  share: 0.08,
  shareIfWrong: 0.9,
  first: 2_000_000,
  slice: 500_000,
  workEach: 3,
  shrinking: 10_000_000,
};
const [LARGEST_SORT, LARGEST_INTEGER] = [7, 10n];

export class Lane {
  private readonly simulation: Simulation;
  private readonly random: Random;
  private readonly miniature: Miniature;
  private search?: Search;
  private earlierWork = 0;
  private trace?: Trace;
  private isTooLarge = false;

  /** `tick` is called often, so that a long step can be reported on. */
  constructor(
    task: Task,
    private readonly decide: Decide,
    seed: number,
    lane: { readonly index: number; readonly count: number },
    private readonly tick?: () => void,
  ) {
    this.simulation = new Simulation(task.problem, { seed, lane, polish: SIMULATION.shrinking });
    this.miniature = miniatureOf(task);
    this.random = new Random(seed, lane.index);
  }

  get work(): number {
    return this.earlierWork + (this.search?.work ?? 0) + SIMULATION.workEach * this.simulation.work;
  }

  get findings(): Findings {
    const { search, trace, work } = this;
    const proved = search?.proved ?? [];
    const open = search?.ledger.goals.filter(({ fell }) => fell !== STANDING).map(({ target }) => target.name);
    return {
      ...{ work, trace, outcome: this.outcome },
      samples: search?.evidence.count ?? 0,
      candidates: search?.ledger.byKey.size ?? 0,
      open: [...new Set(open)],
      invariants: proved.flatMap(({ pattern, given }) => {
        if ((given && !given.isApart) || !search) return [];
        const { variables, parts } = exclusionOf(search.world.tables.vocabulary, pattern);
        return [{ variables, parts: parts.map(this.miniature.restore) }];
      }),
      assumed: [
        ...new Set([
          ...this.miniature.assumed,
          ...proved.flatMap(({ given }) => (given && !given.isApart ? [given.name] : [])),
        ]),
      ],
    };
  }

  get outcome(): Findings["outcome"] {
    return this.trace ? "violation" : this.isTooLarge ? "too large" : this.search?.outcome;
  }

  step(): void {
    const { simulation, search } = this;
    const isWrong = search?.ledger.candidates.some(
      ({ given, isDropped, isSetAside }) => given && isDropped && !isSetAside,
    );
    const share = isWrong && this.miniature.isExact ? SIMULATION.shareIfWrong : SIMULATION.share;
    const isDue = simulation.work < SIMULATION.first || SIMULATION.workEach * simulation.work < share * this.work;
    if (isDue && !simulation.isExhausted) return void (this.trace = simulation.advance(SIMULATION.slice));
    try {
      if (search) this.proceed(search);
      else this.begin(settingOf(this.miniature.task.problem));
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof Skip)) throw error;
      this.isTooLarge = true;
    }
  }

  private proceed(search: Search): void {
    search.step();
    const { machine, setting } = search.world;
    const { hit } = search.evidence.sampler;
    if (hit && this.miniature.isExact) {
      const short = new Shrinker(machine, hit, new Map()).shrink(SIMULATION.shrinking, 1_000);
      this.trace = traceOf(machine, new Shrinker(machine, short, new Map()).tidy(SIMULATION.shrinking));
    }
    const larger =
      search.oversized &&
      (this.miniature.isExact || integersOf(search.oversized).length === 0) &&
      enlarged(setting, search.oversized);
    search.oversized = undefined;
    if (larger) this.begin(larger);
  }

  private begin(setting: Setting): void {
    const { search } = this;
    const world = new World(this.miniature, setting, this.decide);
    // Wider integers can bring new atoms, and patterns go by their numbers.
    const isAlike = search?.world.tables.vocabulary.atoms.length === world.tables.vocabulary.atoms.length;
    const kept = search?.ledger.candidates.filter(({ isDropped, isSetAside }) => isAlike && (!isDropped || isSetAside));
    this.earlierWork += search?.work ?? 0;
    this.search = new Search(
      world,
      this.random,
      kept?.map(({ pattern }) => pattern),
      this.tick,
    );
  }
}

/** With room for a counterexample, unless that is too much or is there already. */
function enlarged(setting: Setting, structure: Structure): Setting | undefined {
  const { capacity, integers } = setting.extent;
  const [low, sure, high] = integers;
  const used = integersOf(structure);
  const sizes = new Map([...capacity].map(([sort, size]) => [sort, Math.max(size, structure.sizes.get(sort) ?? 1)]));
  if (Math.max(...sizes.values()) > LARGEST_SORT || used.some((one) => one < low || one > LARGEST_INTEGER))
    return undefined;
  const top = Math.max(high, ...used.map(Number));
  const isLarger = top > high || [...sizes].some(([sort, size]) => size !== capacity.get(sort));
  return isLarger ? { ...setting, extent: { capacity: sizes, integers: [low, sure, top] } } : undefined;
}
