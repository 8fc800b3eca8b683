/** Negation normal form with quantifiers pushed inward, and Skolemisation. All of it is remembered for each formula. */
import * as build from "../../logic/build.js";
import { instantiate, mapChildren, rewriter, substitute } from "../../logic/rewrite.js";
import { BOOL } from "../../logic/sort.js";
import { memoize, type Term } from "../../logic/term.js";
import { standIn } from "./theory.js";

/** Z3 takes such a formula whole, so it is left as it is. */
export function isGround(term: Term): boolean {
  return !term.hasBinder && term.free.length === 0;
}

/** `and`, `or` and quantifiers, over atoms, ground formulas and their negations. */
export const normalForm: (formula: Term) => Term = memoize((formula: Term) => normalize(formula, true));
const negatedForm: (formula: Term) => Term = memoize((formula: Term) => normalize(formula, false));

function normalize(formula: Term, positive: boolean): Term {
  const [same, opposite] = positive ? [normalForm, negatedForm] : [negatedForm, normalForm];
  const [all, any] = positive ? [build.and, build.or] : [build.or, build.and];
  const [first, second, third] = formula.args;
  const cases = (condition: Term, whenTrue: Term, whenFalse: Term): Term =>
    build.and([build.or([negatedForm(condition), whenTrue]), build.or([normalForm(condition), whenFalse])]);
  if (!isGround(formula)) {
    switch (formula.op) {
      case "not":
        return opposite(first);
      case "and":
        return all(formula.args.map(same));
      case "or":
        return any(formula.args.map(same));
      case "implies":
        return any([opposite(first), same(second)]);
      case "ite":
        return cases(first, same(second), same(third));
      case "eq":
        if (first.sort === BOOL) return cases(first, same(second), opposite(second));
        break;
      case "forall":
      case "exists": {
        const op = (formula.op === "forall") === positive ? "forall" : "exists";
        return formula.bound.reduceRight((body, variable) => pushInward(op, variable, body), same(first));
      }
    }
  }
  return positive ? formula : build.not(formula);
}

function pushInward(op: "forall" | "exists", variable: Term, root: Term): Term {
  const [distributes, other] = op === "forall" ? (["and", "or"] as const) : (["or", "and"] as const);
  return rewriter((body, again) => {
    if (!body.free.includes(variable)) return body;
    // Splitting an `exists` would give each disjunct a witness of its own, and so more terms to try.
    if (body.op === distributes && op === "forall") return mapChildren(body, again);
    if (body.op === op) return build.quantifier(op, body.bound, again(body.body));
    if (body.op !== other) return build.quantifier(op, [variable], body);
    const inside = body.args.filter((arg) => arg.free.includes(variable));
    const outside = body.args.filter((arg) => !arg.free.includes(variable));
    const scoped = inside.length === 1 ? again(inside[0]) : build.quantifier(op, [variable], build[other](inside));
    return build[other]([...outside, scoped]);
  })(root);
}

/**
 * The body of an `exists` in normal form, at its witness. The witness is a function of the formula and its free
 * variables alone, so all occurrences of one formula may share it.
 */
export const skolemBody: (formula: Term) => Term = memoize((formula: Term) =>
  // In normal form each quantifier binds one variable.
  instantiate(formula, [standIn("witness", formula, formula.bound[0].sort)]),
);

/** The body of a `forall`, over variables that no other quantifier uses. */
export const openBody: (formula: Term) => Term = memoize((formula: Term) => {
  const own = formula.bound.map(({ sort }, index) => build.variable(`own ${formula.id} ${index}`, sort));
  return substitute(formula.body, formula.bound, own);
});

/** A formula in normal form with no `exists` left. */
export const skolemize: (formula: Term) => Term = rewriter((formula, again) => {
  if (!formula.hasBinder) return formula;
  return formula.op === "exists" ? again(skolemBody(formula)) : mapChildren(formula, again);
});
