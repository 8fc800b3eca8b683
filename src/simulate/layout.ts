/** Where each entry of each symbol lies in one array of 32-bit cells, and which number stands for each value. */
import { stringsIn } from "../logic/evaluate.js";
import { padding } from "../logic/parts.js";
import type { Valuation } from "../logic/rewrite.js";
import { baseSort, type DeclaredSort, INT, LABEL, type Sort } from "../logic/sort.js";
import { upTo, type Value } from "../logic/structure.js";
import { type LogicSymbol, NameSupply } from "../logic/symbol.js";
import { subterms } from "../logic/term.js";
import { localsOf, type Problem, termsOf } from "./problem.js";
import { SKIPS } from "./skip.js";

const MOST_CELLS = 1 << 24;
const CELLS_PER_WINDOWED_TABLE = 1 << 19;
const [NARROWEST_WINDOW, WIDEST_WINDOW] = [4, 1 << 14];
/** A set is one bit for each element. */
export const WIDEST_SET = 30;
/** Tables start at multiples of `1 << PAGE`, so that a cell's page tells its table. */
export const PAGE = 4;
/** Strings that the model does not name: a step may pick the first two, and quantifiers see two more that nothing holds. */
const [UNNAMED_STRINGS, SPARE_STRINGS] = [2, 2];
const MOST_LITERALS = 12;

export const isUnbounded = ({ kind }: Sort): boolean => kind === "int" || kind === "nat";
export const isInteger = (sort: Sort): boolean => baseSort(sort) === INT;

/** The keys of a column are `width` numbers from `low`, or else those in `values`. */
export interface Column {
  readonly sort: Sort;
  readonly low: number;
  readonly width: number;
  readonly stride: number;
  readonly values?: readonly number[];
}

/** A cell holds its value XOR the table's usual value, so most cells hold 0. So does every key that has no cell. */
export interface Region {
  readonly id: number;
  readonly base: number;
  readonly cells: number;
  readonly columns: readonly Column[];
  readonly result: Sort;
  /** The usual value, or the one-cell region that holds it. */
  readonly usual: number | Region;
}

export function keyAt({ low, width, stride, values }: Column, offset: number): number {
  const index = Math.floor(offset / stride) % width;
  return values ? values[index] : low + index;
}

export function keysAt({ columns, base }: Region, cell: number): number[] {
  return columns.map((column) => keyAt(column, cell - base));
}

export function cellAt({ columns, base }: Region, keys: readonly number[]): number | undefined {
  let cell = base;
  for (const [position, { low, width, stride, values }] of columns.entries()) {
    const index = values ? values.indexOf(keys[position]) : keys[position] - low;
    if (index < 0 || index >= width) return undefined;
    cell += index * stride;
  }
  return cell;
}

export class Layout {
  readonly regions: Region[] = [];
  /** The regions before this one are the state, with the sizes and the fixed symbols. The rest are what a step picks. */
  readonly lasting: number;
  readonly sizes: ReadonlyMap<DeclaredSort, Region>;
  /** The greatest magnitude of an integer, plus 1; or 0 for no bound. */
  readonly bound: Region;
  /** Those that the model writes, as values worth trying. */
  readonly literals: readonly number[];
  /** Where a symbol is no padding, if that is not everywhere. */
  readonly relevance: Valuation;
  readonly strings: readonly string[];
  cells = 0;
  private readonly bySymbol = new Map<LogicSymbol, Region>();

  /** `capacity` is the most elements that each sort will have. */
  constructor(
    problem: Problem,
    readonly capacity: ReadonlyMap<DeclaredSort, number>,
  ) {
    const { fixed, state, init, actions, targets } = problem;
    const locals = [init, ...actions, ...targets.flatMap(({ step }) => step ?? [])].flatMap(localsOf);
    const terms = termsOf(problem);
    const sorts = [...fixed, ...state, ...locals].flatMap(({ parameters, result }) => [...parameters, result]);
    const named = [...sorts.flatMap((sort) => (sort.kind === "enum" ? sort.values : [])), ...terms.flatMap(stringsIn)];
    const known = new Set(["", ...named.filter((value) => typeof value === "string")]);
    const supply = new NameSupply(known);
    this.strings = [...known, ...upTo(UNNAMED_STRINGS + SPARE_STRINGS).map(() => supply.take("other"))];
    const integers = subterms(terms).flatMap(({ op, value }) =>
      op === "literal" && typeof value === "bigint" ? [Number(value)] : [],
    );
    this.literals = [...new Set(integers)].filter((value) => Math.abs(value) < 2 ** 30).slice(-MOST_LITERALS);
    this.relevance = problem.relevance;

    this.sizes = new Map([...capacity.keys()].map((sort) => [sort, this.region([], INT, 0)]));
    this.bound = this.region([], INT, 0);
    for (const symbol of fixed) this.place(symbol);
    for (const symbol of state) {
      const initial = init.updates.get(symbol)?.body;
      const isUniform =
        initial?.op === "literal" && (!this.relevance.has(symbol) || initial === padding(symbol.result));
      this.place(symbol, isUniform ? this.encode(initial.value) : undefined);
    }
    this.lasting = this.regions.length;
    for (const symbol of [...localsOf(init), ...locals.filter(({ parameters }) => parameters.length > 0)])
      if (!this.bySymbol.has(symbol)) this.place(symbol);
  }

  /** A symbol that has none, such as padding, has its sort's first value everywhere. */
  regionOf(symbol: LogicSymbol): Region | undefined {
    return this.bySymbol.get(symbol);
  }

  /** The strings below this number may be picked. */
  get pickableStrings(): number {
    return this.strings.length - SPARE_STRINGS;
  }

  encode(value: Value): number {
    return typeof value === "string" ? this.strings.indexOf(value) : Number(value);
  }

  decode(number: number, sort: Sort): Value {
    if (sort.kind === "bool") return number !== 0;
    if (baseSort(sort) === LABEL) return this.strings[number];
    return isInteger(sort) ? BigInt(number) : number;
  }

  private place(symbol: LogicSymbol, uniform?: number): void {
    const { parameters, result } = symbol;
    // No element is the usual one, so that renaming the elements only moves entries.
    const none = result.kind === "declared" ? -1 : 0;
    const isEndless = parameters.some((sort) => isUnbounded(sort) || sort === LABEL);
    const fits = uniform !== undefined && uniform === (uniform | 0);
    const usual = fits ? uniform : isEndless ? this.region([], result, none) : none;
    this.bySymbol.set(symbol, this.region(parameters, result, usual));
  }

  private region(keys: readonly Sort[], result: Sort, usual: Region["usual"]): Region {
    const finite = keys.reduce((cells, sort) => cells * this.span(sort, 1).width, 1);
    const share = (CELLS_PER_WINDOWED_TABLE / finite) ** (1 / keys.filter(isUnbounded).length);
    const window = Math.max(NARROWEST_WINDOW, Math.min(WIDEST_WINDOW, Math.floor(share)));
    let cells = 1;
    const columns = keys.map((sort): Column => {
      const column = { sort, stride: cells, ...this.span(sort, window) };
      cells *= column.width;
      return column;
    });
    const region = { id: this.regions.length, base: this.cells, cells, columns, result, usual };
    this.cells += Math.ceil(cells / (1 << PAGE)) * (1 << PAGE);
    if (this.cells > MOST_CELLS) throw SKIPS.size;
    this.regions.push(region);
    return region;
  }

  private span(sort: Sort, window: number): Pick<Column, "low" | "width" | "values"> {
    const from = (low: number, width: number): ReturnType<Layout["span"]> => ({ low, width, values: undefined });
    switch (sort.kind) {
      case "bool":
        return from(0, 2);
      case "label":
        return from(0, this.strings.length);
      case "declared":
        return from(0, this.capacity.get(sort) ?? 1);
      case "set":
        return from(0, 2 ** (this.capacity.get(sort.element) ?? 1));
      case "enum": {
        const values = sort.values.map((value) => this.encode(value));
        const low = Math.min(...values);
        return Math.max(...values) - low < values.length
          ? from(low, values.length)
          : { low, width: values.length, values };
      }
      default:
        return from(sort.kind === "nat" ? 0 : -Math.ceil(window / 8), window);
    }
  }
}
