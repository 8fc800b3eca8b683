import { notExecuted } from "./not-executed.js";
import type { Finite, Nat, SetOf } from "./types.js";

/** The condition holds for all values of its parameters. */
export const forall: <Values extends unknown[]>(condition: (...values: Values) => boolean) => boolean = notExecuted;

/** The condition holds for some values of its parameters. */
export const exists: <Values extends unknown[]>(condition: (...values: Values) => boolean) => boolean = notExecuted;

/** `!premise || conclusion`. The conclusion is read only where the premise holds. */
export const implies: (premise: boolean, conclusion: boolean) => boolean = notExecuted;

/** Both hold, or neither does. */
export const iff: (left: boolean, right: boolean) => boolean = notExecuted;

/** The set of the elements that meet the condition. */
export const setOf: <Element extends Finite<string>>(condition: (element: Element) => boolean) => SetOf<Element> =
  notExecuted;

/** How many elements meet the condition. */
export const count: <Element extends Finite<string>>(condition: (element: Element) => boolean) => Nat = notExecuted;

/** In a step property, or a proof about a step: the value in the state after the step. */
export const after: <Value>(read: () => Value) => Value = notExecuted;

/** As a recursive function's first statement: what gets smaller at each call, compared from left to right. */
export const decreases: (...measures: [number, ...number[]]) => void = notExecuted;
