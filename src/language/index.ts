export type { Finite, Mapping, Nat, Ordered, Relation, SetOf, Sort } from "./types.js";
export type { Action, Fact, Property } from "./declarations.js";
export {
  action,
  assert,
  assume,
  axiom,
  choose,
  init,
  invariant,
  lemma,
  mapping,
  refinement,
  relation,
  safety,
  scenario,
  stepProperty,
} from "./declarations.js";
export * from "./formulas.js";
export * from "./proofs.js";
export * from "./liveness.js";
