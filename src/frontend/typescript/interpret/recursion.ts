import * as build from "../../../logic/build.js";
import type { Check, Recursion } from "../../../logic/model.js";
import { isSmaller } from "../../../logic/recursion.js";
import { replaceSymbols, substitute } from "../../../logic/rewrite.js";
import { size } from "../../../logic/sets.js";
import { logicSymbol } from "../../../logic/symbol.js";
import { symbolsOf, type Term } from "../../../logic/term.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import type { Globals } from "../globals.js";
import { type Call, flowAll, inline } from "./calls.js";
import { evaluate } from "./expressions.js";
import { defined, flow } from "./flow.js";
import type { Machine } from "./machine.js";
import { asInteger, type Closure, Scope, type Value } from "./values.js";

export function callRecursive(call: Call, closure: Closure): Value {
  const { machine, node } = call;
  const { recurring, globals } = machine;
  if (recurring?.node === closure.node) {
    return recurring.call(
      flowAll(
        call,
        parametersOf(globals, closure).map(({ sort }) => sort),
      ),
      node,
    );
  }
  if (recurring && globals.analysis.inOneCycle(recurring.node, closure.node)) {
    if (recurring.through.has(closure.node))
      refuseAt(
        node,
        "These functions call each other in more than one cycle.",
        "Merge them into one recursive function.",
      );
    recurring.through.add(closure.node);
    const value = inline(call, closure);
    recurring.through.delete(closure.node);
    return value;
  }
  const { definition } = globals.recursion(closure, () => define(globals, closure));
  const args = flowAll(
    call,
    definition.bound.map(({ sort }) => sort),
  );
  const state = [...symbolsOf(definition)].filter(({ role }) => role === "state");
  return build.call(
    replaceSymbols(definition, new Map(state.map((symbol) => [symbol, machine.read(symbol, node)]))),
    args,
  );
}

function parametersOf({ analysis: { sorts, checker } }: Globals, { node, scope }: Closure): Term[] {
  return node.parameters.map((parameter) =>
    build.variable(
      parameter.name.getText(),
      sorts.required(checker.getTypeAtLocation(parameter), scope.types, parameter),
    ),
  );
}

/** A recursive function is read once, into a definition and the conditions under which it is one. */
function define(globals: Globals, closure: Closure): Recursion {
  const { node } = closure;
  const named =
    (ts.isFunctionDeclaration(node) && node.name) || (ts.findAncestor(node, ts.isVariableDeclaration)?.name ?? node);
  const name = globals.owners.take(named.getText());
  const machine = globals.machine({ place: "a recursive function", reads: true });
  const parameters = parametersOf(globals, closure);
  const signature = globals.analysis.checker.getSignatureFromDeclaration(node) as ts.Signature;
  const result = globals.analysis.sorts.required(signature.getReturnType(), new Map(), node.type ?? node);
  const self = logicSymbol(
    "self",
    name,
    parameters.map(({ sort }) => sort),
    result,
  );
  machine.bound = parameters;

  machine.recurring = {
    node,
    through: new Set(),
    call: (_, at) => refuseAt(at, "A measure cannot use the function that it measures."),
  };
  const measures = measuresOf(machine, closure, parameters);
  const decreases: Check[] = [];
  const recur = (args: Term[], at: ts.Node): Term => {
    const formula = machine.here(
      isSmaller(
        measures.map((measure) => substitute(measure, parameters, args)),
        measures,
      ),
    );
    decreases.push({
      kind: "range",
      description: "the measure decreases, and is not negative",
      location: locationOf(at),
      formula,
      guardsBefore: 0,
    });
    return build.apply(self, args);
  };
  machine.recurring = { node, through: new Set(), call: recur };
  const body = flow(
    machine,
    defined(machine, inline({ machine, node, scope: closure.scope, args: parameters }, closure), node),
    result,
    node,
  );
  // With no parameters there is nothing to bind, and a recursion needs a binder.
  if (parameters.length === 0)
    refuseAt(named, `${name} calls itself, and has no parameter that could decrease.`, "Add one, such as n: Nat.");
  globals.reliance.note([...decreases, ...machine.checks]);
  return {
    name,
    location: locationOf(named),
    decreases,
    checks: machine.checks,
    definition: build.recursion(self, parameters, build.measured(body, measures)),
  };
}

/** Those of `decreases(…)`; else the first `Nat`, set or number among the parameters. */
function measuresOf(machine: Machine, { node, scope: home }: Closure, parameters: readonly Term[]): Term[] {
  const first = node.body && ts.isBlock(node.body) ? node.body.statements[0] : undefined;
  const stated =
    first && ts.isExpressionStatement(first) && ts.isCallExpression(first.expression) ? first.expression : undefined;
  if (stated && machine.analysis.builtinCalled(stated) === "decreases") {
    const scope = new Scope(home);
    node.parameters.forEach((parameter, index) =>
      scope.bind(machine.analysis.symbolAt(parameter.name), parameters[index]),
    );
    return stated.arguments.map((argument) => asInteger(evaluate(machine, argument, scope), argument));
  }
  const [chosen] = ["nat", "set", "int"].flatMap((kind) => parameters.filter(({ sort }) => sort.kind === kind));
  return chosen ? [chosen.sort.kind === "set" ? size(chosen) : chosen] : [];
}
