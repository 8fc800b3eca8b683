/** Structured proofs, as written. `obligations/` turns them into first-order queries. */
import type { Location } from "./diagnostic.js";
import type { LogicSymbol } from "./symbol.js";
import type { Lambda, Term } from "./term.js";

export interface Proof {
  readonly location: Location;
  /** Arbitrary values for the variables of the claim. */
  readonly parameters: readonly LogicSymbol[];
  readonly steps: readonly ProofStep[];
}

/** A claim inside a proof, for all values of its variables. */
export interface Subclaim {
  readonly name: string;
  readonly variables: readonly Term[];
  readonly body: Term;
  readonly proof?: Proof;
}

export interface Case {
  readonly condition: Term;
  readonly proof: Proof;
}

export type ProofMove =
  | {
      readonly kind: "cite";
      readonly name: string;
      readonly args?: readonly Term[];
      readonly functions?: readonly Lambda[];
    }
  | { readonly kind: "recall"; readonly step: string; readonly args: readonly Term[] }
  | { readonly kind: "have"; readonly claim: Subclaim }
  | { readonly kind: "check"; readonly claim: Subclaim; readonly description: string }
  | { readonly kind: "pick"; readonly claim: Subclaim; readonly chosen: readonly LogicSymbol[] }
  | { readonly kind: "cases"; readonly name: string; readonly cases: readonly Case[] }
  | { readonly kind: "witness"; readonly values: readonly Term[] }
  | { readonly kind: "induction" | "strongInduction"; readonly on: LogicSymbol }
  | { readonly kind: "setInduction"; readonly on: LogicSymbol; readonly element: LogicSymbol }
  | { readonly kind: "omitted" };

/** `when` is the condition of the `if` statements around the step. */
export type ProofStep = ProofMove & { readonly location: Location; readonly when: Term };

/** For each action named, the condition on its parameters under which a step belongs. It reads no state. */
export type StepSet = ReadonlyMap<string, Term>;

/** A derivation of "one condition leads to another". */
export type Progress = { readonly location: Location } & (
  | { readonly rule: "fairness"; readonly from: Term; readonly to: Term; readonly steps: StepSet }
  | {
      readonly rule: "ranking";
      readonly from: Term;
      readonly to: Term;
      readonly rank: Term;
      readonly level: LogicSymbol;
      readonly descent: Progress;
    }
  | { readonly rule: "assumption"; readonly label: string; readonly args: readonly Term[] }
  | { readonly rule: "chain" | "cases"; readonly parts: readonly Progress[] }
  | { readonly rule: "some" | "all"; readonly parameters: readonly LogicSymbol[]; readonly each: Progress }
);

export interface LivenessProof {
  /** Citations, and claims that hold throughout the runs that meet the assumptions. */
  readonly steps: readonly ProofStep[];
  readonly progress?: Progress;
}
