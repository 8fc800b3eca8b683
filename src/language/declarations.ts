import type { Steps } from "./liveness.js";
import { notExecuted } from "./not-executed.js";
import type { Mapping, Relation, Truth } from "./types.js";

declare const brand: unique symbol;

export interface Action<Parameters extends unknown[]> {
  readonly [brand]: (...parameters: Parameters) => "action";
}

/** Something that a proof can `use`, at values of its variables or for all of them. */
export interface Fact<Variables extends unknown[]> {
  readonly [brand]: (...variables: Variables) => "fact";
}

/** A named claim. Call it to state it at some values, or pass it to `forall` to state it whole. */
export interface Property<Variables extends unknown[]> extends Fact<Variables> {
  (...variables: Variables): boolean;
}

type Formula<Variables extends unknown[]> = (...variables: Variables) => Truth;

/** The steps of a proof, given arbitrary values for the claim's variables. */
export type ProofOf<Variables extends unknown[]> = (...variables: Variables) => unknown;

/** A state relation, empty at first. */
export const relation: <Keys extends unknown[]>() => Relation<Keys> = notExecuted;

/** A state function. `initial` gives each key's first value; without it that is arbitrary. */
export const mapping: <Keys extends unknown[], Value>(initial?: (...keys: Keys) => Value) => Mapping<Keys, Value> =
  notExecuted;

/** An assumption about fixed symbols, for all values of its parameters. */
export const axiom: <Variables extends unknown[]>(formula: Formula<Variables>) => Property<Variables> = notExecuted;

/** Statements that run once, after all initial values. */
export const init: (statements: () => unknown) => void = notExecuted;

/** One atomic step, for any values of its parameters. */
export const action: <Parameters extends unknown[]>(
  step: (...parameters: Parameters) => unknown,
) => Action<Parameters> = notExecuted;

/** What must hold in every reachable state. */
export const safety: <Variables extends unknown[]>(formula: Formula<Variables>) => Property<Variables> = notExecuted;

/** A conjunct of the inductive invariant. It is proved from its own `layer` (0 by default) and lower ones. */
export const invariant: <Variables extends unknown[]>(
  formula: Formula<Variables>,
  options?: { layer: number },
) => Property<Variables> = notExecuted;

/** A fact that is true in every state, reachable or not. */
export const lemma: <Variables extends unknown[]>(
  formula: Formula<Variables>,
  proof?: NoInfer<ProofOf<Variables>>,
) => Property<Variables> = notExecuted;

/** What holds of every step from a reachable state, stuttering included. Read the next state with `after`. */
export const stepProperty: <Variables extends unknown[]>(
  formula: Formula<Variables>,
  proof?: NoInfer<ProofOf<Variables>>,
) => Property<Variables> = notExecuted;

/**
 * Some run of at most `steps` steps (8 by default) reaches a state where the condition holds for some values. With a
 * list for `steps`, the run takes just those, in that order.
 */
export const scenario: <Variables extends unknown[]>(
  condition: Formula<Variables>,
  options?: { steps: number | readonly (Action<never> | Steps)[] },
) => void = notExecuted;

/**
 * Every run of this model, seen through `mapping`, is a run of the model imported with `import * as`. The mapping gives
 * each of that model's state symbols, and any of its fixed ones, as a function over this model's.
 */
export const refinement: <Spec>(
  spec: Spec,
  mapping: {
    [Name in keyof NoInfer<Spec>]?: Spec[Name] extends (...keys: infer Keys) => infer Value
      ? (...keys: Keys) => Value
      : () => Spec[Name];
  },
  proof?: ProofOf<[]>,
) => Fact<[]> = notExecuted;

/** The step is possible only if the condition holds here. In a `liveness` property: a premise. */
export const assume: (condition: Truth) => void = notExecuted;

/** An obligation: the condition holds here. */
export const assert: (condition: Truth) => void = notExecuted;

/** Any value that meets the condition, fresh at each evaluation. If there is none, the step is not possible. */
export const choose: <Value>(suchThat?: (value: Value) => Truth) => Value = notExecuted;
