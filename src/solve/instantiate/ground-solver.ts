import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";

/** Its values are numbers, which are the same just if the values are. */
export interface GroundModel {
  readonly context: { readonly true: number; integer(value: number): bigint | undefined };
  /** Visits the entries that the solver had reason to fix. With `onlyTrue`, those of a relation that are false are skipped. */
  entries(symbol: LogicSymbol, onlyTrue: boolean, visit: (keys: readonly number[], value: number) => void): void;
}

/** What the instantiating engine asks of a solver. Formulas can carry a numbered label, and an unsat answer names those that it needed. */
export interface GroundSolver {
  assert(formula: Term, label?: number): void;
  /** Models meet the first of these formulas that they can. None has a part in an unsat answer. */
  prefer?(choices: readonly Term[]): void;
  check(): "sat" | "unsat" | "unknown";
  usedLabels(): number[];
  /** The model of a sat answer, whose values are valid only inside `read`. */
  withModel<T>(read: (model: GroundModel) => T): T;
  dispose?(): void;
}
