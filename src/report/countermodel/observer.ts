import { Evaluator, largest, largestLiteral, stringsIn } from "../../logic/evaluate.js";
import { type Estimate, isExact } from "../../logic/interval.js";
import type { Valuation } from "../../logic/rewrite.js";
import type { Value } from "../../logic/structure.js";
import { type LogicSymbol, withRole } from "../../logic/symbol.js";

/** The entries of each table that something has read. */
export type Reads = Map<LogicSymbol, (readonly Value[])[]>;

/** Evaluates a formula as the source states it, in one state or step of a scene, and notes the entries that it reads. */
export class Observer extends Evaluator {
  constructor(
    private readonly plain: Evaluator,
    private readonly view: Valuation,
    private readonly reads: Reads,
  ) {
    super(plain.structure);
  }

  protected override lookUp(symbol: LogicSymbol, keys: readonly Estimate[]): Estimate {
    const table = symbol.role === "next" ? withRole(symbol, "state") : symbol;
    if (keys.length > 0 && keys.every(isExact) && !this.reads.get(table)?.push(keys)) this.reads.set(table, [keys]);
    const value = this.view.get(symbol);
    return value ? this.plain.range(value.body, value.parameters, keys) : super.lookUp(symbol, keys);
  }

  protected override knownStrings(): string[] {
    return [...super.knownStrings(), ...[...this.view.values()].flatMap(({ body }) => stringsIn(body))];
  }

  protected override largestInteger(): bigint {
    return largest([super.largestInteger(), ...[...this.view.values()].map(({ body }) => largestLiteral(body))]);
  }
}
