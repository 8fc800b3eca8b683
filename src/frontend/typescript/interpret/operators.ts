import * as build from "../../../logic/build.js";
import { baseSort, BOOL, INT, LABEL, sortText } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { mapOptions, merge, narrowed, possibleOn, refuseFraction, whenIt } from "../data/either.js";
import { identical } from "../data/equality.js";
import { asRead } from "../data/objects.js";
import { asInteger, asTerm, truthOf, unlessUnreturnedTruth } from "../data/scalars.js";
import { asFraction, compareFractions, refuseInexact, shifted } from "./fractions.js";
import type { Machine } from "./machine.js";
import { hasField } from "./members.js";
import { type Definite, is, isData, isNullish, NOTHING, NULL, type Value } from "./values.js";

const { SyntaxKind: Kind } = ts;

const ARITHMETIC = new Map<ts.SyntaxKind, build.ArithmeticOp>([
  [Kind.PlusToken, "add"],
  [Kind.MinusToken, "sub"],
  [Kind.AsteriskToken, "mul"],
  [Kind.SlashToken, "div"],
  [Kind.PercentToken, "rem"],
  [Kind.PlusEqualsToken, "add"],
  [Kind.MinusEqualsToken, "sub"],
  [Kind.AsteriskEqualsToken, "mul"],
  [Kind.SlashEqualsToken, "div"],
  [Kind.PercentEqualsToken, "rem"],
]);

const ORDERINGS = new Map<ts.SyntaxKind, (left: Term, right: Term) => Term>([
  [Kind.LessThanToken, build.lt],
  [Kind.LessThanEqualsToken, build.le],
  [Kind.GreaterThanToken, (left, right) => build.lt(right, left)],
  [Kind.GreaterThanEqualsToken, (left, right) => build.le(right, left)],
]);

export const SHORT_CIRCUITS = new Map<ts.SyntaxKind, "&&" | "||" | "??">([
  [Kind.AmpersandAmpersandToken, "&&"],
  [Kind.BarBarToken, "||"],
  [Kind.QuestionQuestionToken, "??"],
  [Kind.AmpersandAmpersandEqualsToken, "&&"],
  [Kind.BarBarEqualsToken, "||"],
  [Kind.QuestionQuestionEqualsToken, "??"],
]);

const isString = (value: Value): boolean => value instanceof Term && baseSort(value.sort) === LABEL;

function calculate(
  machine: Machine,
  op: build.ArithmeticOp,
  left: Value,
  right: Value,
  node: ts.BinaryExpression,
): Value {
  if (isString(left) || isString(right))
    refuseAt(
      node,
      "Building a string is not supported in a model.",
      "Use the number or the value itself, or an object that holds the parts.",
    );
  if (is(left, "fraction") || is(right, "fraction")) {
    if (op !== "add" && op !== "sub") refuseInexact(node);
    return shifted(op, asFraction(machine, left, node.left), asFraction(machine, right, node.right), node);
  }
  const [a, b] = [asInteger(machine, left, node.left), asInteger(machine, right, node.right)];
  if (op === "div" || op === "rem")
    machine.check("divisor", "the divisor is not zero", build.not(build.eq(b, build.ZERO)), node.right);
  return op === "div" ? { kind: "fraction", numerator: a, denominator: b, at: node } : build.arithmetic(op, a, b);
}

export function typeOf(value: Value, at: ts.Node): Value {
  return mapOptions(value, (one) => {
    if (!isData(one)) refuseAt(at, "typeof takes a plain value, or an object, in a model.");
    if (isNullish(one) && one !== NULL) return build.literal("undefined");
    const base = one instanceof Term ? baseSort(one.sort) : undefined;
    return build.literal(base === BOOL ? "boolean" : base === INT ? "number" : base === LABEL ? "string" : "object");
  });
}

/** An operator that always evaluates both sides. */
export function strictOperation(machine: Machine, left: Value, right: Value, node: ts.BinaryExpression): Value {
  const { kind } = node.operatorToken;
  const [arithmetic, ordering] = [ARITHMETIC.get(kind), ORDERINGS.get(kind)];
  if (arithmetic) return calculate(machine, arithmetic, left, right, node);
  if (kind === Kind.InKeyword) return hasField(machine, right, left, node);
  const isLoose = kind === Kind.EqualsEqualsToken || kind === Kind.ExclamationEqualsToken;
  const isDenied = kind === Kind.ExclamationEqualsEqualsToken || kind === Kind.ExclamationEqualsToken;
  if (!ordering && !isLoose && !isDenied && kind !== Kind.EqualsEqualsEqualsToken)
    refuseAt(
      node.operatorToken,
      `The operator ${node.operatorToken.getText()} is not supported in a model.`,
      "Use + - * / %, comparisons, && || ?? ! and ?:.",
    );
  const signed = (truth: Term): Term => (isDenied ? build.not(truth) : truth);
  if (is(left, "fraction") || is(right, "fraction"))
    return signed(
      compareFractions(
        asFraction(machine, left, node.left),
        asFraction(machine, right, node.right),
        ordering ?? build.eq,
        node,
      ),
    );
  if (!ordering) return signed(identical(machine, left, right, node, isLoose));
  // A side that has no value is in no known sort.
  const known = [left, right]
    .flatMap((side) => possibleOn(machine.path, side))
    .find(({ value }) => value instanceof Term);
  const sort = known?.value instanceof Term ? baseSort(known.value.sort) : INT;
  const [first, second] = [asTerm(machine, left, node.left, sort), asTerm(machine, right, node.right, sort)];
  if (sort !== INT && !(sort.kind === "declared" && sort.ordered)) {
    refuseAt(
      node,
      `Values of type ${sortText(first.sort)} have no order.`,
      'Declare the sort as Ordered<"…">, or use a number.',
    );
  }
  return ordering(first, second);
}

const isTruth = (value: Value): value is Term => value instanceof Term && value.sort === BOOL;
const mayBeFalsy = (value: Definite): boolean =>
  isNullish(value) || (value instanceof Term && [BOOL, INT, LABEL].includes(baseSort(value.sort)));

export function shortCircuit(machine: Machine, given: Value, readRight: () => Value, node: ts.BinaryExpression): Value {
  const op = SHORT_CIRCUITS.get(node.operatorToken.kind);
  const settled = (value: Value, at: ts.Node): Value => {
    if (is(value, "fraction")) refuseFraction(at);
    if (!isData(value)) asTerm(machine, value, at, BOOL);
    return op === "??" ? value : unlessUnreturnedTruth(machine, value, at);
  };
  const left = settled(given, node.left);
  const truth = op === "??" ? build.not(whenIt(left, isNullish)) : truthOf(machine, left, node.left);
  const goesOn = op === "&&" ? truth : build.not(truth);
  let right: Value | undefined;
  machine.branch(
    goesOn,
    () => ((right = settled(readRight(), node.right)), NOTHING),
    () => NOTHING,
    node,
  );
  if (!right) return left;
  if (op !== "??" && isTruth(left) && isTruth(right)) return (op === "&&" ? build.and : build.or)([left, right]);
  return merge(goesOn, right, asRead(narrowed(left, op === "&&" ? mayBeFalsy : (one) => !isNullish(one))));
}
