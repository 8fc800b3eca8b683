/** The state that `after` gives is a copy, made in the next state. */
import * as build from "../../../logic/build.js";
import { spreadOf } from "../../../logic/layout.js";
import type { Shape } from "../../../logic/shape.js";
import { INT } from "../../../logic/sort.js";
import type { ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import { type Contents, is, type Value } from "../interpret/values.js";
import { optionsOf } from "./either.js";
import { contentsOf, unflatten } from "./objects.js";

function anyKey(machine: Machine, shape: Shape): Value {
  const { layout, leaves } = spreadOf(shape);
  const values = leaves.map(({ sort }, leaf) => ({
    parameters: [],
    body: build.generatedVariable(`key${leaf}`, sort),
  }));
  return unflatten(machine, { origin: "fixed", values }, layout);
}

function partsOf(machine: Machine, contents: Contents): Value[] {
  if (contents.kind === "record") return [...contents.fields.values()];
  return [
    contents.kind === "array"
      ? contents.at(machine.indexVariable(INT, []))
      : contents.at(anyKey(machine, contents.key)),
  ];
}

/** Copying reads all of each object in the value. One that was taken from the state before must not have changed since. */
export function noteCopiedAhead(machine: Machine, value: Value, at: ts.Node): void {
  const found = new Set(optionsOf(value).map((option) => option.value));
  for (const object of found) {
    if (is(object, "fresh"))
      for (const part of partsOf(machine, contentsOf(machine, object, at)).flatMap(optionsOf)) found.add(part.value);
    else if (is(object, "stored") && "root" in object.source && !object.source.isAhead)
      machine.globals.sharing.readAhead.push({ root: object.source.root, path: object.layout.path, at, isWhole: true });
  }
}
