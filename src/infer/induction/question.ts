/** What is asked about induction, of small instances and of the solver alike. */
import * as build from "../../logic/build.js";
import type { Action } from "../../logic/model.js";
import { substitute } from "../../logic/rewrite.js";
import type { Structure } from "../../logic/structure.js";
import { logicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import type { Target } from "../../simulate/problem.js";
import type { Join } from "../matching/join.js";
import type { State } from "../finite/space.js";
import type { Pattern } from "../candidates/pattern.js";

export interface Assumable {
  readonly pattern: Pattern;
  readonly join: Join;
}

/** Can the action break the candidate, or can the target be reached, from a state that meets the hypotheses? */
export type Question<H extends Assumable> = {
  /** Earlier ones are favoured. */
  readonly hypotheses: readonly H[];
  /** With these, any other hypothesis is used only when it turns out to be needed. */
  readonly likely?: readonly H[];
} & ({ readonly candidate: H; readonly action: Action } | { readonly target: Target });

/** A state that meets the hypotheses, and the state after the step from it, if the question has a step. */
export interface Counterexample {
  readonly before: State;
  readonly after?: State;
}

export type Answer<H> =
  | { readonly kind: "no"; readonly used: readonly H[] }
  | { readonly kind: "yes"; readonly counterexample: Counterexample }
  /** `structure` is a counterexample that is too large for the space. */
  | { readonly kind: "unknown"; readonly used: readonly H[]; readonly structure?: Structure };

export function reachedIn({ name, variables, condition, step }: Target): Term {
  const values = variables.map(({ sort }, at) => build.apply(logicSymbol("proof", `${name} ${at}`, [], sort)));
  return build.and([...(step?.guards ?? []), substitute(condition, variables, values)]);
}
