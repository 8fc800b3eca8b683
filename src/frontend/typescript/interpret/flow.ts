import * as build from "../../../logic/build.js";
import { type Literal, type Sort, sortText } from "../../../logic/sort.js";
import { memoize, type Term } from "../../../logic/term.js";
import type { ts } from "../compiler.js";
import { asTerm } from "../data/scalars.js";
import type { Machine } from "./machine.js";
import type { Value } from "./values.js";

export const isNatural: (term: Term) => boolean = memoize((term: Term): boolean => {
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
export const possibleValues: (term: Term) => readonly Literal[] | undefined = memoize((term: Term) => {
  if (term.op === "literal") return [term.value];
  if (term.op !== "ite") return term.sort.kind === "enum" ? term.sort.values : undefined;
  const [yes, no] = term.args.slice(1).map(possibleValues);
  return yes && no && [...new Set([...yes, ...no])];
});

export function evidentlyFits(term: Term, sort: Sort): boolean {
  if (sort.kind === "nat") return isNatural(term);
  return (
    sort.kind !== "enum" || (possibleValues(term)?.every((value) => sort.values.includes(value as string)) ?? false)
  );
}

/** A table's values are in its sort only at keys that are in theirs: a step may put `(k: Nat) => k` in its place. */
const readsOnlyAtKeys: (term: Term) => boolean = memoize(
  (term: Term): boolean =>
    term.args.every(readsOnlyAtKeys) &&
    (term.op !== "apply" || term.args.every((key, column) => evidentlyFits(key, term.symbol.parameters[column]))),
);

/** Also off the path on which its checks are made, and in any state that is substituted. */
export function fitsEverywhere(term: Term, sort: Sort): boolean {
  return (sort.kind !== "nat" && sort.kind !== "enum") || (evidentlyFits(term, sort) && readsOnlyAtKeys(term));
}

/** A value on its way into a place of the given sort. The type checker's narrowing can be stale, so it is not relied on. */
export function flow(machine: Machine, value: Value | undefined, sort: Sort, at: ts.Node): Term {
  const term = asTerm(machine, value, at, sort);
  if (!evidentlyFits(term, sort)) {
    const description = sort.kind === "nat" ? "the value is not negative" : `the value is one of ${sortText(sort)}`;
    machine.check("range", description, build.sortCondition(term, sort), at);
  }
  return term;
}
