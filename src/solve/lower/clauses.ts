import * as build from "../../logic/build.js";
import { substitute } from "../../logic/rewrite.js";
import { BOOL } from "../../logic/sort.js";
import { memoize, type Term } from "../../logic/term.js";
import { isGround, normalForm, openBody, skolemBody } from "./normal-form.js";
import { type Fact, standIn } from "./theory.js";

/** A disjunction without quantifiers that holds for all values of its free variables. */
export interface Clause {
  readonly formula: Term;
  readonly trigger?: Term;
}

const MOST_CLAUSES_PER_DISJUNCTION = 64;

/** The clauses of a formula, and those of the predicates made up to name its parts. */
interface Split {
  readonly own: readonly Term[];
  readonly definitions: readonly Term[];
}

const unique = (terms: readonly Term[]): Term[] => [...new Set(terms)].filter((term) => term !== build.TRUE);

const split: (formula: Term) => Split = memoize((formula: Term): Split => {
  if (isGround(formula)) return { own: [formula], definitions: [] };
  if (formula.op === "forall") return split(openBody(formula));
  if (formula.op === "exists") {
    // All that is said of a new witness comes in one instance.
    const body = skolemBody(formula);
    return body.hasBinder ? split(body) : { own: [body], definitions: [] };
  }
  if (formula.op === "or") return splitDisjunction(formula.args);
  if (formula.op !== "and") return { own: [formula], definitions: [] };
  const parts = formula.args.map(split);
  return {
    own: unique(parts.flatMap((part) => part.own)),
    definitions: unique(parts.flatMap((part) => part.definitions)),
  };
});

function splitDisjunction(disjuncts: readonly Term[]): Split {
  let own = [build.FALSE];
  const definitions: Term[] = [];
  const isAlone = disjuncts.filter((disjunct) => !isGround(disjunct)).length === 1;
  for (const disjunct of disjuncts) {
    let part = split(disjunct);
    const isLarge = own.length * part.own.length > MOST_CLAUSES_PER_DISJUNCTION && part.own.length > 1;
    // Naming a closed formula costs one proposition, and keeps its variables out of the search for the others'.
    const isApart = !isAlone && disjunct.hasBinder && disjunct.free.length === 0;
    if (isLarge || isApart) part = disjunct.hasBinder ? named(disjunct, part) : { own: [disjunct], definitions: [] };
    own = unique(own.flatMap((left) => part.own.map((right) => build.or([left, right]))));
    definitions.push(...part.definitions);
  }
  return { own, definitions: unique(definitions) };
}

function named(formula: Term, { own, definitions }: Split): Split {
  const name = standIn("part", formula, BOOL);
  return { own: [name], definitions: [...definitions, ...own.map((clause) => build.or([build.not(name), clause]))] };
}

export function literalsOf(formula: Term): readonly Term[] {
  return formula.op === "or" ? formula.args : [formula];
}

/** `x !== t || P(x)` for all `x` is `P(t)`. */
function resolveEqualities(clause: Clause): Clause {
  for (const literal of literalsOf(clause.formula)) {
    if (literal.op !== "not" || literal.body.op !== "eq") continue;
    for (const [variable, value] of [literal.body.args, literal.body.args.toReversed()]) {
      if (variable.op !== "variable" || value.free.includes(variable)) continue;
      const resolve = (term: Term): Term => substitute(term, [variable], [value]);
      if (!clause.trigger?.free.includes(variable))
        return resolveEqualities({ ...clause, formula: resolve(clause.formula) });
    }
  }
  return clause;
}

function clausify(formula: Term, trigger?: Term): Clause[] {
  const { own, definitions } = split(normalForm(formula));
  const clauses = [
    ...own.map((part) => ({ formula: part, trigger })),
    ...definitions.map((part) => ({ formula: part })),
  ];
  return clauses.map(resolveEqualities).filter((clause) => clause.formula !== build.TRUE);
}

const plainClauses = memoize((formula: Term) => clausify(formula));
const triggeredClauses = memoize(({ formula, trigger }: Fact) => clausify(formula.body, trigger));

/** Clauses that are satisfiable together with others exactly when the fact is. */
export function clausesOf(fact: Fact): Clause[] {
  return fact.trigger ? triggeredClauses(fact) : plainClauses(fact.formula);
}
