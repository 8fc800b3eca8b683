/** The kinds of problem that have a quicker way. */
import { baseSort, INT } from "../../logic/sort.js";
import { memoize, type Term } from "../../logic/term.js";
import { countedSet } from "./counts.js";
import type { Problem } from "./problem.js";

export const hasIntegers: (term: Term) => boolean = memoize(
  (term: Term) => baseSort(term.sort) === INT || term.args.some(hasIntegers),
);

export const isNonLinear = ({ op, args }: Term): boolean =>
  (op === "mul" && args.every((arg) => arg.op !== "literal")) ||
  ((op === "div" || op === "rem") && args[1].op !== "literal");

const isGroundAndLinear: (term: Term) => boolean = memoize(
  (term: Term) => !term.hasBinder && !isNonLinear(term) && term.args.every(isGroundAndLinear),
);

export const needsOnlyEquality = ({ facts }: Problem): boolean => !facts.some(({ formula }) => hasIntegers(formula));

/** Z3 decides it in one check, whatever it has met before. */
export const needsNoSearch = ({ facts, symbols }: Problem): boolean =>
  facts.every(({ formula }) => isGroundAndLinear(formula)) && !symbols.some(countedSet);
