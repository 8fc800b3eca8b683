import * as build from "../../../logic/build.js";
import { applyLambda } from "../../../logic/rewrite.js";
import { NAT, type Sort } from "../../../logic/sort.js";
import { type Lambda, Term } from "../../../logic/term.js";
import { LimitError } from "../../size-guard.js";
import { builtinNamed, LAZY_BUILTINS, methodsOf } from "../builtins/index.js";
import { locationOf, refuseAt, ts, withoutParentheses } from "../compiler.js";
import type { TypeArguments } from "../sorts.js";
import { evaluate, property } from "./expressions.js";
import { defined, flow, flowIfNarrow } from "./flow.js";
import type { Machine, Mode } from "./machine.js";
import { callRecursive } from "./recursion.js";
import { runBody } from "./statements.js";
import { asTerm, type Closure, is, Scope, type Value } from "./values.js";

/** A call of one of the language's own functions or methods. */
export interface Call {
  readonly machine: Machine;
  readonly node: ts.Node;
  readonly scope: Scope;
  readonly args: readonly Value[];
}

export type Builtin = (call: Call) => Value;

const DEEPEST_CALLS = 150;

/** Where to report a problem with one argument. */
export function argumentNode({ node }: Pick<Call, "node">, index: number): ts.Node {
  return (ts.isCallExpression(node) && node.arguments[index]) || node;
}

export function evaluateCall(machine: Machine, node: ts.CallExpression, scope: Scope): Value {
  const evaluateArguments = (): Value[] => node.arguments.map((argument) => evaluate(machine, argument, scope));
  const target = withoutParentheses(node.expression);
  let callee: Value;
  if (ts.isPropertyAccessExpression(target)) {
    const owner = evaluate(machine, target.expression, scope);
    const method = methodsOf(owner)?.get(target.name.text);
    if (method) return method({ machine, node, scope, args: evaluateArguments() });
    callee = property(machine, owner, target, scope);
  } else {
    callee = evaluate(machine, target, scope);
  }
  const lazy = is(callee, "builtin") && LAZY_BUILTINS.get(callee.name);
  if (lazy && node.arguments.length !== lazy.arity)
    refuseAt(node, `This function takes ${lazy.arity} arguments, and gets ${node.arguments.length}.`);
  if (lazy) return lazy.call(machine, node, scope);
  const args = evaluateArguments();
  if (is(callee, "builtin")) return invoke({ machine, node, scope, args }, callee);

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
  if (is(callee, "table")) return lookUp(call, machine.read(callee.symbol, node));
  if (is(callee, "function")) return lookUp(call, callee.value);
  if (is(callee, "property") && callee.formula) return invoke(call, callee.formula());
  if (is(callee, "action"))
    refuseAt(node, "An action cannot be called.", "Move what it does into a helper function, and call that.");
  if (!is(callee, "builtin")) refuseAt(node, "This is not a function.");
  const builtin = builtinNamed(callee.name);
  if (builtin) return builtin(call);
  if (LAZY_BUILTINS.has(callee.name))
    refuseAt(node, `${callee.name} cannot be passed as a value.`, "Wrap the call in an arrow function.");
  return refuseMisplaced(callee.name, node);
}

export function refuseMisplaced(form: string, at: ts.Node): never {
  return refuseAt(
    at,
    `${form}(…) must stand at the top level of a file, bound to a name.`,
    `Write const aName = ${form}(…);`,
  );
}

export function flowAll(call: Call, sorts: readonly Sort[]): Term[] {
  return sorts.map((sort, index) => flow(call.machine, call.args[index], sort, argumentNode(call, index)));
}

function lookUp(call: Call, value: Lambda): Term {
  return applyLambda(
    value,
    flowAll(
      call,
      value.parameters.map(({ sort }) => sort),
    ),
  );
}

function typeArgumentsOf({ machine, node, scope }: Call, { node: callee, scope: home }: Closure): TypeArguments {
  if (!callee.typeParameters) return home.types;
  const { checker, sorts } = machine.analysis;
  const signature = ts.isCallExpression(node) ? checker.getResolvedSignature(node) : undefined;
  const given = signature?.declaration === callee ? checker.getTypeArgumentsForResolvedSignature(signature) : undefined;
  const pairs = callee.typeParameters.map(
    (parameter, index) =>
      [checker.getTypeAtLocation(parameter), given && sorts.read(given[index], scope.types, node)] as const,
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
  if (args.length < parameters.length)
    refuseAt(node, `This function takes ${parameters.length} arguments, and gets ${args.length}.`);
  const scope = new Scope(closure.scope, typeArgumentsOf(call, closure));
  parameters.forEach((parameter, index) => {
    const sort = analysis.declaredSort(parameter, scope.types);
    const value = flowIfNarrow(machine, args[index], sort, argumentNode(call, index));
    const cell = analysis.isAssigned(parameter) ? ({ kind: "cell", sort, depth: machine.depth } as const) : undefined;
    if (cell) machine.set(cell, value);
    scope.bind(analysis.symbolAt(parameter.name), cell ?? value);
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
      type && analysis.sorts.read(analysis.checker.getTypeFromTypeNode(type), scope.types, type),
    );
  } finally {
    machine.calls--;
  }
}

export interface Parameter {
  readonly name: string;
  readonly sort: Sort;
}

/**
 * What a binder ranges over: the parameters that the call's own signature gives the function at `position`. The function
 * that arrives there may have been declared for other ones.
 */
export function boundParameters({ machine, node, scope }: Call, callee: Value | undefined, position = 0): Parameter[] {
  const { sorts } = machine.analysis;
  const types = ts.isCallExpression(node) ? machine.analysis.callbackParameters(node, position) : undefined;
  if (!types)
    refuseAt(node, "What this ranges over is not known here.", "Call it directly, as in forall((n: Node) => …).");
  const placeOf = (index: number): ts.Node =>
    (is(callee, "closure") &&
      ts.findAncestor(callee.node, (outer) => outer === node) &&
      callee.node.parameters[index]) ||
    node;
  return namedAs(
    callee,
    types.map((type, index) => sorts.required(type, scope.types, placeOf(index))),
  );
}

/** Parameters of the given sorts, named as the function names them. */
function namedAs(callee: Value | undefined, sorts: readonly Sort[]): Parameter[] {
  if (is(callee, "property") && callee.formula) return namedAs(callee.formula(), sorts);
  return sorts.map((sort, index) => ({
    name: (is(callee, "closure") && callee.node.parameters[index]?.name.getText()) || "x",
    sort,
  }));
}

/** Calls a function at fresh variables, as a formula, and hands them and its result to `finish` inside their scope. */
export function underBinder<T>(
  call: Call,
  callee: Value | undefined,
  parameters: readonly Parameter[],
  finish: (result: Value, variables: Term[]) => T,
  mode?: Partial<Mode>,
): T {
  const { machine, node } = call;
  const variables: Term[] = [];
  for (const { name, sort } of parameters)
    variables.push(build.freshVariable(name, sort, [...machine.bound, ...variables]));
  const run = (): T =>
    finish(
      defined(
        machine,
        invoke({ ...call, node: is(callee, "closure") ? callee.node : node, args: variables }, callee),
        node,
      ),
      variables,
    );
  return machine.formula(run, variables, mode);
}

/** A function value as a term with parameters: those that the call gives its first argument, unless `sorts` are given. */
export function abstract(
  call: Call,
  callee: Value | undefined,
  result?: Sort,
  sorts?: readonly Sort[],
  mode?: Partial<Mode>,
): Lambda {
  const at = is(callee, "closure") ? (callee.node.body ?? callee.node) : call.node;
  const parameters = sorts ? namedAs(callee, sorts) : boundParameters(call, callee);
  const finish = (value: Value, variables: Term[]): Lambda => ({
    parameters: variables,
    body: result ? flow(call.machine, value, result, at) : asTerm(value, at),
  });
  return underBinder(call, callee, parameters, finish, mode);
}
