/** Substitution that never captures a variable and keeps shared terms shared. */
import * as build from "./build.js";
import { BOOL, type SetSort } from "./sort.js";
import type { LogicSymbol } from "./symbol.js";
import { type Lambda, node, symbolsOf, type Term } from "./term.js";

/** Values for symbols: a state, or the effect of an action. */
export type Valuation = ReadonlyMap<LogicSymbol, Lambda>;

/** The same operator over new children, simplified. */
export function rebuild(term: Term, args: readonly Term[], bound: readonly Term[] = term.bound): Term {
  if (bound === term.bound && args.every((arg, index) => arg === term.args[index])) return term;
  switch (term.op) {
    case "literal":
    case "variable":
      return term;
    case "apply":
      return build.apply(term.symbol, args);
    case "not":
      return build.not(args[0]);
    case "and":
    case "or":
      return build[term.op](args);
    case "implies":
    case "eq":
    case "le":
      return build[term.op](args[0], args[1]);
    case "ite":
      return build.ite(args[0], args[1], args[2]);
    case "forall":
    case "exists":
      return build.quantifier(term.op, bound, args[0]);
    case "count":
    case "setOf":
    case "summand":
      return build[term.op](bound[0], args[0]);
    case "sum":
      return build.sumOver(bound[0], args[0]);
    case "series":
      return build.series(args[0], args[1], args[2]);
    case "has":
      return member(args[0], args[1]);
    case "measured":
      return build.measured(args[0], args.slice(1));
    case "recursion":
      return build.recursion(term.symbol, bound, args[0]);
    case "call":
      return build.call(args[0], args.slice(1));
    default:
      return build.arithmetic(term.op, args[0], args[1]);
  }
}

/** A bottom-up rewriter: `step` sees each distinct subterm once, and recurs through `again`. */
export function rewriter(step: (term: Term, again: (term: Term) => Term) => Term): (term: Term) => Term {
  const done = new Map<Term, Term>();
  const again = (term: Term): Term => {
    let result = done.get(term);
    if (!result) done.set(term, (result = step(term, again)));
    return result;
  };
  return again;
}

export function mapChildren(term: Term, change: (child: Term) => Term): Term {
  return rebuild(
    term,
    term.args.map((child) => change(child)),
  );
}

/** The binder with those of its variables renamed that are among `avoid`. */
export function renameApart(binder: Term, avoid: readonly Term[]): Term {
  const clashes = (bound: Term): boolean => avoid.some((other) => other.name === bound.name);
  if (!binder.bound.some(clashes)) return binder;
  const taken = [...avoid, ...binder.free, ...binder.bound];
  const renamed = binder.bound.map((bound) => {
    if (!clashes(bound)) return bound;
    taken.push(build.freshVariable(bound.name, bound.sort, taken));
    return taken[taken.length - 1];
  });
  // Not `rebuild`: renaming can make the body trivial, and callers need a binder back.
  return node(binder.op, binder.sort, [substitute(binder.body, binder.bound, renamed)], renamed, binder.symbol);
}

/** Up to this size, walking a shared part twice costs less than remembering it. */
const SMALL_TREE = 64;

/** With no binder, nothing can be captured. */
function substituteInTree(term: Term, variables: readonly Term[], values: readonly Term[]): Term {
  if (term.free.length === 0) return term;
  if (term.op === "variable") return variables.includes(term) ? values[variables.lastIndexOf(term)] : term;
  return rebuild(
    term,
    term.args.map((arg) => substituteInTree(arg, variables, values)),
  );
}

export function substitute(term: Term, variables: readonly Term[], values: readonly Term[]): Term {
  if (!term.hasBinder && term.treeSize <= SMALL_TREE) return substituteInTree(term, variables, values);
  const replacements = new Map<Term, Term>();
  variables.forEach((variable, index) => {
    if (variable !== values[index] && term.free.includes(variable)) replacements.set(variable, values[index]);
  });
  if (replacements.size === 0) return term;
  return rewriter((part, again) => {
    if (part.op === "variable") return replacements.get(part) ?? part;
    if (!part.free.some((variable) => replacements.has(variable))) return part;
    if (part.bound.length === 0) return mapChildren(part, again);
    const live = part.free.filter((variable) => replacements.has(variable));
    const incoming = live.map((variable) => replacements.get(variable) as Term);
    const safe = renameApart(
      part,
      incoming.flatMap((value) => value.free),
    );
    const shadows = safe.bound.some((variable) => replacements.has(variable));
    return rebuild(safe, [shadows ? substitute(safe.body, live, incoming) : again(safe.body)]);
  })(term);
}

export function applyLambda({ parameters, body }: Lambda, args: readonly Term[]): Term {
  return substitute(body, parameters, args);
}

/** The body of a binder at the given values of its variables. */
export function instantiate(binder: Term, values: readonly Term[]): Term {
  return substitute(binder.body, binder.bound, values);
}

/** Replaces symbols by their values, all at once. The same function serves many terms with one memory. */
export function symbolReplacer(valuation: Valuation): (term: Term) => Term {
  const outer = [...valuation.values()].flatMap(({ parameters, body }) =>
    body.free.filter((variable) => !parameters.includes(variable)),
  );
  return rewriter((part, again) => {
    if (part.op === "recursion" && valuation.has(part.symbol)) {
      return replaceSymbols(part, new Map([...valuation].filter(([symbol]) => symbol !== part.symbol)));
    }
    if (part.bound.length > 0) return mapChildren(renameApart(part, outer), again);
    const value = part.op === "apply" ? valuation.get(part.symbol) : undefined;
    if (!value) return mapChildren(part, again);
    return applyLambda(
      value,
      part.args.map((arg) => again(arg)),
    );
  });
}

export function replaceSymbols(term: Term, valuation: Valuation): Term {
  return [...symbolsOf(term)].some((symbol) => valuation.has(symbol)) ? symbolReplacer(valuation)(term) : term;
}

export function constantValuation(constants: readonly LogicSymbol[], values: readonly Term[]): Valuation {
  return new Map(constants.map((constant, index) => [constant, { parameters: [], body: values[index] }]));
}

/** Turns constants into quantified variables. */
export function quantifyConstants(op: "forall" | "exists", constants: readonly LogicSymbol[], formula: Term): Term {
  const bound: Term[] = [];
  for (const { name, result } of constants) bound.push(build.freshVariable(name, result, [...formula.free, ...bound]));
  return build.quantifier(op, bound, replaceSymbols(formula, constantValuation(constants, bound)));
}

/** `set.has(element)`, computed where the set is written out. */
export function member(set: Term, element: Term): Term {
  return rewriter((part, again) => {
    if (part.op === "setOf") return instantiate(part, [element]);
    if (part.op === "ite") return build.ite(part.args[0], again(part.args[1]), again(part.args[2]));
    return node("has", BOOL, [part, element]);
  })(set);
}

/** A variable for the members of `set` that is not free in it or in `others`. */
export function elementVariable(set: Term, ...others: Term[]): Term {
  const avoid = [set, ...others].flatMap((term) => term.free);
  return build.freshVariable("x", (set.sort as SetSort).element, avoid);
}
