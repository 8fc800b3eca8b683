/** The symbols that lowering makes up, and what is true of them. Each is named by its meaning, so none can clash. */
import * as build from "../../logic/build.js";
import { baseSort, BOOL, type DeclaredSort, LABEL, type SetSort, type Sort } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";

/** A lowered, closed formula. */
export interface Fact {
  readonly formula: Term;
  /** The position of the hypothesis that it comes from. */
  readonly label?: number;
  /** If set, the formula is a `forall` that is needed only where this application over its variables occurs. */
  readonly trigger?: Term;
  /** It defines a recursive function, and must never reach Z3 as a quantified axiom. */
  readonly recursive?: boolean;
}

const definitions = new Map<LogicSymbol, () => Fact[]>();
const facts = new Map<LogicSymbol, Fact[]>();
const labels = new Map<LogicSymbol, string>();

export function internalSymbol(
  name: string,
  parameters: readonly Sort[],
  result: Sort,
  define?: (symbol: LogicSymbol) => Fact[],
): LogicSymbol {
  const symbol = logicSymbol("internal", name, parameters, result);
  if (define && !definitions.has(symbol)) definitions.set(symbol, () => define(symbol));
  return symbol;
}

export function factsOf(symbol: LogicSymbol): Fact[] {
  if (!facts.has(symbol)) facts.set(symbol, definitions.get(symbol)?.() ?? []);
  return facts.get(symbol) as Fact[];
}

export function labelSymbol(text: string): LogicSymbol {
  const symbol = internalSymbol(`label ${text}`, [], LABEL);
  labels.set(symbol, text);
  return symbol;
}

export function labelText(symbol: LogicSymbol): string | undefined {
  return labels.get(symbol);
}

export function orderSymbol(sort: DeclaredSort): LogicSymbol {
  return internalSymbol("order", [sort, sort], BOOL, (symbol) => {
    const [x, y, z] = ["x", "y", "z"].map((name) => build.variable(name, sort));
    const le = (a: Term, b: Term): Term => build.apply(symbol, [a, b]);
    return [
      build.forall([x], le(x, x)),
      build.forall([x, y], build.or([le(x, y), le(y, x)])),
      build.forall([x, y], build.implies(build.and([le(x, y), le(y, x)]), build.eq(x, y))),
      build.forall([x, y, z], build.implies(build.and([le(x, y), le(y, z)]), le(x, z))),
    ].map((formula) => ({ formula }));
  });
}

export function memberSymbol(sort: SetSort): LogicSymbol {
  return internalSymbol("member", [sort, sort.element], BOOL);
}

/** Sets with the same members are one set. It matters only where a set is a key. */
export function extensionality(sort: SetSort): Term {
  const [a, b, x] = [build.variable("a", sort), build.variable("b", sort), build.variable("x", sort.element)];
  const [inA, inB] = [a, b].map((set) => build.apply(memberSymbol(sort), [set, x]));
  return build.forall([a, b], build.implies(build.forall([x], build.eq(inA, inB)), build.eq(a, b)));
}

/** A constant about which nothing is known. */
export function someElement(sort: Sort, index = 0): Term {
  return build.apply(internalSymbol(`element ${index}`, [], baseSort(sort)));
}
