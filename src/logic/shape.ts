/** The type of a value as the source has it. Terms know only sorts; `layout.ts` says how a shape is spread over them. */
import { digest } from "./fingerprint.js";
import { type Literal, literalText, type Sort, sortText } from "./sort.js";
import { product } from "./structure.js";
import { memoize } from "./term.js";

export interface Field {
  readonly name: string;
  readonly shape: Shape;
  /** It may be left out, which reads as `undefined`. */
  readonly optional?: boolean;
}

/** `absent` is what a `Map` has at a key that is not in it. */
export type Unit = "undefined" | "null" | "absent";

export type Shape =
  | { readonly kind: "scalar"; readonly sort: Sort }
  /** `name` is set for a member of an `enum`. */
  | { readonly kind: "literal"; readonly value: Literal; readonly name?: string }
  | { readonly kind: "unit"; readonly unit: Unit }
  | { readonly kind: "record"; readonly fields: readonly Field[] }
  | { readonly kind: "tuple"; readonly items: readonly Shape[] }
  | { readonly kind: "array"; readonly element: Shape }
  /** No value has two of its members' shapes, and no member is a union. */
  | { readonly kind: "union"; readonly members: readonly Shape[] }
  /** A relation, mapping or fixed function; or a collection with one key. */
  | {
      readonly kind: "table";
      readonly form: "function" | "Set" | "Map";
      readonly keys: readonly Shape[];
      readonly value: Shape;
    };

export type ShapeOf<Kind extends Shape["kind"]> = Extract<Shape, { kind: Kind }>;

export const scalarShape: (sort: Sort) => Shape = memoize((sort: Sort) => ({ kind: "scalar", sort }));

export const membersOf = (shape: Shape): readonly Shape[] => (shape.kind === "union" ? shape.members : [shape]);

/** Members are sorted, since TypeScript's order changes with unrelated edits. Those without content come first. */
export function unionShape(members: readonly Shape[]): Shape {
  const byKey = new Map(
    members.flatMap(membersOf).map((member) => [`${member.kind === "unit" ? 0 : 1}${shapeKey(member)}`, member]),
  );
  const sorted = [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, member]) => member);
  return sorted.length === 1 ? sorted[0] : { kind: "union", members: sorted };
}

export function partsOfShape(shape: Shape): readonly Shape[] {
  if (shape.kind === "record") return shape.fields.map((field) => field.shape);
  if (shape.kind === "table") return [...shape.keys, shape.value];
  if (shape.kind === "array") return [shape.element];
  return shape.kind === "tuple" ? shape.items : shape.kind === "union" ? shape.members : [];
}

export function hasPart(shape: Shape, ...kinds: Shape["kind"][]): boolean {
  return kinds.includes(shape.kind) || partsOfShape(shape).some((part) => hasPart(part, ...kinds));
}

/** How many shapes `casesOf` gives. */
export function countCases(shape: Shape): number {
  const counts = partsOfShape(shape).map(countCases);
  return shape.kind === "union" ? counts.reduce((a, b) => a + b) : counts.reduce((a, b) => a * b, 1);
}

/** The shapes without unions that together have the values of one without arrays and tables. */
export function casesOf(shape: Shape): Shape[] {
  if (shape.kind === "union") return shape.members.flatMap(casesOf);
  if (shape.kind !== "record" && shape.kind !== "tuple") return [shape];
  return product(partsOfShape(shape).map(casesOf)).map((parts) =>
    shape.kind === "tuple"
      ? { kind: "tuple", items: parts }
      : { kind: "record", fields: shape.fields.map((field, index) => ({ ...field, shape: parts[index] })) },
  );
}

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
export const fieldText = (name: string): string => (isIdentifier(name) ? name : JSON.stringify(name));
export const recordText = (fields: readonly string[], separator = ","): string =>
  fields.length > 0 ? `{ ${fields.join(`${separator} `)} }` : "{}";

/** The shape as a model would write it. */
export function shapeText(shape: Shape, sortName: (sort: Sort) => string = sortText): string {
  const text = (part: Shape): string => shapeText(part, sortName);
  switch (shape.kind) {
    case "scalar":
      return sortName(shape.sort);
    case "literal":
      return shape.name ?? literalText(shape.value);
    case "unit":
      return shape.unit;
    case "record":
      return recordText(
        shape.fields.map((field) => `${fieldText(field.name)}${field.optional ? "?" : ""}: ${text(field.shape)}`),
        ";",
      );
    case "tuple":
      return `[${shape.items.map(text).join(", ")}]`;
    case "array":
      return `Array<${text(shape.element)}>`;
    case "union":
      return shape.members
        .toReversed()
        .filter((member) => !isAbsent(member))
        .map(text)
        .join(" | ");
    case "table":
      if (shape.form === "function") return `(${shape.keys.map(text).join(", ")}) => ${text(shape.value)}`;
      return `${shape.form}<${text(shape.keys[0])}${shape.form === "Map" ? `, ${text(shape.value)}` : ""}>`;
  }
}

export const isAbsent = (shape: Shape): boolean => shape.kind === "unit" && shape.unit === "absent";

/** Equal just for equal shapes. It goes into the fingerprints of claims, so it must never change. */
export const shapeKey: (shape: Shape) => string = memoize((shape: Shape): string => {
  const own =
    shape.kind === "scalar"
      ? shape.sort.key
      : shape.kind === "literal"
        ? `${literalText(shape.value)} ${shape.name ?? ""}`
        : shape.kind === "unit"
          ? shape.unit
          : shape.kind === "record"
            ? JSON.stringify(shape.fields.map(({ name, optional }) => (optional ? [name] : name)))
            : shape.kind === "table"
              ? shape.form
              : "";
  const text = `${shape.kind} ${own}(${partsOfShape(shape).map(shapeKey).join()})`;
  return text.length < 200 ? text : digest(text);
});
