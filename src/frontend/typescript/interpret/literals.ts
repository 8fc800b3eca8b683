/** `{ … }`, `[ … ]` and `new`. */
import * as build from "../../../logic/build.js";
import type { ShapeOf } from "../../../logic/shape.js";
import { baseSort, BOOL, INT } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { asArray, concatenation } from "../builtins/arrays.js";
import { filled } from "../builtins/collections.js";
import { locationOf, refuseAt, ts } from "../compiler.js";
import { emptyCollection } from "../data/edits.js";
import { mapOptions, oneOf, optionsOf, possibleOn } from "../data/either.js";
import { arrayOf, contentsOf, freshObject } from "../data/objects.js";
import { evaluate } from "./expressions.js";
import type { Machine } from "./machine.js";
import { ownName } from "./members.js";
import { ABSENT, type Definite, is, isNullish, isObject, type Scope, UNSURE, type Value } from "./values.js";

type Fields = ReadonlyMap<string, Value>;

export function fieldName(machine: Machine, name: ts.PropertyName, scope: Scope): string {
  const key = ts.isComputedPropertyName(name) ? evaluate(machine, name.expression, scope) : build.literal(name.text);
  if (!(key instanceof Term && key.op === "literal"))
    refuseAt(name, "The name of a field must be a constant.", "Use a Map.");
  return ownName(String(key.value), name);
}

/** The fields after spreading one option of a value over them. */
function spreadOver(machine: Machine, fields: Fields, source: Definite, at: ts.Node): Fields {
  if (isNullish(source) || (source instanceof Term && (source.sort === BOOL || baseSort(source.sort) === INT)))
    return fields;
  const contents = isObject(source) ? contentsOf(machine, source, at) : undefined;
  if (contents?.kind !== "record") refuseAt(at, "Only an object with fields can be spread here.");
  const overridden = ([name, value]: [string, Value]): [string, Value] => {
    const old = fields.get(name);
    if (old && optionsOf(value).some((option) => option.value === UNSURE)) {
      const message = `${name} is optional, and a spread tells a field that is left out from one that is undefined, which a model does not.`;
      refuseAt(at, message, `Write ${name}: a.${name} ?? b.${name}.`);
    }
    return [name, old ? mapOptions(value, (one) => (one === ABSENT ? old : one)) : value];
  };
  return new Map([...fields, ...[...contents.fields].map(overridden)]);
}

export function objectLiteral(machine: Machine, node: ts.ObjectLiteralExpression, scope: Scope): Value {
  // Spreading a union gives one object for each of its members.
  let cases: { when: Term; fields: Fields }[] = [{ when: build.TRUE, fields: new Map() }];
  for (const part of node.properties) {
    if (ts.isSpreadAssignment(part)) {
      const options = possibleOn(machine.path, evaluate(machine, part.expression, scope));
      cases = cases.flatMap(({ when, fields }) =>
        options.map((option) => ({
          when: build.and([when, option.when]),
          fields: spreadOver(machine, fields, option.value, part),
        })),
      );
      cases.forEach(() => machine.analysis.guard.step(() => locationOf(part)));
      continue;
    }
    if (!ts.isPropertyAssignment(part) && !ts.isShorthandPropertyAssignment(part))
      refuseAt(part, "A method is not supported in a model.");
    const name = fieldName(machine, part.name, scope);
    const value = evaluate(machine, ts.isPropertyAssignment(part) ? part.initializer : part.name, scope);
    cases = cases.map(({ when, fields }) => ({ when, fields: new Map(fields).set(name, value) }));
  }
  const objects = cases.map(({ when, fields }) => ({ when, value: freshObject(machine, { kind: "record", fields }) }));
  return objects.length === 1 ? objects[0].value : oneOf(objects);
}

export function arrayLiteral(machine: Machine, node: ts.ArrayLiteralExpression, scope: Scope): Value {
  const parts = node.elements.map((element) => {
    if (ts.isOmittedExpression(element))
      refuseAt(element, "An array cannot have a hole in a model.", "Write undefined.");
    if (!ts.isSpreadElement(element)) return arrayOf([evaluate(machine, element, scope)]);
    const hint = "A Set or a Map has no order here. Search it with exists, forall and count.";
    return asArray(machine, evaluate(machine, element.expression, scope), element, hint);
  });
  return freshObject(machine, concatenation(parts));
}

export function newCollection(machine: Machine, node: ts.NewExpression, scope: Scope): Value {
  const maker = evaluate(machine, node.expression, scope);
  if (!is(maker, "library") || (maker.name !== "Set" && maker.name !== "Map"))
    refuseAt(node, "new makes only a Set or a Map in a model.", "Write an object or an array literal.");
  const { shapes, checker } = machine.analysis;
  const { keys } = shapes.required(checker.getTypeAtLocation(node), scope.types, node) as ShapeOf<"table">;
  const [first] = (node.arguments ?? []).map((argument) => evaluate(machine, argument, scope));
  const empty = emptyCollection(maker.name, keys[0]);
  return freshObject(machine, !first || isNullish(first) ? empty : filled(machine, empty, first, node));
}
