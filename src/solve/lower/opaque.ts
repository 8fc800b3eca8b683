/**
 * A problem with its definitions folded up again. Inlining hides that `chosen(v)` in a hypothesis and `chosen(w)` in the
 * goal are one predicate, and finding that out through the quantifiers inside can take very long. A model of the problem
 * extends to one of the folded problem, so unsat carries over; sat says nothing.
 */
import * as build from "../../logic/build.js";
import { fingerprint } from "../../logic/fingerprint.js";
import { mapChildren, rewriter } from "../../logic/rewrite.js";
import { baseSort, BOOL } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { memoize, subterms, symbolsOfAll, type Term } from "../../logic/term.js";
import type { Problem } from "./problem.js";
import { internalSymbol } from "./theory.js";

const LARGEST_FOLDED = 300;

/** A quantified formula as a predicate, named by its shape, of the subterms that do not depend on its variables. */
const asPredicate = memoize((formula: Term): Term => {
  const [parameters, args]: [Term[], Term[]] = [[], []];
  const shapeOf = (part: Term, inner: readonly Term[]): Term => {
    if (part.op === "literal") return part;
    if (part.hasBinder || part.free.some((variable) => inner.includes(variable))) {
      return mapChildren(part, (child) => shapeOf(child, [...inner, ...part.bound]));
    }
    args.push(part);
    parameters.push(build.variable(`folded ${parameters.length}`, baseSort(part.sort)));
    return parameters[parameters.length - 1];
  };
  const shape = shapeOf(formula, []);
  const name = `folded ${fingerprint(build.forall(parameters, shape))}`;
  return build.apply(
    internalSymbol(
      name,
      parameters.map(({ sort }) => sort),
      BOOL,
    ),
    args,
  );
});

/** Nothing if no quantified formula occurs with two different lists of arguments. */
export function withDefinitionsFolded({ facts, symbols }: Problem): Problem | undefined {
  const isFoldable = (part: Term): boolean => part.bound.length > 0 && part.treeSize <= LARGEST_FOLDED;
  const plain = facts.filter((fact) => !fact.trigger);
  const uses = new Map<LogicSymbol, Set<Term>>();
  for (const use of subterms(plain.map(({ formula }) => formula))
    .filter(isFoldable)
    .map(asPredicate)) {
    uses.set(use.symbol, (uses.get(use.symbol) ?? new Set<Term>()).add(use));
  }
  const fold = rewriter((part, again) => {
    if (isFoldable(part) && (uses.get(asPredicate(part).symbol)?.size ?? 0) > 1) return asPredicate(part);
    return part.hasBinder ? mapChildren(part, again) : part;
  });
  const folded = plain.map((fact) => ({ ...fact, formula: fold(fact.formula) }));
  if (folded.every(({ formula }, index) => formula === plain[index].formula)) return undefined;
  return { facts: folded, symbols: [...new Set([...symbols, ...symbolsOfAll(folded.map(({ formula }) => formula))])] };
}
