import type { Layout, LayoutOf } from "../../../logic/layout.js";
import type { ShapeOf } from "../../../logic/shape.js";
import { NAT } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { LimitError } from "../../size-guard.js";
import { implication } from "../builtins/formulas.js";
import { builtinNamed } from "../builtins/index.js";
import { LIBRARY, refuseLibrary } from "../builtins/library.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { asKey, conform, entriesAt, type Entry } from "../data/flatten.js";
import { entryOf, stateSource } from "../data/objects.js";
import { truthOf } from "../data/scalars.js";
import { mayMeetOwnType } from "../generics.js";
import type { TypeArguments } from "../shapes.js";
import { evaluate } from "./expressions.js";
import { flow } from "./flow.js";
import type { Machine } from "./machine.js";
import { callRecursive } from "./recursion.js";
import { runBody } from "./statements.js";
import { bindPattern, withDefault } from "./targets.js";
import { type Closure, is, Scope, type Source, UNDEFINED, type Value } from "./values.js";

/** A call of one of the language's own functions or methods. */
export interface Call {
  readonly machine: Machine;
  readonly node: ts.Node;
  readonly scope: Scope;
  readonly args: readonly Value[];
  /** Where the source names the function, which is not here if it was passed as a value. */
  readonly mention?: ts.Node;
}

export type Builtin = (call: Call) => Value;

const DEEPEST_CALLS = 150;

/** Where to report a problem with one argument. */
export function argumentNode({ node }: Pick<Call, "node">, index: number): ts.Node {
  return (ts.isCallExpression(node) && node.arguments[index]) || node;
}

/** A binder or a choice has the range that its call's type gives. That must be the type under which it was passed on. */
export function typesOfRange({ machine: { analysis }, node, scope, mention }: Call): TypeArguments {
  if (mention && ts.isCallExpression(node) && !analysis.isCalledAsNamed(node, mention, scope.types))
    refuseAt(
      node,
      `This calls ${mention.getText()} under another type than it was given, so what it ranges over is in doubt.`,
      "Pass an arrow function that calls it, as in () => choose<number>().",
    );
  return scope.types;
}

export function refuseSpread(argument: ts.Node): never {
  return refuseAt(
    argument,
    "Arguments cannot be spread in a model.",
    "List them. To append an array, write a = [...a, ...b].",
  );
}

function evaluateArguments(machine: Machine, node: ts.CallExpression, scope: Scope): Value[] {
  return node.arguments.map((argument) =>
    ts.isSpreadElement(argument) ? refuseSpread(argument) : evaluate(machine, argument, scope),
  );
}

export function evaluateCall(machine: Machine, callee: Value, node: ts.CallExpression, scope: Scope): Value {
  if (is(callee, "builtin") && callee.name === "implies") return implication(machine, node, scope);
  const args = evaluateArguments(machine, node, scope);
  if (is(callee, "builtin") || is(callee, "method")) return invoke({ machine, node, scope, args }, callee);
  // The function may have come through a parameter whose type promises a Nat where the function's own does not.
  const { parameters, result } = machine.analysis.promisedAt(node, scope.types);
  args.forEach((arg, index) => parameters[index] === NAT && flow(machine, arg, NAT, node.arguments[index]));
  const value = invoke({ machine, node, scope, args }, callee);
  return result === NAT && value instanceof Term ? flow(machine, value, NAT, node) : value;
}

/** Calls any function value. As in JavaScript, extra arguments are ignored. */
export function invoke(call: Call, callee: Value | undefined): Value {
  const { machine, node } = call;
  if (is(callee, "closure"))
    return machine.analysis.inOneCycle(callee.node, callee.node) ? callRecursive(call, callee) : inline(call, callee);
  if (is(callee, "table")) return lookUp(call, stateSource(machine, callee.root, node), callee.root.layout);
  if (is(callee, "function")) return lookUp(call, callee.source, callee.layout);
  if (is(callee, "method")) return callee.run(call);
  if (is(callee, "property") && callee.formula) return truthOf(machine, invoke(call, callee.formula()), node);
  if (is(callee, "action"))
    refuseAt(node, "An action cannot be called.", "Move what it does into a helper function, and call that.");
  if (is(callee, "library")) return (LIBRARY.get(callee.name) ?? refuseLibrary(callee.name, node))(call);
  if (!is(callee, "builtin")) refuseAt(node, "This is not a function.");
  const builtin = builtinNamed(callee.name);
  if (builtin) return builtin({ ...call, mention: callee.mention });
  if (callee.name === "implies")
    refuseAt(node, "implies cannot be passed as a value.", "Wrap the call in an arrow function.");
  return refuseMisplaced(callee.name, node);
}

export function refuseMisplaced(form: string, at: ts.Node): never {
  return refuseAt(
    at,
    `${form}(…) must stand at the top level of a file, bound to a name.`,
    `Write const aName = ${form}(…);`,
  );
}

/** The entries of a table that a call's first arguments may name. */
export function entriesNamed(call: Call, table: Layout): Entry[] {
  const { machine, args, node } = call;
  const keys = (table.shape as ShapeOf<"table">).keys.map((shape, index) =>
    asKey(machine, args[index], shape, argumentNode(call, index)),
  );
  return entriesAt(machine, table as LayoutOf<"table">, keys, node);
}

function lookUp(call: Call, source: Source, table: Layout): Value {
  return entryOf(call.machine, source, [], entriesNamed(call, table));
}

/** A type parameter is known only from a call that names this very function and infers or writes it there. */
function typeArgumentsOf({ machine, node, scope }: Call, { node: callee, scope: home }: Closure): TypeArguments {
  const { analysis } = machine;
  const { checker, shapes } = analysis;
  if (!callee.typeParameters) return home.types;
  const offered = ts.isCallExpression(node)
    ? checker.getTypeAtLocation(node.expression).getNonNullableType().getCallSignatures()
    : [];
  const isGeneric =
    ts.isCallExpression(node) && offered.length === 1 && offered[0].typeParameters && !mayMeetOwnType(analysis, callee);
  const signature = isGeneric ? checker.getResolvedSignature(node) : undefined;
  const given = signature?.declaration === callee ? checker.getTypeArgumentsForResolvedSignature(signature) : undefined;
  const pairs = callee.typeParameters.map(
    (parameter, index) =>
      [checker.getTypeAtLocation(parameter), given && shapes.read(given[index], scope.types, node)] as const,
  );
  return new Map([...home.types, ...pairs]);
}

export function inline(call: Call, closure: Closure): Value {
  const { machine, node, args } = call;
  const { analysis } = machine;
  const { parameters, body, type } = closure.node;
  if (!body)
    refuseAt(
      closure.node,
      "This function has no body.",
      "Write declare function at the top level for a fixed but unknown one.",
    );
  const needed = parameters.findLastIndex((parameter) => !parameter.questionToken && !parameter.initializer) + 1;
  if (args.length < needed) refuseAt(node, `This function takes ${needed} arguments, and gets ${args.length}.`);
  const scope = new Scope(closure.scope, typeArgumentsOf(call, closure));
  parameters.forEach((parameter, index) => {
    const given = withDefault(machine, args[index] ?? UNDEFINED, parameter.initializer, scope);
    const value = conform(machine, given, analysis.declaredShape(parameter, scope.types), argumentNode(call, index));
    bindPattern(machine, parameter.name, value, scope, (name) => analysis.isAssigned(name));
  });
  if (machine.calls === DEEPEST_CALLS) {
    const hint = "A function that calls itself must stand at the top level, and do so by its name.";
    throw new LimitError({
      message: `Calls are nested more than ${DEEPEST_CALLS} deep here.`,
      location: locationOf(node),
      hint,
    });
  }
  machine.calls++;
  try {
    return runBody(
      machine,
      body,
      scope,
      type && analysis.shapes.read(analysis.checker.getTypeFromTypeNode(type), scope.types, type),
    );
  } finally {
    machine.calls--;
  }
}
