/** A `.pyv` file as written. */
import type { Location } from "../../logic/diagnostic.js";

export interface Name {
  readonly text: string;
  readonly location: Location;
}

export interface Binding {
  readonly name: Name;
  readonly sort?: Name;
}

export type Operator = "<->" | "->" | "|" | "&" | "=" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*";

export type Expression = { readonly location: Location } & (
  | { readonly kind: "literal"; readonly value: boolean | bigint }
  | { readonly kind: "name"; readonly name: string; readonly args?: readonly Expression[]; readonly primes: number }
  | { readonly kind: "not" | "new" | "old"; readonly operand: Expression }
  | { readonly kind: "operator"; readonly operator: Operator; readonly operands: readonly Expression[] }
  | { readonly kind: "distinct" | "if"; readonly operands: readonly Expression[] }
  | { readonly kind: "forall" | "exists"; readonly bindings: readonly Binding[]; readonly body: Expression }
  | { readonly kind: "let"; readonly binding: Binding; readonly value: Expression; readonly body: Expression }
);

export interface SymbolDeclaration {
  readonly kind: "symbol";
  readonly name: Name;
  readonly mutable: boolean;
  readonly parameters: readonly Name[];
  /** Missing for a relation. */
  readonly result?: Name;
  readonly derivedBy?: Expression;
}

export interface FormulaDeclaration {
  readonly kind: "axiom" | "init" | "invariant" | "safety" | "theorem";
  readonly name?: Name;
  readonly location: Location;
  readonly states: number;
  readonly body: Expression;
}

export interface DefinitionDeclaration {
  readonly kind: "definition" | "transition";
  readonly name: Name;
  readonly states: number;
  readonly parameters: readonly Binding[];
  readonly modifies: readonly Name[];
  readonly body: Expression;
}

export interface TraceCall {
  readonly name: Name;
  /** A `*` is undefined. */
  readonly args?: readonly (Expression | undefined)[];
}

export type TraceComponent =
  /** With no formula: `assert init`. */
  | { readonly kind: "assert"; readonly formula?: Expression }
  /** With no calls: `any transition`. */
  | { readonly kind: "step"; readonly calls?: readonly TraceCall[] };

export interface TraceDeclaration {
  readonly kind: "trace";
  readonly location: Location;
  readonly possible: boolean;
  readonly components: readonly TraceComponent[];
}

export type Declaration =
  | { readonly kind: "sort"; readonly name: Name }
  | { readonly kind: "fbii"; readonly location: Location }
  | SymbolDeclaration
  | FormulaDeclaration
  | DefinitionDeclaration
  | TraceDeclaration;

export interface Program {
  readonly declarations: readonly Declaration[];
  /** The older dialect: in a two-state formula a bare symbol is read after the step, and `old(…)` before it. */
  readonly usesOld: boolean;
}
