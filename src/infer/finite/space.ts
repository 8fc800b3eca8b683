/** All states of a model on sorts of up to some size and a window of the integers, each as one array. */
import { baseSort, type DeclaredSort, INT, type Literal, type Sort } from "../../logic/sort.js";
import { product, upTo, type Value } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { TooLarge } from "./circuit.js";

const MOST_CELLS = 60_000;
const MOST_VALUES = 256;

/** How many values of each domain there are. Those present are always its first. */
export type Sizes = readonly number[];

/** The values of a sort, as the simulator numbers them. All integers but those of enumerations share one domain. */
export interface Domain {
  readonly id: number;
  readonly sort: Sort;
  readonly values: readonly number[];
  /** So many are present in every state. */
  readonly least: number;
}

/** One entry of a symbol's table. Its keys are positions in their domains. */
export interface Cell {
  readonly id: number;
  readonly symbol: LogicSymbol;
  readonly keys: readonly number[];
  readonly columns: readonly Domain[];
  readonly result: Domain;
}

export interface State {
  readonly sizes: Sizes;
  /** For each cell: the position of its value. */
  readonly values: Uint8Array;
}

export interface Extent {
  readonly capacity: ReadonlyMap<DeclaredSort, number>;
  /** The least integer, the greatest that every state has, and the greatest. */
  readonly integers: readonly [low: number, sure: number, high: number];
}

export interface Coding {
  readonly pickableStrings: number;
  encode(value: Value): number;
  decode(number: number, sort: Sort): Value;
}

export const isInteger = ({ kind }: Sort): boolean => kind === "int" || kind === "nat";

export class Space {
  readonly domains: Domain[] = [];
  readonly cells: Cell[] = [];
  private readonly bySort = new Map<Sort, Domain>();
  private readonly presentCells = new Map<string, Cell[]>();

  /** `sorts` are all that any formula has. */
  constructor(
    readonly symbols: readonly LogicSymbol[],
    sorts: Iterable<Sort>,
    readonly extent: Extent,
    readonly coding: Coding,
  ) {
    for (const sort of sorts) this.domainOf(sort);
    for (const symbol of symbols) for (const cell of this.cellsFor(symbol, this.cells.length)) this.cells.push(cell);
  }

  get capacity(): Sizes {
    return this.domains.map(({ values }) => values.length);
  }

  domainOf(sort: Sort): Domain {
    const own = isInteger(sort) ? INT : sort;
    let domain = this.bySort.get(own);
    if (!domain) {
      if (own.kind === "set") this.domainOf(own.element);
      const values = this.valuesOf(own);
      const [low, sure] = this.extent.integers;
      const least = own === INT ? sure - low + 1 : own.kind === "declared" ? 1 : own.kind === "set" ? 2 : values.length;
      domain = { id: this.domains.length, sort: own, values, least };
      this.bySort.set(own, domain);
      this.domains.push(domain);
    }
    return domain;
  }

  /** The positions of a sort's values, among the first `size` of its domain. */
  positionsOf(sort: Sort, sizes: Sizes): number[] {
    const { id, values } = this.domainOf(sort);
    return upTo(sizes[id] ?? values.length).filter((position) => sort.kind !== "nat" || values[position] >= 0);
  }

  cellsFor(symbol: LogicSymbol, firstId: number, sizes: Sizes = this.capacity): Cell[] {
    const keys = symbol.parameters.map((sort) => this.positionsOf(sort, sizes));
    if (keys.reduce((count, { length }) => count * length, 1) + firstId > MOST_CELLS) throw new TooLarge();
    const [columns, result] = [symbol.parameters.map((sort) => this.domainOf(sort)), this.domainOf(symbol.result)];
    return product(keys).map((tuple, offset) => ({ id: firstId + offset, symbol, keys: tuple, columns, result }));
  }

  cellsWithin(sizes: Sizes): readonly Cell[] {
    const name = sizes.join();
    if (!this.presentCells.has(name))
      this.presentCells.set(
        name,
        this.cells.filter((cell) => isWithin(cell, sizes)),
      );
    return this.presentCells.get(name) as Cell[];
  }

  /** As near to these as there is room for. The sets follow from their elements. */
  sizes(wanted: (domain: Domain) => number): Sizes {
    const sizeOf = (domain: Domain): number =>
      domain.sort.kind === "set"
        ? 2 ** sizeOf(this.domainOf(domain.sort.element))
        : Math.max(domain.least, Math.min(domain.values.length, wanted(domain)));
    return this.domains.map(sizeOf);
  }

  sortSizes(sizes: Sizes): Map<DeclaredSort, number> {
    return new Map(this.domains.flatMap(({ id, sort }) => (sort.kind === "declared" ? [[sort, sizes[id]]] : [])));
  }

  numberOf(value: Literal): number {
    return this.coding.encode(value);
  }

  private valuesOf(sort: Sort): number[] {
    const capacityOf = (declared: DeclaredSort): number => this.extent.capacity.get(declared) ?? 1;
    const [low, , high] = this.extent.integers;
    if (sort.kind === "enum") return sort.values.map((value) => this.numberOf(value));
    if (baseSort(sort) === INT) return upTo(high - low + 1).map((offset) => low + offset);
    if (sort.kind === "set" && 2 ** capacityOf(sort.element) > MOST_VALUES) throw new TooLarge();
    if (sort.kind === "set") return upTo(2 ** capacityOf(sort.element));
    return upTo(sort.kind === "declared" ? capacityOf(sort) : sort.kind === "bool" ? 2 : this.coding.pickableStrings);
  }
}

export function isWithin({ keys, columns }: Cell, sizes: Sizes): boolean {
  return keys.every((key, column) => key < (sizes[columns[column].id] ?? Infinity));
}
