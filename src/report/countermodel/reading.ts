import { lambdaOf } from "../../logic/build.js";
import { Evaluator } from "../../logic/evaluate.js";
import { spreadOf } from "../../logic/layout.js";
import { type Shapes, type Whole, wholesOf } from "../../logic/parts.js";
import type { Valuation } from "../../logic/rewrite.js";
import type { Shape, ShapeOf } from "../../logic/shape.js";
import { type DeclaredSort, LABEL, memberName, type Sort } from "../../logic/sort.js";
import { sizeOf, type Structure, upTo, type Value } from "../../logic/structure.js";
import { type LogicSymbol, logicSymbol, NameSupply } from "../../logic/symbol.js";
import { type Lambda, memoize, type Term } from "../../logic/term.js";
import { valueText } from "../facts.js";
import type { Interpretation, ShownTable, ShownValue, WrittenValue } from "../schema.js";
import { Observer, type Reads } from "./observer.js";
import { listingsOf } from "./tables.js";
import { Assembly, type Leaves } from "./written.js";

/** The values of a structure, as a report has them. */
export class Reading {
  readonly evaluator: Evaluator;
  private readonly reads: Reads = new Map();
  private readonly names = new NameSupply();

  constructor(
    private readonly structure: Structure,
    private readonly shapes: Shapes,
  ) {
    this.evaluator = new Evaluator(structure);
  }

  readonly elements = memoize((sort: DeclaredSort): string[] => {
    const stem = sort.name.replace(/^./u, (first) => first.toLowerCase()).replace(/\d$/, "$&_");
    return upTo(sizeOf(this.structure, sort)).map((index) => this.names.take(`${stem}${index}`));
  });

  /** Whatever is read through it is among the entries that `interpretations` lists later. */
  observer(view: Valuation): Observer {
    return new Observer(this.evaluator, view, this.reads);
  }

  private plain(value: Value | undefined, sort: Sort): Exclude<ShownValue, WrittenValue> {
    const member = value !== undefined && typeof value !== "number" && memberName(value, sort);
    if (member) return member;
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== "number") return value ?? null;
    return sort.kind === "set"
      ? this.elements(sort.element).filter((_, index) => (value >> index) & 1)
      : this.elements(sort as DeclaredSort)[value];
  }

  /** As a part of a larger value, where a string is quoted. */
  written(value: Value | undefined, sort: Sort): WrittenValue {
    const plain = this.plain(value, sort);
    const isOwn = plain === value || (typeof value === "bigint" && String(value) === String(plain));
    const text = typeof value === "string" && isOwn ? JSON.stringify(value) : valueText(plain);
    if (plain === null) return { text, itf: { "#unserializable": "unknown" } };
    return {
      text,
      value: plain,
      itf:
        typeof value === "bigint" && isOwn
          ? { "#bigint": String(value) }
          : Array.isArray(plain)
            ? { "#set": plain }
            : plain,
    };
  }

  show(value: Value | undefined, sort: Sort): ShownValue {
    return sort === LABEL ? this.written(value, sort) : this.plain(value, sort);
  }

  /** Constants, variables or the leaves of those. */
  values(named: Iterable<readonly [string, Lambda]>, evaluator = this.evaluator): Record<string, ShownValue> {
    const shown = wholesOf(named, this.shapes).map(({ name, shape, parts }) => {
      if (!shape) return [name, this.show(evaluator.value((parts[0] as Lambda).body), (parts[0] as Lambda).body.sort)];
      const assembly = new Assembly(this, spreadOf(shape));
      return [name, assembly.value(spreadOf(shape).layout, assembly.stateOf(parts, evaluator))];
    });
    return Object.fromEntries(shown) as Record<string, ShownValue>;
  }

  /** States over the same symbols. Their tables list the same keys, so that they can be compared. */
  interpretations(states: readonly Valuation[]): Interpretation[] {
    const wholes = wholesOf(
      [...(states[0]?.keys() ?? [])].map((symbol) => [symbol.name, symbol] as const),
      this.shapes,
    );
    const histories = wholes.map(({ shape, parts }) => {
      const leaves = states.map((state) => Array.from(parts, (symbol) => symbol && state.get(symbol)));
      return shape
        ? this.compound(shape, parts, leaves)
        : this.history(
            parts[0] as LogicSymbol,
            leaves.map(([only]) => only as Lambda),
          );
    });
    return states.map((_, at) => Object.fromEntries(wholes.map(({ name }, index) => [name, histories[index][at]])));
  }

  private compound(
    shape: Shape,
    symbols: Whole<LogicSymbol>["parts"],
    all: readonly Leaves[],
  ): (ShownValue | ShownTable)[] {
    const spread = spreadOf(shape);
    const assembly = new Assembly(this, spread, (leaf) => this.reads.get(symbols[leaf] as LogicSymbol) ?? []);
    const [{ layout }, states] = [spread, all.map((leaves) => assembly.stateOf(leaves))];
    if (layout.kind !== "table" || layout.form !== "function")
      return states.map((state) => assembly.value(layout, state));
    const { keys: keyShapes, value: valueShape } = shape as ShapeOf<"table">;
    // What has a plain type is shown as it is in a table without records.
    const shown = (value: WrittenValue, own: Shape): ShownValue =>
      own.kind === "scalar" && own.sort !== LABEL ? ((value.value ?? null) as ShownValue) : value;
    return assembly.tables(layout, states).map(({ entries, otherwise, partial }) => ({
      entries: entries.map(({ keys, value }) => ({
        keys: keys.map((key, column) => shown(key, keyShapes[column])),
        value: shown(value, valueShape),
      })),
      otherwise: otherwise && shown(otherwise, valueShape),
      partial,
    }));
  }

  private history(symbol: LogicSymbol, states: readonly Lambda[]): (ShownValue | ShownTable)[] {
    const { parameters, result } = symbol;
    if (parameters.length === 0) return states.map(({ body }) => this.show(this.evaluator.value(body), result));
    return listingsOf(this.evaluator, states, this.reads.get(symbol) ?? []).map(({ entries, otherwise, partial }) => ({
      entries: entries.map(({ keys, value }) => ({
        keys: keys.map((key, column) => this.show(key, parameters[column])),
        value: this.show(value, result),
      })),
      otherwise: otherwise === undefined ? undefined : this.show(otherwise, result),
      partial,
    }));
  }

  /** Values that are given for variables, such as witnesses. */
  bindings(variables: readonly Term[], values: readonly Value[]): Record<string, ShownValue> {
    const standIns = variables.map(({ name, sort }) => logicSymbol("proof", `shown ${name}`, [], sort));
    const tables = standIns.map((symbol, index) => [symbol, { entries: [], otherwise: values[index] }] as const);
    const evaluator = new Evaluator({ ...this.structure, tables: new Map([...this.structure.tables, ...tables]) });
    const named = standIns.map((symbol, index) => [variables[index].name, lambdaOf(symbol)] as const);
    return this.values(named, evaluator);
  }
}
