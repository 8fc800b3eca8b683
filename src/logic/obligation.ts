import { TRUE } from "./build.js";
import type { Location } from "./diagnostic.js";
import type { Action } from "./model.js";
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

/** The name of the step that changes nothing. */
export const STUTTER = "(stutter)";

/** One way in which a step may have been taken. */
export interface Move {
  readonly of: Action;
  readonly taken: Term;
  /** The query's symbols for the action's parameters and choices, where they are not its own. */
  readonly copies: Valuation;
}

/** A claim as the source states it. `view` gives its symbols over the query's. */
export interface Stated {
  readonly variables: readonly Term[];
  readonly body: Term;
  readonly view: Valuation;
}

/** How to read a model of a query as states and steps. All of its terms are over the query's symbols. */
export interface Scene {
  /** The initialisation, if the first state is its outcome. */
  readonly start?: Action;
  readonly states: readonly Valuation[];
  /** Between each two states. If no move is taken, the step stutters, and is not shown. */
  readonly steps: readonly (readonly Move[])[];
  /** If the last step ends at a failing check, and so in no state: what it has done until then. */
  readonly interrupted?: Valuation;
  readonly claim?: Stated;
  /** The values at which the claim fails. */
  readonly variables?: ReadonlyMap<string, Term>;
  /** The same states as a refined model sees them. */
  readonly abstract?: readonly Valuation[];
  /** What the claim and the step read, as opposed to what only the hypotheses do. */
  readonly focus: readonly Term[];
}

/** A way in which a query says more than its claim. */
export interface Gap {
  readonly reason: string;
  /** If these hold in a countermodel, it refutes the claim all the same. */
  readonly closedBy: readonly Term[];
}

/** Each rule states the gaps of its queries. A countermodel that falls into one settles nothing. */
export const EXACT: readonly Gap[] = [];

export function gapUnless(closedBy: readonly Term[], reason: string): readonly Gap[] {
  return closedBy.every((formula) => formula === TRUE) ? EXACT : [{ reason, closedBy }];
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
  readonly gaps: readonly Gap[];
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
  /** Those of `restsOn` that count only if its proof uses them. */
  readonly ifUsed?: readonly string[];
}

export interface Plan {
  readonly theorems: readonly Theorem[];
  readonly obligations: readonly Obligation[];
  /** The theorems that assume no property, and without which no run means anything. */
  readonly basics: readonly string[];
  /** The side conditions of the initialisation and the actions. */
  readonly ofSteps: readonly string[];
}
