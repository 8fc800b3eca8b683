/** Concrete states of a compiled model with data, and the JavaScript values that they stand for. */
import { spreadOf } from "../../../dist/logic/layout.js";
import { wholesOf } from "../../../dist/logic/parts.js";
import { NODES } from "./data-runtime.js";
import { range, tuples } from "./enumerate.js";
import { bind, domain, valueOf } from "./oracle.js";
import { OutOfReach } from "./runtime.js";

/** A run ends when a number or a length leaves these, so listing them is exact. */
export const LEAST = -4;
export const MOST = 7;
const LISTED = {
  int: range(LEAST, MOST).map(BigInt),
  nat: range(0, MOST).map(BigInt),
  label: ["a", "b", "", "yes", "0"],
};
const SMALL = { ...LISTED, int: [0n, 1n, 2n, -1n], nat: [0n, 1n, 2n] };

const plain = (value, sort) =>
  sort?.kind === "declared" ? NODES[value] : typeof value === "bigint" ? Number(value) : value;
const ABSENT = Symbol("absent");

/** The oracle shares no subterm, so quantifiers nested over a union can take it for ever. */
const MOST_READS = 200_000;

export class State {
  readonly listed = LISTED;
  private readonly known = new Map();
  private reads = 0;

  /** `source` gives a symbol's value at some keys. */
  constructor(private readonly source) {}

  size = () => NODES.length;

  read(symbol, keys) {
    if (++this.reads > MOST_READS) throw new OutOfReach();
    const entry = `${symbol.role} ${symbol.name} ${symbol.result.key} ${keys}`;
    if (!this.known.has(entry)) this.known.set(entry, this.source(symbol, keys));
    return this.known.get(entry);
  }

  /** Every value is drawn at random, padding too, so that nothing may depend on it. */
  static arbitrary(pick) {
    return new State(({ result }) => pick(SMALL[result.kind] ?? domain({ size: () => NODES.length }, result)));
  }

  /** With new values for an action's parameters and choices. */
  entering({ parameters, choices }, pick) {
    const [own, drawn] = [new Set([...parameters, ...choices.map(({ symbol }) => symbol)]), State.arbitrary(pick)];
    return new State((symbol, keys) => (own.has(symbol) ? drawn : this).read(symbol, keys));
  }

  after({ updates }) {
    return new State((symbol, keys) => {
      const update = updates.get(symbol);
      return update ? valueOf(update.body, this, bind(update.parameters, keys)) : this.read(symbol, keys);
    });
  }

  /** By name. A relation or mapping is a function of its key's leaves, with a list of keys to try. */
  values(symbols, shapes) {
    return wholesOf(
      symbols.map((symbol) => [symbol.name, symbol]),
      shapes,
    ).map(({ name, shape, parts }) => {
      const [{ parameters, result }] = parts;
      if (shape) return [name, this.decode(spreadOf(shape).layout, (leaf, keys) => this.read(parts[leaf], keys), [])];
      const at = (keys) => plain(this.read(parts[0], keys), result);
      return [name, parameters.length === 0 ? at([]) : new Table(NODES.map((node, key) => [node, () => at([key])]))];
    });
  }

  private decode(layout, read, keys) {
    const inner = (part, more = []) => this.decode(part, read, [...keys, ...more]);
    switch (layout.kind) {
      case "scalar":
        return plain(read(layout.leaf, keys), layout.sort);
      case "literal":
        return plain(layout.value);
      case "unit":
        return { null: null, absent: ABSENT }[layout.unit];
      case "tuple":
        return layout.items.map((item) => inner(item));
      case "array":
        return range(0, Number(read(layout.length, keys)) - 1).map((index) => inner(layout.element, [BigInt(index)]));
      case "union":
        return inner(layout.members.find(({ tag }) => tag === read(layout.tag, keys)).layout);
      case "record":
        return Object.fromEntries(
          layout.fields.map(({ name, layout: field }) => [name, inner(field)]).filter(([, value]) => value !== ABSENT),
        );
    }
    const entries = layout.cases.flatMap(({ keys: own, value }) =>
      tuples(own.leaves.map(({ sort }) => (layout.form === "function" && SMALL[sort.kind]) || domain(this, sort))).map(
        (leaves) => [this.decode(own.layout, (leaf) => leaves[leaf], [])[0], () => inner(value, leaves)],
      ),
    );
    if (layout.form === "function") return new Table(entries);
    const held = entries.map(([key, value]) => [key, value()]);
    if (layout.form === "Set") return new Set(held.flatMap(([key, isIn]) => (isIn ? [key] : [])));
    return new Map(held.filter(([, value]) => value !== ABSENT));
  }
}

export class Table {
  constructor(readonly entries) {}
}
