/** What the simulator is asked, and what it answers. All of it can be sent between threads. */
import type { Action, Model } from "../logic/model.js";
import type { Valuation } from "../logic/rewrite.js";
import type { DeclaredSort } from "../logic/sort.js";
import type { Structure, Table, Value } from "../logic/structure.js";
import type { LogicSymbol } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";

/** What a step picks, and what must hold of that. */
export type Picking = Pick<Action, "name" | "parameters" | "choices" | "guards">;

/** Something to reach: a state, or a step out of one, where `condition` holds for some values of `variables`. */
export interface Target {
  readonly name: string;
  readonly variables: readonly Term[];
  readonly condition: Term;
  readonly step?: Picking;
  /** The step is the initialisation. */
  readonly isInitial?: boolean;
}

export interface Problem extends Pick<Model, "sorts" | "fixed" | "state" | "init" | "actions"> {
  /** Where each state symbol that can be padding is part of its value. */
  readonly relevance: Valuation;
  readonly axioms: readonly Term[];
  readonly targets: readonly Target[];
}

export interface Bounds {
  readonly sizes: ReadonlyMap<DeclaredSort, number>;
  /** No step picks or stores an integer of greater magnitude. */
  readonly largest?: number;
}

export interface TraceStep {
  readonly action: string;
  readonly picked: ReadonlyMap<LogicSymbol, Table>;
}

/** A run to a target. It is only a proposal, until the evaluator has replayed it. */
export interface Trace {
  /** A position in the problem's targets. If that has a step, it is the last of `steps`. */
  readonly target: number;
  /** The sizes, the fixed symbols, and what the initialisation chose. */
  readonly start: Structure;
  readonly steps: readonly TraceStep[];
  /** For the target's variables. */
  readonly values: readonly Value[];
}

/** Every formula and value that a simulation may have to compute. */
export function termsOf({ axioms, init, actions, targets }: Problem): Term[] {
  return [
    ...axioms,
    ...[init, ...actions].flatMap(({ guards, updates }) => [
      ...guards,
      ...[...updates.values()].map(({ body }) => body),
    ]),
    ...targets.flatMap(({ condition, variables, step }) => [condition, ...variables, ...(step?.guards ?? [])]),
  ];
}

export function localsOf({ parameters, choices }: Picking): LogicSymbol[] {
  return [...parameters, ...choices.map(({ symbol }) => symbol)];
}
