import * as build from "../../logic/build.js";
import type { Sequent } from "../../logic/query.js";
import { baseSort, LABEL } from "../../logic/sort.js";
import { type LogicSymbol, unusedName } from "../../logic/symbol.js";
import { contains, memoize, subterms, symbolsOf, type Term } from "../../logic/term.js";
import { countedSet } from "./counts.js";
import { lower, rangeFact } from "./lower.js";
import { comparisonsOfSums } from "./sums.js";
import { extensionality, type Fact, factsOf, labelsDiffer, labelSymbol, memberSymbol } from "./theory.js";

/** Facts that are unsatisfiable only if the query is valid. */
export interface Problem {
  readonly facts: readonly Fact[];
  readonly symbols: readonly LogicSymbol[];
}

export function formulasOf(query: Sequent): Term[] {
  return [...query.hypotheses.map((hypothesis) => hypothesis.formula), build.not(query.goal)];
}

/** The range of a symbol's values, for all keys. */
export const rangeAxiom: (symbol: LogicSymbol) => Term = memoize((symbol: LogicSymbol) => {
  const keys = symbol.parameters.map((sort, index) => build.variable(`k${index}`, baseSort(sort)));
  return build.forall(keys, rangeFact(build.apply(symbol, keys)));
});

const setParts = memoize((formula: Term) =>
  subterms([formula]).filter((part) => part.op === "count" || part.bound.some(({ sort }) => sort.kind === "set")),
);

const rangesOverStrings = memoize((formula: Term) =>
  contains(formula, ({ bound }) => bound.some(({ sort }) => sort === LABEL)),
);

/** A quantifier over sets needs sets to try: the empty one, and each that is counted. The facts only define them. */
function setsToTry(formulas: readonly Term[]): Fact[] {
  const parts = formulas.flatMap(setParts);
  const quantified = new Set(
    parts.flatMap((part) => part.bound).flatMap(({ sort }) => (sort.kind === "set" ? [sort] : [])),
  );
  return [...quantified].flatMap((sort) => {
    const isNew = (part: Term): boolean => part.op === "count" && part.free.length === 0 && part.body.op !== "has";
    const counted = parts.filter((part) => isNew(part) && part.bound[0].sort === sort.element);
    const sets = counted.map((part) => build.setOf(part.bound[0], part.body));
    sets.push(build.setOf(build.variable("x", sort.element), build.FALSE));
    return sets.flatMap((set) => factsOf(lower(set).symbol));
  });
}

/** The hypotheses, the negated goal, `extra`, and the facts of every symbol that any of them mentions. */
export function lowerQuery(query: Sequent, extra: readonly Fact[] = []): Problem {
  const formulas = formulasOf(query);
  const facts = new Set<Fact>([
    ...formulas
      .map((formula, at) => ({
        formula: lower(formula),
        label: at < query.hypotheses.length ? at : undefined,
        isSpare: query.hypotheses.at(at)?.isSpare,
      }))
      .reverse(),
    ...extra,
    ...setsToTry(formulas),
    ...comparisonsOfSums(formulas.toReversed()).map((formula) => ({ formula: lower(formula) })),
  ]);
  const symbols = new Set<LogicSymbol>();
  const mention = (symbol: LogicSymbol): void => {
    if (symbols.has(symbol)) return;
    symbols.add(symbol);
    for (const fact of factsOf(symbol)) facts.add(fact);
    symbolsOf(rangeAxiom(symbol)).forEach(mention);
    const counted = countedSet(symbol);
    if (counted) symbolsOf(counted.member.body).forEach(mention);
  };
  for (const { formula } of facts) symbolsOf(formula).forEach(mention);

  const keySorts = [...symbols].flatMap((symbol) => (symbol.role === "internal" ? [] : symbol.parameters));
  for (const sort of new Set(keySorts)) {
    if (sort.kind !== "set") continue;
    facts.add({ formula: extensionality(sort) });
    symbols.add(memberSymbol(sort));
  }
  // There is always a string besides those that are named.
  const isTaken = (text: string): boolean => symbols.has(labelSymbol(text));
  if (formulas.some(rangesOverStrings)) symbols.add(labelSymbol(unusedName("other", isTaken)));
  facts.add({ formula: labelsDiffer([...symbols].filter(({ role }) => role === "label")) });
  return { facts: [...facts].filter((fact) => fact.formula !== build.TRUE), symbols: [...symbols] };
}
