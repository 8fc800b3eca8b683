/** What every proof rule lowers to, and what the solver makes of it. */
import type { Location } from "./diagnostic.js";
import type { Structure } from "./structure.js";
import type { Term } from "./term.js";

export interface Hypothesis {
  readonly name: string;
  readonly formula: Term;
  readonly location: Location;
  /** The axiom or property that it comes from, if any. */
  readonly source?: string;
  /** It is offered in case it helps, and was not asked for. A search may turn to it late. */
  readonly isSpare?: boolean;
}

/** `hypotheses ⊢ goal` */
export interface Sequent {
  readonly hypotheses: readonly Pick<Hypothesis, "formula" | "isSpare">[];
  readonly goal: Term;
}

export interface Query extends Sequent {
  readonly hypotheses: readonly Hypothesis[];
}

export type Engine = "trivial" | "instantiating" | "folded" | "quantified" | "finite" | "simulated";

export type Verdict =
  /** The goal follows from the hypotheses at the positions in `used`. */
  | { readonly answer: "valid"; readonly engine: Engine; readonly used: readonly number[] }
  /** The evaluator found every hypothesis true and the goal false in `structure`. */
  | { readonly answer: "invalid"; readonly engine: Engine; readonly structure: Structure }
  | {
      readonly answer: "unknown";
      readonly reason: string;
      /** The engines ran out of work or budget, not of time, so another try would end the same way. */
      readonly exhausted?: boolean;
      /** How many instances the search made of each hypothesis. */
      readonly instances?: readonly number[];
    };

/** The axioms and properties that the hypotheses at these positions come from. */
export function sourcesAt({ hypotheses }: Query, positions: readonly number[]): string[] {
  return [...new Set(positions.flatMap((position) => hypotheses[position].source ?? []))].sort();
}
