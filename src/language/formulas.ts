import { notExecuted } from "./not-executed.js";
import type { Finite, Nat, SetOf, Truth } from "./types.js";

/** The condition holds for all values of its parameters. */
export const forall: <Values extends unknown[]>(condition: (...values: Values) => Truth) => boolean = notExecuted;

/** The condition holds for some values of its parameters. */
export const exists: <Values extends unknown[]>(condition: (...values: Values) => Truth) => boolean = notExecuted;

/** `!premise || conclusion`. The conclusion is read only where the premise holds. */
export const implies: (premise: Truth, conclusion: Truth) => boolean = notExecuted;

/** Both hold, or neither does. */
export const iff: (left: Truth, right: Truth) => boolean = notExecuted;

/** The set of the elements that meet the condition. */
export const setOf: <Element extends Finite<string>>(condition: (element: Element) => Truth) => SetOf<Element> =
  notExecuted;

/** How many elements meet the condition. */
export const count: <Element extends Finite<string>>(condition: (element: Element) => Truth) => Nat = notExecuted;

/** The amounts of all elements, added up. */
export const sum: <Element extends Finite<string>>(amount: (element: Element) => number) => number = notExecuted;

/** The two have the same content: field by field, and element by element. A field that is left out is `undefined`. */
export const equals: <Value>(left: Value, right: Value) => boolean = notExecuted;

/** In a step property, or a proof about a step: the value in the state after the step. */
export const after: <Value>(read: () => Value) => Value = notExecuted;

/** As a recursive function's first statement: what gets smaller at each call, compared from left to right. */
export const decreases: (...measures: [number, ...number[]]) => void = notExecuted;
