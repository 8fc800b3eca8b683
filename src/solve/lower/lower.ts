/**
 * From the model's logic to plain first-order logic with integers: no subset sorts, strings, orders, sets, counts, sums or
 * recursion, and no quantifier inside a term. Any model of a formula extends to one of its lowering and the facts. An operator
 * that stays keeps its meaning, since lowered terms are still simplified and taken apart.
 *
 * A fact is asserted on every path and at any arguments, so it must be true there. Each says why it is.
 */
import * as build from "../../logic/build.js";
import { fingerprint } from "../../logic/fingerprint.js";
import { partOf } from "../../logic/parts.js";
import { unfoldingWith } from "../../logic/recursion.js";
import { mapChildren, rewriter, substitute } from "../../logic/rewrite.js";
import { sameMembers } from "../../logic/sets.js";
import { baseSort, BOOL, type Literal, type SetSort, type Sort } from "../../logic/sort.js";
import { firstValue } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { countedSet, lowerCount, sizeOfSort } from "./counts.js";
import { lowerSeries, lowerSum } from "./sums.js";
import { type Fact, internalSymbol, labelSymbol, memberSymbol, orderSymbol, someElement, standIn } from "./theory.js";

export const lower: (term: Term) => Term = rewriter((term, again) => {
  const [first, second] = term.args;
  switch (term.op) {
    case "literal":
      return typeof term.value === "string" ? build.apply(labelSymbol(term.value)) : term;
    case "variable":
      return baseSort(term.sort) === term.sort
        ? term
        : build.variable(`${term.name} ${term.sort.key}`, baseSort(term.sort));
    case "apply":
      return mapChildren(term, operand);
    case "ite":
      return mapChildren(term, term.sort === BOOL ? again : operand);
    case "eq":
      return first.sort.kind === "set" ? again(sameMembers(first, second)) : mapChildren(term, again);
    case "le":
      if (first.sort.kind !== "declared") return mapChildren(term, again);
      return build.apply(orderSymbol(first.sort), [again(first), again(second)]);
    case "forall":
    case "exists": {
      const cases = byCases(term);
      if (cases) return again(cases);
      const [bound, range] = [term.bound.map(again), inRange(term.bound)];
      return term.op === "forall"
        ? build.forall(bound, build.implies(range, again(first)))
        : build.exists(bound, build.and([range, again(first)]));
    }
    case "count":
      return lowerCount(term.bound[0], again(first), purify);
    case "sum":
      return lowerSum(term.bound[0], operand(first));
    case "series":
      return lowerSeries(first.bound[0], operand(first.body), again(second), again(term.args[2]));
    case "has":
      return build.apply(memberSymbol(first.sort as SetSort), [again(first), again(second)]);
    case "setOf":
      return comprehension(term);
    case "call":
      return build.apply(recursiveFunction(first), [...first.free, ...term.args.slice(1)].map(operand));
    default:
      return mapChildren(term, again);
  }
});

/** Beyond this many cases, a quantifier over unions keeps its tags. */
const MOST_CASES = 256;

/** A quantifier over a union as one for each member, in which most of the formula then falls away. */
function byCases({ op, bound, body }: Term): Term | undefined {
  const valuesOfTag = ({ name, sort }: Term): readonly Literal[] =>
    !partOf(name) ? [] : sort.kind === "enum" ? sort.values : sort === BOOL ? [false, true] : [];
  const tags = bound.filter((variable) => valuesOfTag(variable).length > 0 && body.free.includes(variable));
  if (tags.length === 0 || tags.reduce((cases, tag) => cases * valuesOfTag(tag).length, 1) > MOST_CASES)
    return undefined;
  const cases = valuesOfTag(tags[0]).map((value) => {
    const instance = substitute(body, [tags[0]], [build.literal(value)]);
    return build.quantifier(
      op as "forall" | "exists",
      bound.filter((variable) => instance.free.includes(variable)),
      instance,
    );
  });
  return op === "forall" ? build.and(cases) : build.or(cases);
}

function operand(term: Term): Term {
  return purify(lower(term));
}

function sortsOfVariables(variables: readonly Term[]): Sort[] {
  return variables.map((variable) => variable.sort);
}

function inRange(variables: readonly Term[]): Term {
  return lower(build.sortConditions(variables, sortsOfVariables(variables)));
}

/** Replaces each quantified subformula by a new predicate. Its fact is a definition, which says nothing of the rest. */
const purify: (term: Term) => Term = rewriter((term, again) => {
  if (!term.hasBinder) return term;
  if (term.bound.length === 0) return mapChildren(term, again);
  return standIn("holds", term, BOOL, (symbol) => [
    { formula: build.forall(term.free, build.eq(build.apply(symbol, term.free), term)) },
  ]);
});

function triggered(trigger: Term, body: Term, recursive = false): Fact {
  return {
    formula: build.forall(trigger.args, body),
    trigger: trigger.args.length > 0 ? trigger : undefined,
    recursive,
  };
}

/** Its fact is true at any values of the free variables, since a sort of sets has every subset. */
function comprehension(set: Term): Term {
  const free = set.free.map(lower);
  const named = internalSymbol(`set ${fingerprint(set)}`, sortsOfVariables(free), set.sort, (symbol) => {
    const itself = build.apply(symbol, free);
    const belongs = build.apply(memberSymbol(set.sort as SetSort), [itself, set.bound[0]]);
    return [triggered(itself, build.forall(set.bound, build.eq(belongs, lower(set.body))))];
  });
  return build.apply(named, free);
}

/**
 * Its equation and its range are true of any recursion, as `logic/recursion.ts` defines it, by induction on the
 * measures. Neither leans on a side condition: those hold only of well-sorted states, and a state that was substituted
 * into the definition is well-sorted only on the path to the call.
 */
function recursiveFunction(definition: Term): LogicSymbol {
  const sorts = sortsOfVariables([...definition.free, ...definition.bound]);
  return internalSymbol(`recursive ${fingerprint(definition)}`, sorts, definition.sort, (symbol) => {
    const { parameters, body } = unfoldingWith(definition, (call, descends) =>
      build.ite(descends, call, anyValue(call.sort)),
    );
    const all = [...definition.free, ...parameters];
    const itself = build.apply(symbol, all.map(lower));
    const applies = build.and([inRange(all), lower(build.sortCondition(body, definition.sort))]);
    return [triggered(itself, build.implies(applies, build.eq(itself, lower(body))), true)];
  });
}

function anyValue(sort: Sort): Term {
  return sort.kind === "declared" || sort.kind === "set"
    ? someElement(sort)
    : build.literal(firstValue(sort) as Literal);
}

/**
 * What the sorts of its symbol say about a lowered application. It is said of symbols, which a structure interprets
 * within their sorts, and never of a term that took a symbol's place. Keys outside their sorts get no fact. A count is
 * that of a subset of a finite sort that is not empty, whatever its arguments.
 */
export function rangeFact(application: Term): Term {
  const { symbol, args } = application;
  const counted = countedSet(symbol);
  if (counted) {
    const whole = sizeOfSort(counted.sort);
    return build.and([
      build.le(application === whole ? build.ONE : build.ZERO, application),
      build.le(application, whole),
    ]);
  }
  if (baseSort(symbol.result) === symbol.result) return build.TRUE;
  const keysInRange = build.and(args.map((arg, index) => loweredCondition(arg, symbol.parameters[index])));
  return build.implies(keysInRange, loweredCondition(application, symbol.result));
}

function loweredCondition(term: Term, sort: Sort): Term {
  if (sort.kind !== "enum") return build.sortCondition(term, sort);
  return build.or(sort.values.map((value) => build.eq(term, lower(build.literal(value)))));
}
