/** Reading objects. One in the state is read as it is now, for as long as it surely is still there. */
import * as build from "../../../logic/build.js";
import type { Layout, LayoutOf, Member } from "../../../logic/layout.js";
import { applyLambda } from "../../../logic/rewrite.js";
import type { ShapeOf } from "../../../logic/shape.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import {
  ABSENT,
  type Contents,
  type Fresh,
  NO_VALUE,
  NOTHING,
  NULL,
  type ObjectValue,
  type Root,
  type Source,
  type Stored,
  UNDEFINED,
  UNSURE,
  type Value,
} from "../interpret/values.js";
import { mapOptions, merge, oneOf } from "./either.js";
import { entriesAt, type Entry } from "./flatten.js";
import { encloses, isSameSite, type Site } from "./heap.js";

export function freshObject(machine: Machine, contents: Contents): Fresh {
  return { kind: "fresh", contents, heap: machine.heap, born: machine.bound, frame: machine.frame };
}

export function stateSource(machine: Machine, root: Root, at: ts.Node): Source {
  const values = root.symbols.map((symbol) => machine.peek(symbol, at));
  return { origin: "state", root, values, since: machine.heap.changes.length, isAhead: machine.isAhead };
}

function leafAt(machine: Machine, source: Source, leaf: number, keys: readonly Term[]): Term {
  if (source.origin === "state") machine.loop?.accesses.push({ symbol: source.root.symbols[leaf], keys });
  return applyLambda(source.values[leaf], keys);
}

/** The value that the leaves under `layout` have at `keys`. */
export function unflatten(machine: Machine, source: Source, layout: Layout, keys: readonly Term[] = []): Value {
  switch (layout.kind) {
    case "scalar":
      return leafAt(machine, source, layout.leaf, keys);
    case "literal":
      return build.literal(layout.value);
    case "unit":
      return { undefined: UNDEFINED, null: NULL, absent: ABSENT }[layout.unit];
    case "union": {
      const tag = leafAt(machine, source, layout.tag, keys);
      const when = ({ tag: own }: Member): Term => build.eq(tag, build.literal(own));
      return oneOf(
        layout.members.map((member) => ({
          when: when(member),
          value: unflatten(machine, source, member.layout, keys),
        })),
      );
    }
    default:
      return { kind: "stored", source, layout, keys };
  }
}

/** A table's value at these arguments. */
export function entryOf(machine: Machine, source: Source, keys: readonly Term[], cases: readonly Entry[]): Value {
  const values = cases.map((one) => ({
    when: one.when,
    value: unflatten(machine, source, one.layout, [...keys, ...one.keys]),
  }));
  return values.length === 1 ? values[0].value : oneOf(values);
}

/** Whether the object is surely still where it was read from. */
export function isAttached(machine: Machine, { source, layout }: Stored): boolean {
  if (source.origin !== "state") return false;
  const site = { root: source.root, path: layout.path };
  return !machine.heap
    .changesOn(machine.path, source.since)
    .some((change) => change.kind === "replaced" && encloses(change, site));
}

export function isAt(machine: Machine, object: Stored, root: Root, layout: Layout, keys: readonly Term[]): boolean {
  const isThere = "root" in object.source && object.source.root === root && object.layout === layout;
  return isThere && object.keys.every((key, column) => key === keys[column]) && isAttached(machine, object);
}

function refuseStale(at: ts.Node, { name }: Root): never {
  return refuseAt(
    at,
    `This object may or may not be the one in ${name} that has been changed in place since.`,
    `Read it from ${name} again, or take a copy before the change.`,
  );
}

function wasChanged(machine: Machine, site: Site, since: number): boolean {
  return machine.heap
    .changesOn(machine.path, since)
    .some((change) => change.kind === "changed" && isSameSite(change, site));
}

export function arrayOf(items: readonly Value[]): Contents & { kind: "array" } {
  const at = (index: Term): Value =>
    items.reduceRight((rest, item, position) => merge(build.eq(index, build.integer(position)), item, rest), NO_VALUE);
  return { kind: "array", length: build.integer(items.length), at };
}

/** Refuses an object that the state may hold too, and have changed. It would not show the change. */
function mustBeCurrent(machine: Machine, places: readonly (Site & { since: number })[], at: ts.Node): void {
  const stale = places.find((place) => wasChanged(machine, place, place.since));
  if (stale) refuseStale(at, stale.root);
}

export function contentsOf(machine: Machine, object: ObjectValue, at: ts.Node): Contents {
  const { path, heap } = machine;
  const home =
    object.kind === "stored" && "root" in object.source ? { ...object.source, path: object.layout.path } : undefined;
  const isLive = object.kind === "stored" && isAttached(machine, object);
  const known = [...heap.placementsOn(path, object), ...(home && !isLive ? [home] : [])];
  mustBeCurrent(machine, known, at);
  machine.loop?.rechecks.push((loop) => {
    const born = object.kind === "fresh" ? object.born : "born" in object.source ? object.source.born : [];
    const placements = born.length > loop.bound.length ? [] : heap.placementsOn(path, object);
    const anyOrder = placements.map((placement) => ({ ...placement, since: Math.min(placement.since, loop.since) }));
    machine.under(path, () => mustBeCurrent(machine, [...known, ...anyOrder], at));
  });
  if (home && machine.isAhead && !home.isAhead) machine.globals.sharing.readAhead.push({ ...home, at });
  if (object.kind === "fresh") return heap.contents.get(object) ?? object.contents;
  const { layout, keys } = object;
  const source = home && wasChanged(machine, home, home.since) ? stateSource(machine, home.root, at) : object.source;
  const part = (inner: Layout): Value => unflatten(machine, source, inner, keys);
  if (layout.kind === "tuple") return arrayOf(layout.items.map(part));
  if (layout.kind === "array") {
    const length = leafAt(machine, source, layout.length, keys);
    return { kind: "array", length, at: (index) => unflatten(machine, source, layout.element, [...keys, index]) };
  }
  if (layout.kind === "table") {
    const lookUp = (key: Value): Value => entryOf(machine, source, keys, entriesAt(machine, layout, [key], at));
    return { kind: layout.form as "Set" | "Map", key: (layout.shape as ShapeOf<"table">).keys[0], at: lookUp };
  }
  const field = ({ layout: inner, optional }: LayoutOf<"record">["fields"][number]): Value =>
    optional ? mapOptions(part(inner), (one) => (one === UNDEFINED ? UNSURE : one)) : part(inner);
  return {
    kind: "record",
    fields: new Map((layout as LayoutOf<"record">).fields.map((one) => [one.name, field(one)])),
  };
}

/** What a field or an entry reads as. */
export function asRead(value: Value | undefined): Value {
  return mapOptions(value ?? UNDEFINED, (one) =>
    one === ABSENT || one === UNSURE || one === NOTHING ? UNDEFINED : one,
  );
}

export function elementOf({ length, at }: Contents & { kind: "array" }, index: Term): Value {
  const isInside = length === build.ZERO ? build.FALSE : build.isBetween(index, build.ZERO, length);
  return isInside === build.FALSE ? UNDEFINED : merge(isInside, at(index), UNDEFINED);
}
