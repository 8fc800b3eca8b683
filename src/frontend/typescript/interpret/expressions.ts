import * as build from "../../../logic/build.js";
import { size } from "../../../logic/sets.js";
import { Term } from "../../../logic/term.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { evaluateCall } from "./calls.js";
import { defined, flow, flowIfNarrow } from "./flow.js";
import type { Machine } from "./machine.js";
import { calculate, COMPOUND_ASSIGNMENTS, strictOperation } from "./operators.js";
import { asFormula, asInteger, is, isCell, type Scope, type Value } from "./values.js";

const { SyntaxKind: Kind } = ts;

/** Evaluates as JavaScript would, from left to right, but to terms. */
export function evaluate(machine: Machine, node: ts.Expression, scope: Scope): Value {
  const value = defined(machine, evaluateMaybePartial(machine, node, scope), node);
  const { guard } = machine.analysis;
  if (value instanceof Term) return guard.admit(value, () => locationOf(node));
  guard.step(() => locationOf(node));
  return value;
}

export function condition(machine: Machine, node: ts.Expression, scope: Scope): Term {
  return asFormula(evaluate(machine, node, scope), node);
}

/** For an expression whose value may go unused. */
export function evaluateMaybePartial(machine: Machine, node: ts.Expression, scope: Scope): Value {
  if (ts.isIdentifier(node)) return reference(machine, node, scope);
  if (ts.isCallExpression(node)) return evaluateCall(machine, node, scope);
  if (ts.isBinaryExpression(node)) return binary(machine, node, scope);
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)) {
    return evaluateMaybePartial(machine, node.expression, scope);
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unary(machine, node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "closure", node, scope };
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return build.literal(node.kind === Kind.TrueKeyword);
  if (ts.isStringLiteralLike(node)) return build.literal(node.text);
  if (ts.isNumericLiteral(node)) {
    if (Number.isSafeInteger(Number(node.text))) return build.integer(Number(node.text));
    refuseAt(
      node,
      "Numbers are integers, and a literal must be one that JavaScript holds exactly.",
      "Scale fractions away, or declare a constant.",
    );
  }
  if (ts.isConditionalExpression(node)) {
    const arm = (expression: ts.Expression) => (): Value => evaluateMaybePartial(machine, expression, scope);
    return machine.branch(condition(machine, node.condition, scope), arm(node.whenTrue), arm(node.whenFalse), node);
  }
  if (ts.isPropertyAccessExpression(node))
    return property(machine, evaluate(machine, node.expression, scope), node, scope);
  if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
    const value = evaluate(machine, node.expression, scope);
    if (ts.isConstTypeReference(node.type)) return value;
    const { sorts, checker } = machine.analysis;
    return flow(machine, value, sorts.required(checker.getTypeFromTypeNode(node.type), scope.types, node.type), node);
  }
  return refuseAt(
    node,
    "This kind of expression is not supported in a model.",
    "Use values of the language's types, operators and calls.",
  );
}

export function property(machine: Machine, owner: Value, node: ts.PropertyAccessExpression, scope: Scope): Value {
  const name = node.name.text;
  if (is(owner, "namespace"))
    return reference(
      machine,
      node.name,
      scope,
      machine.analysis.exported(owner.file, name) ?? refuseAt(node.name, `That file does not export ${name}.`),
    );
  if (is(owner, "builtin") && owner.name === "Math") return { kind: "builtin", name: `Math.${name}` };
  if (owner instanceof Term && owner.sort.kind === "set" && name === "size") return size(owner);
  return refuseAt(
    node.name,
    `.${name} cannot be used as a value here.`,
    "Call it, or wrap the call in an arrow function.",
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
  const variable = machine.globals.stateVariable(symbol, node);
  return variable ? machine.read(variable, node).body : machine.globals.valueOf(symbol, node);
}

function assign(machine: Machine, target: ts.Expression, value: Value, scope: Scope): Value {
  if (!ts.isIdentifier(target))
    refuseAt(target, "Only a variable can be assigned to.", "For an entry, write m.set(key, value) or r.add(key).");
  const symbol = machine.analysis.symbolAt(target);
  const local = scope.find(symbol);
  if (isCell(local)) {
    if (local.depth < machine.depth)
      refuseAt(
        target,
        `${target.text} is declared outside this formula, which cannot change it.`,
        "Return the value instead.",
      );
    machine.set(machine.live(local, target), flowIfNarrow(machine, value, local.sort, target.parent));
    return value;
  }
  const variable = local ? undefined : machine.globals.stateVariable(symbol, target);
  if (!variable) refuseAt(target, `${target.text} cannot be assigned to.`, "Declare it with let.");
  machine.mustAct("Changing the state", target);
  machine.write(variable, { parameters: [], body: flow(machine, value, variable.result, target.parent) }, target);
  return value;
}

function binary(machine: Machine, node: ts.BinaryExpression, scope: Scope): Value {
  const { kind } = node.operatorToken;
  if (kind === Kind.EqualsToken) return assign(machine, node.left, evaluate(machine, node.right, scope), scope);
  if (kind === Kind.AmpersandAmpersandToken || kind === Kind.BarBarToken) return shortCircuit(machine, node, scope);
  if (kind === Kind.AmpersandAmpersandEqualsToken || kind === Kind.BarBarEqualsToken) {
    return shortCircuit(machine, node, scope, (value) => assign(machine, node.left, value, scope));
  }
  const [left, right] = [evaluate(machine, node.left, scope), evaluate(machine, node.right, scope)];
  const compound = COMPOUND_ASSIGNMENTS.get(kind);
  return compound
    ? assign(machine, node.left, calculate(machine, compound, left, right, node), scope)
    : strictOperation(machine, left, right, node);
}

function shortCircuit(machine: Machine, node: ts.BinaryExpression, scope: Scope, store?: (value: Term) => void): Term {
  const isAnd = [Kind.AmpersandAmpersandToken, Kind.AmpersandAmpersandEqualsToken].includes(node.operatorToken.kind);
  const left = condition(machine, node.left, scope);
  let right = build.literal(isAnd);
  const readRight = (): Term => {
    right = condition(machine, node.right, scope);
    store?.(right);
    return left;
  };
  machine.branch(isAnd ? left : build.not(left), readRight, () => left, node);
  return (isAnd ? build.and : build.or)([left, right]);
}

function unary(machine: Machine, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, scope: Scope): Value {
  if (node.operator === Kind.ExclamationToken) return build.not(condition(machine, node.operand, scope));
  if (node.operator === Kind.TildeToken) refuseAt(node, "The operator ~ is not supported in a model.", "Write -x - 1.");
  const operand = asInteger(evaluate(machine, node.operand, scope), node.operand);
  if (node.operator === Kind.PlusToken) return operand;
  if (node.operator === Kind.MinusToken) return build.arithmetic("sub", build.ZERO, operand);
  const changed = build.arithmetic(node.operator === Kind.PlusPlusToken ? "add" : "sub", operand, build.ONE);
  assign(machine, node.operand, changed, scope);
  return ts.isPrefixUnaryExpression(node) ? changed : operand;
}
