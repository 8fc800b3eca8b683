/** One thread's search. It goes by work, and the clock can only end it, so the same seed gives the same search. */
import type { Structure } from "../../logic/structure.js";
import { withBaselines } from "../baselines.js";
import { Machine, type Path } from "../machine.js";
import type { Bounds, Problem, Trace } from "../problem.js";
import { Random } from "../random.js";
import { OutOfTime, Skip } from "../skip.js";
import { startFrom, stateOf, traceOf } from "../trace.js";
import { Breadth } from "./breadth.js";
import { isBetter, lengthOf, Shrinker } from "./shrink.js";
import { Sizes } from "./sizes.js";
import { emptyTally, type Tally } from "./tally.js";
import { STALE_WEIGHT, Walker } from "./walk.js";

export interface SearchOptions {
  readonly seed: number;
  /** What the user has fixed. */
  readonly bounds?: Bounds;
  /** Which of how many searches this is, if several share the work. */
  readonly lane?: { readonly index: number; readonly count: number };
  /** For the states of breadth-first search. */
  readonly bytes?: number;
  readonly symmetry?: boolean;
  /** Only runs of at most so many steps are wanted. */
  readonly steps?: number;
  /** Initial states that a solver has found. */
  readonly starts?: readonly Structure[];
  /** Integers that a solver has found as arguments. */
  readonly hints?: readonly number[];
  /** The work for making a run short. */
  readonly polish?: number;
  /** A time, as `performance.now` has it, at which the search ends even in the middle of a step. */
  readonly deadline?: number;
  /** Receives each new state of the random runs. */
  readonly onSample?: (state: Structure) => void;
}

const DEFAULTS = { bytes: 64 << 20, polish: 60_000_000 };
/** Each pass over the ladder of sizes goes this much further than the one before. */
const [FIRST_STATES, STATES_GROWTH, FIRST_RUNGS, RUNGS_GROWTH] = [4_000, 10, 5, 4];
const MOST_MACHINES = 5;
/** The share of the work for sizes at which no initial state is found. */
const FAILED_SHARE = 0.15;
/** The work after which larger sorts get their full share. */
const MATURE = 400_000_000;

interface Engine {
  readonly machine: Machine;
  readonly walker: Walker;
}

export class Search {
  readonly tally: Tally;
  /** Done so far. */
  work = 0;
  /** Every reachable state has been seen, within bounds that leave nothing to vary. */
  isExhausted = false;
  private readonly problem: Problem;
  private readonly random: Random;
  private readonly sizes: Sizes;
  private readonly given: Bounds;
  private readonly engines = new Map<string, Engine | undefined>();
  private readonly plan: Iterator<[Bounds, number]>;
  private readonly finished = new Set<Bounds>();
  private breadth?: { readonly search: Breadth; readonly engine: Engine };
  /** How many states the present breadth-first search may see. */
  private allowance = 0;
  private breadthWork = 0;
  private failedStarts = 0;
  private failedWork = 0;
  /** Of random runs that met no new state. */
  private staleWork = 0;
  /** The last bounds at which a random run could start. */
  private fertile?: Bounds;

  constructor(
    problem: Problem,
    private readonly options: SearchOptions,
  ) {
    this.problem = withBaselines(problem);
    this.tally = emptyTally(problem.actions.length);
    this.random = new Random(options.seed, options.lane?.index);
    this.given = options.bounds ?? { sizes: new Map() };
    this.sizes = new Sizes(problem, this.given);
    this.plan = this.passes();
  }

  /** Goes on for about so much work, or until a target is reached. */
  advance(work: number): Trace | undefined {
    try {
      return this.proceed(work);
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
  }

  private proceed(work: number): Trace | undefined {
    for (const until = this.work + work; this.work < until && !this.isExhausted;) {
      const breadthShare = this.sizes.areFixed ? 0.9 : 0.4;
      const found = this.breadthWork < breadthShare * this.work ? this.widen(Math.min(work, 500_000)) : this.walk();
      const trace = found && this.polished(...found);
      if (trace) return trace;
    }
    return undefined;
  }

  private *passes(): Generator<[Bounds, number]> {
    const { index, count } = this.options.lane ?? { index: 0, count: 1 };
    const ladder = this.sizes.ladder();
    for (let pass = 0; this.finished.size < Math.ceil((ladder.length - index) / count); pass++) {
      const states = ladder.length === 1 ? Infinity : FIRST_STATES * STATES_GROWTH ** pass;
      for (const [rung, bounds] of ladder.slice(0, FIRST_RUNGS + pass * RUNGS_GROWTH).entries())
        if (rung % count === index && !this.finished.has(bounds)) yield [bounds, states];
    }
  }

  private engineFor(bounds: Bounds): Engine | undefined {
    const capacity = this.sizes.capacityFor(bounds);
    const key = [...capacity.values()].join();
    if (this.engines.has(key)) return this.engines.get(key);
    const isFull = [...this.engines.values()].filter(Boolean).length >= MOST_MACHINES;
    if (isFull && this.tally.states > 0 && Math.max(...capacity.values()) > 4) return undefined;
    if (isFull) this.engines.clear();
    const { problem, tally, options } = this;
    let engine: Engine | undefined;
    try {
      const machine = new Machine(problem, capacity, (name, { reason }) => tally.skipped.set(name, reason));
      Object.assign(machine.runtime, {
        random: this.random,
        hints: options.hints ?? [],
        expiry: options.deadline ?? Infinity,
      });
      engine = { machine, walker: new Walker(machine, tally, options.steps && 3 * options.steps + 5) };
      if (options.onSample) engine.walker.onState = () => options.onSample?.(stateOf(machine));
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      tally.skipped.set(`sorts of ${Math.max(...bounds.sizes.values(), 1)} elements`, error.reason);
    }
    this.engines.set(key, engine);
    return engine;
  }

  private charged<T>({ machine: { runtime } }: Engine, task: () => T): T {
    const before = runtime.work;
    const result = task();
    this.work += runtime.work - before;
    return result;
  }

  private breadthFirst(engine: Engine, bounds: Bounds, states: number, depth?: number): Breadth {
    const { bytes = DEFAULTS.bytes, symmetry = true } = this.options;
    return new Breadth(engine.machine, bounds, { states, bytes, symmetry, depth }, this.tally);
  }

  private widen(work: number): [Engine, Path] | undefined {
    if (!this.breadth) {
      const { done, value } = this.plan.next();
      if (done) return void (this.breadthWork = Infinity);
      const [bounds, states] = value;
      const engine = this.engineFor(bounds);
      if (!engine) return void this.finished.add(bounds);
      this.breadth = { engine, search: this.breadthFirst(engine, bounds, states, this.options.steps) };
      this.allowance = states;
    }
    const { engine, search } = this.breadth;
    const before = this.work;
    const path = this.charged(engine, () => search.advance(work));
    this.breadthWork += this.work - before;
    if (search.isOver) {
      const { bounds, states, isComplete } = search;
      this.breadth = undefined;
      if (states <= this.allowance) this.finished.add(bounds);
      if (isComplete && states > 0) this.tally.exhausted.push({ bounds, states });
      this.isExhausted = isComplete && states > 0 && this.sizes.areFixed;
    }
    return path && [engine, path];
  }

  private walk(): [Engine, Path] | undefined {
    const { random, tally, given } = this;
    const { starts = [] } = this.options;
    const start = starts.length > 0 && random.chance(0.5) ? random.pick(starts) : undefined;
    // Where the axioms have no small model, the sorts grow at once.
    const growth = tally.states === 0 ? Math.min(0.9, this.failedStarts / 30) : 0.15 * Math.min(1, this.work / MATURE);
    const isThrifty = this.failedWork > FAILED_SHARE * (this.work + STALE_WEIGHT * this.staleWork);
    const sampled = (isThrifty && this.fertile) || this.sizes.sample(random, growth);
    const sizes = start && new Map(this.sizes.sorts.map((sort) => [sort, start.sizes.get(sort) ?? 1]));
    const bounds = sizes ? { sizes, largest: given.largest } : sampled;
    const engine = this.engineFor(bounds);
    this.work += 500;
    if (!engine) return undefined;
    const { walker, machine } = engine;
    const [before, states] = [this.work, tally.states];
    const path = this.charged(engine, () => walker.explore(bounds, start && startFrom(machine, start)));
    if (path === "no start") {
      this.failedStarts++;
      this.failedWork += this.work - before;
      return undefined;
    }
    if (tally.states === states) this.staleWork += this.work - before;
    else this.fertile = bounds;
    return path && [engine, path];
  }

  /** Shrinks the run, and looks for shorter ones near it. Nothing if the shortest found is still too long. */
  private polished(engine: Engine, found: Path): Trace | undefined {
    const { machine } = engine;
    const { polish = DEFAULTS.polish, steps = Infinity } = this.options;
    const shrinker = (path: Path): Shrinker => new Shrinker(machine, path, this.given.sizes);
    return this.charged(engine, () => {
      const { runtime } = machine;
      // A run that has been found is never lost to the clock.
      runtime.expiry = Infinity;
      const until = runtime.work + polish;
      let best = shrinker(found).shrink(polish / 4, 1_000);
      const consider = (path: Path | "no start" | undefined): void => {
        const shrunk = typeof path === "object" ? shrinker(path).shrink(polish / 20, 200) : best;
        if (isBetter(shrunk, best)) best = shrunk;
      };
      if (lengthOf(best) > 1) {
        const shorter = this.breadthFirst(engine, best.bounds, Infinity, best.moves.length - 2);
        consider(shorter.advance(polish / 3));
        const walker = new Walker(machine, this.tally, 3 * lengthOf(best));
        // A short run has few rivals.
        for (let left = lengthOf(best) ** 3; left > 0 && runtime.work < until; left--)
          consider(walker.explore(left % 2 === 0 ? best.bounds : this.within(machine, found.bounds)));
      }
      return lengthOf(best) <= steps ? traceOf(machine, shrinker(best).tidy(polish / 20)) : undefined;
    });
  }

  private within({ layout }: Machine, otherwise: Bounds): Bounds {
    const bounds = this.sizes.sample(this.random, 0);
    return [...bounds.sizes].every(([sort, size]) => size <= (layout.capacity.get(sort) as number))
      ? bounds
      : otherwise;
  }
}
