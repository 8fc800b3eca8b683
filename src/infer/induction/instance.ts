/** Questions of induction, on all sizes up to some limits at once. */
import type { Action } from "../../logic/model.js";
import type { Structure } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { memoize } from "../../logic/term.js";
import { localsOf, type Problem } from "../../simulate/problem.js";
import type { Random } from "../../simulate/random.js";
import type { Tables } from "../matching/batch.js";
import { NEVER, type Wire } from "../finite/circuit.js";
import { Frame, type Slot } from "../finite/frame.js";
import { Grounder } from "../finite/ground.js";
import { isInteger, isWithin, type Sizes, type State } from "../finite/space.js";
import { type Answer, type Assumable, type Question, reachedIn } from "./question.js";
import { Stage } from "./stage.js";
import { View } from "./view.js";

/** A solver that has grown by this many literals is mostly about candidates that are gone. */
const MOST_GROWTH = 250_000;
const CONFLICTS = 2_000;
const DENSITIES = [0.3, 0.5, 0.5, 0.7];

interface Outcome {
  readonly view: View;
  readonly slots: readonly Slot[];
}

export class Instance {
  private readonly frame: Frame;
  private readonly now: View;
  private readonly stages = new Map<Action | undefined, { readonly stage: Stage; readonly size: number }>();
  private readonly alike: readonly number[];

  constructor(
    private readonly tables: Tables,
    private readonly problem: Problem,
    readonly limits: Sizes,
    orders: ReadonlySet<LogicSymbol>,
  ) {
    this.frame = new Frame(tables.space, limits, orders);
    this.now = new View(tables, new Grounder(this.frame));
    const ordered = [...orders].map(({ parameters }) => parameters[0]);
    this.alike = tables.space.domains.flatMap(({ id, sort }) =>
      sort.kind === "declared" && !sort.ordered && !ordered.includes(sort) ? [id] : [],
    );
  }

  ask<H extends Assumable>(question: Question<H>, conflicts: number): Answer<H> {
    if ("target" in question) {
      const stage = this.stageOf(undefined);
      return stage.find(stage.encoding.lit(stage.wireOf(reachedIn(question.target))), question, conflicts);
    }
    const [stage, { view, slots }] = [this.stageOf(question.action), this.outcomeOf(question.action)];
    return stage.find(stage.matching(question.candidate, view), question, conflicts, slots);
  }

  /** The fixed symbols and the choices of some initialisation of these sizes: one at random, or one much like a state. */
  start(random: Random, sizes: Sizes, like?: State): Structure | undefined {
    const { init, fixed } = this.problem;
    const { frame } = this;
    const [stage, { slots }] = [this.stageOf(init), this.outcomeOf(init)];
    const density = random.pick(DENSITIES);
    const wanted = ({ cell, options }: Slot): Wire => {
      const follows = like && (cell.symbol.role === "fixed" || random.chance(0.8));
      if (follows) return options.get(cell.result.values[like.values[cell.id]]) ?? NEVER;
      if (cell.symbol.result.kind === "bool") return options.get(Number(random.chance(density))) ?? NEVER;
      return random.pick([...options.values()].slice(0, sizes[cell.result.id])) ?? NEVER;
    };
    const free = slots.filter(
      ({ cell, options }) => isWithin(cell, sizes) && [...options.values()].some((wire) => wire > 1),
    );
    const shuffled = free.map((slot) => ({
      slot,
      rank: random.fraction() - Number(slot.cell.symbol.role === "fixed"),
    }));
    const preferred = [
      ...frame.presence.flatMap((wires, domain) => wires.map((wire, at) => wire ^ Number(at >= sizes[domain]))),
      ...shuffled.sort((a, b) => a.rank - b.rank).map(({ slot }) => wanted(slot)),
    ].map((wire) => stage.encoding.lit(wire));
    this.tables.work += 5_000 + 100 * slots.length;
    const isFound = stage.solve([], CONFLICTS, preferred) === "sat" || stage.solve([], CONFLICTS) === "sat";
    return isFound ? frame.structureIn(stage.encoding.isTrue, [...fixed, ...localsOf(init)]) : undefined;
  }

  private readonly outcomeOf = memoize(({ updates }: Action): Outcome => {
    const grounder = new Grounder(this.frame, { before: this.now.grounder, updates });
    return { view: new View(this.tables, grounder), slots: grounder.slots() };
  });

  private stageOf(action: Action | undefined): Stage {
    const known = this.stages.get(action);
    if (known && known.stage.encoding.sat.size < 2 * known.size + MOST_GROWTH) return known.stage;
    const stage = new Stage(this.tables, this.now, this.problem.axioms, this.alike);
    if (action) this.requireStep(stage, action);
    this.stages.set(action, { stage, size: stage.encoding.sat.size });
    this.tables.work += 30 * stage.encoding.sat.size;
    return stage;
  }

  private requireStep(stage: Stage, action: Action): void {
    const { circuit, presence } = this.frame;
    for (const symbol of localsOf(action)) stage.constrain(symbol);
    for (const guard of action.guards) stage.encoding.require(stage.wireOf(guard));
    if (action !== this.problem.init) stage.breakSymmetry(action.parameters);
    // What it stores must lie in the window.
    for (const { cell, options } of this.outcomeOf(action).slots) {
      const { symbol, keys, columns, result } = cell;
      if (!action.updates.has(symbol) || symbol.result.kind === "bool") continue;
      const fits = presence[result.id].map((isPresent, at) =>
        circuit.and(isPresent, options.get(result.values[at]) ?? NEVER),
      );
      const isRead = isInteger(symbol.result) || columns.some(({ sort }) => isInteger(sort));
      if (isRead) stage.encoding.clause([...keys.map((key, at) => presence[columns[at].id][key] ^ 1), ...fits]);
    }
  }
}
