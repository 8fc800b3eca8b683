/** The symbols that lowering makes up, and what is true of them. Each is named by its meaning, so none can clash. */
import * as build from "../../logic/build.js";
import { fingerprint } from "../../logic/fingerprint.js";
import { baseSort, BOOL, type DeclaredSort, LABEL, type SetSort, type Sort } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol } from "../../logic/symbol.js";
import { node, type Term } from "../../logic/term.js";

/** A lowered, closed formula. */
export interface Fact {
  readonly formula: Term;
  /** The position of the hypothesis that it comes from. */
  readonly label?: number;
  /** As that hypothesis is. */
  readonly isSpare?: boolean;
  /** If set, the formula is a `forall` that is needed only where this application over its variables occurs. */
  readonly trigger?: Term;
  /** It defines a recursive function, and must never reach Z3 as a quantified axiom. */
  readonly recursive?: boolean;
}

export interface Meaning {
  readonly formula: Term;
  /** The formula is an `exists` of one variable, and the symbol its witness. Otherwise the symbol is a predicate. */
  readonly isWitness: boolean;
}

const definitions = new Map<LogicSymbol, () => Fact[]>();
const facts = new Map<LogicSymbol, Fact[]>();
const meanings = new Map<LogicSymbol, Meaning>();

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

/** Its value follows from a definition, so "false" is no safe guess where a candidate has none. */
export function isRecursive(symbol: LogicSymbol): boolean {
  return symbol.role === "internal" && symbol.name.startsWith("recursive ");
}

export function labelSymbol(text: string): LogicSymbol {
  return logicSymbol("label", text, [], LABEL);
}

/** Different strings differ. Z3 has to be told what `build.eq` takes for granted. */
export function labelsDiffer(labels: readonly LogicSymbol[]): Term {
  const constants = labels.map((label) => build.apply(label));
  return build.and(
    constants.flatMap((label, index) =>
      constants.slice(0, index).map((other) => build.not(node("eq", BOOL, [other, label]))),
    ),
  );
}

/**
 * A witness or a predicate that stands for a formula, whose free variables are its parameters. Where a candidate says
 * nothing of it, the formula tells a value that will do.
 */
export function standIn(
  name: "witness" | "part" | "holds",
  formula: Term,
  result: Sort,
  define?: (symbol: LogicSymbol) => Fact[],
): Term {
  const symbol = internalSymbol(
    `${name} ${fingerprint(formula)}`,
    formula.free.map(({ sort }) => sort),
    result,
    define,
  );
  if (!meanings.has(symbol)) meanings.set(symbol, { formula, isWitness: name === "witness" });
  return build.apply(symbol, formula.free);
}

export function meaningOf(symbol: LogicSymbol): Meaning | undefined {
  return meanings.get(symbol);
}

/** Its facts are those of any total order, over the whole sort. */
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
