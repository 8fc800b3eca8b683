import * as build from "../../../logic/build.js";
import { member } from "../../../logic/rewrite.js";
import * as sets from "../../../logic/sets.js";
import { BOOL, type SetSort } from "../../../logic/sort.js";
import { withRole } from "../../../logic/symbol.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, ts, withoutParentheses } from "../compiler.js";
import { abstract, argumentNode, type Builtin, type Call } from "../interpret/calls.js";
import { condition, evaluate } from "../interpret/expressions.js";
import type { Machine } from "../interpret/machine.js";
import { calculate } from "../interpret/operators.js";
import { asFormula, asInteger, asTerm, NOTHING, type Scope } from "../interpret/values.js";

/** At least one: the function may have been passed where its type promises fewer arguments. */
const integers = (call: Call): Term[] =>
  (call.args.length > 0 ? call.args : [NOTHING]).map((arg, index) => asInteger(arg, argumentNode(call, index)));

function quantified(op: "forall" | "exists"): Builtin {
  return (call) => {
    const { parameters, body } = abstract(call, call.args[0], BOOL);
    return build.quantifier(op, parameters, body);
  };
}

function collected(op: "count" | "setOf"): Builtin {
  return (call) => {
    const { parameters, body } = abstract(call, call.args[0], BOOL);
    if (parameters.length !== 1 || parameters[0].sort.kind !== "declared" || !parameters[0].sort.finite) {
      refuseAt(
        call.node,
        `${op} takes a condition on one element of a finite sort.`,
        'Write (n: Node) => …, with type Node = Finite<"Node">.',
      );
    }
    return build[op](parameters[0], body);
  };
}

export const FORMULAS: Record<string, Builtin> = {
  forall: quantified("forall"),
  exists: quantified("exists"),
  count: collected("count"),
  setOf: collected("setOf"),
  iff: (call) =>
    build.eq(asFormula(call.args[0], argumentNode(call, 0)), asFormula(call.args[1], argumentNode(call, 1))),
  "Math.min": (call) => integers(call).reduce((a, b) => build.ite(build.le(a, b), a, b)),
  "Math.max": (call) => integers(call).reduce((a, b) => build.ite(build.le(a, b), b, a)),
  "Math.abs": (call) =>
    integers(call).map((a) => build.ite(build.le(build.ZERO, a), a, build.arithmetic("sub", build.ZERO, a)))[0],
  after(call) {
    const { machine, node } = call;
    if (!machine.mode.looksAhead)
      refuseAt(node, "There is no next state here.", "Use after in a stepProperty, or in a proof about a step.");
    const before = machine.state;
    machine.state = new Map([...before.keys()].map((symbol) => [symbol, build.lambdaOf(withRole(symbol, "next"))]));
    try {
      return abstract(call, call.args[0], undefined, [], { looksAhead: false }).body;
    } finally {
      machine.state = before;
    }
  },
  decreases({ node }) {
    const block = node.parent.parent;
    if (ts.isBlock(block) && block.statements[0] === node.parent && ts.isFunctionLike(block.parent)) return NOTHING;
    return refuseAt(node, "decreases must be the first statement of a function.");
  },
};

function implication(machine: Machine, { arguments: [left, right] }: ts.CallExpression, scope: Scope): Term {
  const premise = condition(machine, left, scope);
  // JavaScript would run the conclusion's effects even where the premise is false, so it may have none.
  const conclusion = machine.under(build.and([machine.path, premise]), () =>
    machine.formula(() => condition(machine, right, scope)),
  );
  return build.implies(premise, conclusion);
}

function floor(machine: Machine, node: ts.CallExpression, scope: Scope): Term {
  const inner = withoutParentheses(node.arguments[0]);
  if (!ts.isBinaryExpression(inner) || inner.operatorToken.kind !== ts.SyntaxKind.SlashToken)
    return asInteger(evaluate(machine, inner, scope), inner);
  return calculate(machine, "div", evaluate(machine, inner.left, scope), evaluate(machine, inner.right, scope), inner);
}

/** These read their arguments themselves. */
export const LAZY_BUILTINS = new Map([
  ["implies", { arity: 2, call: implication }],
  ["Math.floor", { arity: 1, call: floor }],
]);

export function setMethods(set: Term): Record<string, Builtin> {
  const element = (call: Call): Term => asTerm(call.args[0], argumentNode(call, 0), (set.sort as SetSort).element);
  const withOther =
    (operation: (left: Term, right: Term) => Term): Builtin =>
    (call) =>
      operation(set, asTerm(call.args[0], argumentNode(call, 0), set.sort));
  return {
    has: (call) => member(set, element(call)),
    with: (call) => sets.union(set, sets.singleton(set, element(call))),
    equals: withOther(sets.sameMembers),
    isSubsetOf: withOther(sets.isSubset),
    union: withOther(sets.union),
    intersection: withOther(sets.intersection),
    difference: withOther(sets.difference),
  };
}
