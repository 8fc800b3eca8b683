/** What can be assigned to: a variable, a field, an element, or a pattern of those. */
import * as build from "../../../logic/build.js";
import type { Term } from "../../../logic/term.js";
import { type ArrayContents, asArray, sliceOf } from "../builtins/arrays.js";
import { refuseAt, ts, withoutParentheses } from "../compiler.js";
import { change, type Edit, store } from "../data/edits.js";
import { narrowed, whenIt } from "../data/either.js";
import { conform } from "../data/flatten.js";
import { contentsOf, elementOf, freshObject } from "../data/objects.js";
import { asInteger } from "../data/scalars.js";
import { evaluate, reference } from "./expressions.js";
import { fieldName } from "./literals.js";
import type { Machine } from "./machine.js";
import { actOnEach, element, fieldsNamed, present, property, readEach } from "./members.js";
import {
  ABSENT,
  type Cell,
  type Definite,
  isCell,
  isData,
  isNullish,
  isObject,
  NO_VALUE,
  NOTHING,
  NULL,
  type Scope,
  type Value,
} from "./values.js";

export interface Target {
  get(): Value;
  /** Returns the value. */
  set(value: Value): Value;
}

function variable(machine: Machine, name: ts.Identifier, scope: Scope): Target {
  const symbol = machine.analysis.symbolAt(name);
  const local = scope.find(symbol);
  const set = (value: Value): Value => {
    if (isCell(local)) {
      if (local.frame < machine.frame) machine.refuseOuterChange(name.text, name);
      machine.set(machine.live(local, name), conform(machine, value, local.shape, name.parent));
      return value;
    }
    const root = local ? undefined : machine.globals.stateVariable(symbol, name);
    if (!root) refuseAt(name, `${name.text} cannot be assigned to.`, "Declare it with let.");
    machine.mustAct("Changing the state", name);
    store(machine, root, [{ when: build.TRUE, keys: [], layout: root.layout }], value, name.parent);
    return value;
  };
  return { get: () => reference(machine, name, scope), set };
}

/** `key` is a field's name or an index. */
function write(machine: Machine, owner: Definite, key: Value, value: Value, at: ts.Node): Value {
  const contents = isObject(owner) ? contentsOf(machine, owner, at) : undefined;
  if (!isObject(owner) || (contents?.kind !== "record" && contents?.kind !== "array"))
    return refuseAt(
      at,
      "Only a variable, a field or an element can be assigned to.",
      "For an entry, write m.set(key, value) or r.add(key).",
    );
  const apply = (...edits: Edit[]): Value => (change(machine, owner, edits, at), NOTHING);
  if (contents.kind === "record") {
    for (const { when, name } of fieldsNamed(machine, key, at))
      machine.branch(
        when,
        () => apply({ kind: "field", name, value }),
        () => NOTHING,
        at,
      );
    return NOTHING;
  }
  const isLength = key === build.literal("length");
  const number = asInteger(machine, isLength ? value : key, at);
  const { length } = contents;
  machine.check(
    "defined",
    "the array gets no hole",
    build.and([build.le(build.ZERO, number), build.le(number, length)]),
    at,
  );
  if (isLength) return apply({ kind: "length", length: number });
  const longer = build.ite(build.eq(number, length), build.arithmetic("add", length, build.ONE), length);
  return apply(
    { kind: "element", index: number, value },
    ...(longer === length ? [] : [{ kind: "length", length: longer, grows: true } as const]),
  );
}

/** Reads an array as JavaScript's iterator does: once it has met the end it is done, even if the array grows. */
function iterate(machine: Machine, value: Value, at: ts.Node): { next: () => Value; rest: () => Value } {
  let [position, isOpen] = [0, build.TRUE];
  const lengths = new Set<Term>();
  const remaining = (): ArrayContents => {
    const array = asArray(machine, value, at);
    // Unless the array has changed, the end of it says the same.
    lengths.add(array.length);
    return lengths.size === 1 ? array : { ...array, length: build.ite(isOpen, array.length, build.ZERO) };
  };
  return {
    next() {
      const [array, index] = [remaining(), build.integer(position++)];
      isOpen = build.lt(index, array.length);
      return elementOf(array, index);
    },
    rest: () => freshObject(machine, sliceOf(remaining(), build.integer(position))),
  };
}

export function targetOf(machine: Machine, written: ts.Expression, scope: Scope): Target {
  const node = withoutParentheses(written);
  if (ts.isIdentifier(node)) return variable(machine, node, scope);
  if (ts.isNonNullExpression(node)) return targetOf(machine, node.expression, scope);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const owner = evaluate(machine, node.expression, scope);
    const name = ts.isPropertyAccessExpression(node) ? node.name : undefined;
    const key = ts.isElementAccessExpression(node)
      ? evaluate(machine, node.argumentExpression, scope)
      : build.literal(node.name.text);
    return {
      get: () => (name ? property(machine, owner, name.text, name, scope) : element(machine, owner, key, node)),
      set: (value) => (
        actOnEach(machine, owner, (one) => write(machine, one, key, value, node), node.expression),
        value
      ),
    };
  }
  if (
    !ts.isArrayLiteralExpression(node) ||
    node.elements.some((part) => ts.isSpreadElement(part) || ts.isBinaryExpression(part))
  )
    return refuseAt(
      node,
      "Only a variable, a field, an element or a plain list of those can be assigned to.",
      "Assign each by itself.",
    );
  const set = (value: Value): Value => {
    const elements = iterate(machine, present(machine, value, node), node);
    for (const part of node.elements) {
      const target = ts.isOmittedExpression(part) ? undefined : targetOf(machine, part, scope);
      const own = elements.next();
      target?.set(own);
    }
    return value;
  };
  return { get: () => NO_VALUE, set };
}

export function deleteField(machine: Machine, node: ts.DeleteExpression, scope: Scope): Value {
  const operand = withoutParentheses(node.expression);
  const refuse = (): never =>
    refuseAt(node, "delete removes an optional field in a model.", "Write delete a.name, or use a Map.");
  if (!ts.isPropertyAccessExpression(operand) || ts.isOptionalChain(operand)) return refuse();
  const remove = (one: Definite): Value =>
    isObject(one) && contentsOf(machine, one, node).kind === "record"
      ? write(machine, one, build.literal(operand.name.text), ABSENT, node)
      : refuse();
  actOnEach(machine, evaluate(machine, operand.expression, scope), remove, operand.expression);
  return build.TRUE;
}

export function withDefault(
  machine: Machine,
  value: Value,
  initializer: ts.Expression | undefined,
  scope: Scope,
): Value {
  if (!initializer) return value;
  const isUndefined = (one: Definite): boolean => isNullish(one) && one !== NULL;
  const given = (): Value => narrowed(value, (one) => !isUndefined(one));
  return machine.branch(whenIt(value, isUndefined), () => evaluate(machine, initializer, scope), given, initializer);
}

/** The value of each element of a pattern. */
export function destructure(
  machine: Machine,
  pattern: ts.BindingPattern,
  whole: Value,
  scope: Scope,
  visit: (name: ts.BindingName, part: Value) => void,
): void {
  // Also for a pattern that takes nothing, and before any of its keys or defaults is evaluated.
  const value = isData(whole) ? present(machine, whole, pattern) : whole;
  const named: string[] = [];
  const elements = iterate(machine, value, pattern);
  pattern.elements.forEach((part) => {
    if (ts.isOmittedExpression(part)) return void elements.next();
    let own: Value;
    if (ts.isArrayBindingPattern(pattern)) {
      own = part.dotDotDotToken ? elements.rest() : elements.next();
    } else if (part.dotDotDotToken) {
      own = readEach(
        machine,
        value,
        (one) => {
          const contents = isObject(one) ? contentsOf(machine, one, part) : undefined;
          if (contents?.kind !== "record") refuseAt(part, "Only an object with fields has a rest.");
          return freshObject(machine, {
            kind: "record",
            fields: new Map([...contents.fields].filter(([name]) => !named.includes(name))),
          });
        },
        part,
      );
    } else {
      named.push(fieldName(machine, part.propertyName ?? (part.name as ts.Identifier), scope));
      own = property(machine, value, named[named.length - 1], part, scope);
    }
    visit(part.name, withDefault(machine, own, part.initializer, scope));
  });
}

export function bindPattern(
  machine: Machine,
  name: ts.BindingName,
  value: Value,
  scope: Scope,
  isVariable: (name: ts.Identifier) => boolean,
): void {
  if (!ts.isIdentifier(name))
    return destructure(machine, name, value, scope, (inner, part) =>
      bindPattern(machine, inner, part, scope, isVariable),
    );
  const { analysis } = machine;
  const cell: Cell | undefined = isVariable(name)
    ? { kind: "cell", shape: analysis.declaredShape(name, scope.types), frame: machine.frame }
    : undefined;
  if (cell) machine.set(cell, value);
  scope.bind(analysis.symbolAt(name), cell ?? value);
}
