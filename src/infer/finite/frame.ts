/** The inputs of a circuit that stand for any state within some sizes, and for what a step picks. */
import type { Sort } from "../../logic/sort.js";
import type { Structure, Table } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { ALWAYS, Circuit, NEVER, type Wire } from "./circuit.js";
import { type Cell, type Domain, isWithin, type Sizes, type Space, type State } from "./space.js";

/** A value that depends on the inputs: each number that it may be, and when it is. */
export type Options = ReadonlyMap<number, Wire>;

export const truthOptions = (wire: Wire): Options =>
  new Map([
    [0, wire ^ 1],
    [1, wire],
  ]);

export interface Slot {
  readonly cell: Cell;
  readonly options: Options;
}

export class Frame {
  readonly circuit = new Circuit();
  /** For each domain and position: that the value is there. */
  readonly presence: Wire[][] = [];
  /** Those of the fixed symbols and the state. */
  readonly slots: readonly Slot[];
  private readonly tables = new Map<LogicSymbol, Map<string, Slot>>();

  /** Each relation in `orders` is taken to be the order of the positions. */
  constructor(
    readonly space: Space,
    readonly limits: Sizes,
    orders: ReadonlySet<LogicSymbol> = new Set(),
  ) {
    for (const domain of space.domains) this.presence.push(this.presenceOf(domain));
    for (const symbol of space.symbols) this.tables.set(symbol, new Map());
    this.slots = space.cellsWithin(limits).map((cell) => {
      const { symbol, keys } = cell;
      const known = orders.has(symbol) ? truthOptions(keys[0] <= keys[1] ? ALWAYS : NEVER) : undefined;
      return this.place(cell, known);
    });
  }

  /** The values of a sort, each with the wire that says that it is there. */
  elements(sort: Sort): [value: number, isPresent: Wire][] {
    const { id, values } = this.space.domainOf(sort);
    return this.space.positionsOf(sort, this.limits).map((at) => [values[at], this.presence[id]?.[at] ?? ALWAYS]);
  }

  slotsOf(symbol: LogicSymbol): ReadonlyMap<string, Slot> {
    if (!this.tables.has(symbol)) {
      this.tables.set(symbol, new Map());
      for (const cell of this.space.cellsFor(symbol, 0, this.limits)) this.place(cell);
    }
    return this.tables.get(symbol) as Map<string, Slot>;
  }

  /** Clauses by which present elements come first. */
  clausesOfSizes(): Wire[][] {
    return this.presence.flatMap((wires) => wires.slice(1).map((wire, before) => [wire ^ 1, wires[before]]));
  }

  /** Clauses by which each entry of the symbol has one value, which is present. */
  clausesOf(symbol: LogicSymbol): Wire[][] {
    if (symbol.result.kind === "bool") return [];
    const elements = this.elements(symbol.result);
    return [...this.slotsOf(symbol).values()].flatMap(({ options }) => {
      const wires = [...options.values()];
      return [
        wires,
        ...wires.flatMap((wire, at) => wires.slice(0, at).map((other) => [wire ^ 1, other ^ 1])),
        ...wires.map((wire, at) => [wire ^ 1, elements[at][1]]),
      ];
    });
  }

  sizesIn(isTrue: (wire: Wire) => boolean): Sizes {
    return this.presence.map((wires) => wires.filter(isTrue).length);
  }

  /** Reads a state from a model of the circuit. `slots` may be those of the state after a step. */
  stateIn(isTrue: (wire: Wire) => boolean, slots = this.slots): State {
    const [sizes, values] = [this.sizesIn(isTrue), new Uint8Array(this.space.cells.length)];
    for (const { cell, options } of slots)
      if (isWithin(cell, sizes)) values[cell.id] = Math.max(0, cell.result.values.indexOf(valueIn(options, isTrue)));
    return { sizes, values };
  }

  structureIn(isTrue: (wire: Wire) => boolean, symbols: readonly LogicSymbol[]): Structure {
    const { coding } = this.space;
    const sizes = this.sizesIn(isTrue);
    const tableOf = (symbol: LogicSymbol): Table => {
      const slots = [...this.slotsOf(symbol).values()].filter(({ cell }) => isWithin(cell, sizes));
      const entries = slots.map(({ cell: { keys, columns }, options }) => ({
        keys: keys.map((key, at) => coding.decode(columns[at].values[key], symbol.parameters[at])),
        value: coding.decode(valueIn(options, isTrue), symbol.result),
      }));
      const isSparse = symbol.parameters.length > 0 && symbol.result.kind === "bool";
      const otherwise = isSparse ? false : entries[entries.length - 1].value;
      return { entries: entries.filter(({ value }) => value !== otherwise), otherwise };
    };
    return { sizes: this.space.sortSizes(sizes), tables: new Map(symbols.map((one) => [one, tableOf(one)])) };
  }

  private presenceOf({ id, sort, values, least }: Domain): Wire[] {
    const within = values.slice(0, this.limits[id]);
    if (sort.kind !== "set") return within.map((_, at) => (at < least ? ALWAYS : this.circuit.input()));
    const members = this.presence[this.space.domainOf(sort.element).id];
    return within.map((set) => members[Math.max(0, 31 - Math.clz32(set))]);
  }

  private place(cell: Cell, known?: Options): Slot {
    const { symbol, keys, columns } = cell;
    const input = (): Wire => this.circuit.input();
    const options =
      known ??
      (symbol.result.kind === "bool"
        ? truthOptions(input())
        : new Map(this.elements(symbol.result).map(([value]) => [value, input()])));
    const slot = { cell, options };
    this.tables.get(symbol)?.set(keys.map((key, column) => columns[column].values[key]).join(), slot);
    return slot;
  }
}

function valueIn(options: Options, isTrue: (wire: Wire) => boolean): number {
  for (const [value, wire] of options) if (isTrue(wire)) return value;
  return NaN;
}
