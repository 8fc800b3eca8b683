import type { Action } from "./declarations.js";
import { notExecuted } from "./not-executed.js";
import type { Truth } from "./types.js";

declare const brand: unique symbol;

/** Some of a model's steps. Which ones does not depend on the state. */
export interface Steps {
  /** These steps and the others. */
  or(others: Steps): Steps;
  /** These steps if the condition holds, and otherwise none. */
  where(condition: boolean): Steps;
}

export interface Goal {
  readonly [brand]: "goal";
}

export interface Liveness<Variables extends unknown[]> {
  readonly [brand]: (...variables: Variables) => "liveness";
}

/** A proof that one condition leads to another. */
export interface Progress {
  readonly [brand]: "progress";
}

type Condition = () => Truth;
type SomeSteps = Steps | Action<never>;

/** For all values of its parameters, every run that meets the assumptions stated inside meets the goal returned. */
export const liveness: <Variables extends unknown[]>(claim: (...variables: Variables) => Goal) => Liveness<Variables> =
  notExecuted;

/** The condition holds at some time. */
export const eventually: (condition: Condition) => Goal = notExecuted;

/** Whenever `from` holds, `to` holds then or later. */
export const leadsTo: (from: Condition, to: Condition) => Goal = notExecuted;

/** The action's steps whose first arguments are those given. */
export const steps: <Parameters extends unknown[]>(
  action: Action<Parameters>,
  ...args: NoInfer<Partial<Parameters>>
) => Steps = notExecuted;

/** Assumes weak fairness, for each value of the parameters: steps that stay possible are not put off forever. */
export const fair: <Values extends unknown[]>(steps: SomeSteps | ((...values: Values) => Steps)) => void = notExecuted;

/** Assumes that these steps never happen, for any value of the parameters. */
export const never: <Values extends unknown[]>(steps: SomeSteps | ((...values: Values) => Steps)) => void = notExecuted;

/** Assumes that the condition holds at some time, for each value of its parameters. */
export const assumeEventually: <Values extends unknown[]>(
  label: string,
  condition: (...values: Values) => Truth,
) => void = notExecuted;

/** In a liveness proof: an invariant of the runs that meet the assumptions. It is proved by induction. */
export const always: <Values extends unknown[]>(condition: (...values: Values) => Truth) => void = notExecuted;

/** TLA's WF1: `from` lasts until `to`, and meanwhile a fair step is possible and gets there. */
export const byFairness: (from: Condition, to: Condition, steps: SomeSteps) => Progress = notExecuted;

/** `from` leads to `to` if at each level of the rank, a natural or a set, it leads to `to` or to a lower level. */
export const byRanking: <Rank>(
  from: Condition,
  to: Condition,
  rank: () => Rank,
  descent: (level: Rank) => Progress,
) => Progress = notExecuted;

/** Anything leads to the condition of an `assumeEventually`, if that lasts once it holds. */
export const byAssumption: <Values extends unknown[]>(label: string, ...values: Values) => Progress = notExecuted;

/** Transitivity: each part starts where the one before ends. */
export const chain: (...parts: [Progress, ...Progress[]]) => Progress = notExecuted;

/** Any of the parts' starts leads to one of their ends. */
export const byCases: (...parts: [Progress, ...Progress[]]) => Progress = notExecuted;

/** The start for some value leads to the end for some value. */
export const forSome: <Values extends unknown[]>(each: (...values: Values) => Progress) => Progress = notExecuted;

/** The start for all values leads to the end for all, if there are finitely many and each end lasts. */
export const forEvery: <Values extends unknown[]>(each: (...values: Values) => Progress) => Progress = notExecuted;
