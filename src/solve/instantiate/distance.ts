import type { LogicSymbol } from "../../logic/symbol.js";
import { memoize, symbolsOf, type Term } from "../../logic/term.js";

/** Parameters, choices and witnesses: the constants that belong to one query. */
const constantsOf = memoize((formula: Term): LogicSymbol[] =>
  [...symbolsOf(formula)].filter(
    ({ role, parameters }) => parameters.length === 0 && (role === "local" || role === "proof"),
  ),
);

/** The formulas that are about constants which no chain of the others links to the goal's. */
export function apartFrom(goal: Term, formulas: readonly Term[]): Set<Term> {
  const linked = new Set(constantsOf(goal));
  const apart = new Set(linked.size > 0 ? formulas.filter((formula) => constantsOf(formula).length > 0) : []);
  for (const constant of linked) {
    for (const formula of apart) {
      if (!constantsOf(formula).includes(constant)) continue;
      apart.delete(formula);
      for (const other of constantsOf(formula)) linked.add(other);
    }
  }
  return apart;
}
