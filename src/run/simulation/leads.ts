/** Where search has found no initial state, or no way to take an action, the solver is asked for one. */
import * as build from "../../logic/build.js";
import type { DeclaredSort } from "../../logic/sort.js";
import { type Structure, upTo, valuesIn } from "../../logic/structure.js";
import { logicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { type Bounds, localsOf, type Problem } from "../../simulate/problem.js";
import type { SearchOptions } from "../../simulate/search/search.js";
import type { Tally } from "../../simulate/search/tally.js";
import type { Prover } from "../../solve/prover.js";

const MOST_ACTIONS = 6;

function hasSize(sort: DeclaredSort, size: number): Term {
  const elements = upTo(size).map((index) => build.apply(logicSymbol("proof", `element ${index}`, [], sort)));
  const any = build.generatedVariable("element", sort);
  return build.and([
    build.distinct(elements),
    build.forall([any], build.or(elements.map((one) => build.eq(any, one)))),
  ]);
}

/** The states in the answers need not be reachable, so only their fixed parts and their integers are used. */
export async function leadsFor(
  prover: Prover,
  { axioms, init, actions }: Problem,
  { sizes }: Bounds,
  { states, taken }: Tally,
  seconds: number,
): Promise<Pick<SearchOptions, "starts" | "hints">> {
  const known = [...axioms, ...init.guards, ...[...sizes].map(([sort, size]) => hasSize(sort, size))];
  const solved = async (formulas: readonly Term[], share: number, rounds: number): Promise<Structure[]> => {
    const query = { hypotheses: formulas.map((formula) => ({ formula })), goal: build.FALSE };
    const { verdict } = await prover.decide(query, () => ({ seconds: share * seconds, rounds }));
    if (verdict.answer !== "invalid") return [];
    return [{ ...verdict.structure, sizes: new Map([...verdict.structure.sizes, ...sizes]) }];
  };
  const starts = states === 0 ? await solved(known, 1, 4) : [];
  if (states === 0 && starts.length === 0) return {};
  const stuck = actions.filter((_, position) => taken[position] === 0).slice(0, MOST_ACTIONS);
  const hints = await Promise.all(
    stuck.map(async (action) => {
      const found = await solved([...known, ...action.guards], 1 / MOST_ACTIONS, 1);
      const picked = found.flatMap(({ tables }) => [...tables].filter(([symbol]) => localsOf(action).includes(symbol)));
      return { found, integers: valuesIn({ sizes, tables: new Map(picked) }).filter((one) => typeof one === "bigint") };
    }),
  );
  return {
    starts: [...starts, ...hints.flatMap(({ found }) => found)],
    hints: [...new Set(hints.flatMap(({ integers }) => integers.map(Number)))],
  };
}
