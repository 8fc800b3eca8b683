import type { Location } from "./diagnostic.js";
import type { Query } from "./query.js";
import type { Valuation } from "./rewrite.js";
import type { Term } from "./term.js";

export const OBLIGATION_KINDS = [
  "initiation",
  "consecution",
  "safety",
  "assertion",
  "consistency",
  "lemma",
  "termination",
  "refinement",
  "liveness",
  "scenario",
  "bounded",
] as const;

export type ObligationKind = (typeof OBLIGATION_KINDS)[number];

/** One way in which a step may have been taken. */
export interface Move {
  readonly action: string;
  readonly taken: Term;
  readonly arguments: ReadonlyMap<string, Term>;
}

/** How to read a model of a query as states and steps. All of its terms are over the query's symbols. */
export interface Scene {
  readonly states: readonly Valuation[];
  /** Between each two states. If no move is taken, the step stutters. */
  readonly steps: readonly (readonly Move[])[];
  /** The values at which the claim fails. */
  readonly variables?: ReadonlyMap<string, Term>;
  /** The same states as a refined model sees them. */
  readonly abstract?: readonly Valuation[];
  /** What the claim and the step read, as opposed to what only the hypotheses do. */
  readonly focus: readonly Term[];
}

export interface Obligation {
  readonly id: string;
  readonly kind: ObligationKind;
  readonly action?: string;
  readonly property?: string;
  /** Within a structured proof. */
  readonly step?: string;
  readonly description?: string;
  /** The name of the `Theorem` that it helps to prove. */
  readonly theorem: string;
  readonly location: Location;
  readonly query: Query;
  /** `model`: it holds if the query is refuted, which shows that the hypotheses can be met. */
  readonly wants: "proof" | "model";
  readonly omitted?: boolean;
  /** Set, to the reason, if the query says more than the claim, so that refuting it settles nothing. */
  readonly inexact?: string;
  readonly scene: Scene;
}

export const PROPERTY_KINDS = ["safety", "invariant", "lemma", "step", "refinement", "liveness", "scenario"] as const;
export const SUPPORT_KINDS = ["assertion", "termination", "consistency", "abstract"] as const;

/** A property, or a side condition that properties rest on. It is proved when its obligations and all it rests on are. */
export interface Theorem {
  readonly name: string;
  readonly kind: (typeof PROPERTY_KINDS)[number] | (typeof SUPPORT_KINDS)[number];
  readonly location: Location;
  readonly restsOn: readonly string[];
}

export interface Plan {
  readonly theorems: readonly Theorem[];
  readonly obligations: readonly Obligation[];
}
