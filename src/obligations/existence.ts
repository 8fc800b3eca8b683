import type { Action } from "../logic/model.js";
import { quantifyConstants, replaceSymbols, type Valuation } from "../logic/rewrite.js";
import type { Lambda, Term } from "../logic/term.js";

/**
 * A formula that implies "some arguments and choices of the action make `formula` true". A choice of a whole function
 * cannot be quantified over, so it is taken to be its target's value in `witnesses`; with no target it is left arbitrary.
 */
export function forSomeStep(action: Action, formula: Term, witnesses: Valuation): Term {
  const constants = action.choices.filter(({ symbol }) => symbol.parameters.length === 0).map(({ symbol }) => symbol);
  const functions = action.choices.flatMap(({ symbol, target }) =>
    target && symbol.parameters.length > 0 ? [[symbol, witnesses.get(target) as Lambda] as const] : [],
  );
  return replaceSymbols(quantifyConstants("exists", [...action.parameters, ...constants], formula), new Map(functions));
}

export function choosesFunction(action: Action): boolean {
  return action.choices.some(({ symbol }) => symbol.parameters.length > 0);
}
