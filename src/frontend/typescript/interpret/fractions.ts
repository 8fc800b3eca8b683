/** Quotients, which are compared and rounded exactly. JavaScript agrees for as long as it has rounded only once. */
import * as build from "../../../logic/build.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { asInteger } from "../data/scalars.js";
import type { Machine } from "./machine.js";
import { type Fraction, is, type Value } from "./values.js";

const { arithmetic } = build;
const negated = (term: Term): Term => arithmetic("sub", build.ZERO, term);
const times = (factor: Term, term: Term): Term => (factor === build.ONE ? term : arithmetic("mul", factor, term));

export function asFraction(machine: Machine, value: Value, at: ts.Node): Fraction {
  return is(value, "fraction")
    ? value
    : { kind: "fraction", numerator: asInteger(machine, value, at), denominator: build.ONE, at };
}

export function shifted(op: "add" | "sub", left: Fraction, right: Fraction, at: ts.Node): Fraction {
  const [a, b] = [left.denominator, right.denominator];
  if ((a !== build.ONE && b !== build.ONE) || left.isShifted || right.isShifted) refuseInexact(at);
  const numerator = arithmetic(op, times(b, left.numerator), times(a, right.numerator));
  return { kind: "fraction", numerator, denominator: a === build.ONE ? b : a, isShifted: true, at };
}

export function refuseInexact(at: ts.Node): never {
  return refuseAt(
    at,
    "JavaScript would round this more than once.",
    "Divide last, as in (2 * n) / 3, or round with Math.floor(a / b).",
  );
}

/** `relate` is given two integers that compare as the fractions do. */
export function compareFractions(
  left: Fraction,
  right: Fraction,
  relate: (a: Term, b: Term) => Term,
  at: ts.Node,
): Term {
  const [a, b] = [left.denominator, right.denominator];
  if (a !== build.ONE && b !== build.ONE && (left.isShifted || right.isShifted)) refuseInexact(at);
  const [x, y] = [times(b, left.numerator), times(a, right.numerator)];
  return build.ite(build.eq(build.lt(a, build.ZERO), build.lt(b, build.ZERO)), relate(x, y), relate(y, x));
}

export function rounded(how: "floor" | "ceil" | "trunc", { numerator, denominator }: Fraction): Term {
  const [down, up] = [
    arithmetic("div", numerator, denominator),
    negated(arithmetic("div", negated(numerator), denominator)),
  ];
  if (how !== "trunc") return how === "floor" ? down : up;
  return build.ite(build.eq(build.lt(numerator, build.ZERO), build.lt(denominator, build.ZERO)), down, up);
}
