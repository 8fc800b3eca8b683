/** An action, the initialisation or a target, compiled: the ways in which it can be taken, and what each writes. */
import * as build from "../logic/build.js";
import { isStackOverflow } from "../logic/diagnostic.js";
import { constantValuation, symbolReplacer, type Valuation } from "../logic/rewrite.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { subterms, symbolsOf, symbolsOfAll, type Term } from "../logic/term.js";
import { type Arguments, loading } from "./compile/arguments.js";
import { effectOf } from "./compile/effect.js";
import { conjunctsOf } from "./compile/junctions.js";
import { enumerate } from "./compile/loops.js";
import type { Runtime } from "./compile/runtime.js";
import { Unit } from "./compile/unit.js";
import type { Region } from "./layout.js";
import type { Snapshot } from "./memory.js";
import { localsOf, type Picking, type Problem, type Target } from "./problem.js";
import { Repair } from "./repair.js";
import { Skip, SKIPS } from "./skip.js";
import type { Tables } from "./tables.js";

const MOST_WAYS = 1 << 16;
/** Tables with no more values than this are listed, where a search wants every step. */
const MOST_LISTED = { initial: 1 << 14, later: 512 };
const MOST_CHANGES = { initial: 400, later: 24 };
const SHARES = [0, 0, 0.2, 0.5, 1];

/** One way to take a step. */
export interface Move {
  readonly step: Step;
  readonly args: Arguments;
  readonly tables: Snapshot;
}

export interface Context {
  readonly problem: Problem;
  readonly runtime: Runtime;
  readonly tables: Tables;
  /** Told of whatever could not be computed. */
  readonly skipped: (name: string, skip: Skip) => void;
}

export interface StepSource extends Picking {
  readonly updates?: Valuation;
  readonly isInitial?: boolean;
  readonly goal?: Target;
}

const NO_TABLES: Snapshot = [];

export class Step {
  readonly name: string;
  /** What it picks as single values, in the order of a move's arguments. A target's variables come after these. */
  readonly scalars: readonly LogicSymbol[];
  /** What it picks as tables. The initialisation picks everything so, and the fixed symbols too. */
  readonly unknowns: readonly LogicSymbol[];
  /** Where a move's `tables` go. */
  readonly regions: readonly Region[];
  readonly reads: ReadonlySet<LogicSymbol>;
  /** The arguments of the ways that `find` has found, `width` numbers for each. */
  readonly found: number[] = [];
  readonly width: number;
  private readonly runtime: Runtime;
  private readonly variables: readonly Term[];
  private readonly read: (term: Term) => Term;
  private readonly guards: readonly Term[];
  private readonly stage: "initial" | "later";
  // Each is compiled when it is first needed.
  private finder?: (found: number[], most: number) => void;
  private guard?: (args: Arguments, at: number) => boolean;
  private writer?: (args: Arguments, at: number) => void;
  private witness?: (args: number[], at: number) => boolean;
  private repair?: Repair;
  private readonly tally = { count: 0 };

  constructor(
    private readonly context: Context,
    readonly source: StepSource,
    /** Among the problem's actions, or its targets. */
    readonly position: number,
  ) {
    const { problem, runtime } = context;
    const { isInitial, goal } = source;
    const locals = localsOf(source);
    [this.name, this.runtime, this.stage] = [goal?.name ?? source.name, runtime, isInitial ? "initial" : "later"];
    this.scalars = isInitial ? [] : locals.filter(({ parameters }) => parameters.length === 0);
    this.unknowns = isInitial ? [...problem.fixed, ...locals] : locals.filter((one) => !this.scalars.includes(one));
    this.regions = this.unknowns
      .map((symbol) => this.regionOf(symbol))
      .flatMap((region) => (typeof region.usual === "number" ? [region] : [region.usual, region]));
    this.variables = this.scalars.map(({ result }, index) => build.generatedVariable(`argument ${index}`, result));
    this.read = symbolReplacer(constantValuation(this.scalars, this.variables));
    const guards = [...(isInitial ? problem.axioms : []), ...source.guards];
    this.guards = guards.flatMap((guard) => conjunctsOf(this.read(guard)));
    this.reads = symbolsOfAll([
      ...guards,
      goal?.condition ?? build.TRUE,
      ...[...(source.updates?.values() ?? [])].map(({ body }) => body),
    ]);
    this.width = this.scalars.length + (goal?.variables.length ?? 0);
  }

  /** Lists arguments that meet the guards, as far as those do not depend on tables. Returns how many. */
  find(most = MOST_WAYS): number {
    this.tally.count = 0;
    try {
      this.runtime.begin();
      (this.finder ??= this.compileFinder())(this.found, most);
    } catch (error) {
      this.skip(error);
    }
    if (this.tally.count >= MOST_WAYS) this.runtime.sampled = true;
    return this.tally.count;
  }

  /** Picks tables, at random, that meet the guards with the arguments found at `at`. */
  pickTables(at: number): boolean {
    if (this.unknowns.length === 0 && this.stage === "later") return true;
    const { runtime, context } = this;
    const { random } = runtime;
    try {
      const share = random.pick(SHARES);
      for (const symbol of this.unknowns) {
        const region = this.regionOf(symbol);
        const target = this.stage === "later" && this.source.choices.find((one) => one.symbol === symbol)?.target;
        const isEndless = typeof region.usual !== "number";
        if (target && random.chance(0.8)) context.tables.vary(region, this.regionOf(target), random.below(3));
        // A step can copy part of one endless table to another only if their usual values agree.
        else context.tables.fill(region, isEndless ? share : random.pick(SHARES), isEndless && symbol.role !== "fixed");
        runtime.work += 50;
      }
      runtime.sampled = true;
      this.repair ??= new Repair(runtime, context.tables, this.unknowns, this.variables, this.guardsOnTables());
      return this.repair.run(this.found, at, MOST_CHANGES[this.stage]) && this.isReached(this.found, at);
    } catch (error) {
      return this.skip(error);
    }
  }

  /** Visits every choice of tables that meets the guards, or `samples` if they are too many, until `visit` returns true. */
  eachTables(at: number, samples: number, visit: () => boolean): boolean {
    if (this.unknowns.length === 0 && this.stage === "later") return visit();
    try {
      const isStopped = this.context.tables.tryAll(
        this.regions,
        MOST_LISTED[this.stage],
        () => this.allows(this.found, at) && this.isReached(this.found, at) && visit(),
      );
      if (isStopped !== undefined) return isStopped;
    } catch (error) {
      return this.skip(error);
    }
    for (let left = samples; left > 0; left--) if (this.pickTables(at) && visit()) return true;
    return false;
  }

  /** Whether the guards hold, with the tables that are in memory. */
  allows(args: Arguments, at: number): boolean {
    try {
      this.runtime.begin();
      this.guard ??= this.compile((unit) => `return ${unit.expression(build.and(this.guards))};`);
      return this.guard(args, at);
    } catch (error) {
      return this.skip(error);
    }
  }

  /** Whether a target's condition holds, with these arguments. The values of its variables are put after them. */
  isReached(args: number[], at: number): boolean {
    const { goal } = this.source;
    if (!goal) return true;
    try {
      this.runtime.begin();
      this.witness ??= this.compile((unit) => {
        const { variables, condition } = goal;
        const keep = variables.map((one, index) => `a[o+${this.scalars.length + index}]=${unit.number(one)};`);
        const visit = (): string => `${keep.join("")}return true;`;
        return `${enumerate(unit, { variables, conditions: [this.read(condition)], visit })}return false;`;
      });
      return this.witness(args, at);
    } catch (error) {
      return this.skip(error);
    }
  }

  /** Leaves what the step would write with the runtime. False if that is unknown, or beyond the bound on integers. */
  prepare(args: Arguments, at: number): boolean {
    const { runtime } = this;
    runtime.pendingLength = 0;
    runtime.exceedsBound = false;
    try {
      runtime.begin();
      runtime.work += 8;
      (this.writer ??= this.compileWriter())(args, at);
    } catch (error) {
      return (!runtime.exceedsBound || !(error instanceof Skip)) && this.skip(error);
    }
    return !runtime.exceedsBound || this.stage === "initial";
  }

  /** The way found at `at`, with the tables that are in memory. */
  moveAt(at: number): Move {
    const tables = this.regions.length === 0 ? NO_TABLES : this.runtime.memory.save(this.regions);
    return { step: this, args: this.found.slice(at, at + this.width), tables };
  }

  private regionOf(symbol: LogicSymbol): Region {
    return this.runtime.memory.layout.regionOf(symbol) as Region;
  }

  private skip(error: unknown): false {
    if (!(error instanceof Skip) && !isStackOverflow(error)) throw error;
    this.runtime.sampled = true;
    this.context.skipped(this.name, error instanceof Skip ? error : SKIPS.size);
    return false;
  }

  private guardsOnTables(): readonly Term[] {
    const readsTables = (guard: Term): boolean => this.unknowns.some((symbol) => symbolsOf(guard).has(symbol));
    return this.stage === "initial" ? this.guards : this.guards.filter(readsTables);
  }

  private compile<Compiled>(body: (unit: Unit) => string): Compiled {
    const unit = new Unit(this.runtime);
    return unit.link("a,o", loading(unit, this.variables) + body(unit));
  }

  private compileWriter(): NonNullable<Step["writer"]> {
    const updates = new Map(
      [...(this.source.updates ?? [])].map(([symbol, value]) => [symbol, { ...value, body: this.read(value.body) }]),
    );
    return this.compile((unit) => effectOf(unit, this.context.problem.state, updates, this.stage === "initial"));
  }

  private compileFinder(): NonNullable<Step["finder"]> {
    const { source, variables, width, tally } = this;
    const unit = new Unit(this.runtime);
    const goal = this.unknowns.length === 0 ? source.goal : undefined;
    const later = this.guardsOnTables();
    const all = [...variables, ...(goal?.variables ?? [])];
    const keep = all.map((variable, index) => `a[o+${index}]=${unit.number(variable)};`).join("");
    const search = enumerate(unit, {
      variables: all,
      conditions: [...this.guards.filter((guard) => !later.includes(guard)), this.read(goal?.condition ?? build.TRUE)],
      picked: new Set(variables),
      hints: this.comparisons(),
      visit: () => `${keep}o+=${width};if(++T.count>=most)return;`,
    });
    const find = unit.link<(found: number[], most: number, tally: object) => void>("a,most,T", `let o=0;${search}`);
    return (found, most) => find(found, most, tally);
  }

  /** What the step compares its arguments with, outside its guards. */
  private comparisons(): Term[] {
    const values = [...(this.source.updates?.values() ?? [])].map(({ body }) => this.read(body));
    return subterms(values).filter(
      ({ op, free }) => (op === "eq" || op === "le") && free.every((variable) => this.variables.includes(variable)),
    );
  }
}
