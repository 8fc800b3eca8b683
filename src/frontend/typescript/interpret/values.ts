/** What an expression of a model can stand for while it is read. */
import type { Layout } from "../../../logic/layout.js";
import type { Action } from "../../../logic/model.js";
import type { Progress, StepSet } from "../../../logic/proof.js";
import type { Shape, Unit } from "../../../logic/shape.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, Term } from "../../../logic/term.js";
import type { ts } from "../compiler.js";
import type { Heap } from "../data/heap.js";
import type { TypeArguments } from "../shapes.js";
import type { Builtin } from "./calls.js";

export type FunctionNode = ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration;

export interface Closure {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** A `let` inside a function. Its value is in the machine's store. */
export interface Cell {
  readonly kind: "cell";
  readonly shape?: Shape;
  /** The formula or loop body that declares it. */
  readonly frame: number;
}

/** A state variable, relation, mapping or fixed symbol, with a symbol for each leaf. */
export interface Root {
  readonly name: string;
  readonly layout: Layout;
  readonly symbols: readonly LogicSymbol[];
}

/** What the leaves of a value are, at the moment when it was read. */
export type Source = { readonly values: readonly Lambda[] } &
  /** `since`: how many changes the step had made by then. */
  (
    | { readonly origin: "state" | "snapshot"; readonly root: Root; readonly since: number; readonly isAhead: boolean }
    /** A parameter or a choice: one object for each value of the variables in `born`. */
    | { readonly origin: "given"; readonly born: readonly Term[] }
    | { readonly origin: "fixed" }
  );

export type Contents =
  | { readonly kind: "record"; readonly fields: ReadonlyMap<string, Value> }
  /** `at` means nothing outside the length. A tuple is an array. */
  | { readonly kind: "array"; readonly length: Term; readonly at: (index: Term) => Value }
  /** A `Set` gives a formula, and a `Map` the value or `ABSENT`. */
  | { readonly kind: "Set" | "Map"; readonly key: Shape; readonly at: (key: Value) => Value };

/** An object that the code being read has made. */
export interface Fresh {
  readonly kind: "fresh";
  /** As it was made. Changes are in the heap. */
  contents: Contents;
  readonly heap: Heap;
  /** The variables of the binders around it, for each value of which it is another object. */
  readonly born: readonly Term[];
  readonly frame: number;
}

/** An object inside a value that has leaves. */
export interface Stored {
  readonly kind: "stored";
  readonly source: Source;
  readonly layout: Layout;
  readonly keys: readonly Term[];
}

export type ObjectValue = Fresh | Stored;

export interface Option {
  readonly when: Term;
  readonly value: Definite;
}

/** An exact quotient. `isShifted`: an integer was added, after which JavaScript has rounded twice. */
export interface Fraction {
  readonly kind: "fraction";
  readonly numerator: Term;
  readonly denominator: Term;
  readonly isShifted?: boolean;
  readonly at: ts.Node;
}

export type Definite =
  | Term
  | Closure
  | ObjectValue
  | Fraction
  /** What a call gives that returns nothing. */
  | { readonly kind: "nothing" }
  /** `unsure` is an optional field that is either left out or `undefined`. */
  | { readonly kind: "unit"; readonly unit: Unit | "unsure" }
  /** A relation or mapping. */
  | { readonly kind: "table"; readonly root: Root }
  /** A fixed function, or a snapshot. */
  | { readonly kind: "function"; readonly source: Source; readonly layout: Layout }
  /** `mention` is where the source names it. */
  | { readonly kind: "builtin"; readonly name: string; readonly mention: ts.Node }
  /** Something of JavaScript's library, such as `Math`. */
  | { readonly kind: "library"; readonly name: string }
  /** Only while it is being called. */
  | { readonly kind: "method"; readonly run: Builtin }
  | { readonly kind: "enum"; readonly symbol: ts.Symbol }
  | { readonly kind: "namespace"; readonly file: ts.SourceFile }
  | { readonly kind: "action"; readonly action: () => Action }
  | {
      readonly kind: "property";
      readonly name: string;
      readonly formula?: () => Value;
      readonly shapes?: () => Shape[];
    }
  | { readonly kind: "step"; readonly name: string; readonly shapes: () => Shape[] }
  | { readonly kind: "case"; readonly condition: Term; readonly proof?: Value; readonly node: ts.Node }
  | { readonly kind: "steps"; readonly steps: StepSet }
  | { readonly kind: "goal"; readonly from?: Term; readonly to: Term }
  | { readonly kind: "progress"; readonly progress: Progress };

/** The options of an `either` exclude each other, and one of them holds wherever the value is used. */
export type Value = Definite | { readonly kind: "either"; readonly options: readonly Option[] };

export type Special<Kind extends string> = Extract<Value, { kind: Kind }>;

export const NOTHING: Definite = { kind: "nothing" };
export const UNDEFINED: Definite = { kind: "unit", unit: "undefined" };
export const NULL: Definite = { kind: "unit", unit: "null" };
export const ABSENT: Definite = { kind: "unit", unit: "absent" };
export const UNSURE: Definite = { kind: "unit", unit: "unsure" };
/** On a path that cannot be taken, or past a check that fails. */
export const NO_VALUE: Value = { kind: "either", options: [] };

export function is<Kind extends Exclude<Value, Term>["kind"]>(
  value: Value | undefined,
  kind: Kind,
): value is Special<Kind> {
  return value !== undefined && !(value instanceof Term) && value.kind === kind;
}

export class Scope {
  private readonly bindings = new Map<ts.Symbol, Value | Cell>();

  constructor(
    private readonly parent?: Scope,
    readonly types: TypeArguments = parent?.types ?? new Map(),
  ) {}

  bind(symbol: ts.Symbol, binding: Value | Cell): void {
    this.bindings.set(symbol, binding);
  }

  find(symbol: ts.Symbol): Value | Cell | undefined {
    return this.bindings.get(symbol) ?? this.parent?.find(symbol);
  }
}

export function isCell(binding: Value | Cell | undefined): binding is Cell {
  return binding !== undefined && !(binding instanceof Term) && binding.kind === "cell";
}

export const isObject = (value: Value | undefined): value is ObjectValue => is(value, "fresh") || is(value, "stored");
export const isNullish = (value: Value | undefined): boolean => is(value, "unit") || is(value, "nothing");

/** Whether it is a value of some type that state can have, and not a function or a part of a proof. */
export function isData(value: Value | undefined): boolean {
  return value instanceof Term || isObject(value) || isNullish(value) || is(value, "either");
}
