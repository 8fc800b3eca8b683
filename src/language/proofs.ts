import type { Action, Fact, ProofOf, Property } from "./declarations.js";
import type { Liveness, Progress } from "./liveness.js";
import { notExecuted } from "./not-executed.js";
import type { Finite, Nat, SetOf, Truth } from "./types.js";

declare const brand: unique symbol;

export interface Case {
  readonly [brand]: "case";
}

type Prefix<Items extends unknown[]> = Items extends [...infer Front, unknown] ? Items | Prefix<Front> : Items;

/** Gives the steps for one obligation of a property. That obligation then has only the lemmas that they cite. */
export const proof: {
  /** That the invariants imply a safety property; or a lemma; or a step property, for every action. */
  <Variables extends unknown[]>(property: Property<Variables>, steps: NoInfer<ProofOf<Variables>>): void;
  /** That an invariant holds initially. */
  <Variables extends unknown[]>(
    invariant: Property<Variables>,
    start: "init",
    steps: NoInfer<ProofOf<Variables>>,
  ): void;
  /** That one action preserves an invariant. The steps get the action's arguments, then the invariant's. */
  <Variables extends unknown[], Parameters extends unknown[]>(
    invariant: Property<Variables>,
    action: Action<Parameters>,
    steps: NoInfer<ProofOf<[...Parameters, ...Variables]>>,
  ): void;
  /** That a liveness property's goal is reached. */
  <Variables extends unknown[]>(
    property: Liveness<Variables>,
    steps: NoInfer<(...variables: Variables) => Progress | void>,
  ): void;
} = notExecuted;

/** Cites facts whole, or one fact at values for its first variables. */
export const use: {
  (...facts: Fact<never>[]): void;
  <Variables extends unknown[]>(fact: Fact<Variables>, ...values: NoInfer<Prefix<Variables>>): void;
} = notExecuted;

/** An intermediate claim: an obligation of its own, and known from here on. It is named after its `const`. */
export const have: <Variables extends unknown[] = []>(
  claim: boolean | undefined | ((...variables: Variables) => Truth),
  proof?: NoInfer<ProofOf<Variables>>,
) => Fact<Variables> = notExecuted;

/** Names a value that meets the condition, or several as a tuple. That there are such is an obligation. */
export const pick: {
  <Value>(suchThat: (value: Value) => Truth, proof?: ProofOf<[]>): Value;
  <Values extends [unknown, unknown, ...unknown[]]>(
    suchThat: (...values: Values) => Truth,
    proof?: ProofOf<[]>,
  ): Values;
} = notExecuted;

/** Supplies the values for a goal that is an `exists`. */
export const witness: <Values extends unknown[]>(...values: Values) => void = notExecuted;

/** Proves the goal in each case. That they cover every possibility is an obligation. */
export const cases: (...branches: Case[]) => void = notExecuted;

/** One of the `cases`. */
export const when: (condition: Truth, proof?: ProofOf<[]>) => Case = notExecuted;

/** Assumes the claim at `n - 1` if `n > 0`, for all values of its other variables. */
export const induction: (n: Nat) => void = notExecuted;

/** Assumes the claim at every natural below `n`, for all values of its other variables. */
export const strongInduction: (n: Nat) => void = notExecuted;

/** Unless the set is empty, returns a member, and assumes the claim of the set without it. */
export const setInduction: <Element extends Finite<string>>(set: SetOf<Element>) => Element = notExecuted;

/** State that only a proof keeps: `let n = history(0)`, or `const r = history(relation<[Node]>())`. */
export const history: <Value>(initial: Value) => Value = notExecuted;

/**
 * Statements that update history each time that the action happens. They get its arguments, read the state before it,
 * and the next one with `after`. They cannot block the step, or change the model's own state.
 */
export const whenever: <Parameters extends unknown[]>(
  action: Action<Parameters>,
  record: NoInfer<(...parameters: Parameters) => unknown>,
) => void = notExecuted;

/** Leaves the claim unproved. What rests on it is blocked, and the exit code is 3. */
export const omitted: () => void = notExecuted;
