/** A `count` becomes an integer function of whatever its condition mentions besides the element. */
import * as build from "../../logic/build.js";
import { fingerprint } from "../../logic/fingerprint.js";
import { mapChildren, rewriter, substitute } from "../../logic/rewrite.js";
import { baseSort, BOOL, type DeclaredSort, INT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { type Lambda, node, subterms, type Term } from "../../logic/term.js";
import { internalSymbol } from "./theory.js";

export interface CountedSet {
  readonly sort: DeclaredSort;
  /** Takes the element, then the count's arguments. It has no quantifiers. */
  readonly member: Lambda;
}

const countedSets = new Map<LogicSymbol, CountedSet>();

/** Up to this size each occurrence of a subterm is its own parameter, so that more counts share a function. */
const SMALL_CONDITION = 60;

export function countedSet(symbol: LogicSymbol): CountedSet | undefined {
  return countedSets.get(symbol);
}

export function sizeOfSort(sort: Sort): Term {
  return lowerCount(build.variable("x", sort), build.TRUE, (formula) => formula);
}

/** `condition` is lowered already; `purify` names its quantified parts. */
export function lowerCount(element: Term, condition: Term, purify: (term: Term) => Term): Term {
  if (condition === build.FALSE) return build.ZERO;
  if (condition !== build.TRUE && !condition.free.includes(element)) {
    return build.ite(purify(condition), sizeOfSort(element.sort), build.ZERO);
  }
  const named = namedElement(element, condition);
  if (!named) return countFunction(element, condition, purify);
  // The condition is `elsewhere` at all elements but one, so the two counts differ by what that one contributes.
  const contribution = (formula: Term): Term => build.indicator(purify(substitute(formula, [element], [named.value])));
  const total = build.sum([lowerCount(element, named.elsewhere, purify), contribution(condition)]);
  return build.arithmetic("sub", total, contribution(named.elsewhere));
}

/** Finds `element === value` in the condition, as an update leaves it, and the condition with that made false. */
export function namedElement(element: Term, condition: Term): { value: Term; elsewhere: Term } | undefined {
  for (const equation of subterms([condition])) {
    if (equation.op !== "eq" || !equation.args.includes(element)) continue;
    const value = equation.args[equation.args[0] === element ? 1 : 0];
    if (value.free.some((free) => free === element || !condition.free.includes(free))) continue;
    const elsewhere = rewriter((part, again) => {
      if (part === equation) return build.FALSE;
      return part.bound.some((bound) => equation.free.includes(bound)) ? part : mapChildren(part, again);
    })(condition);
    if (elsewhere !== condition) return { value, elsewhere };
  }
  return undefined;
}

/** A term without binders as a function of the element and of each largest subterm that does not mention it. */
export function abstracted(element: Term, flat: Term): { shape: Lambda; args: Term[] } {
  const self = build.variable("element ", element.sort);
  const [parameters, args]: [Term[], Term[]] = [[], []];
  const step = (part: Term, again: (term: Term) => Term): Term => {
    if (part === element) return self;
    if (part.free.includes(element)) return mapChildren(part, again);
    args.push(part);
    parameters.push(build.variable(`parameter ${parameters.length}`, baseSort(part.sort)));
    return parameters[parameters.length - 1];
  };
  const unshared = (part: Term): Term => step(part, unshared);
  const body = flat === build.TRUE ? flat : (flat.treeSize <= SMALL_CONDITION ? unshared : rewriter(step))(flat);
  return { shape: { parameters: [self, ...parameters], body }, args };
}

export function nameOfShape({ parameters, body }: Lambda): string {
  return `${parameters[0].sort.key} ${fingerprint(node("forall", BOOL, [body], parameters))}`;
}

function countFunction(element: Term, condition: Term, purify: (term: Term) => Term): Term {
  // Purifying first leaves no binder under which a subterm could be mistaken for a parameter.
  const { shape, args } = abstracted(element, purify(condition));
  const symbol = internalSymbol(
    `count ${nameOfShape(shape)}`,
    shape.parameters.slice(1).map(({ sort }) => sort),
    INT,
  );
  countedSets.set(symbol, { sort: element.sort as DeclaredSort, member: shape });
  return build.apply(symbol, args);
}
