/** The hypothesis that each kind of induction grants: the claim at smaller values, for all values of the rest. */
import * as build from "../logic/build.js";
import type { ProofMove } from "../logic/proof.js";
import { constantValuation, elementVariable, member, quantifyConstants, replaceSymbols } from "../logic/rewrite.js";
import { difference, singleton } from "../logic/sets.js";
import { NAT } from "../logic/sort.js";
import type { LogicSymbol } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";

export type InductionMove = Extract<ProofMove, { on: LogicSymbol }>;

/** `claim` is stated of the constants `parameters`, one of which is `move.on`. */
export function inductionHypothesis(move: InductionMove, parameters: readonly LogicSymbol[], claim: Term): Term {
  const current = build.apply(move.on);
  const others = parameters.filter((parameter) => parameter !== move.on);
  const general = quantifyConstants("forall", others, claim);
  const at = (value: Term): Term => replaceSymbols(general, constantValuation([move.on], [value]));
  switch (move.kind) {
    case "induction":
      return build.implies(build.lt(build.ZERO, current), at(build.arithmetic("sub", current, build.ONE)));
    case "strongInduction": {
      const smaller = build.generatedVariable(`smaller_${move.on.name}`, NAT);
      return build.forall([smaller], build.implies(build.lt(smaller, current), at(smaller)));
    }
    case "setInduction": {
      const [any, last] = [elementVariable(current), build.apply(move.element)];
      const isEmpty = build.not(build.exists([any], member(current, any)));
      return build.or([isEmpty, build.and([member(current, last), at(difference(current, singleton(current, last)))])]);
    }
  }
}
