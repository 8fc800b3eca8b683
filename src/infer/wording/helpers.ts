/** Writes a formula with the model's own helpers, wherever a part of it is the body of one. */
import * as build from "../../logic/build.js";
import { mapChildren, rewriter, type Valuation } from "../../logic/rewrite.js";
import { baseSort, type Sort } from "../../logic/sort.js";
import type { Lambda, Term } from "../../logic/term.js";

const fits = (value: Term, sort: Sort): boolean => value.sort === sort || baseSort(value.sort) === sort;

const headOf = ({ op, symbol }: Term): unknown => (op === "apply" ? symbol : op);

/** The arguments at which the helper is the term. */
function argumentsFor({ parameters, body }: Lambda, whole: Term): Term[] | undefined {
  const values = new Map<Term, Term>();
  const matches = (pattern: Term, term: Term, bound: ReadonlyMap<Term, Term>): boolean => {
    if (bound.has(pattern)) return bound.get(pattern) === term;
    if (parameters.includes(pattern)) {
      const isOuter = !term.free.some((variable) => [...bound.values()].includes(variable));
      if (!values.has(pattern) && isOuter && fits(term, pattern.sort)) values.set(pattern, term);
      return isOuter && values.get(pattern) === term;
    }
    if (pattern.op !== term.op || pattern.value !== term.value || pattern.args.length !== term.args.length)
      return false;
    if (pattern.bound.map(({ sort }) => sort.key).join() !== term.bound.map(({ sort }) => sort.key).join())
      return false;
    const inner = new Map([...bound, ...pattern.bound.map((one, at) => [one, term.bound[at]] as const)]);
    const isTurned =
      pattern.op === "eq" &&
      headOf(pattern.args[0]) === headOf(term.args[1]) &&
      headOf(pattern.args[0]) !== headOf(term.args[0]);
    return pattern.args.every((arg, at) => matches(arg, term.args[isTurned ? 1 - at : at], inner));
  };
  return matches(body, whole, new Map()) && values.size === parameters.length
    ? parameters.map((parameter) => values.get(parameter) as Term)
    : undefined;
}

const LARGEST_HELPER = 200;

export function withHelpers(formula: Term, helpers: Valuation): Term {
  const largestFirst = [...helpers]
    .filter(([, { body }]) => body.op !== "variable" && body.treeSize <= LARGEST_HELPER)
    .sort(([, a], [, b]) => b.body.treeSize - a.body.treeSize);
  return rewriter((term, again) => {
    for (const [symbol, helper] of largestFirst) {
      const isNegated = helper.body.op === "not" && term.op !== "not";
      const args = argumentsFor(isNegated ? { ...helper, body: helper.body.body } : helper, term);
      const call = args && build.apply(symbol, args.map(again));
      if (call) return isNegated ? build.not(call) : call;
    }
    return mapChildren(term, again);
  })(formula);
}
