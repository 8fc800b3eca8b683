/** The entries of one symbol in several states. A default is given only where it is known to hold of all the rest. */
import { type Evaluator, largest } from "../../logic/evaluate.js";
import { between, type Estimate, isExact, split, toInterval } from "../../logic/interval.js";
import { baseSort, BOOL, INT, LABEL, NAT, type Sort } from "../../logic/sort.js";
import { integersOf, product, upTo, type Value, valuesOf } from "../../logic/structure.js";
import { type Lambda, subterms } from "../../logic/term.js";

export interface Listing {
  readonly entries: readonly { readonly keys: readonly Value[]; readonly value: Value | undefined }[];
  readonly otherwise?: Value;
  readonly partial?: true;
}

/** Keys, of which integers may be ranges, and the value that each state has throughout. */
interface Cell {
  readonly keys: readonly Estimate[];
  readonly values: readonly (Value | undefined)[];
  readonly isEndless: boolean;
}

export const MOST_CELLS = 20_000;
const MOST_SPLITS = 600;
/** Of those that a range adds, or that only a search finds. */
const MOST_FURTHER_ENTRIES = 200;

const isInteger = ({ kind }: Sort): boolean => kind === "int" || kind === "nat";
const ascending = (a: Value, b: Value): number => (a < b ? -1 : a > b ? 1 : 0);
const nameOf = (keys: readonly Value[]): string => JSON.stringify(keys.map(String));
const countOf = (columns: readonly (readonly unknown[])[]): number =>
  columns.reduce((size, { length }) => size * length, 1);

export const isEndless = (sort: Sort): boolean => isInteger(sort) || sort === LABEL;

/** Sorted, and each once. */
export function inOrder(all: readonly (readonly Value[])[]): (readonly Value[])[] {
  return [...new Map(all.map((keys) => [nameOf(keys), keys])).values()].sort(
    (a, b) => a.map((key, column) => ascending(key, b[column])).find(Boolean) ?? 0,
  );
}

/** The integers that a state's value compares its keys with: where its steps have written. */
function comparands(evaluator: Evaluator, { body }: Lambda): bigint[] {
  return subterms([body])
    .flatMap((part) => (part.free.length > 0 && (part.op === "eq" || part.op === "le") ? part.args : []))
    .flatMap((arg) =>
      arg.free.length === 0 && baseSort(arg.sort) === INT ? (evaluator.value(arg) ?? []) : [],
    ) as bigint[];
}

/** The points, and the ranges before, between and after them. */
function around(points: readonly bigint[], sort: Sort): Estimate[] {
  const after = (point: bigint, next?: bigint): Estimate[] =>
    next === point + 1n ? [] : [between(point + 1n, next === undefined ? undefined : next - 1n)];
  return [
    ...(sort === NAT ? [] : [{ high: points[0] - 1n }]),
    ...points.flatMap((point, index) => [point, ...after(point, points[index + 1])]),
  ];
}

/** Every key of a cell, unless there are too many. */
function keysIn({ keys, isEndless: goesOn }: Cell): Value[][] | undefined {
  if (goesOn) return undefined;
  const columns = keys.map((key): Value[] | undefined => {
    if (isExact(key)) return [key];
    const { low, high } = toInterval(key);
    const isShort = low !== undefined && high !== undefined && high - low < MOST_FURTHER_ENTRIES;
    return isShort ? upTo(Number(high - low) + 1).map((offset) => low + BigInt(offset)) : undefined;
  });
  return columns.every((column) => column !== undefined) && countOf(columns) <= MOST_FURTHER_ENTRIES
    ? product(columns)
    : undefined;
}

/** Splits ranges until each state has one value in each, as far as that goes. */
function refined(
  first: readonly (readonly Estimate[])[],
  at: (keys: readonly Estimate[]) => Cell,
  horizon: bigint,
): Cell[] {
  const [pending, cells] = [[...first], [] as Cell[]];
  let splits = 0;
  for (const keys of pending) {
    const cell = at(keys);
    const halves =
      cell.values.includes(undefined) && splits < MOST_SPLITS
        ? keys.map((key) => (isExact(key) ? undefined : split(toInterval(key), horizon)))
        : [];
    const column = halves.findIndex(Boolean);
    if (column < 0) cells.push(cell);
    else pending.push(...(halves[column] as Estimate[]).map((half) => keys.with(column, half)));
    if (column >= 0) splits++;
  }
  return cells;
}

/** The default and the keys that differ from it, if the state's table has that form. */
function closedForm(cells: readonly Cell[], state: number): { otherwise: Value; keys: Value[][] } | undefined {
  const otherwise = cells.find((cell) => cell.isEndless)?.values[state];
  const differing = cells.filter(({ values }) => values[state] !== otherwise).map(keysIn);
  return otherwise !== undefined && differing.every((keys) => keys !== undefined)
    ? { otherwise, keys: differing.flat() }
    : undefined;
}

/** `states` give the table in each state. Their first parameters are fixed to `prefix`. */
export function listingsOf(
  evaluator: Evaluator,
  states: readonly Lambda[],
  reads: readonly (readonly Value[])[],
  prefix: readonly Value[] = [],
): Listing[] {
  const sorts = states[0].parameters.slice(prefix.length).map(({ sort }) => sort);
  const valueIn = ({ parameters, body }: Lambda, keys: readonly Estimate[]): Value | undefined =>
    evaluator.value(body, parameters, [...prefix, ...keys]);
  const listed = (state: Lambda, all: readonly (readonly Value[])[]): Listing["entries"] =>
    inOrder(all).map((keys) => ({ keys, value: valueIn(state, keys) }));
  const written = sorts.some(isInteger) ? states.flatMap((state) => comparands(evaluator, state)) : [];
  const strings = sorts.includes(LABEL)
    ? evaluator.strings(
        states.map(({ body }) => body),
        [...prefix, ...reads.flat()],
      )
    : [];
  const otherString = strings.pop();
  const points = sorts.map((sort, column) => {
    if (!isInteger(sort)) return sort === LABEL ? strings : valuesOf(evaluator.structure, sort);
    const all = [0n, ...written, ...reads.map((keys) => keys[column] as bigint), ...integersOf(evaluator.structure)];
    return [...new Set(all)].filter((value) => sort === INT || value >= 0n).sort(ascending);
  });
  const columns = points.map((own = [], column) =>
    isInteger(sorts[column])
      ? around(own as bigint[], sorts[column])
      : sorts[column] === LABEL
        ? [...own, otherString]
        : own,
  );
  if (points.includes(undefined) || countOf(columns) > MOST_CELLS)
    return states.map((state) => ({ entries: listed(state, reads), partial: true }));
  const everyPoint = product(points as Value[][]);
  if (!sorts.some(isEndless)) {
    const otherwise = states[0].body.sort === BOOL ? false : undefined;
    const isListed = ({ value }: Listing["entries"][number]): boolean => otherwise === undefined || value !== otherwise;
    return states.map((state) => ({ entries: listed(state, everyPoint).filter(isListed), otherwise }));
  }
  const at = (keys: readonly Estimate[]): Cell => ({
    keys,
    values: states.map((state) => valueIn(state, keys)),
    isEndless: keys.some((key, column) =>
      isExact(key)
        ? sorts[column] === LABEL && key === otherString
        : Object.values({ low: undefined, high: undefined, ...key }).includes(undefined),
    ),
  });
  const cells = refined(product(columns), at, 2n * largest(everyPoint.flat()) + 4n);
  const forms = states.map((_, state) => closedForm(cells, state));
  const changed = cells.filter(({ values }) => !values.includes(undefined) && new Set(values).size > 1);
  const sample = [
    ...everyPoint,
    ...reads,
    ...forms.flatMap((form) => form?.keys ?? []),
    ...changed.flatMap((cell) => keysIn(cell) ?? []).slice(0, MOST_FURTHER_ENTRIES),
  ];
  return states.map((state, index) => {
    const form = forms[index];
    return form
      ? { entries: listed(state, form.keys), otherwise: form.otherwise }
      : { entries: listed(state, sample), partial: true };
  });
}
