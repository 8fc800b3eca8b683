/** A state of a countermodel as a list of facts about its elements, from which an invariant that excludes it is cut. */
import * as build from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import type { Model } from "../logic/model.js";
import { relevanceIn, spelled } from "../logic/parts.js";
import { constantValuation, replaceSymbols, substitute } from "../logic/rewrite.js";
import { baseSort, BOOL, INT, LABEL, type Sort } from "../logic/sort.js";
import { integersOf, product, sizeOf, type Structure, upTo, type Value, valuesOf } from "../logic/structure.js";
import { type LogicSymbol, logicSymbol, NameSupply } from "../logic/symbol.js";
import { symbolsOfAll, type Term } from "../logic/term.js";

const MOST_FACTS_PER_SYMBOL = 256;

const element = (sort: Sort, index: number): Term => build.apply(logicSymbol("proof", `element ${index}`, [], sort));

function termFor(value: Value, sort: Sort): Term {
  return typeof value === "number" ? element(sort, value) : build.literal(value);
}

/** Those that an invariant can best do without come first. */
export function diagramOf(model: Model, structure: Structure): Term[] {
  const evaluator = new Evaluator(structure);
  const keysOf = (sort: Sort): readonly Value[] =>
    valuesOf(structure, sort) ?? integersOf(structure).filter((value) => sort === INT || value >= 0n);
  const relevance = relevanceIn([...model.fixed, ...model.state], model.shapes);
  const entries = (symbol: LogicSymbol): [Term, Value][] => {
    // A part that may be missing cannot be written down without a test that it is there.
    const isSayable =
      (relevance.get(symbol)?.body ?? build.TRUE) === build.TRUE &&
      !spelled(symbol.name, [], model.shapes)?.startsWith("kindOf(");
    if (!isSayable || symbol.parameters.includes(LABEL)) return [];
    const variables = build.keyVariables(symbol);
    const hasSets = [...symbol.parameters, symbol.result].some(({ kind }) => kind === "set");
    const tuples = hasSets ? [] : product(symbol.parameters.map(keysOf)).slice(0, MOST_FACTS_PER_SYMBOL);
    return tuples.map((keys) => [
      build.apply(
        symbol,
        keys.map((key, index) => termFor(key, symbol.parameters[index])),
      ),
      evaluator.value(build.apply(symbol, variables), variables, keys) as Value,
    ]);
  };
  const [fixed, state] = [model.fixed.flatMap(entries), model.state.flatMap(entries)];
  const fact = ([term, value]: [Term, Value]): Term => build.eq(term, termFor(value, term.sort));
  const isNumber = ([term]: [Term, Value]): boolean => baseSort(term.sort) === INT && term.sort.kind !== "enum";
  const numbers: [Term, Value][] = [[build.ZERO, 0n], ...[...fixed, ...state].filter(isNumber).slice(0, 8)];
  const comparisons = numbers.flatMap(([a, x]) =>
    numbers.flatMap(([b, y]) => (x < y ? [build.lt(a, b)] : x === y ? [build.le(a, b)] : [])),
  );
  const pairs = (relate: (earlier: Term, later: Term) => Term, sorts: readonly Model["sorts"][number][]): Term[] =>
    sorts.flatMap((sort) =>
      upTo(sizeOf(structure, sort)).flatMap((later) =>
        upTo(later).map((earlier) => relate(element(sort, earlier), element(sort, later))),
      ),
    );
  const isDenial = ([term, value]: [Term, Value]): boolean => term.sort === BOOL && value === false;
  const facts = [
    ...[...fixed, ...state].filter(isNumber).map(fact),
    ...fixed.filter(isDenial).map(fact),
    ...pairs((a, b) => build.not(build.eq(a, b)), model.sorts),
    ...state.filter(isDenial).map(fact),
    ...comparisons,
    ...pairs(
      build.lt,
      model.sorts.filter(({ ordered }) => ordered),
    ),

    ...[...fixed, ...state].map(fact),
  ];
  return [...new Set(facts)].filter((formula) => formula !== build.TRUE);
}

/** That no sort is larger than in the largest of the structures. */
export function fewElements(model: Model, structures: readonly Structure[]): Term {
  return build.and(
    model.sorts.map((sort) => {
      const any = build.variable("x", sort);
      const size = Math.max(...structures.map((structure) => sizeOf(structure, sort)));
      return build.forall(
        [any],
        build.or(
          upTo(size).map((index) => build.eq(any, build.apply(logicSymbol("local", `one of ${index}`, [], sort)))),
        ),
      );
    }),
  );
}

/** That no elements make all these facts true. An element that a fact equates with a term is replaced by it. */
export function exclusionOf(facts: readonly Term[], model: Model): { variables: Term[]; body: Term } {
  const elements = [...symbolsOfAll(facts)].filter(({ role }) => role === "proof");
  const names = new NameSupply([...model.fixed, ...model.state].map(({ name }) => name));
  const variables = elements.map(({ result }, index) => {
    const initial = (result.kind === "declared" && /^[a-z]/i.exec(result.name)?.[0].toLowerCase()) || "x";
    return build.variable(
      names.take(`${initial}${elements.slice(0, index + 1).filter((other) => other.result === result).length}`),
      result,
    );
  });
  let all = replaceSymbols(build.and(facts), constantValuation(elements, variables));
  for (const variable of variables) {
    const equation = build
      .conjuncts(all)
      .find(({ op, args }) => op === "eq" && args[1] === variable && !args[0].free.includes(variable));
    if (equation) all = substitute(all, [variable], [equation.args[0]]);
  }
  const denied = build.conjuncts(all).filter(({ op }) => op === "not");
  const asserted = build.conjuncts(all).filter((fact) => !denied.includes(fact));
  return {
    variables: variables.filter((variable) => all.free.includes(variable)),
    body: build.implies(build.and(asserted), build.or(denied.map(build.not))),
  };
}
