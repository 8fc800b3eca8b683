/** A value that can be written down in a model. */
export type Literal = boolean | bigint | string;

export interface DeclaredSort {
  readonly kind: "declared";
  readonly key: string;
  readonly name: string;
  readonly finite: boolean;
  readonly ordered: boolean;
}

export interface SetSort {
  readonly kind: "set";
  readonly key: string;
  readonly element: DeclaredSort;
}

export interface EnumSort {
  readonly kind: "enum";
  readonly key: string;
  readonly values: readonly (bigint | string)[];
  /** How the source writes each value, if some are members of an `enum`. */
  readonly names?: readonly string[];
}

/**
 * Sorts are interned, so `===` compares them. `nat` and enumerations are subsets of a base sort (`int`, or `label`
 * for strings): terms of one base mix freely, and a binder or a symbol's result ranges over the subset only.
 */
export type Sort =
  { readonly kind: "bool" | "int" | "nat" | "label"; readonly key: string } | DeclaredSort | SetSort | EnumSort;

const interned = new Map<string, Sort>();

function intern<S extends Sort>(sort: S): S {
  if (!interned.has(sort.key)) interned.set(sort.key, sort);
  return interned.get(sort.key) as S;
}

export const BOOL: Sort = intern({ kind: "bool", key: "bool" });
export const INT: Sort = intern({ kind: "int", key: "int" });
export const NAT: Sort = intern({ kind: "nat", key: "nat" });
export const LABEL: Sort = intern({ kind: "label", key: "label" });

export function declaredSort(name: string, { finite = false, ordered = false } = {}): DeclaredSort {
  const key = `${finite ? "finite " : ""}${ordered ? "ordered " : ""}sort ${JSON.stringify(name)}`;
  return intern({ kind: "declared", key, name, finite, ordered });
}

export function setSort(element: DeclaredSort): SetSort {
  return intern({ kind: "set", key: `set of ${element.key}`, element });
}

export function enumSort(members: readonly (bigint | string)[], written?: ReadonlyMap<Literal, string>): EnumSort {
  const values = [...new Set(members)].sort((a, b) => (a < b ? -1 : 1));
  const key = `enum ${values.map(literalText).join("|")}`;
  const names = written?.size ? values.map((value) => written.get(value) ?? literalText(value)) : undefined;
  return intern({ kind: "enum", key: names ? `${key} as ${JSON.stringify(names)}` : key, values, names });
}

/** The member of an `enum` that has this value, if the sort is one. */
export function memberName(value: Literal, sort: Sort): string | undefined {
  return sort.kind === "enum" ? sort.names?.[sort.values.indexOf(value as string)] : undefined;
}

/** The interned twin of a sort that was copied from another thread or from disk. */
export function reviveSort(copy: Sort): Sort {
  return copy.kind === "set" ? setSort(declaredSort(copy.element.name, copy.element)) : intern(copy);
}

export function baseSort(sort: Sort): Sort {
  if (sort.kind === "nat") return INT;
  if (sort.kind === "enum") return typeof sort.values[0] === "string" ? LABEL : INT;
  return sort;
}

export function literalText(value: Literal): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** The sort as a model would write it. */
export function sortText(sort: Sort): string {
  switch (sort.kind) {
    case "declared":
      return sort.name;
    case "set":
      return `SetOf<${sort.element.name}>`;
    case "enum":
      return (sort.names ?? sort.values.map(literalText)).join(" | ");
    default:
      return { bool: "boolean", int: "number", nat: "Nat", label: "string" }[sort.kind];
  }
}
