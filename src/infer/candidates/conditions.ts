/** The conditions and thresholds that a model itself uses, with variables in place of its actions' parameters. */
import * as build from "../../logic/build.js";
import { constantValuation, mapChildren, replaceSymbols, rewriter } from "../../logic/rewrite.js";
import { BOOL, INT, type Sort } from "../../logic/sort.js";
import { contains, subterms, symbolsOf, type Term } from "../../logic/term.js";
import { localsOf } from "../../simulate/problem.js";
import type { Task } from "../task.js";

const LARGEST_CONDITION = 80;
export const COUNT: Term = build.generatedVariable("count", INT);

/** A bound on a number of elements, which more of them also meet. */
export interface Threshold {
  readonly sort: Sort;
  /** Over `COUNT` and the fixed symbols. */
  readonly formula: Term;
}

function formulasOf({ problem: { actions, targets }, helpers }: Task): Term[] {
  const inSteps = actions.flatMap((action) => {
    const scalars = localsOf(action).filter(({ parameters }) => parameters.length === 0);
    const variables = scalars.map(({ name, result }) => build.generatedVariable(`argument ${name}`, result));
    const terms = [...action.guards, ...[...action.updates.values()].map(({ body }) => body)];
    return terms.map((term) => replaceSymbols(term, constantValuation(scalars, variables)));
  });
  return [
    ...inSteps,
    ...targets.flatMap(({ condition, step }) => (step ? [] : [condition])),
    ...helpers.map(({ body }) => body),
  ];
}

const readsOnly = (term: Term, ...roles: string[]): boolean =>
  [...symbolsOf(term)].every(({ role }) => roles.includes(role));

const isSimple = ({ op, args }: Term): boolean =>
  op === "variable" || op === "literal" || (op === "apply" && args.length === 0);

/** Quantified formulas, and atoms that compute something. Plain atoms are in the vocabulary anyway. */
export function conditionsOf(task: Task): Term[] {
  const isCompound = ({ op, args }: Term): boolean =>
    op === "forall" ||
    op === "exists" ||
    (["apply", "eq", "le", "has"].includes(op) && args.every(({ sort }) => sort !== BOOL) && !args.every(isSimple));
  return subterms(formulasOf(task)).filter(
    (term) =>
      term.sort === BOOL &&
      isCompound(term) &&
      term.treeSize <= LARGEST_CONDITION &&
      symbolsOf(term).size > 0 &&
      readsOnly(term, "fixed", "state") &&
      !contains(term, ({ op }) => op === "call" || op === "ite"),
  );
}

/** A comparison that says that enough elements meet a condition, as the threshold and the count. */
export function thresholdIn(formula: Term): { threshold: Threshold; counted: Term } | undefined {
  const comparison = formula.op === "not" ? formula.body : formula;
  const varies = (term: Term): boolean => term.op === "count" && (term.free.length > 0 || !readsOnly(term, "fixed"));
  const [counted, another] = comparison.op === "le" ? subterms([comparison]).filter(varies) : [];
  if (!counted || another) return undefined;
  const general = rewriter((term, again) => (term === counted ? COUNT : mapChildren(term, again)))(formula);
  const grows = comparison.args[formula === comparison ? 1 : 0];
  if (general.free.length > 1 || !readsOnly(general, "fixed") || !contains(grows, (term) => term === counted))
    return undefined;
  return { threshold: { sort: counted.bound[0].sort, formula: general }, counted };
}

export function thresholdsOf(task: Task): Threshold[] {
  const comparisons = subterms(formulasOf(task)).filter(({ op }) => op === "le");
  const all = comparisons.flatMap((one) => (thresholdIn(one) ?? thresholdIn(build.not(one)))?.threshold ?? []);
  return [...new Map(all.map((one) => [`${one.formula.id} ${one.sort.key}`, one])).values()];
}
