import * as build from "../../logic/build.js";
import { mapChildren, rebuild } from "../../logic/rewrite.js";
import type { Literal } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";

/** For some terms of an enumeration, the values that are left. */
type Known = ReadonlyMap<Term, readonly Literal[]>;

function testIn(
  { op, args }: Term,
  known: Known,
): { subject: Term; value: Literal; left: readonly Literal[] } | undefined {
  const [subject, literal] = args[0]?.op === "literal" ? args.toReversed() : args;
  if (op !== "eq" || literal.op !== "literal" || subject.sort.kind !== "enum") return undefined;
  return { subject, value: literal.value, left: known.get(subject) ?? subject.sort.values };
}

function given(formula: Term, holds: boolean, known: Known): Known {
  if (formula.op === "not") return given(formula.body, !holds, known);
  if (formula.op === (holds ? "and" : "or")) return formula.args.reduce((all, arg) => given(arg, holds, all), known);
  const test = testIn(formula, known);
  return test
    ? new Map(known).set(
        test.subject,
        test.left.filter((value) => (value === test.value) === holds),
      )
    : known;
}

/** Without the comparisons that earlier ones decide. They say nothing, and TypeScript rejects them. */
export function narrowed(formula: Term, outer: Known = new Map()): Term {
  const test = testIn(formula, outer);
  if (test) return !test.left.includes(test.value) ? build.FALSE : test.left.length === 1 ? build.TRUE : formula;
  if (!["and", "or", "implies"].includes(formula.op)) {
    const unbound = new Map([...outer].filter(([{ free }]) => !free.some((one) => formula.bound.includes(one))));
    return mapChildren(formula, (child) => narrowed(child, unbound));
  }
  let known = outer;
  const args = formula.args.map((arg) => {
    const simpler = narrowed(arg, known);
    known = given(simpler, formula.op !== "or", known);
    return simpler;
  });
  return rebuild(formula, args);
}
