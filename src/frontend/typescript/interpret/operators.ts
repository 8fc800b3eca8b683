import * as build from "../../../logic/build.js";
import { baseSort, INT, sortText } from "../../../logic/sort.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import type { Machine } from "./machine.js";
import { asInteger, asTerm, type Value } from "./values.js";

const { SyntaxKind: Kind } = ts;

export const ARITHMETIC = new Map<ts.SyntaxKind, build.ArithmeticOp>([
  [Kind.PlusToken, "add"],
  [Kind.MinusToken, "sub"],
  [Kind.AsteriskToken, "mul"],
  [Kind.PercentToken, "rem"],
]);

export const COMPOUND_ASSIGNMENTS = new Map<ts.SyntaxKind, build.ArithmeticOp>([
  [Kind.PlusEqualsToken, "add"],
  [Kind.MinusEqualsToken, "sub"],
  [Kind.AsteriskEqualsToken, "mul"],
  [Kind.PercentEqualsToken, "rem"],
]);

const ORDERINGS = new Map<ts.SyntaxKind, (left: Term, right: Term) => Term>([
  [Kind.LessThanToken, build.lt],
  [Kind.LessThanEqualsToken, build.le],
  [Kind.GreaterThanToken, (left, right) => build.lt(right, left)],
  [Kind.GreaterThanEqualsToken, (left, right) => build.le(right, left)],
]);

export function calculate(
  machine: Machine,
  op: build.ArithmeticOp,
  left: Value,
  right: Value,
  node: ts.BinaryExpression,
): Term {
  const [a, b] = [asInteger(left, node.left), asInteger(right, node.right)];
  if (op === "div" || op === "rem")
    machine.check("divisor", "the divisor is not zero", build.not(build.eq(b, build.ZERO)), node.right);
  return build.arithmetic(op, a, b);
}

export function equality(left: Term, right: Value, at: ts.Node): Term {
  if (left.sort.kind === "set")
    refuseAt(at, "=== would compare the identity of sets, not their members.", "Write a.equals(b).");
  return build.eq(left, asTerm(right, at, baseSort(left.sort)));
}

/** An operator that always evaluates both sides. */
export function strictOperation(machine: Machine, left: Value, right: Value, node: ts.BinaryExpression): Term {
  const { kind } = node.operatorToken;
  const [arithmetic, ordering] = [ARITHMETIC.get(kind), ORDERINGS.get(kind)];
  if (arithmetic) return calculate(machine, arithmetic, left, right, node);
  if (kind === Kind.EqualsEqualsEqualsToken || kind === Kind.EqualsEqualsToken)
    return equality(asTerm(left, node.left), right, node);
  if (kind === Kind.ExclamationEqualsEqualsToken || kind === Kind.ExclamationEqualsToken)
    return build.not(equality(asTerm(left, node.left), right, node));
  if (kind === Kind.SlashToken)
    refuseAt(
      node,
      "Numbers are integers, and / could give a fraction.",
      "Write Math.floor(a / b), or multiply the other side.",
    );
  if (!ordering)
    refuseAt(
      node.operatorToken,
      `The operator ${node.operatorToken.getText()} is not supported in a model.`,
      "Use + - * %, comparisons, && || ! and ?:.",
    );
  const first = asTerm(left, node.left);
  const sort = baseSort(first.sort);
  if (sort !== INT && !(sort.kind === "declared" && sort.ordered)) {
    refuseAt(
      node,
      `Values of type ${sortText(first.sort)} have no order.`,
      'Declare the sort as Ordered<"…">, or use a number.',
    );
  }
  return ordering(first, asTerm(right, node.right, sort));
}
