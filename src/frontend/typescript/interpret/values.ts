/** What an expression of a model can stand for while it is read. */
import type { Action } from "../../../logic/model.js";
import type { Progress, StepSet } from "../../../logic/proof.js";
import { baseSort, BOOL, INT, type Sort, sortText } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import type { TypeArguments } from "../sorts.js";

export type FunctionNode = ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration;

export interface Closure {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** A `let` inside a function. Its value is in the machine's store. */
export interface Cell {
  readonly kind: "cell";
  readonly sort?: Sort;
  /** How many formulas enclose its declaration. */
  readonly depth: number;
}

export type Value =
  | Term
  | Closure
  | { readonly kind: "nothing" }
  /** Has `value` where `defined` holds: it was assigned or returned on only some paths. */
  | { readonly kind: "partial"; readonly defined: Term; readonly value: Term }
  /** A relation or mapping. */
  | { readonly kind: "table"; readonly symbol: LogicSymbol }
  /** A fixed function, or a snapshot. */
  | { readonly kind: "function"; readonly value: Lambda }
  | { readonly kind: "builtin"; readonly name: string }
  | { readonly kind: "namespace"; readonly file: ts.SourceFile }
  | { readonly kind: "action"; readonly action: () => Action }
  | { readonly kind: "property"; readonly name: string; readonly formula?: () => Value }
  | { readonly kind: "step"; readonly name: string }
  | { readonly kind: "case"; readonly condition: Term; readonly proof?: Value; readonly node: ts.Node }
  | { readonly kind: "steps"; readonly steps: StepSet }
  | { readonly kind: "goal"; readonly from?: Term; readonly to: Term }
  | { readonly kind: "progress"; readonly progress: Progress };

export type Special<Kind extends string> = Extract<Value, { kind: Kind }>;

export const NOTHING: Value = { kind: "nothing" };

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

export function asTerm(value: Value | undefined, at: ts.Node, sort?: Sort): Term {
  if (!(value instanceof Term)) {
    const hint = is(value, "nothing") ? "Return a value on every path." : "Call it with its arguments.";
    refuseAt(
      at,
      `This is not ${sort ? `a value of type ${sortText(sort)}` : "a value that can be stored or compared"}.`,
      hint,
    );
  }
  if (sort && baseSort(value.sort) !== baseSort(sort)) {
    const hint =
      sort === BOOL
        ? "Only a boolean is a condition: write a comparison, such as x !== 0."
        : "Values of different sorts do not mix, even with a cast.";
    refuseAt(at, `Expected ${sortText(sort)}, but this is ${sortText(value.sort)}.`, hint);
  }
  return value;
}

export const asFormula = (value: Value | undefined, at: ts.Node): Term => asTerm(value, at, BOOL);
export const asInteger = (value: Value | undefined, at: ts.Node): Term => asTerm(value, at, INT);
