/** Arbitrary values of declared types: variables under a binder, and constants. */
import * as build from "../../../logic/build.js";
import { spreadOf } from "../../../logic/layout.js";
import { partOf, wholesOf } from "../../../logic/parts.js";
import { type Shape, shapeKey, shapeText } from "../../../logic/shape.js";
import { type LogicSymbol, logicSymbol, unusedName } from "../../../logic/symbol.js";
import type { Lambda, Term } from "../../../logic/term.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { unflatten } from "../data/objects.js";
import { truthOf } from "../data/scalars.js";
import { type Call, invoke, typesOfRange } from "./calls.js";
import type { Machine, Mode } from "./machine.js";
import { is, type Value } from "./values.js";

export interface Parameter {
  readonly name: string;
  readonly shape: Shape;
}

/**
 * What a binder ranges over: the parameters that the call's own signature gives the function at `position`. The function
 * that arrives there may have been declared for other ones.
 */
export function boundParameters(call: Call, callee: Value | undefined, position = 0): Parameter[] {
  const [{ machine, node }, known] = [call, typesOfRange(call)];
  const types = ts.isCallExpression(node) ? machine.analysis.callbackParameters(node, position) : undefined;
  if (!types)
    refuseAt(node, "What this ranges over is not known here.", "Call it directly, as in forall((n: Node) => …).");
  const placeOf = (index: number): ts.Node =>
    (is(callee, "closure") &&
      ts.findAncestor(callee.node, (outer) => outer === node) &&
      callee.node.parameters[index]) ||
    node;
  const shapes = types.map((type, index) => machine.analysis.shapes.required(type, known, placeOf(index)));
  if (!(node as ts.CallExpression).typeArguments) warnOfOtherRange(call, callee, shapes);
  return namedAs(callee, shapes);
}

function warnOfOtherRange(
  { machine: { analysis }, node }: Call,
  callee: Value | undefined,
  shapes: readonly Shape[],
): void {
  if (!is(callee, "closure") || callee.node.typeParameters) return;
  for (const [index, parameter] of callee.node.parameters.slice(0, shapes.length).entries()) {
    const own = !parameter.initializer && analysis.declaredShape(parameter, callee.scope.types);
    if (!own || shapeKey(own) === shapeKey(shapes[index])) continue;
    analysis.warnings.set(parameter, {
      message: `This is declared as ${shapeText(own)}, but line ${locationOf(node).line} ranges over ${shapeText(shapes[index])}, the type that the function has there.`,
      location: locationOf(parameter),
      hint: "Give both the same type, or write the range, as in forall<[number]>(f).",
    });
  }
}

/** Parameters of the given shapes, named as the function names them. */
export function namedAs(callee: Value | undefined, shapes: readonly Shape[]): Parameter[] {
  if (is(callee, "property") && callee.formula) return namedAs(callee.formula(), shapes);
  return shapes.map((shape, index) => {
    const name = is(callee, "closure") ? callee.node.parameters[index]?.name : undefined;
    return { name: !name ? "x" : ts.isIdentifier(name) ? name.text : "argument", shape };
  });
}

const constantValue = (body: Term): Lambda => ({ parameters: [], body });

/** The values that some leaves make up. `names` are those that `ShapeReader.leaves` gave. */
export function valuesOfLeaves(machine: Machine, leaves: readonly (readonly [name: string, value: Lambda])[]): Value[] {
  return wholesOf(leaves, machine.analysis.shapes.known).map(({ shape, parts }) => {
    const values = parts as readonly Lambda[];
    return shape
      ? unflatten(machine, { origin: "given", values, born: machine.bound }, spreadOf(shape).layout)
      : values[0].body;
  });
}

export function valuesOfSymbols(machine: Machine, symbols: readonly LogicSymbol[]): Value[] {
  return valuesOfLeaves(
    machine,
    symbols.map((symbol) => [symbol.name, build.lambdaOf(symbol)]),
  );
}

export function valuesOfVariables(machine: Machine, variables: readonly Term[]): Value[] {
  return valuesOfLeaves(
    machine,
    variables.map((variable) => [variable.name, constantValue(variable)]),
  );
}

function refuseUnbounded({ name, shape }: Parameter, at: ts.Node): never {
  return refuseAt(
    at,
    `${name} has the type ${shapeText(shape)}. Only an action or a lemma can range over all arrays, Sets or Maps.`,
    "Range over an index or a key instead, or state it as a lemma.",
  );
}

/** Constants for the leaves of each parameter. Only an action's may be functions. */
export function constantsFor(
  machine: Machine,
  role: "local" | "proof",
  parameters: readonly Parameter[],
  at: ts.Node,
): LogicSymbol[] {
  return parameters.flatMap((parameter) =>
    machine.analysis.shapes
      .leaves(machine.names.take(parameter.name), parameter.shape, at)
      .map(({ name, keys, sort }) => {
        if (role === "proof" && keys.length > 0) refuseUnbounded(parameter, at);
        return logicSymbol(role, name, keys, sort);
      }),
  );
}

/** Where a lemma collects the contents of its arrays, as its `Property` has them. */
export interface Schema {
  readonly functions: LogicSymbol[];
  readonly order: string[];
}

/** Variables for the leaves of each parameter. */
export function variablesFor(
  machine: Machine,
  parameters: readonly Parameter[],
  at: ts.Node,
  schema?: Schema,
): [string, Lambda][] {
  const taken = new Set(machine.bound.map(({ name }) => partOf(name)?.whole ?? name));
  return parameters.flatMap((parameter) => {
    const whole = unusedName(parameter.name, (name) => taken.has(name));
    taken.add(whole);
    return machine.analysis.shapes.leaves(whole, parameter.shape, at).map(({ name, keys, sort }): [string, Lambda] => {
      schema?.order.push(name);
      if (keys.length === 0) return [name, constantValue(build.variable(name, sort))];
      const symbol = logicSymbol("proof", name, keys, sort);
      (schema ?? refuseUnbounded(parameter, at)).functions.push(symbol);
      return [name, build.lambdaOf(symbol)];
    });
  });
}

export interface Binding {
  readonly mode?: Partial<Mode>;
  readonly schema?: Schema;
}

/** Calls a function at fresh variables, as a formula, and hands them and its result to `finish` inside their scope. */
export function underBinder<T>(
  call: Call,
  callee: Value | undefined,
  parameters: readonly Parameter[],
  finish: (result: Value, variables: Term[], at: ts.Node) => T,
  { mode, schema }: Binding = {},
): T {
  const { machine, node } = call;
  const leaves = variablesFor(machine, parameters, node, schema);
  const variables = leaves.flatMap(([, { body }]) => (body.op === "variable" ? [body] : []));
  const own = is(callee, "closure") ? callee.node : undefined;
  const run = (): T =>
    finish(
      invoke({ ...call, node: own ?? node, args: valuesOfLeaves(machine, leaves) }, callee),
      variables,
      own?.body ?? own ?? node,
    );
  return machine.formula(run, variables, mode);
}

/** A function as a condition with parameters: those that the call gives its first argument, unless `shapes` are given. */
export function predicateOf(
  call: Call,
  callee: Value | undefined,
  shapes?: readonly Shape[],
  binding?: Binding,
): Lambda {
  const parameters = shapes ? namedAs(callee, shapes) : boundParameters(call, callee);
  return underBinder(
    call,
    callee,
    parameters,
    (value, variables, at) => ({ parameters: variables, body: truthOf(call.machine, value, at) }),
    binding,
  );
}
