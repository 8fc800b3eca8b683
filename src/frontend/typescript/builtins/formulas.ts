import * as build from "../../../logic/build.js";
import { member } from "../../../logic/rewrite.js";
import * as sets from "../../../logic/sets.js";
import type { SetSort } from "../../../logic/sort.js";
import { withRole } from "../../../logic/symbol.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { noteCopiedAhead } from "../data/ahead.js";
import { sameContent } from "../data/equality.js";
import { asInteger, asTerm, truthOf } from "../data/scalars.js";
import { boundParameters, predicateOf, underBinder } from "../interpret/binders.js";
import { argumentNode, type Builtin, type Call } from "../interpret/calls.js";
import { condition } from "../interpret/expressions.js";
import type { Machine } from "../interpret/machine.js";
import { isData, NOTHING, type Scope, UNDEFINED, type Value } from "../interpret/values.js";
import { truthArgument } from "./effects.js";

function quantified(op: "forall" | "exists"): Builtin {
  return (call) => {
    const { parameters, body } = predicateOf(call, call.args[0]);
    return build.quantifier(op, parameters, body);
  };
}

function overFiniteSort(
  name: string,
  what: string,
  make: (element: Term, body: Term) => Term,
  read: typeof truthOf,
): Builtin {
  return (call) => {
    const parameters = boundParameters(call, call.args[0]);
    const sort =
      parameters.length === 1 && parameters[0].shape.kind === "scalar" ? parameters[0].shape.sort : undefined;
    if (sort?.kind !== "declared" || !sort.finite)
      refuseAt(
        call.node,
        `${name} takes ${what} one element of a finite sort.`,
        'Write (n: Node) => …, with type Node = Finite<"Node">.',
      );
    return underBinder(call, call.args[0], parameters, (value, [element], at) =>
      make(element, read(call.machine, value, at)),
    );
  };
}

export const FORMULAS: Record<string, Builtin> = {
  forall: quantified("forall"),
  exists: quantified("exists"),
  count: overFiniteSort("count", "a condition on", build.count, truthOf),
  setOf: overFiniteSort("setOf", "a condition on", build.setOf, truthOf),
  sum: overFiniteSort("sum", "an amount for", build.sumOver, asInteger),
  iff: (call) => build.eq(truthArgument(call, 0), truthArgument(call, 1)),
  equals: ({ machine, args: [left = UNDEFINED, right = UNDEFINED], node }) => sameContent(machine, left, right, node),

  after(call) {
    const { machine, node } = call;
    if (!machine.mode.looksAhead)
      refuseAt(node, "There is no next state here.", "Use after in a stepProperty, or in a proof about a step.");
    const before = machine.state;
    // While history is written, it has only the value that it has come to.
    const kept = machine.isStep ? machine.globals.history : [];
    machine.state = new Map(
      [...before].map(([symbol, value]) => [
        symbol,
        kept.includes(symbol) ? value : build.lambdaOf(withRole(symbol, "next")),
      ]),
    );
    machine.isAhead = true;
    try {
      const read = (value: Value, _: Term[], at: ts.Node): Value => {
        noteCopiedAhead(machine, value, at);
        return isData(value) && value !== NOTHING ? value : asTerm(machine, value, at);
      };
      return underBinder(call, call.args[0], [], read, { mode: { looksAhead: false } });
    } finally {
      [machine.state, machine.isAhead] = [before, false];
    }
  },

  decreases({ node }) {
    const block = node.parent.parent;
    if (ts.isBlock(block) && block.statements[0] === node.parent && ts.isFunctionLike(block.parent)) return NOTHING;
    return refuseAt(node, "decreases must be the first statement of a function.");
  },
};

/** It reads its arguments itself. */
export function implication(machine: Machine, node: ts.CallExpression, scope: Scope): Term {
  if (node.arguments.length !== 2)
    refuseAt(node, `This function takes 2 arguments, and gets ${node.arguments.length}.`);
  const [left, right] = node.arguments;
  const premise = condition(machine, left, scope);
  // JavaScript would run the conclusion's effects even where the premise is false, so it may have none.
  const conclusion = machine.under(build.and([machine.path, premise]), () =>
    machine.formula(() => condition(machine, right, scope)),
  );
  return build.implies(premise, conclusion);
}

export function setMethods(set: Term): Record<string, Builtin> {
  const element = (call: Call): Term =>
    asTerm(call.machine, call.args[0], argumentNode(call, 0), (set.sort as SetSort).element);
  const withOther =
    (operation: (left: Term, right: Term) => Term): Builtin =>
    (call) =>
      operation(set, asTerm(call.machine, call.args[0], argumentNode(call, 0), set.sort));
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
