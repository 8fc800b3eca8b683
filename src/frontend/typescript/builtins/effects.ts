import * as build from "../../../logic/build.js";
import { logicSymbol } from "../../../logic/symbol.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { truthOf } from "../data/scalars.js";
import { valuesOfLeaves } from "../interpret/binders.js";
import { argumentNode, type Builtin, type Call, invoke, typesOfRange } from "../interpret/calls.js";
import { NOTHING } from "../interpret/values.js";
import { assumePremise } from "./liveness.js";

/** The name of the variable that a call initialises. */
export function boundName(node: ts.Node): string | undefined {
  return ts.isVariableDeclaration(node.parent) && ts.isIdentifier(node.parent.name) ? node.parent.name.text : undefined;
}

export const truthArgument = (call: Call, index: number): Term =>
  truthOf(call.machine, call.args[index], argumentNode(call, index));

export const EFFECTS: Record<string, Builtin> = {
  assume(call) {
    const { machine, node } = call;
    const condition = truthArgument(call, 0);
    if (machine.mode.assumptions) return assumePremise(call, condition);
    machine.mustAct("assume", node);
    if (machine.mode.keepsHistory)
      refuseAt(node, "History cannot block a step.", "Write if (…) around what it records.");
    machine.require(condition);
    return NOTHING;
  },

  assert(call) {
    call.machine.check("assert", "the assertion holds", truthArgument(call, 0), call.node);
    return NOTHING;
  },

  choose(call) {
    const { machine, node, args } = call;
    if (!machine.mode.chooses || !ts.isCallExpression(node)) {
      refuseAt(
        node,
        `choose is not possible in ${machine.mode.place}.`,
        "Use exists in a formula, declare const for a fixed value, or pick in a proof.",
      );
    }
    const { shapes, checker } = machine.analysis;
    const shape = shapes.required(checker.getTypeAtLocation(node), typesOfRange(call), node);
    const { bound } = machine;
    // Inside an update or a loop the choice is made for each key.
    const leaves = shapes
      .leaves(machine.names.take(boundName(node) ?? "choice"), shape, node)
      .map(({ name, keys, sort }) => {
        const symbol = logicSymbol("local", name, [...bound.map((key) => key.sort), ...keys], sort);
        machine.choices.push({ symbol, when: bound.length === 0 ? machine.path : undefined });
        const parameters = build.keyVariables(symbol).slice(bound.length);
        return [name, { parameters, body: build.apply(symbol, [...bound, ...parameters]) }] as const;
      });
    const [chosen] = valuesOfLeaves(machine, leaves);
    const isAcceptable = (): Term => truthOf(machine, invoke({ ...call, args: [chosen] }, args[0]), node);
    if (args.length > 0) machine.require(machine.formula(isAcceptable));
    return chosen;
  },
};
