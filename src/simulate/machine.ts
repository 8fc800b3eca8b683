import type { DeclaredSort } from "../logic/sort.js";
import { Runtime } from "./compile/runtime.js";
import { Layout } from "./layout.js";
import { Memory, type Snapshot } from "./memory.js";
import type { Bounds, Problem } from "./problem.js";
import { type Context, type Move, Step } from "./step.js";
import { Tables } from "./tables.js";

/** A run: the initialisation, then steps. If it has reached a target, `hit` is how. */
export interface Path {
  readonly bounds: Bounds;
  readonly moves: readonly Move[];
  readonly hit: Move;
}

/** How many lists of arguments are tried for a target whose step also picks tables. */
const WAYS_WITH_TABLES = 8;

/** A problem, compiled for sorts of up to some size, and the one state that it is in. */
export class Machine {
  readonly layout: Layout;
  readonly memory: Memory;
  readonly runtime: Runtime;
  readonly init: Step;
  readonly actions: readonly Step[];
  readonly targets: readonly Step[];
  /** The targets that lie in the initialisation. */
  readonly initialTargets: readonly Step[];
  private readonly laterTargets: readonly Step[];
  /** For each action, the targets that it can bring about. */
  private readonly affected: readonly (readonly Step[])[];

  constructor(
    readonly problem: Problem,
    capacity: ReadonlyMap<DeclaredSort, number>,
    skipped: Context["skipped"],
  ) {
    this.layout = new Layout(problem, capacity);
    this.memory = new Memory(this.layout);
    this.runtime = new Runtime(this.memory);
    const context = { problem, runtime: this.runtime, tables: new Tables(this.runtime), skipped };
    this.init = new Step(context, { ...problem.init, isInitial: true }, -1);
    this.actions = problem.actions.map((action, position) => new Step(context, action, position));
    this.targets = problem.targets.map((goal, position) => {
      const { name, parameters = [], choices = [], guards = [] } = { ...goal, ...goal.step };
      return new Step(context, { name, parameters, choices, guards, goal, isInitial: goal.isInitial }, position);
    });
    this.initialTargets = this.targets.filter(({ source }) => source.isInitial);
    this.laterTargets = this.targets.filter(({ source }) => !source.isInitial);
    this.affected = problem.actions.map(({ updates }) =>
      this.laterTargets.filter(
        ({ reads, unknowns }) => unknowns.length > 0 || [...updates.keys()].some((symbol) => reads.has(symbol)),
      ),
    );
  }

  /** Empties the memory of all but the bounds. */
  reset({ sizes, largest }: Bounds): void {
    const { layout } = this;
    const pairs: Snapshot = [...layout.sizes].flatMap(([sort, { base }]) => [base, sizes.get(sort) ?? 1]);
    this.memory.load([...pairs, layout.bound.base, largest === undefined ? 0 : largest + 1]);
  }

  /** Writes what a step has prepared. */
  commit(): void {
    const { pending, pendingLength } = this.runtime;
    for (let at = 0; at < pendingLength; at += 2) this.memory.write(pending[at], pending[at + 1]);
  }

  /** Takes a move, if it is possible. The initialisation must follow a `reset`. */
  take({ step, args, tables }: Move): boolean {
    this.memory.load(tables, step.regions);
    if (!step.allows(args, 0) || !step.prepare(args, 0)) return false;
    this.commit();
    return true;
  }

  /** Goes to an initial state, picked at random, unless none is found. */
  start(bounds: Bounds): Move | undefined {
    this.reset(bounds);
    if (!this.init.pickTables(0)) return undefined;
    const move = this.init.moveAt(0);
    return this.take(move) ? move : undefined;
  }

  /** A target in the initialisation that is reached at these sizes, by any choice or by one at random. */
  hitInitially(bounds: Bounds, isThorough: boolean): Path | undefined {
    for (const target of this.initialTargets) {
      this.reset(bounds);
      if (isThorough ? target.eachTables(0, 4, () => true) : target.pickTables(0))
        return { bounds, moves: [], hit: target.moveAt(0) };
    }
    return undefined;
  }

  /** A target that is reached here, given that none was before `last`. */
  hit(last: Step, isThorough = false): Move | undefined {
    for (const target of last === this.init ? this.laterTargets : this.affected[last.position]) {
      const hit = this.reach(target, isThorough);
      if (hit) return hit;
    }
    return undefined;
  }

  reach(target: Step, isThorough = false): Move | undefined {
    if (target.unknowns.length === 0) return target.find(1) > 0 ? target.moveAt(0) : undefined;
    const count = target.find(isThorough ? undefined : WAYS_WITH_TABLES);
    for (let at = 0, left = count; left > 0; left--, at += target.width)
      if (isThorough ? target.eachTables(at, 1, () => true) : target.pickTables(at)) return target.moveAt(at);
    return undefined;
  }
}
