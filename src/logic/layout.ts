/**
 * How a value is spread over plain symbols or variables, its leaves. A union is a tag and the leaves of its members,
 * which share those that have one name and sort. An array is a length, and leaves with one more key. A table has separate
 * leaves for each case of its keys, as one would flatten it by hand.
 */
import * as build from "./build.js";
import { applyLambda } from "./rewrite.js";
import {
  casesOf,
  type Field,
  fieldText,
  isAbsent,
  isIdentifier,
  recordText,
  type Shape,
  shapeKey,
  type ShapeOf,
  shapeText,
  type Unit,
} from "./shape.js";
import { BOOL, enumSort, INT, type Literal, NAT, type Sort } from "./sort.js";
import { NameSupply } from "./symbol.js";
import { type Lambda, memoize, type Term } from "./term.js";

export interface Leaf {
  readonly keys: readonly Sort[];
  readonly sort: Sort;
  /** The expression that reads it, given the name of the whole and the text of each key. */
  readonly spell: Spelling;
}

type Spelling = (whole: string, keys: readonly string[]) => string;

export interface Member {
  /** What the tag is for it. */
  readonly tag: Literal;
  readonly name: string;
  readonly layout: Layout;
}

/** The entries of a table whose keys have one shape without unions, a tuple. */
export interface KeyCase {
  readonly keys: Spread;
  readonly value: Layout;
}

export type Layout = {
  readonly shape: Shape;
  /** The way to it from the whole, without keys. */
  readonly path: readonly string[];
} & (
  | { readonly kind: "scalar"; readonly leaf: number; readonly sort: Sort }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "unit"; readonly unit: Unit }
  | { readonly kind: "record"; readonly fields: readonly (Field & { readonly layout: Layout })[] }
  | { readonly kind: "tuple"; readonly items: readonly Layout[] }
  | { readonly kind: "array"; readonly length: number; readonly element: Layout }
  | {
      readonly kind: "union";
      readonly tag: number;
      readonly members: readonly Member[];
      readonly spellTag: (value: string) => string;
    }
  | { readonly kind: "table"; readonly form: ShapeOf<"table">["form"]; readonly cases: readonly KeyCase[] }
);

export type LayoutOf<Kind extends Layout["kind"]> = Extract<Layout, { kind: Kind }>;

export interface Spread {
  readonly layout: Layout;
  readonly leaves: readonly Leaf[];
}

interface Spot {
  readonly path: readonly string[];
  readonly keys: readonly Sort[];
  readonly spell: Spelling;
}

const literalField = (shape: Shape, name: string | undefined): ShapeOf<"literal"> | undefined =>
  (shape.kind === "record" ? shape.fields : []).flatMap((field) =>
    field.name === name && field.shape.kind === "literal" ? [field.shape] : [],
  )[0];

/** A field that has another literal in each record of a union. */
function discriminantOf(members: readonly Shape[]): string | undefined {
  const records = members.filter((member) => member.kind === "record");
  return records[0]?.fields
    .map(({ name }) => name)
    .find((name) => {
      const values = records.map((record) => literalField(record, name)?.value);
      return records.length > 1 && !values.includes(undefined) && new Set(values).size === records.length;
    });
}

function memberNames(members: readonly Shape[], discriminant?: string): string[] {
  const names = new NameSupply();
  return members.map((member) => {
    const literal = literalField(member, discriminant);
    const isObject = member.kind === "record" || member.kind === "tuple";
    return names.take(literal ? (literal.name ?? String(literal.value)) : isObject ? member.kind : shapeText(member));
  });
}

export const fieldAccess = (name: string): string => (isIdentifier(name) ? `.${name}` : `[${JSON.stringify(name)}]`);

/** The text of a value whose shape has no unions, from that of its leaves. */
export function caseText(layout: Layout, leaves: readonly string[], withShorthand = false): string {
  const textOf = (part: Layout): string => caseText(part, leaves, withShorthand);
  if (layout.kind === "scalar") return leaves[layout.leaf];
  if (layout.kind === "tuple") return `[${layout.items.map(textOf).join(", ")}]`;
  if (layout.kind !== "record") return shapeText(layout.shape);
  return recordText(
    layout.fields.map(({ name, layout: part }) =>
      withShorthand &&
      part.kind === "scalar" &&
      isIdentifier(name) &&
      textOf(part) === name &&
      !/^(true|false)$/.test(name)
        ? name
        : `${fieldText(name)}: ${textOf(part)}`,
    ),
  );
}

class Spreader {
  readonly leaves: Leaf[] = [];
  private readonly positions = new Map<string, number>();

  layout(shape: Shape, spot: Spot): Layout {
    const { path, keys, spell } = spot;
    const inner = (step: string, suffix: (keys: readonly string[]) => string, more: readonly Sort[] = []): Spot => ({
      path: [...path, step],
      keys: [...keys, ...more],
      spell: (whole, texts) => spell(whole, texts) + suffix(texts.slice(keys.length)),
    });
    switch (shape.kind) {
      case "scalar":
        return { ...shape, shape, path, leaf: this.leaf(spot, shape.sort) };
      case "literal":
      case "unit":
        return { ...shape, shape, path };
      case "record": {
        const laid = (field: Field): Layout =>
          this.layout(
            field.shape,
            inner(`.${field.name}`, () => fieldAccess(field.name)),
          );
        return {
          kind: "record",
          shape,
          path,
          fields: shape.fields.map((field) => ({ ...field, layout: laid(field) })),
        };
      }
      case "tuple":
        return {
          kind: "tuple",
          shape,
          path,
          items: shape.items.map((item, at) =>
            this.layout(
              item,
              inner(`${at}`, () => `[${at}]`),
            ),
          ),
        };
      case "array": {
        const length = this.leaf(
          inner("length", () => ".length"),
          NAT,
        );
        return {
          kind: "array",
          shape,
          path,
          length,
          element: this.layout(
            shape.element,
            inner("[]", ([index]) => `[${index}]`, [INT]),
          ),
        };
      }
      case "union":
        return this.union(shape, spot);
      case "table": {
        const method = { function: "", Set: ".has", Map: ".get" }[shape.form];
        const cases = casesOf({ kind: "tuple", items: shape.keys }).map((one): KeyCase => {
          const spread = spreadOf(one);
          const call = (texts: readonly string[]): string =>
            `${method}(${caseText(spread.layout, texts).slice(1, -1)})`;
          return {
            keys: spread,
            value: this.layout(
              shape.value,
              inner(
                shapeKey(one),
                call,
                spread.leaves.map(({ sort }) => sort),
              ),
            ),
          };
        });
        return { kind: "table", form: shape.form, shape, path, cases };
      }
    }
  }

  private union(shape: ShapeOf<"union">, spot: Spot): Layout {
    const { members } = shape;
    const discriminant = discriminantOf(members);
    const names = memberNames(members, discriminant);
    const literals = members.flatMap((member) => literalField(member, discriminant) ?? []);
    const isOwnTag =
      literals.length === members.length && literals.every(({ value }) => typeof value === typeof literals[0].value);
    const isOptional = members.length === 2 && members[0].kind === "unit";
    const tags: Literal[] = isOwnTag ? literals.map(({ value }) => value) : isOptional ? [false, true] : names;
    const written = new Map(literals.flatMap(({ value, name }) => (isOwnTag && name ? [[value, name] as const] : [])));
    const sort = typeof tags[0] === "boolean" ? BOOL : enumSort(tags as string[], written);
    const spellTag = (text: string): string => {
      if (isOwnTag) return text + fieldAccess(discriminant as string);
      return isOptional ? `(${text} !== ${isAbsent(members[0]) ? "undefined" : names[0]})` : `kindOf(${text})`;
    };
    const spell: Spelling = (whole, keys) => spellTag(spot.spell(whole, keys));
    const tag = this.leaf({ ...spot, path: [...spot.path, "tag"], spell }, sort);
    const laid = members.map((member, at) => ({ tag: tags[at], name: names[at], layout: this.layout(member, spot) }));
    return { kind: "union", shape, path: spot.path, tag, members: laid, spellTag };
  }

  leaf({ path, keys, spell }: Spot, sort: Sort): number {
    const identity = JSON.stringify([path, [...keys, sort].map(({ key }) => key)]);
    if (!this.positions.has(identity)) this.positions.set(identity, this.leaves.push({ keys, sort, spell }) - 1);
    return this.positions.get(identity) as number;
  }
}

export const spreadOf: (shape: Shape) => Spread = memoize((shape: Shape): Spread => {
  const spreader = new Spreader();
  return { layout: spreader.layout(shape, { path: [], keys: [], spell: (whole) => whole }), leaves: spreader.leaves };
});

export function partsOfLayout(layout: Layout): readonly Layout[] {
  if (layout.kind === "record") return layout.fields.map((field) => field.layout);
  if (layout.kind === "union") return layout.members.map((member) => member.layout);
  if (layout.kind === "table") return layout.cases.map(({ value }) => value);
  return layout.kind === "tuple" ? layout.items : layout.kind === "array" ? [layout.element] : [];
}

export const leavesUnder: (layout: Layout) => readonly number[] = memoize((layout: Layout) => {
  const own =
    layout.kind === "scalar"
      ? [layout.leaf]
      : layout.kind === "array"
        ? [layout.length]
        : layout.kind === "union"
          ? [layout.tag]
          : [];
  return [...new Set([...own, ...partsOfLayout(layout).flatMap(leavesUnder)])];
});

/** For each leaf: the keys at which it is part of the value. Elsewhere it is padding, which means nothing. */
export function relevanceOf({ layout: whole, leaves }: Spread, values: readonly Lambda[]): Lambda[] {
  const conditions = leaves.map((): Term[] => []);
  const key = (sort: Sort, column: number): Term => build.generatedVariable(`k${column}`, sort);
  const visit = (layout: Layout, keys: readonly Term[], when: Term): void => {
    const read = (leaf: number): Term => (conditions[leaf].push(when), applyLambda(values[leaf], keys));
    if (layout.kind === "scalar") read(layout.leaf);
    else if (layout.kind === "union") {
      const tag = read(layout.tag);
      for (const member of layout.members)
        visit(member.layout, keys, build.and([when, build.eq(tag, build.literal(member.tag))]));
    } else if (layout.kind === "array") {
      const index = key(INT, keys.length);
      visit(
        layout.element,
        [...keys, index],
        build.and([when, build.isBetween(index, build.ZERO, read(layout.length))]),
      );
    } else if (layout.kind === "table") {
      for (const { keys: own, value } of layout.cases)
        visit(value, [...keys, ...own.leaves.map(({ sort }, at) => key(sort, keys.length + at))], when);
    } else for (const part of partsOfLayout(layout)) visit(part, keys, when);
  };
  visit(whole, [], build.TRUE);
  return leaves.map(({ keys }, leaf) => ({ parameters: keys.map(key), body: build.or(conditions[leaf]) }));
}
