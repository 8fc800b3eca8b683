import { Evaluator } from "../../logic/evaluate.js";
import type { Valuation } from "../../logic/rewrite.js";
import type { DeclaredSort, Sort } from "../../logic/sort.js";
import { sizeOf, type Structure, upTo, type Value } from "../../logic/structure.js";
import { type LogicSymbol, NameSupply } from "../../logic/symbol.js";
import { type Lambda, memoize, type Term } from "../../logic/term.js";
import type { Interpretation, ShownTable, ShownValue } from "../schema.js";
import { Observer, type Reads } from "./observer.js";
import { listingsOf } from "./tables.js";

/** The values of a structure, as a report has them. */
export class Reading {
  readonly evaluator: Evaluator;
  private readonly reads: Reads = new Map();
  private readonly names = new NameSupply();

  constructor(private readonly structure: Structure) {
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

  show(value: Value | undefined, sort: Sort): ShownValue {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== "number") return value ?? null;
    return sort.kind === "set"
      ? this.elements(sort.element).filter((_, index) => (value >> index) & 1)
      : this.elements(sort as DeclaredSort)[value];
  }

  values(terms: Iterable<readonly [string, Term]>, evaluator = this.evaluator): Record<string, ShownValue> {
    return Object.fromEntries([...terms].map(([name, term]) => [name, this.show(evaluator.value(term), term.sort)]));
  }

  /** States over the same symbols. Their tables list the same keys, so that they can be compared. */
  interpretations(states: readonly Valuation[]): Interpretation[] {
    const symbols = [...(states[0]?.keys() ?? [])];
    const histories = symbols.map((symbol) =>
      this.history(
        symbol,
        states.map((state) => state.get(symbol) as Lambda),
      ),
    );
    return states.map((_, at) => Object.fromEntries(symbols.map(({ name }, index) => [name, histories[index][at]])));
  }

  private history(symbol: LogicSymbol, states: readonly Lambda[]): (ShownValue | ShownTable)[] {
    const { parameters, result } = symbol;
    if (parameters.length === 0) return states.map(({ body }) => this.show(this.evaluator.value(body), result));
    return listingsOf(this.evaluator, symbol, states, this.reads.get(symbol) ?? []).map(
      ({ entries, otherwise, partial }) => ({
        entries: entries.map(({ keys, value }) => ({
          keys: keys.map((key, column) => this.show(key, parameters[column])),
          value: this.show(value, result),
        })),
        otherwise: otherwise === undefined ? undefined : this.show(otherwise, result),
        partial,
      }),
    );
  }
}
