import { and, forall, sortCondition } from "../logic/build.js";
import type { Action, Choice } from "../logic/model.js";
import { quantifyConstants, replaceSymbols, type Valuation } from "../logic/rewrite.js";
import { symbolsOf, type Term } from "../logic/term.js";

/**
 * A formula that implies "some arguments and choices of the action make `formula` true". A choice of a whole function
 * cannot be quantified over, so it is taken to be its target's value in `witnesses`, which must lie in its sort. With no target it is left arbitrary.
 */
export function forSomeStep(action: Action, formula: Term, witnesses: Valuation): Term {
  const constants = [...action.parameters, ...action.choices.map(({ symbol }) => symbol)].filter(
    ({ parameters }) => parameters.length === 0,
  );
  const functions = chosenFunctions(action).flatMap(({ symbol, target }) => {
    const witness = target && witnesses.get(target);
    return witness ? [[symbol, witness] as const] : [];
  });
  const inRange = functions.map(([{ result }, { parameters, body }]) =>
    forall(parameters, sortCondition(body, result)),
  );
  return and([replaceSymbols(quantifyConstants("exists", constants, formula), new Map(functions)), ...inRange]);
}

/** A formula that "some arguments and choices make all of `parts` true" implies. It leaves out the choices of functions. */
export function forSomeStepAtMost(action: Action, parts: readonly Term[]): Term {
  const functions = chosenFunctions(action).map(({ symbol }) => symbol);
  const others = parts.filter((part) => !functions.some((symbol) => symbolsOf(part).has(symbol)));
  return forSomeStep(action, and(others), new Map());
}

/** The contents of an array that the action is given are among them. */
export function chosenFunctions(action: Action): Choice[] {
  return [...action.parameters.map((symbol) => ({ symbol })), ...action.choices].filter(
    ({ symbol }) => symbol.parameters.length > 0,
  );
}
