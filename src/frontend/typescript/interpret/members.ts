/** Chains of `.name`, `[index]`, calls, `?.` and `!`. */
import * as build from "../../../logic/build.js";
import { size } from "../../../logic/sets.js";
import { baseSort, BOOL, LABEL } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { sizeOfCollection } from "../builtins/collections.js";
import { methodOf, methodOfObject } from "../builtins/index.js";
import { LIBRARY, refuseLibrary } from "../builtins/library.js";
import { refuseAt, ts } from "../compiler.js";
import { narrowed, oneOf, optionsOf, possibleOn, whenIt } from "../data/either.js";
import { asRead, contentsOf, elementOf } from "../data/objects.js";
import { asInteger, asTerm, demand } from "../data/scalars.js";
import { type Call, evaluateCall, invoke } from "./calls.js";
import { evaluate, integerOf, reference } from "./expressions.js";
import { possibleValues } from "./flow.js";
import type { Machine } from "./machine.js";
import {
  ABSENT,
  type Definite,
  is,
  isData,
  isNullish,
  isObject,
  NO_VALUE,
  type Option,
  type Scope,
  UNDEFINED,
  UNSURE,
  type Value,
} from "./values.js";

type Link = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression | ts.NonNullExpression;

export function isLink(node: ts.Node): node is Link {
  return (
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

const isThere = (value: Definite): boolean => !isNullish(value);

/** `then` is the rest of the chain, which `?.` skips. */
export function evaluateChain(
  machine: Machine,
  node: Link,
  scope: Scope,
  then = (value: Value): Value => value,
): Value {
  const follow = (owner: Value): Value => {
    const goOn = (value: Value): Value => then(link(machine, node, value, scope));
    if (ts.isNonNullExpression(node) || !node.questionDotToken) return goOn(owner);
    return machine.branch(
      whenIt(owner, isNullish),
      () => UNDEFINED,
      () => goOn(narrowed(owner, isThere)),
      node,
    );
  };
  const inner = node.expression;
  return ts.isOptionalChain(node) && isLink(inner)
    ? evaluateChain(machine, inner, scope, follow)
    : follow(evaluate(machine, inner, scope));
}

function link(machine: Machine, node: Link, owner: Value, scope: Scope): Value {
  if (ts.isCallExpression(node)) return owner === NO_VALUE ? owner : evaluateCall(machine, owner, node, scope);
  if (ts.isElementAccessExpression(node))
    return element(machine, owner, evaluate(machine, node.argumentExpression, scope), node);
  if (ts.isPropertyAccessExpression(node))
    return isCalled(node)
      ? method(machine, owner, node, scope)
      : property(machine, owner, node.name.text, node.name, scope);
  return present(machine, owner, node);
}

/** That the value is there is an obligation, at this point of the step. */
export function present(machine: Machine, value: Value, at: ts.Node): Value {
  demand(machine, value, isThere, at);
  return narrowed(value, isThere);
}

function isCalled(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isParenthesizedExpression(parent)
    ? isCalled(parent)
    : ts.isCallExpression(parent) && parent.expression === node;
}

/** Reads something of each thing that the value may be. That it is there is an obligation. */
export function readEach(machine: Machine, owner: Value, read: (one: Definite) => Value, at: ts.Node): Value {
  const options = demand(machine, owner, isThere, at);
  const values = options.map(({ when, value }) => ({
    when,
    value: machine.under(build.and([machine.path, when]), () => read(value)),
  }));
  return values.length === 1 ? values[0].value : oneOf(values);
}

/** As `readEach`, for code with effects. */
export function actOnEach(machine: Machine, owner: Value, act: (one: Definite) => Value, at: ts.Node): Value {
  const run = ([first, ...rest]: readonly Option[]): Value =>
    rest.length === 0
      ? first
        ? act(first.value)
        : NO_VALUE
      : machine.branch(
          first.when,
          () => act(first.value),
          () => run(rest),
          at,
        );
  return run(demand(machine, owner, isThere, at));
}

/** Every object inherits some names, which a model does not have. */
export function ownName(name: string, at: ts.Node): string {
  return name in {}
    ? refuseAt(at, `${name} is a name that every object has, and cannot be a field in a model.`, "Choose another.")
    : name;
}

function method(machine: Machine, receiver: Value, node: ts.PropertyAccessExpression, scope: Scope): Value {
  const name = node.name.text;
  if (!isData(receiver)) {
    const run = methodOf(receiver, name);
    return run ? { kind: "method", run } : property(machine, receiver, name, node.name, scope);
  }
  // JavaScript reads the member before it evaluates the arguments, which may change it, or assume that it is there.
  const owner = present(machine, receiver, node.expression);
  const fields = new Map(
    possibleOn(machine.path, owner).flatMap(({ value }) => {
      const contents = isObject(value) ? contentsOf(machine, value, node) : undefined;
      return contents?.kind === "record"
        ? [[value as Definite, asRead(contents.fields.get(ownName(name, node.name)))] as const]
        : [];
    }),
  );
  const run = (call: Call): Value =>
    actOnEach(
      machine,
      owner,
      (one) => {
        if (fields.has(one)) return invoke(call, fields.get(one));
        const contents = isObject(one) ? contentsOf(machine, one, node) : undefined;
        const own = isObject(one) && contents ? methodOfObject(one, contents, name, node.name) : methodOf(one, name);
        return own ? own(call) : invoke(call, property(machine, one, name, node.name, scope));
      },
      node.expression,
    );
  return { kind: "method", run };
}

export function property(machine: Machine, owner: Value, name: string, at: ts.Node, scope: Scope): Value {
  const { analysis } = machine;
  if (is(owner, "namespace"))
    return reference(
      machine,
      at,
      scope,
      analysis.exported(owner.file, name) ?? refuseAt(at, `That file does not export ${name}.`),
    );
  if (is(owner, "library"))
    return LIBRARY.has(`${owner.name}.${name}`)
      ? { kind: "library", name: `${owner.name}.${name}` }
      : refuseLibrary(`${owner.name}.${name}`, at);
  if (is(owner, "enum")) {
    const member = owner.symbol.exports?.get(ts.escapeLeadingUnderscores(name))?.valueDeclaration;
    const value = member && ts.isEnumMember(member) ? analysis.checker.getConstantValue(member) : undefined;
    if (value === undefined)
      refuseAt(at, `${name} has no constant value.`, "Give each member of the enum a literal, or none.");
    return typeof value === "string" ? build.literal(value) : integerOf(value, at);
  }
  return readEach(
    machine,
    owner,
    (one) => {
      const contents = isObject(one) ? contentsOf(machine, one, at) : undefined;
      if (contents?.kind === "record") return asRead(contents.fields.get(ownName(name, at)));
      if (contents?.kind === "array" && name === "length") return contents.length;
      if (contents && contents.kind !== "array" && name === "size") return sizeOfCollection(machine, contents, at);
      if (one instanceof Term && one.sort.kind === "set" && name === "size") return size(one);
      // Of a union that the checker has narrowed, and the path has not, this is a member that cannot be here.
      if (
        isData(one) &&
        is(owner, "either") &&
        owner.options.some((other) => other.value !== one && isObject(other.value))
      ) {
        machine.check("defined", `the value has a field ${name}`, build.FALSE, at);
        return NO_VALUE;
      }
      if (one instanceof Term && baseSort(one.sort) === LABEL) refuseStringParts(at);
      return refuseAt(
        at,
        `.${name} cannot be used as a value here.`,
        "Call it, or wrap the call in an arrow function.",
      );
    },
    ts.isPropertyAccessExpression(at.parent) ? at.parent.expression : at,
  );
}

function refuseStringParts(at: ts.Node): never {
  return refuseAt(at, "Taking a string apart is not supported in a model.", "Use an object that holds the parts.");
}

/** The names that a key may have, each with the condition that it does. */
export function fieldsNamed(machine: Machine, key: Value, at: ts.Node): { when: Term; name: string }[] {
  const term = asTerm(machine, key, at);
  const names = term.sort === BOOL ? undefined : possibleValues(term);
  if (!names) refuseAt(at, "The name of a field must be one of a union of literals.", "Use a Map.");
  return names.map((value) => ({ when: build.eq(term, build.literal(value)), name: ownName(String(value), at) }));
}

export function element(machine: Machine, owner: Value, key: Value, at: ts.Node): Value {
  return readEach(
    machine,
    owner,
    (one) => {
      const contents = isObject(one) ? contentsOf(machine, one, at) : undefined;
      if (contents?.kind === "array") return elementOf(contents, asInteger(machine, key, at));
      if (contents?.kind === "record")
        return oneOf(
          fieldsNamed(machine, key, at).map(({ when, name }) => ({ when, value: asRead(contents.fields.get(name)) })),
        );
      if (one instanceof Term && baseSort(one.sort) === LABEL) refuseStringParts(at);
      return refuseAt(at, "Only an array or an object can be indexed.", "Write a.name, m.get(key), or call a mapping.");
    },
    at,
  );
}

/** `name in owner` */
export function hasField(machine: Machine, owner: Value, name: Value, at: ts.Node): Term {
  const has = (one: Definite): Term => {
    const contents = isObject(one) ? contentsOf(machine, one, at) : undefined;
    if (contents?.kind !== "record")
      refuseAt(at, "in tests for a field of an object.", "Use has, includes or a comparison.");
    return build.or(
      fieldsNamed(machine, name, at).map(({ when, name: own }) => {
        const value = contents.fields.get(own) ?? ABSENT;
        if (optionsOf(value).some((option) => option.value === UNSURE))
          refuseAt(
            at,
            `${own} is optional, and in tells a field that is left out from one that is undefined, which a model does not.`,
            `Write x.${own} !== undefined.`,
          );
        return build.and([when, build.not(whenIt(value, (field) => field === ABSENT))]);
      }),
    );
  };
  return asTerm(machine, readEach(machine, owner, has, at), at, BOOL);
}
