/** Instances of a query in which sorts have a given size. A model of one is a model of the query; unsat says nothing. */
import * as build from "../../logic/build.js";
import type { Sequent } from "../../logic/query.js";
import { instantiate, mapChildren, rewriter } from "../../logic/rewrite.js";
import type { DeclaredSort, SetSort, Sort } from "../../logic/sort.js";
import { upTo } from "../../logic/structure.js";
import { sortsOf, subterms, type Term } from "../../logic/term.js";
import { formulasOf, lowerQuery, type Problem } from "../lower/problem.js";
import { memberSymbol, someElement } from "../lower/theory.js";

export type Sizes = ReadonlyMap<DeclaredSort, number>;

export interface Shape {
  readonly sorts: readonly DeclaredSort[];
  /** Those whose exact size matters: they are counted, or their subsets are values. */
  readonly exact: readonly DeclaredSort[];
  readonly quantifiedSets: readonly SetSort[];
}

export function shapeOf(query: Sequent): Shape {
  const formulas = formulasOf(query);
  const all = [...sortsOf(formulas)];
  const binders = subterms(formulas).filter((part) => part.bound.length > 0);
  const counted = binders.flatMap((binder) =>
    binder.op === "count" || binder.op === "sum" ? [binder.bound[0].sort] : [],
  );
  const sets = all.filter((sort) => sort.kind === "set");
  const sorts = all.filter((sort) => sort.kind === "declared");
  return {
    sorts,
    exact: sorts.filter((sort) => counted.includes(sort) || sets.some((set) => set.element === sort)),
    quantifiedSets: sets.filter((set) => binders.some((binder) => binder.bound.some(({ sort }) => sort === set))),
  };
}

const elements = (sort: Sort, size: number): Term[] => upTo(size).map((index) => someElement(sort, index));

function isOneOf(sort: Sort, choices: readonly Term[]): Term {
  const any = build.variable("x", sort);
  return build.forall([any], build.or(choices.map((choice) => build.eq(any, choice))));
}

/** Sorts of `shape.exact` have exactly their size, and the other listed sorts at most theirs. */
export function finiteInstance(query: Sequent, shape: Shape, sizes: Sizes): Problem {
  const sizeOf = (sort: Sort): number => sizes.get(sort as DeclaredSort) as number;
  const addUp = rewriter((term, again) => {
    if (term.op !== "count" && term.op !== "sum") return mapChildren(term, again);
    const { sort } = term.bound[0];
    const each = elements(sort, sizeOf(sort)).map((element) => again(instantiate(term, [element])));
    return build.sum(term.op === "count" ? each.map(build.indicator) : each);
  });
  const facts = [
    ...[...sizes].map(([sort, size]) => isOneOf(sort, elements(sort, size))),
    ...shape.exact.map((sort) => build.distinct(elements(sort, sizeOf(sort)))),
    ...shape.quantifiedSets.flatMap((sort) => {
      const members = elements(sort.element, sizeOf(sort.element));
      const subsets = elements(sort, 2 ** members.length);
      const contents = subsets.flatMap((subset, bits) =>
        members.map((element, index) =>
          build.eq(build.apply(memberSymbol(sort), [subset, element]), build.literal(((bits >> index) & 1) === 1)),
        ),
      );
      return [isOneOf(sort, subsets), build.and(contents)];
    }),
  ];
  const hypotheses = query.hypotheses.map((hypothesis) => ({ ...hypothesis, formula: addUp(hypothesis.formula) }));
  return lowerQuery(
    { hypotheses, goal: addUp(query.goal) },
    facts.map((formula) => ({ formula })),
  );
}

/** Sizes for the sorts of `shape` whose largest is `largest`: all of them for the exact sorts, smallest total first. */
export function sizesUpTo(shape: Shape, largest: number): Sizes[] {
  const tuples = shape.exact.reduce<number[][]>(
    (known) => known.flatMap((tuple) => upTo(largest).map((size) => [...tuple, size + 1])).slice(0, 256),
    [[]],
  );
  const total = (tuple: number[]): number => tuple.reduce((sum, size) => sum + size, 0);
  const hasOthers = shape.exact.length < shape.sorts.length;
  return tuples
    .filter((tuple) => hasOthers || tuple.length === 0 || tuple.includes(largest))
    .sort((a, b) => total(a) - total(b))
    .map((tuple) => new Map(shape.sorts.map((sort) => [sort, tuple[shape.exact.indexOf(sort)] ?? largest])));
}
