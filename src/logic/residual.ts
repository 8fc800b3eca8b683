import { allEqual, and, indicator, integer, ite, literal, or, sum } from "./build.js";
import { instantiate, mapChildren, rebuild, rewriter } from "./rewrite.js";
import { firstValue, product, type Structure, type Value, valuesOf } from "./structure.js";
import { contains, sortsOf, type Term } from "./term.js";

/** Elements stand as their indices, which keeps their order. */
function termOf(value: Value): Term {
  return typeof value === "number" ? integer(value) : literal(value);
}

/**
 * The closed arithmetic formula that remains of `formula` once the structure's tables are written in, or nothing if it
 * has sets, recursion or series.
 */
export function residual(formula: Term, structure: Structure): Term | undefined {
  const hasSets = [...sortsOf([formula])].some((sort) => sort.kind === "set");
  if (hasSets || contains(formula, (part) => part.op === "call" || part.op === "series")) return undefined;
  return rewriter((term, again) => {
    if (term.op === "apply") {
      const args = term.args.map((arg) => again(arg));
      const table = structure.tables.get(term.symbol);
      return (table?.entries ?? []).reduce(
        (rest, { keys, value }) => ite(allEqual(args, keys.map(termOf)), termOf(value), rest),
        termOf(table?.otherwise ?? firstValue(term.sort)),
      );
    }
    if (term.bound.length === 0) return mapChildren(term, again);
    const infinite = term.bound.filter((variable) => !valuesOf(structure, variable.sort));
    const choices = term.bound.map((variable) => valuesOf(structure, variable.sort)?.map(termOf) ?? [variable]);
    const cases = product(choices).map((values) => again(instantiate(term, values)));
    if (term.op === "count") return sum(cases.map(indicator));
    if (term.op === "sum") return sum(cases);
    return rebuild(term, [term.op === "forall" ? and(cases) : or(cases)], infinite);
  })(formula);
}
