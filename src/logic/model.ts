/** What a front end makes of source text. Formulas are closed, and read the current state unless noted. */
import type { Location } from "./diagnostic.js";
import type { Shapes } from "./parts.js";
import type { LivenessProof, Proof, StepSet } from "./proof.js";
import type { Valuation } from "./rewrite.js";
import type { DeclaredSort, Sort } from "./sort.js";
import type { LogicSymbol } from "./symbol.js";
import type { Term } from "./term.js";

export interface Declaration {
  readonly name: string;
  readonly location: Location;
  /** Its source text, where the terms are no longer in the source's words. */
  readonly written?: string;
}

export interface Axiom extends Declaration {
  readonly formula: Term;
  readonly checks: readonly Check[];
  /** Its checks and those of the constants and recursions that it uses. Where one fails, `formula` is not what it says. */
  readonly presupposes: readonly Check[];
}

/** Something that must hold where the source evaluates it. The conditions around it are part of the formula. */
export interface Check {
  readonly kind: "assert" | "range" | "divisor" | "defined";
  readonly description: string;
  readonly location: Location;
  readonly formula: Term;
  /** In an action: how many of its guards come before. */
  readonly guardsBefore: number;
  /** In an action: what it has chosen so far, and the whole state as it has left it. */
  readonly soFar?: Pick<Action, "choices" | "updates">;
}

/** A value that a step picks freely, by `choose` or `havoc`. */
export interface Choice {
  readonly symbol: LogicSymbol;
  /** The state symbol of the same signature that it is written to, if any. */
  readonly target?: LogicSymbol;
  /** Wherever the step reads it, it is the value that `target` ends with. */
  readonly isFinal?: boolean;
  /** The condition under which it is made, if it is not always. */
  readonly when?: Term;
}

/** Guards, checks and updates all read the state before the step. */
export interface Action extends Declaration {
  readonly parameters: readonly LogicSymbol[];
  readonly choices: readonly Choice[];
  readonly guards: readonly Term[];
  readonly updates: Valuation;
  readonly checks: readonly Check[];
}

export interface Claim extends Declaration {
  /** The claim holds for all values of these. */
  readonly variables: readonly Term[];
  readonly body: Term;
  readonly checks: readonly Check[];
}

export interface Property extends Claim {
  /** A `step` property also reads `next` symbols, and so may a standalone lemma. */
  readonly kind: "safety" | "invariant" | "lemma" | "step";
  /** Set if the property is a conjunct of the inductive invariant. */
  readonly layer?: number;
  /** The contents of a lemma's arrays. It holds for all values of these too. */
  readonly functions?: readonly LogicSymbol[];
  /** With `functions`: their names and those of the variables, in the order of the source's parameters. */
  readonly order?: readonly string[];
  /** A lemma that is checked, and never assumed. */
  readonly standalone?: boolean;
}

/** A proof of a property's obligations: of all of them, or of that for one action or for the initial states. */
export interface AttachedProof {
  readonly property: string;
  readonly scope: { readonly kind: "all" | "initiation" } | { readonly kind: "action"; readonly action: string };
  readonly proof: Proof;
}

/** A recursive function's side conditions. In them its own name is an uninterpreted symbol. */
export interface Recursion extends Declaration {
  readonly definition: Term;
  readonly decreases: readonly Check[];
  readonly checks: readonly Check[];
}

export interface Constant extends Declaration {
  readonly checks: readonly Check[];
}

export interface Refinement extends Declaration {
  readonly abstract: Model;
  /** Each state symbol of the abstract model, and any of its fixed ones, over this model's. */
  readonly mapping: Valuation;
  readonly checks: readonly Check[];
  readonly proof?: Proof;
}

/** What a liveness property takes for granted, for all values of `variables`. */
export type Assumption = { readonly text: string; readonly location: Location; readonly variables: readonly Term[] } & (
  | { readonly kind: "premise"; readonly formula: Term; readonly presupposes: readonly Check[] }
  | { readonly kind: "eventually"; readonly label: string; readonly formula: Term }
  | { readonly kind: "fair" | "never"; readonly steps: StepSet }
);

export interface Liveness extends Declaration {
  readonly parameters: readonly LogicSymbol[];
  readonly assumptions: readonly Assumption[];
  /** Missing for "eventually". */
  readonly from?: Term;
  readonly to: Term;
  readonly checks: readonly Check[];
  readonly proof?: LivenessProof;
}

export type Stage =
  | { readonly kind: "holds"; readonly formula: Term }
  | { readonly kind: "step"; readonly steps?: StepSet; readonly optional: boolean };

/** A run that must exist, or (in a `.pyv` file) must not. */
export interface Scenario extends Declaration {
  readonly stages: readonly Stage[];
  readonly possible: boolean;
  /** Steps that its stages name, and that are no actions of the model. */
  readonly ownSteps?: readonly Action[];
  /** Holds in the first state, which then need not be initial. */
  readonly start?: Term;
  readonly checks: readonly Check[];
}

export interface Model extends Declaration {
  readonly sorts: readonly DeclaredSort[];
  /** The type alias by which the source knows a sort, if it has one. */
  readonly aliases: ReadonlyMap<Sort, string>;
  readonly shapes: Shapes;
  readonly fixed: readonly LogicSymbol[];
  readonly state: readonly LogicSymbol[];
  /** The part of the state that a proof keeps. No guard and no other part depends on it. */
  readonly history: readonly LogicSymbol[];
  /** Where each symbol is declared. */
  readonly origins: ReadonlyMap<LogicSymbol, Location>;
  readonly axioms: readonly Axiom[];
  readonly constants: readonly Constant[];
  readonly recursions: readonly Recursion[];
  /** Gives every state symbol a value, and reads none. */
  readonly init: Action;
  readonly actions: readonly Action[];
  readonly properties: readonly Property[];
  readonly proofs: readonly AttachedProof[];
  readonly refinements: readonly Refinement[];
  readonly liveness: readonly Liveness[];
  readonly scenarios: readonly Scenario[];
}
