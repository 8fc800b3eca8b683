import { BOOL, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";

/** From which sorts a model's functions and witnesses make which others. A solver is at its best while there is no cycle. */
export class Alternations {
  private readonly edges = new Map<Sort, Set<Sort>>();
  private readonly visited = new Set<string>();

  constructor(symbols: readonly LogicSymbol[], assumed: readonly Term[]) {
    for (const { parameters, result } of symbols) for (const sort of parameters) this.link(sort, result);
    for (const formula of assumed) this.visit(formula, true, []);
  }

  /** Whether a witness of one sort, for each element of the others, would close a cycle. */
  closesCycle(from: readonly Sort[], to: Sort): boolean {
    const reached = new Set([to]);
    for (const sort of reached) for (const next of this.edges.get(sort) ?? []) reached.add(next);
    return to.kind !== "enum" && to !== BOOL && from.some((sort) => reached.has(sort));
  }

  private link(from: Sort, to: Sort): void {
    if (from.kind === "declared" && to.kind === "declared")
      this.edges.set(from, (this.edges.get(from) ?? new Set()).add(to));
  }

  private visit(formula: Term, isPositive: boolean, universals: readonly Term[]): void {
    const { op, args, bound, free, id } = formula;
    if (!formula.hasBinder || this.visited.has(`${id} ${isPositive}`)) return;
    this.visited.add(`${id} ${isPositive}`);
    const isWitness = op === (isPositive ? "exists" : "forall");
    if (isWitness)
      for (const outer of free.filter((one) => universals.includes(one)))
        for (const { sort } of bound) this.link(outer.sort, sort);
    args.forEach((arg, at) => {
      const flips = op === "not" || (op === "implies" && at === 0);
      this.visit(arg, isPositive !== flips, isWitness ? universals : [...universals, ...bound]);
    });
  }
}
