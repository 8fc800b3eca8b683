/** Puts the leaves of records, unions, arrays and collections together again. */
import * as build from "../../logic/build.js";
import type { Evaluator } from "../../logic/evaluate.js";
import {
  type KeyCase,
  type Layout,
  type LayoutOf,
  leavesUnder,
  partsOfLayout,
  relevanceOf,
  type Spread,
  spreadOf,
} from "../../logic/layout.js";
import { padding } from "../../logic/parts.js";
import { applyLambda } from "../../logic/rewrite.js";
import { casesOf, fieldText, isAbsent, recordText, shapeKey, type ShapeOf } from "../../logic/shape.js";
import { BOOL, type Sort } from "../../logic/sort.js";
import { firstValue, product, upTo, type Value, valuesOf } from "../../logic/structure.js";
import type { Lambda, Term } from "../../logic/term.js";
import type { WrittenValue } from "../schema.js";
import type { Reading } from "./reading.js";
import { inOrder, type Listing, listingsOf, MOST_CELLS } from "./tables.js";

const LONGEST_ARRAY = 100;
const UNKNOWN: WrittenValue = { text: "?", itf: { "#unserializable": "unknown" } };
const EMPTY = { "#tup": [] };

/** One value's leaves in one state. A leaf that nothing mentions may be anything. */
export type Leaves = readonly (Lambda | undefined)[];

export interface WrittenTable {
  readonly entries: { readonly keys: WrittenValue[]; readonly value: WrittenValue }[];
  readonly otherwise?: WrittenValue;
  readonly partial?: true;
}

const constant = (keys: readonly Sort[], body: Term): Lambda => ({
  parameters: keys.map((sort, column) => build.generatedVariable(`k${column}`, sort)),
  body,
});
const isEmpty = ({ value, text }: WrittenValue, form: string): boolean =>
  form === "Map" ? text === "absent" : value === false;

export class Assembly {
  /** `reads` are the entries of each leaf that something has read. */
  constructor(
    private readonly reading: Reading,
    private readonly spread: Spread,
    private readonly reads: (leaf: number) => readonly (readonly Value[])[] = () => [],
  ) {}

  value(layout: Layout, state: State, keys: readonly Value[] = []): WrittenValue {
    const part = (inner: Layout, own = keys): WrittenValue => this.value(inner, state, own);
    switch (layout.kind) {
      case "scalar":
        return this.reading.written(state.read(layout.leaf, keys), layout.sort);
      case "literal": {
        const written = this.reading.written(layout.value, build.literal(layout.value).sort);
        const { name } = layout.shape as ShapeOf<"literal">;
        return name ? { text: name, value: name, itf: name } : written;
      }
      case "unit":
        return { text: layout.unit, value: layout.unit === "null" ? null : undefined, itf: EMPTY };
      case "record": {
        const fields = layout.fields.map((field) => ({ ...field, ...part(field.layout) }));
        const shown = fields.filter(({ optional, text }) => !optional || text !== "undefined");
        return {
          text: recordText(shown.map(({ name, text }) => `${fieldText(name)}: ${text}`)),
          value: Object.fromEntries(fields.map(({ name, value }) => [name, value])),
          itf: Object.fromEntries(fields.map(({ name, itf }) => [name, itf])),
        };
      }
      case "tuple":
        return listOf(
          layout.items.map((item) => part(item)),
          (items) => ({ "#tup": items }),
        );
      case "array": {
        const length = state.read(layout.length, keys);
        if (typeof length !== "bigint") return UNKNOWN;
        const items = upTo(Math.min(Number(length), LONGEST_ARRAY)).map((index) =>
          part(layout.element, [...keys, BigInt(index)]),
        );
        const more = { text: `… ${length - BigInt(items.length)} more`, itf: UNKNOWN.itf };
        return listOf(length > items.length ? [...items, more] : items, (all) => all);
      }
      case "union": {
        const tag = state.read(layout.tag, keys);
        const member = layout.members.find((one) => one.tag === tag);
        if (!member) return UNKNOWN;
        const inner = part(member.layout);
        if (isAbsent(layout.members[0].layout.shape) && layout.members.length === 2) return inner;
        return {
          ...inner,
          itf: {
            tag:
              typeof tag === "boolean" && layout.members[0].layout.kind === "unit"
                ? tag
                  ? "Some"
                  : "None"
                : member.name,
            value: inner.itf,
          },
        };
      }
      case "table":
        return collectionOf(layout.form, this.tables(layout, [state], keys)[0]);
    }
  }

  /** The same table in several states. */
  tables(layout: LayoutOf<"table">, states: readonly State[], prefix: readonly Value[] = []): WrittenTable[] {
    const cases = layout.cases.map((one) => this.entries(layout, one, states, prefix));
    return states.map((_, index) => {
      const own = cases.map((tables) => tables[index]);
      const isBoolean =
        (layout.shape as ShapeOf<"table">).value.kind === "scalar" &&
        this.spread.leaves[leavesUnder(layout)[0]].sort === BOOL;
      const defaults = own.flatMap(({ otherwise }) => otherwise ?? []);
      const entries = own.flatMap((table) => table.entries);
      if (own.some((table) => table.partial) || defaults.some(({ text }) => text !== defaults[0].text))
        return { entries, partial: true };
      const otherwise = defaults[0] ?? (isBoolean ? this.reading.written(false, BOOL) : undefined);
      return { entries: entries.filter(({ value }) => value.text !== otherwise?.text), otherwise };
    });
  }

  private entries(
    table: LayoutOf<"table">,
    { keys: spread, value }: KeyCase,
    states: readonly State[],
    prefix: readonly Value[],
  ): WrittenTable[] {
    const { evaluator } = this.reading;
    const width = spread.leaves.length;
    const declared = spreadOf({ kind: "tuple", items: (table.shape as ShapeOf<"table">).keys });
    const keyReader = new Assembly(this.reading, declared);
    const keyState = (keys: readonly Value[]): State => {
      const leaves = new Map(widened(spread.layout, declared.layout, keys));
      return { read: (leaf) => leaves.get(leaf), masked: () => [] };
    };
    const entry = (state: State, keys: readonly Value[]): WrittenTable["entries"][number] => ({
      keys: partsOfLayout(declared.layout).map((item) => keyReader.value(item, keyState(keys))),
      value: this.value(value, state, [...prefix, ...keys]),
    });
    const columns = spread.leaves.map(({ sort }) => valuesOf(evaluator.structure, sort));
    if (
      columns.every((column) => column !== undefined) &&
      columns.reduce((size, { length }) => size * length, 1) <= MOST_CELLS
    )
      return states.map((state) => ({ entries: product(columns).map((keys) => entry(state, keys)) }));
    const leaves = leavesUnder(value);
    const listings = leaves.map((leaf) => {
      const reads = this.reads(leaf).filter((keys) => prefix.every((key, column) => key === keys[column]));
      return listingsOf(
        evaluator,
        states.map((state) => state.masked()[leaf]),
        reads.map((keys) => keys.slice(prefix.length)),
        prefix,
      );
    });
    const keysOf = (all: readonly Listing[]): (readonly Value[])[] =>
      inOrder(all.flatMap(({ entries }) => entries.map(({ keys }) => keys.slice(0, width))));
    return states.map((state, index) => {
      const own = listings.map((listing) => listing[index]);
      const isClosed = own.every(({ otherwise }) => otherwise !== undefined);
      const entries = keysOf(listings.flat()).map((keys) => entry(state, keys));
      if (!isClosed) return { entries, partial: true };
      const read = (leaf: number): Value | undefined => own[leaves.indexOf(leaf)].otherwise;
      const masked = (): Lambda[] =>
        this.spread.leaves.map(({ keys, sort }, leaf) =>
          constant(keys, termOf(leaves.includes(leaf) ? read(leaf) : undefined, sort)),
        );
      const anywhere = spread.leaves.map(({ sort }) => firstValue(sort));
      return { entries, otherwise: this.value(value, { read, masked }, [...prefix, ...anywhere]) };
    });
  }

  stateOf(leaves: Leaves, evaluator: Evaluator = this.reading.evaluator): State {
    const values = this.spread.leaves.map(({ keys, sort }, leaf) => leaves[leaf] ?? constant(keys, padding(sort)));
    let masked: Lambda[] | undefined;
    return {
      read: (leaf, keys) => evaluator.value(values[leaf].body, values[leaf].parameters, keys),
      masked: () =>
        (masked ??= relevanceOf(this.spread, values).map(({ parameters, body }, leaf) => ({
          parameters,
          body: build.ite(body, applyLambda(values[leaf], parameters), padding(this.spread.leaves[leaf].sort)),
        }))),
    };
  }
}

export interface State {
  readonly read: (leaf: number, keys: readonly Value[]) => Value | undefined;
  /** The leaves with one value wherever they are padding, so that padding does not make keys differ. */
  readonly masked: () => readonly Lambda[];
}

/** The leaves of a key in its declared layout, from those of its case. ITF wants one type for all keys. */
function widened(own: Layout, declared: Layout, keys: readonly Value[]): [leaf: number, value: Value][] {
  if (declared.kind === "scalar") return [[declared.leaf, keys[(own as LayoutOf<"scalar">).leaf]]];
  if (declared.kind !== "union")
    return partsOfLayout(declared).flatMap((part, index) => widened(partsOfLayout(own)[index], part, keys));
  return declared.members
    .filter(({ layout }) => casesOf(layout.shape).some((one) => shapeKey(one) === shapeKey(own.shape)))
    .flatMap(({ tag, layout }) => [[declared.tag, tag], ...widened(own, layout, keys)]);
}

/** An element or a set has no term. It serves only to find the keys that differ, and none does. */
function termOf(value: Value | undefined, sort: Sort): Term {
  return value === undefined || typeof value === "number" ? padding(sort) : build.literal(value);
}

function listOf(items: readonly WrittenValue[], encode: (items: unknown[]) => unknown): WrittenValue {
  return {
    text: `[${items.map(({ text }) => text).join(", ")}]`,
    value: items.map(({ value }) => value ?? null),
    itf: encode(items.map(({ itf }) => itf)),
  };
}

function collectionOf(form: string, { entries, otherwise, partial }: WrittenTable): WrittenValue {
  const held = entries.filter(({ value }) => !isEmpty(value, form));
  const isOpen = partial || (otherwise !== undefined && !isEmpty(otherwise, form));
  const lacked = entries.filter(({ value }) => isEmpty(value, form)).map(({ keys }) => keys[0].text);
  const rest = partial
    ? "… more that are not shown"
    : `every other key${lacked.length > 0 ? ` but ${lacked.join(", ")}` : ""}${form === "Map" ? ` => ${otherwise?.text}` : ""}`;
  const texts = held.map(({ keys: [key], value }) => (form === "Set" ? key.text : `${key.text} => ${value.text}`));
  const encoded = (field: "value" | "itf"): unknown[] =>
    held.map(({ keys: [key], value }) => (form === "Set" ? key[field] : [key[field], value[field]]));
  return {
    text: `${form} {${[...texts, ...(isOpen ? [rest] : [])].join(", ")}}`,
    value: encoded("value"),
    itf: isOpen
      ? { "#unserializable": `a ${form} without end` }
      : { [form === "Set" ? "#set" : "#map"]: encoded("itf") },
  };
}
