/** Writing to the state, and changing objects in place. */
import * as build from "../../../logic/build.js";
import { type Layout, leavesUnder } from "../../../logic/layout.js";
import { applyLambda } from "../../../logic/rewrite.js";
import { type Shape, type ShapeOf, shapeText } from "../../../logic/shape.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import type { Lambda, Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import {
  ABSENT,
  type Contents,
  is,
  type ObjectValue,
  type Root,
  type Stored,
  UNDEFINED,
  type Value,
} from "../interpret/values.js";
import { merge } from "./either.js";
import { sameContent } from "./equality.js";
import { entriesAt, type Entry, flatten } from "./flatten.js";
import type { Change } from "./heap.js";
import { contentsOf, freshObject, isAt, isAttached } from "./objects.js";
import { adopt } from "./sharing.js";

export type Edit =
  | { readonly kind: "field"; readonly name: string; readonly value: Value }
  /** `isNew`: at the end, where no element is. */
  | { readonly kind: "element"; readonly index: Term; readonly value: Value; readonly isNew?: boolean }
  | { readonly kind: "length"; readonly length: Term; readonly grows?: boolean }
  /** Each element moves one place to the front. */
  | { readonly kind: "shift" }
  | { readonly kind: "entry"; readonly key: Value; readonly value: Value }
  | { readonly kind: "clear" };

/** Changes one leaf at some first keys, where `when` holds. `value` gets its further keys and what it was there. */
export function writeLeaf(
  machine: Machine,
  symbol: LogicSymbol,
  { keys, when }: Pick<Entry, "keys" | "when">,
  value: (indices: readonly Term[], old: Lambda) => Term | undefined,
  at: ts.Node,
): void {
  const old = machine.peek(symbol, at);
  const { parameters, body } = old;
  const written = value(parameters.slice(keys.length), old);
  if (!written) return;
  machine.loop?.accesses.push({ symbol, keys, written, when: build.and([machine.path, when]), bound: machine.bound });
  const isHere = build.and([when, build.allEqual(parameters.slice(0, keys.length), keys)]);
  machine.write(symbol, { parameters, body: build.ite(isHere, written, body) }, at);
}

export function note(machine: Machine, kind: Change["kind"], root: Root, { path }: Layout, at: ts.Node): void {
  const when = build.and(build.conjuncts(machine.path).filter(({ free }) => free.length === 0));
  machine.heap.changes.push({ kind, root, path, when });
  if (kind === "changed") machine.globals.sharing.changed.push({ root, path, at });
}

/** Puts a value at one of some entries. `replaces`: an object may have been there. */
export function store(
  machine: Machine,
  root: Root,
  entries: readonly Entry[],
  value: Value | undefined,
  at: ts.Node,
  replaces = true,
): void {
  machine.mustAct("Changing the state", at);
  const changed = entries.filter(
    ({ layout, keys }) => !(is(value, "stored") && isAt(machine, value, root, layout, keys)),
  );
  // In a loop, the object is still there only if no other iteration has replaced it.
  for (const { layout, keys } of entries.filter((entry) => !changed.includes(entry)))
    machine.loop?.accesses.push(...leavesUnder(layout).map((leaf) => ({ symbol: root.symbols[leaf], keys })));
  const flats = changed.map((entry) => flatten(machine, value, entry.layout, at));
  changed.forEach(({ keys, when }, index) =>
    machine.under(build.and([machine.path, when]), () => adopt(machine, root, keys, flats[index].placed, at)),
  );
  changed.forEach((entry, index) => {
    if (replaces) note(machine, "replaced", root, entry.layout, at);
    for (const leaf of leavesUnder(entry.layout)) {
      const symbol = root.symbols[leaf];
      writeLeaf(machine, symbol, entry, (indices) => flats[index].leaf(leaf, symbol.result, indices), at);
    }
  });
}

export const emptyCollection = (kind: "Set" | "Map", key: Shape): Contents => ({
  kind,
  key,
  at: () => (kind === "Set" ? build.FALSE : ABSENT),
});

export function edited(machine: Machine, contents: Contents, edit: Edit, at: ts.Node): Contents {
  if (contents.kind === "record")
    return edit.kind === "field"
      ? { kind: "record", fields: new Map(contents.fields).set(edit.name, edit.value) }
      : contents;
  if (contents.kind === "array") {
    if (edit.kind === "length") return { ...contents, length: edit.length };
    if (edit.kind !== "element")
      return { ...contents, at: (index: Term) => contents.at(build.arithmetic("add", index, build.ONE)) };
    return { ...contents, at: (index: Term) => merge(build.eq(index, edit.index), edit.value, contents.at(index)) };
  }
  if (edit.kind !== "entry") return emptyCollection(contents.kind, contents.key);
  return {
    ...contents,
    at: (key: Value) => merge(sameContent(machine, key, edit.key, at), edit.value, contents.at(key)),
  };
}

function editState(machine: Machine, { layout, keys }: Stored, root: Root, edit: Edit, at: ts.Node): void {
  const here = { keys, when: build.TRUE };
  const cannot = (): never =>
    refuseAt(at, `A value of type ${shapeText(layout.shape)} cannot be changed in this way.`, "Replace it as a whole.");
  if (layout.kind === "record" && edit.kind === "field") {
    const field = layout.fields.find(({ name }) => name === edit.name);
    // Under a condition, this may be a member of a union that the checker has ruled out and the path has not.
    if (!field && machine.path !== build.TRUE)
      return machine.check("defined", `the value has a field ${edit.name}`, build.FALSE, at);
    if (!field || (edit.value === ABSENT && !field.optional)) return cannot();
    store(machine, root, [{ ...here, layout: field.layout }], edit.value === ABSENT ? UNDEFINED : edit.value, at);
  } else if (layout.kind === "tuple" && edit.kind === "element" && edit.index.op === "literal") {
    store(machine, root, [{ ...here, layout: layout.items[Number(edit.index.value)] ?? cannot() }], edit.value, at);
  } else if (layout.kind === "array" && edit.kind === "element") {
    store(
      machine,
      root,
      [{ ...here, keys: [...keys, edit.index], layout: layout.element }],
      edit.value,
      at,
      !edit.isNew,
    );
  } else if (layout.kind === "array" && edit.kind === "length") {
    if (!edit.grows) note(machine, "replaced", root, layout.element, at);
    writeLeaf(machine, root.symbols[layout.length], here, () => edit.length, at);
  } else if (layout.kind === "array" && edit.kind === "shift") {
    note(machine, "replaced", root, layout.element, at);
    for (const symbol of leavesUnder(layout.element).map((leaf) => root.symbols[leaf])) {
      machine.loop?.accesses.push({ symbol, keys });
      const next = ([index, ...rest]: readonly Term[], old: Lambda): Term =>
        applyLambda(old, [...keys, build.arithmetic("add", index, build.ONE), ...rest]);
      writeLeaf(machine, symbol, here, next, at);
    }
  } else if (layout.kind === "table" && edit.kind === "entry") {
    const entries = entriesAt(machine, layout, [edit.key], at).map((entry) => ({
      ...entry,
      keys: [...keys, ...entry.keys],
    }));
    machine.loop?.keyEdits.push({
      symbols: leavesUnder(layout).map((leaf) => root.symbols[leaf]),
      adds: edit.value !== (layout.form === "Set" ? build.FALSE : ABSENT),
      when: machine.path,
    });
    store(machine, root, entries, edit.value, at);
  } else if (layout.kind === "table" && edit.kind === "clear") {
    const empty = emptyCollection(layout.form as "Set" | "Map", (layout.shape as ShapeOf<"table">).keys[0]);
    const flat = flatten(machine, freshObject(machine, empty), layout, at);
    for (const { value } of layout.cases) note(machine, "replaced", root, value, at);
    for (const leaf of leavesUnder(layout))
      writeLeaf(
        machine,
        root.symbols[leaf],
        here,
        (indices) => flat.leaf(leaf, root.symbols[leaf].result, indices),
        at,
      );
  } else cannot();
}

export function change(machine: Machine, object: ObjectValue, edits: readonly Edit[], at: ts.Node): void {
  const { heap } = machine;
  const COPY = "Change a copy, such as [...list] or { ...record }, and store that.";
  if (object.kind === "stored") {
    const { source } = object;
    if (source.origin !== "state" || source.isAhead)
      refuseAt(at, "A parameter, a choice, a snapshot, a next value or a fixed one cannot be changed in place.", COPY);
    machine.mustAct("Changing the state", at);
    if (!isAttached(machine, object))
      refuseAt(
        at,
        `This object may or may not still be in ${source.root.name}, which has been written to since.`,
        `Read it from ${source.root.name} again, or change a copy.`,
      );
    for (const edit of edits) editState(machine, object, source.root, edit, at);
    note(machine, "changed", source.root, object.layout, at);
  } else if (object.heap !== heap) {
    // The model is then read again, with that constant as state.
    machine.analysis.changedConstants.add(object.heap.owner ?? refuseAt(at, "This object is a constant.", COPY));
  } else {
    if (object.frame < machine.frame) machine.refuseOuterChange("This object", at);
    const [placement] = heap.placementsOn(machine.path, object);
    if (placement)
      refuseAt(
        at,
        `This object has been stored in ${placement.root.name}.`,
        "Change it before it is stored, or read it back from there.",
      );
    heap.contents.set(
      object,
      edits.reduce((contents, edit) => edited(machine, contents, edit, at), contentsOf(machine, object, at)),
    );
  }
}
