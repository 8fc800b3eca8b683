import * as build from "../../../logic/build.js";
import { Term } from "../../../logic/term.js";
import { assignedBy, locationOf, refuseAt, ts } from "../compiler.js";
import { conform } from "../data/flatten.js";
import { stateSource, unflatten } from "../data/objects.js";
import { asInteger, truthOf } from "../data/scalars.js";
import { flow } from "./flow.js";
import { arrayLiteral, newCollection, objectLiteral } from "./literals.js";
import type { Machine } from "./machine.js";
import { evaluateChain, isLink } from "./members.js";
import { SHORT_CIRCUITS, shortCircuit, strictOperation, typeOf } from "./operators.js";
import { deleteField, targetOf } from "./targets.js";
import { isCell, NULL, type Scope, type Value } from "./values.js";

const { SyntaxKind: Kind } = ts;

/** Evaluates as JavaScript would, from left to right, but to terms. */
export function evaluate(machine: Machine, node: ts.Expression, scope: Scope): Value {
  const value = valueOfExpression(machine, node, scope);
  const { guard } = machine.analysis;
  if (value instanceof Term) return guard.admit(value, () => locationOf(node));
  guard.step(() => locationOf(node));
  return value;
}

export function condition(machine: Machine, node: ts.Expression, scope: Scope): Term {
  return truthOf(machine, evaluate(machine, node, scope), node);
}

function valueOfExpression(machine: Machine, node: ts.Expression, scope: Scope): Value {
  if (ts.isIdentifier(node)) return reference(machine, node, scope);
  if (isLink(node)) return evaluateChain(machine, node, scope);
  if (ts.isBinaryExpression(node)) return binary(machine, node, scope);
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node))
    return evaluate(machine, node.expression, scope);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unary(machine, node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "closure", node, scope };
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return build.literal(node.kind === Kind.TrueKeyword);
  if (node.kind === Kind.NullKeyword) return NULL;
  if (ts.isStringLiteralLike(node)) return build.literal(node.text);
  if (ts.isNumericLiteral(node)) return integerOf(Number(node.text), node);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(machine, node, scope);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(machine, node, scope);
  if (ts.isNewExpression(node)) return newCollection(machine, node, scope);
  if (ts.isTypeOfExpression(node)) return typeOf(evaluate(machine, node.expression, scope), node);
  if (ts.isConditionalExpression(node)) {
    const arm = (expression: ts.Expression) => (): Value => evaluate(machine, expression, scope);
    return machine.branch(condition(machine, node.condition, scope), arm(node.whenTrue), arm(node.whenFalse), node);
  }
  if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
    const value = evaluate(machine, node.expression, scope);
    if (ts.isConstTypeReference(node.type)) return value;
    const { shapes, checker } = machine.analysis;
    const shape = shapes.required(checker.getTypeFromTypeNode(node.type), scope.types, node.type);
    return shape.kind === "scalar" ? flow(machine, value, shape.sort, node) : conform(machine, value, shape, node);
  }
  if (ts.isDeleteExpression(node)) return deleteField(machine, node, scope);
  return refuseAt(
    node,
    "This kind of expression is not supported in a model.",
    "Use values of the language's types, operators and calls.",
  );
}

export function integerOf(value: number, at: ts.Node): Term {
  if (Number.isSafeInteger(value)) return build.integer(value);
  return refuseAt(
    at,
    "Numbers are integers, and a literal must be one that JavaScript holds exactly.",
    "Scale fractions away, or declare a constant.",
  );
}

export function reference(
  machine: Machine,
  node: ts.Node,
  scope: Scope,
  symbol = machine.analysis.symbolAt(node),
): Value {
  const local = scope.find(symbol);
  if (isCell(local)) return machine.get(machine.live(local, node));
  if (local) return local;
  const root = machine.globals.stateVariable(symbol, node);
  return root
    ? unflatten(machine, stateSource(machine, root, node), root.layout)
    : machine.globals.valueOf(symbol, node);
}

function binary(machine: Machine, node: ts.BinaryExpression, scope: Scope): Value {
  const { kind } = node.operatorToken;
  const right = (): Value => evaluate(machine, node.right, scope);
  if (!assignedBy(node)) {
    const left = evaluate(machine, node.left, scope);
    return SHORT_CIRCUITS.has(kind)
      ? shortCircuit(machine, left, right, node)
      : strictOperation(machine, left, right(), node);
  }
  const target = targetOf(machine, node.left, scope);
  if (kind === Kind.EqualsToken) return target.set(right());
  if (SHORT_CIRCUITS.has(kind)) return shortCircuit(machine, target.get(), () => target.set(right()), node);
  return target.set(strictOperation(machine, target.get(), right(), node));
}

function unary(machine: Machine, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, scope: Scope): Value {
  if (node.operator === Kind.ExclamationToken) return build.not(condition(machine, node.operand, scope));
  if (node.operator === Kind.TildeToken) refuseAt(node, "The operator ~ is not supported in a model.", "Write -x - 1.");
  const target = assignedBy(node) && targetOf(machine, node.operand, scope);
  const operand = asInteger(machine, target ? target.get() : evaluate(machine, node.operand, scope), node.operand);
  if (!target) return node.operator === Kind.PlusToken ? operand : build.arithmetic("sub", build.ZERO, operand);
  const changed = build.arithmetic(node.operator === Kind.PlusPlusToken ? "add" : "sub", operand, build.ONE);
  target.set(changed);
  return ts.isPrefixUnaryExpression(node) ? changed : operand;
}
