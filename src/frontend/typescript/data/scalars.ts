/** A value where the code needs a term, or a truth. The type checker's narrowing can be stale, so it is not relied on. */
import * as build from "../../../logic/build.js";
import { padding } from "../../../logic/parts.js";
import { baseSort, BOOL, INT, LABEL, type Sort, sortText } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import {
  type Definite,
  is,
  isData,
  isNullish,
  isObject,
  NOTHING,
  type Option,
  type Value,
} from "../interpret/values.js";
import { optionsOf, possibleOn, refuseFraction } from "./either.js";

function describe(value: Definite): string {
  if (is(value, "unit")) return value.unit === "null" ? "null" : "undefined";
  return value instanceof Term ? `a ${sortText(baseSort(value.sort))}` : "an object";
}

/** The options that pass the test. That it is none of the others is an obligation. */
export function demand(
  machine: Machine,
  value: Value,
  test: (one: Definite) => boolean,
  at: ts.Node,
): readonly Option[] {
  const options = possibleOn(machine.path, value);
  const others = options.filter((option) => !test(option.value));
  const description = others.every((other) => is(other.value, "nothing"))
    ? "a value was assigned or returned"
    : `the value is not ${[...new Set(others.map((other) => describe(other.value)))].join(" or ")}`;
  machine.check("defined", description, build.not(build.or(others.map(({ when }) => when))), at);
  return options.filter((option) => test(option.value));
}

export function asTerm(machine: Machine, value: Value | undefined, at: ts.Node, sort?: Sort): Term {
  const fits = (one: Definite): boolean => one instanceof Term && (!sort || baseSort(one.sort) === baseSort(sort));
  if (value instanceof Term) {
    if (fits(value)) return value;
    const hint = "Values of different sorts do not mix, even with a cast.";
    refuseAt(at, `Expected ${sortText(sort as Sort)}, but this is ${sortText(value.sort)}.`, hint);
  }
  if (is(value, "fraction")) refuseFraction(at);
  if (!is(value, "either") && !is(value, "unit")) {
    const hint = is(value, "nothing")
      ? "Return a value on every path."
      : isObject(value)
        ? "Use one of its fields."
        : "Call it with its arguments.";
    refuseAt(at, `This is not ${sort ? `a value of type ${sortText(sort)}` : "a plain value"}.`, hint);
  }
  const wanted = demand(machine, value, fits, at);
  if (wanted.length > 1) refuseAt(at, "This may have several types here.", "Test which it is first.");
  const [any] = [...wanted, ...optionsOf(value).filter((option) => fits(option.value))];
  return (any?.value as Term | undefined) ?? padding(sort ?? INT);
}

export const asInteger = (machine: Machine, value: Value | undefined, at: ts.Node): Term =>
  asTerm(machine, value, at, INT);

/** Whether a function may have ended without a `return`, and has a plain value otherwise. Using that is taken for a slip. */
export function mayBeUnreturned(value: Value): boolean {
  const [first, second, third] = optionsOf(value).map((option) => option.value);
  return third === undefined && [first, second].includes(NOTHING) && [first, second].some((one) => one instanceof Term);
}

export function unlessUnreturnedTruth(machine: Machine, value: Value, at: ts.Node): Value {
  const isTruth =
    mayBeUnreturned(value) &&
    optionsOf(value).some((option) => option.value instanceof Term && option.value.sort === BOOL);
  return isTruth ? asTerm(machine, value, at, BOOL) : value;
}

/** JavaScript's truthiness. */
export function truthOf(machine: Machine, value: Value | undefined, at: ts.Node): Term {
  if (is(value, "fraction")) return truthOf(machine, value.numerator, at);
  if (!value || !isData(value) || value === NOTHING) return asTerm(machine, value, at, BOOL);
  const truth = (one: Definite): Term => {
    if (!(one instanceof Term)) return build.literal(!isNullish(one));
    const base = baseSort(one.sort);
    if (base === BOOL) return one;
    return base === INT || base === LABEL ? build.not(build.eq(one, padding(base))) : build.TRUE;
  };
  const options = optionsOf(unlessUnreturnedTruth(machine, value, at));
  return build.or(options.map((option) => build.and([option.when, truth(option.value)])));
}
