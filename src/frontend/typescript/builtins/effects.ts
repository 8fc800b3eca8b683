import * as build from "../../../logic/build.js";
import { applyLambda } from "../../../logic/rewrite.js";
import { BOOL } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import type { Lambda, Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { abstract, argumentNode, type Builtin, type Call, flowAll, invoke } from "../interpret/calls.js";
import { defined } from "../interpret/flow.js";
import type { Machine } from "../interpret/machine.js";
import { asFormula, NOTHING, type Value } from "../interpret/values.js";
import { assumePremise } from "./liveness.js";

/** The name of the variable that a call initialises. */
export function boundName(node: ts.Node): string | undefined {
  return ts.isVariableDeclaration(node.parent) ? node.parent.name.getText() : undefined;
}

export const EFFECTS: Record<string, Builtin> = {
  assume(call) {
    const condition = asFormula(call.args[0], argumentNode(call, 0));
    if (call.machine.mode.assumptions) return assumePremise(call, condition);
    call.machine.mustAct("assume", call.node);
    call.machine.require(condition);
    return NOTHING;
  },
  assert(call) {
    call.machine.check("assert", "the assertion holds", asFormula(call.args[0], argumentNode(call, 0)), call.node);
    return NOTHING;
  },
  choose(call) {
    const { machine, node, scope, args } = call;
    if (!machine.mode.chooses || !ts.isCallExpression(node)) {
      refuseAt(
        node,
        `choose is not possible in ${machine.mode.place}.`,
        "Use exists in a formula, declare const for a fixed value, or pick in a proof.",
      );
    }
    const { sorts, checker } = machine.analysis;
    const sort = sorts.required(checker.getTypeAtLocation(node), scope.types, node);
    // Inside an update the choice is made for each key.
    const symbol = machine.constant(
      "local",
      boundName(node) ?? "choice",
      sort,
      machine.bound.map((key) => key.sort),
    );
    machine.choices.push({ symbol, when: machine.path });
    const chosen = build.apply(symbol, machine.bound);
    const isAcceptable = (): Term =>
      asFormula(defined(machine, invoke({ ...call, args: [chosen] }, args[0]), node), node);
    if (args.length > 0) machine.require(machine.formula(isAcceptable));
    return chosen;
  },
};

/** A function of the same signature as `target`, about which nothing is known. */
export function arbitrary(machine: Machine, target: LogicSymbol): Lambda {
  const symbol = machine.constant("local", `new ${target.name}`, target.result, target.parameters);
  machine.choices.push({ symbol, target, isFinal: true });
  return build.lambdaOf(symbol);
}

/** The value of `update` or of a mapping's `initial`: each key's, computed from the state before. */
export function entriesFrom(call: Call, symbol: LogicSymbol): Lambda {
  const { machine } = call;
  const choicesBefore = machine.choices.length;
  const value = abstract(call, call.args[0], symbol.result, symbol.parameters, { place: "an update", chooses: true });
  for (let index = choicesBefore; index < machine.choices.length; index++) {
    const choice = machine.choices[index].symbol;
    const isFinal = value.body === build.apply(choice, value.parameters);
    if (choice.result === symbol.result) machine.choices[index] = { symbol: choice, target: symbol, isFinal };
  }
  return value;
}

/** What was chosen for the symbol before this write need not be its value at the end of the step. */
function beforeWriting({ choices }: Machine, symbol: LogicSymbol): void {
  choices.forEach((choice, index) => {
    if (choice.target === symbol) choices[index] = { ...choice, isFinal: false };
  });
}

export function tableMethods(symbol: LogicSymbol): Record<string, Builtin> {
  const change = (
    call: Call,
    where: (keys: readonly Term[]) => Term,
    value: (keys: readonly Term[]) => Term,
  ): Value => {
    const { parameters, body } = call.machine.read(symbol, call.node);
    call.machine.write(symbol, { parameters, body: build.ite(where(parameters), value(parameters), body) }, call.node);
    return NOTHING;
  };
  const changeOne = (call: Call, fixed?: Term): Value => {
    beforeWriting(call.machine, symbol);
    const args = flowAll(call, [...symbol.parameters, ...(fixed ? [] : [symbol.result])]);
    return change(
      call,
      (keys) => build.allEqual(keys, args),
      () => fixed ?? args[args.length - 1],
    );
  };
  return {
    add: (call) => changeOne(call, build.TRUE),
    delete: (call) => changeOne(call, build.FALSE),
    set: (call) => changeOne(call),
    update(call) {
      call.machine.mustAct("Changing the state", call.node);
      beforeWriting(call.machine, symbol);
      call.machine.write(symbol, entriesFrom(call, symbol), call.node);
      return NOTHING;
    },
    havoc(call) {
      const where = call.args.length > 0 ? abstract(call, call.args[0], BOOL, symbol.parameters) : undefined;
      beforeWriting(call.machine, symbol);
      const fresh = arbitrary(call.machine, symbol);
      return change(
        call,
        (keys) => (where ? applyLambda(where, keys) : build.TRUE),
        (keys) => applyLambda(fresh, keys),
      );
    },
    snapshot: ({ machine, node }) => ({ kind: "function", value: machine.read(symbol, node) }),
  };
}
