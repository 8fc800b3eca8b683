import * as build from "../../../logic/build.js";
import type { Check, Recursion } from "../../../logic/model.js";
import { isSmaller } from "../../../logic/recursion.js";
import { replaceSymbols, substitute } from "../../../logic/rewrite.js";
import { size } from "../../../logic/sets.js";
import { hasPart } from "../../../logic/shape.js";
import { logicSymbol } from "../../../logic/symbol.js";
import { symbolsOf, type Term } from "../../../logic/term.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { flattenAll } from "../data/flatten.js";
import { asInteger } from "../data/scalars.js";
import type { Globals } from "../globals.js";
import { namedAs, type Parameter, valuesOfVariables, variablesFor } from "./binders.js";
import { argumentNode, type Call, inline } from "./calls.js";
import { evaluate } from "./expressions.js";
import { flow } from "./flow.js";
import type { Machine } from "./machine.js";
import { bindPattern } from "./targets.js";
import { type Closure, Scope, type Value } from "./values.js";

export function callRecursive(call: Call, closure: Closure): Value {
  const { machine, node } = call;
  const { recurring, globals } = machine;
  const flatArguments = (): Term[] => {
    const shapes = parametersOf(globals, closure).map(({ shape }) => shape);
    return flattenAll(machine, call.args, shapes, (index) => argumentNode(call, index)).map(({ body }) => body);
  };
  if (recurring?.node === closure.node) return recurring.call(flatArguments(), node);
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
  const args = flatArguments();
  const state = [...symbolsOf(definition)].filter(({ role }) => role === "state");
  return build.call(
    replaceSymbols(definition, new Map(state.map((symbol) => [symbol, machine.read(symbol, node)]))),
    args,
  );
}

function parametersOf({ analysis: { shapes, checker } }: Globals, closure: Closure): Parameter[] {
  const own = closure.node.parameters.map((parameter) => {
    const shape = shapes.required(checker.getTypeAtLocation(parameter), closure.scope.types, parameter);
    if (hasPart(shape, "array", "table"))
      refuseAt(
        parameter,
        "A recursive function cannot take an array, a Set or a Map.",
        "Read it from the state, and take an index.",
      );
    if (parameter.initializer)
      refuseAt(parameter, "A recursive function cannot have a default.", "Pass it at each call.");
    return shape;
  });
  return namedAs(closure, own);
}

/** A recursive function is read once, into a definition and the conditions under which it is one. */
function define(globals: Globals, closure: Closure): Recursion {
  const { node } = closure;
  const named =
    (ts.isFunctionDeclaration(node) && node.name) || (ts.findAncestor(node, ts.isVariableDeclaration)?.name ?? node);
  const name = globals.owners.take(named.getText());
  const machine = globals.machine({ place: "a recursive function", reads: true });
  const parameters = variablesFor(machine, parametersOf(globals, closure), node).map(([, { body }]) => body);
  const signature = globals.analysis.checker.getSignatureFromDeclaration(node) as ts.Signature;
  const shape = globals.analysis.shapes.required(signature.getReturnType(), new Map(), node.type ?? node);
  if (shape.kind !== "scalar")
    refuseAt(node.type ?? node, "A recursive function returns one plain value.", "Write one function for each part.");
  const result = shape.sort;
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
    inline({ machine, node, scope: closure.scope, args: valuesOfVariables(machine, parameters) }, closure),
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
    const values = valuesOfVariables(machine, parameters);
    node.parameters.forEach(({ name }, index) => bindPattern(machine, name, values[index], scope, () => false));
    return stated.arguments.map((argument) => asInteger(machine, evaluate(machine, argument, scope), argument));
  }
  const [chosen] = ["nat", "set", "int"].flatMap((kind) => parameters.filter(({ sort }) => sort.kind === kind));
  return chosen ? [chosen.sort.kind === "set" ? size(chosen) : chosen] : [];
}
