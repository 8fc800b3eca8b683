/** What inference is asked, and what it answers. All of it can be sent between threads. */
import type { Claim } from "../logic/model.js";
import type { Valuation } from "../logic/rewrite.js";
import type { LogicSymbol } from "../logic/symbol.js";
import type { Lambda, Term } from "../logic/term.js";
import type { Problem, Trace } from "../simulate/problem.js";

export type Formula = Pick<Claim, "variables" | "body">;

/** A safety property or an invariant that the user wrote. */
export interface Given extends Formula {
  readonly name: string;
  /** It must be inductive itself, where a safety property need only follow. */
  readonly isConjunct: boolean;
  /** New invariants cannot assume it, as when it is in a later layer. If they need it, it is stated again among them. */
  readonly isApart: boolean;
}

/** An obligation that is proved already, from the user's formulas that are named in `used`. */
export interface Proved {
  /** The name of a given formula, with the action that keeps it, or else that of a target. */
  readonly claim: string;
  readonly action?: string;
  readonly used: readonly string[];
}

export interface Task {
  /** Its targets are what the invariants must rule out. */
  readonly problem: Problem;
  readonly given: readonly Given[];
  readonly proved: readonly Proved[];
  /** Conditions that the model has a name for. */
  readonly helpers: readonly Lambda[];
  /** Where each symbol that can be padding is part of its value, fixed ones too. */
  readonly relevance: Valuation;
  /** The symbols that no expression of the source reads. */
  readonly unsayable: readonly LogicSymbol[];
}

/** For no values of the variables are all parts true. In each the last conjunct is the point, and the others give it a meaning. */
export interface Exclusion {
  readonly variables: readonly Term[];
  readonly parts: readonly Term[];
}

export interface Findings {
  readonly work: number;
  /** Missing while the search goes on. */
  readonly outcome?: "proof" | "violation" | "stuck" | "too large";
  readonly trace?: Trace;
  readonly samples: number;
  readonly candidates: number;
  /** The targets that are not yet ruled out. */
  readonly open: readonly string[];
  /** The solver has found them inductive, together with the user's formulas in `assumed`. */
  readonly invariants: readonly Exclusion[];
  readonly assumed: readonly string[];
}
