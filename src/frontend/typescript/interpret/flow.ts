import * as build from "../../../logic/build.js";
import { baseSort, type Sort, sortText } from "../../../logic/sort.js";
import { memoize, Term } from "../../../logic/term.js";
import type { ts } from "../compiler.js";
import type { Machine } from "./machine.js";
import { asTerm, is, type Value } from "./values.js";

const isNatural: (term: Term) => boolean = memoize((term: Term): boolean => {
  if (term.op === "literal") return (term.value as bigint) >= 0n;
  if (term.op === "ite") return term.args.slice(1).every(isNatural);
  if (["add", "mul", "div"].includes(term.op)) return term.args.every(isNatural);
  if (term.op === "rem") return isNatural(term.args[0]);
  return (
    term.sort.kind === "nat" ||
    (term.sort.kind === "enum" && term.sort.values.every((value) => (value as bigint) >= 0n))
  );
});

/** Missing if there are too many to list. */
const possibleValues: (term: Term) => readonly unknown[] | undefined = memoize((term: Term) => {
  if (term.op === "literal") return [term.value];
  if (term.op !== "ite") return term.sort.kind === "enum" ? term.sort.values : undefined;
  const [yes, no] = term.args.slice(1).map(possibleValues);
  return yes && no && [...new Set([...yes, ...no])];
});

function evidentlyFits(term: Term, sort: Sort): boolean {
  if (sort.kind === "nat") return isNatural(term);
  return (
    sort.kind !== "enum" || (possibleValues(term)?.every((value) => sort.values.includes(value as string)) ?? false)
  );
}

/** A value on its way into a place of the given sort. The type checker's narrowing can be stale, so it is not relied on. */
export function flow(machine: Machine, value: Value | undefined, sort: Sort, at: ts.Node): Term {
  const term = asTerm(value, at, sort);
  if (!evidentlyFits(term, sort)) {
    const description = sort.kind === "nat" ? "the value is not negative" : `the value is one of ${sortText(sort)}`;
    machine.check("range", description, build.sortCondition(term, sort), at);
  }
  return term;
}

/** For a local, whose type matters only if it is narrower than its base. */
export function flowIfNarrow(machine: Machine, value: Value, sort: Sort | undefined, at: ts.Node): Value {
  return sort && (baseSort(sort) !== sort || value instanceof Term) ? flow(machine, value, sort, at) : value;
}

/** A value that is about to be used. */
export function defined(machine: Machine, value: Value, at: ts.Node): Value {
  if (!is(value, "partial")) return value;
  machine.check("defined", "a value was assigned or returned", value.defined, at);
  return value.value;
}
