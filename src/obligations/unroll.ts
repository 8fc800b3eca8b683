import * as build from "../logic/build.js";
import type { Action } from "../logic/model.js";
import { type Gap, type Move, type Scene, STUTTER } from "../logic/obligation.js";
import type { StepSet } from "../logic/proof.js";
import type { Hypothesis } from "../logic/query.js";
import { applyLambda, replaceSymbols, symbolReplacer, type Valuation } from "../logic/rewrite.js";
import { enumSort } from "../logic/sort.js";
import { type LogicSymbol, logicSymbol, withRole } from "../logic/symbol.js";
import type { Lambda, Term } from "../logic/term.js";
import type { System } from "./system.js";
import { definedness, unlessUndefined } from "./undefined.js";

/** An action as it may be taken at one step of a run. */
export interface Occurrence extends Move {
  /** A formula of the action, over the run's symbols. */
  readonly read: (formula: Term) => Term;
}

/** Some steps from an initial state, for any sizes of the sorts. Each state is a term over the steps' choices. */
export class Run {
  private constructor(
    private readonly system: System,
    readonly hypotheses: readonly Hypothesis[],
    readonly states: readonly Valuation[],
    readonly steps: readonly (readonly Occurrence[])[],
    private readonly start?: Action,
  ) {}

  static fromInitialState(system: System): Run {
    return new Run(system, [...system.axioms, ...system.init.guards], [system.init.next], [], system.model.init);
  }

  static fromAnyState(system: System): Run {
    return new Run(system, system.axioms, [system.current], []);
  }

  get scene(): Scene {
    return { start: this.start, states: this.states, steps: this.steps, focus: [] };
  }

  get last(): Valuation {
    return this.states[this.states.length - 1];
  }

  /** Those of any query about this run. */
  get gaps(): readonly Gap[] {
    const ofSteps = this.steps.flat().map(({ of, taken, read }) => build.implies(taken, read(definedness(of.checks))));
    return unlessUndefined([definedness(this.start?.checks ?? []), ...ofSteps]);
  }

  /** A formula about one state, said of the last. */
  now(formula: Term): Term {
    return replaceSymbols(formula, this.last);
  }

  assuming(name: string, formula: Term): Run {
    const hypothesis = { name, formula, location: this.system.model.location };
    return new Run(this.system, [...this.hypotheses, hypothesis], this.states, this.steps, this.start);
  }

  /** The actions that the next step may take, before their guards are assumed. */
  nextOccurrences(actions: readonly Action[], optional: boolean): Occurrence[] {
    const number = this.steps.length + 1;
    const names = [...actions.map((action) => action.name), ...(optional || actions.length === 0 ? [STUTTER] : [])];
    const selector = build.apply(logicSymbol("local", `step ${number}`, [], enumSort(names)));
    return actions.map((action) => {
      const copies = copiesOfLocals(action, number);
      return {
        of: action,
        copies,
        taken: build.eq(selector, build.literal(action.name)),
        read: symbolReplacer(new Map([...this.states[number - 1], ...copies])),
      };
    });
  }

  /** One more step: any, or one of `only`, which may name `others`. If `optional`, it may stutter. */
  extended(optional: boolean, only?: StepSet, others: readonly Action[] = []): Run {
    const { actions: all } = this.system.model;
    const actions = only ? [...all, ...others].filter(({ name }) => only.has(name)) : all;
    const occurrences = this.nextOccurrences(actions, optional);
    const guards = occurrences.map(({ of, taken, read }) => ({
      name: `step ${this.steps.length + 1} is ${of.name}`,
      location: of.location,
      formula: build.implies(taken, read(build.and([only?.get(of.name) ?? build.TRUE, ...of.guards]))),
    }));
    const impossible =
      actions.length === 0 && !optional
        ? [{ name: "no action", location: this.system.model.location, formula: build.FALSE }]
        : [];
    const after = new Map(
      [...this.last].map(([symbol, value]) => [symbol, this.nextValue(symbol, value, occurrences)]),
    );
    return new Run(
      this.system,
      [...this.hypotheses, ...guards, ...impossible],
      [...this.states, after],
      [...this.steps, occurrences],
      this.start,
    );
  }

  private nextValue(symbol: LogicSymbol, before: Lambda, occurrences: readonly Occurrence[]): Lambda {
    const parameters = build.keyVariables(symbol);
    const soFar = withRole(symbol, "next");
    // Only one action is taken, so each may read what the ones before it left. That keeps the result one disjunction.
    const body = occurrences.reduce(
      (kept, { of, taken, read }) => {
        const update = of.updates.get(symbol);
        if (!update) return kept;
        const marked = replaceSymbols(applyLambda(update, parameters), new Map([[symbol, build.lambdaOf(soFar)]]));
        return build.ite(taken, replaceSymbols(read(marked), new Map([[soFar, { parameters, body: kept }]])), kept);
      },
      applyLambda(before, parameters),
    );
    return { parameters, body };
  }
}

/** The actions of one step share their constants, sort by sort, which leaves the solver fewer terms to try. */
function copiesOfLocals(action: Action, step: number): Valuation {
  const used = new Map<string, number>();
  return new Map(
    [...action.parameters, ...action.choices.map((choice) => choice.symbol)].map((symbol) => {
      const signature = withRole(symbol, "local", "").key;
      used.set(signature, (used.get(signature) ?? 0) + 1);
      return [symbol, build.lambdaOf(withRole(symbol, "local", `step ${step} value ${used.get(signature)}`))];
    }),
  );
}
