import type { DeclaredSort, Literal, Sort } from "./sort.js";
import type { LogicSymbol } from "./symbol.js";

/** A literal, or a number: the index of an element, or a set as one bit for each element. */
export type Value = Literal | number;

export interface Entry {
  readonly keys: readonly Value[];
  readonly value: Value;
}

export interface Table {
  readonly entries: readonly Entry[];
  readonly otherwise: Value;
}

/**
 * A concrete interpretation. The elements of a sort are 0 to its size - 1, in their order if it has one. A sort that
 * is not listed has one element, and a symbol that is not listed has its sort's first value everywhere.
 */
export interface Structure {
  readonly sizes: ReadonlyMap<DeclaredSort, number>;
  readonly tables: ReadonlyMap<LogicSymbol, Table>;
}

/** The largest sort whose subsets are enumerated. */
const LARGEST_SET_DOMAIN = 12;

export function sizeOf(structure: Structure, sort: DeclaredSort): number {
  return structure.sizes.get(sort) ?? 1;
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Every way to take one item from each list. */
export function product<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((tuples, list) => tuples.flatMap((tuple) => list.map((item) => [...tuple, item])), [[]]);
}

/** All values of a sort, if they can be listed. */
export function valuesOf(structure: Structure, sort: Sort): readonly Value[] | undefined {
  if (sort.kind === "bool") return [false, true];
  if (sort.kind === "enum") return sort.values;
  if (sort.kind === "declared") return upTo(sizeOf(structure, sort));
  if (sort.kind !== "set" || sizeOf(structure, sort.element) > LARGEST_SET_DOMAIN) return undefined;
  return upTo(2 ** sizeOf(structure, sort.element));
}

export function firstValue(sort: Sort): Value {
  if (sort.kind === "enum") return sort.values[0];
  return { bool: false, int: 0n, nat: 0n, label: "", declared: 0, set: 0 }[sort.kind];
}

export function inSort(structure: Structure, value: Value, sort: Sort): boolean {
  switch (sort.kind) {
    case "declared":
      return typeof value === "number" && value >= 0 && value < sizeOf(structure, sort);
    case "set":
      return typeof value === "number" && value >= 0 && value < 2 ** sizeOf(structure, sort.element);
    case "enum":
      return sort.values.includes(value as bigint | string);
    case "nat":
      return typeof value === "bigint" && value >= 0n;
    default:
      return typeof value === typeof firstValue(sort);
  }
}

/** Whether every symbol's values lie in its result sort. */
export function isWellSorted(structure: Structure): boolean {
  return [...structure.tables].every(([{ result }, { entries, otherwise }]) =>
    [otherwise, ...entries.map((entry) => entry.value)].every((value) => inSort(structure, value, result)),
  );
}

/** Every key and value that the tables mention. */
export function valuesIn(structure: Structure): Value[] {
  return [...structure.tables.values()].flatMap(({ entries, otherwise }) => [
    otherwise,
    ...entries.flatMap(({ keys, value }) => [...keys, value]),
  ]);
}

export function integersOf(structure: Structure): bigint[] {
  return [...new Set(valuesIn(structure).filter((value) => typeof value === "bigint"))].sort((a, b) =>
    a < b ? -1 : 1,
  );
}
