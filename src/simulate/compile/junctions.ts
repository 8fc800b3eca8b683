/** A formula as the parts that must all hold, or of which one must, with negations pushed inwards. */
import * as build from "../../logic/build.js";
import { BOOL } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";

/** The conjuncts of the formula, or of its negation. */
export function conjunctsOf(formula: Term, holds = true): Term[] {
  const found = new Set<Term>();
  const seen = new Set<number>();
  const visit = (term: Term, sign: boolean): void => {
    const key = 2 * term.id + Number(sign);
    if (seen.has(key)) return;
    seen.add(key);
    if (term.op === "not") visit(term.body, !sign);
    else if (term.op === (sign ? "and" : "or")) for (const arg of term.args) visit(arg, sign);
    else if (term.op === "implies" && !sign) term.args.forEach((arg, side) => visit(arg, side === 0));
    else found.add(sign ? term : build.not(term));
  };
  visit(formula, holds);
  return [...found].filter((part) => part !== build.TRUE);
}

export function disjunctsOf(formula: Term): Term[] {
  if (formula.op !== "ite" || formula.sort !== BOOL) return conjunctsOf(formula, false).map(build.not);
  const [condition, yes, no] = formula.args;
  return [build.and([condition, yes]), build.and([build.not(condition), no])];
}

/** Loops and recursions are slow, and may have no value where another part decides. */
export function plainFirst(parts: readonly Term[]): Term[] {
  return parts.toSorted((a, b) => Number(a.hasBinder) - Number(b.hasBinder));
}

/** Holds for all values of `variables`. */
export interface Clause {
  readonly variables: readonly Term[];
  readonly body: Term;
}

/** Clauses that together say what the formula does. */
export function clausesOf(formula: Term, outer: readonly Term[] = []): Clause[] {
  return conjunctsOf(formula).flatMap((part) => {
    const variables = outer.filter((variable) => part.free.includes(variable));
    if (part.op === "forall") return clausesOf(part.body, [...variables, ...part.bound]);
    if (part.op === "not" && part.body.op === "exists")
      return clausesOf(build.not(part.body.body), [...variables, ...part.body.bound]);
    return [{ variables, body: part }];
  });
}
