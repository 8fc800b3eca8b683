/**
 * Small instances have few integers, so a time-out of 100 would keep its action from ever happening. The search studies a copy of
 * the model in which large literals are small ones in the same order. The solver is asked about the model itself.
 */
import * as build from "../logic/build.js";
import { mapChildren, rewriter } from "../logic/rewrite.js";
import { subterms, type Term } from "../logic/term.js";
import { type Picking, type Problem, termsOf } from "../simulate/problem.js";
import { sortsIn } from "./finite/setting.js";
import type { Given, Task } from "./task.js";

const [LEAST_SMALL, GREATEST_SMALL] = [-2n, 4n];

export interface Miniature {
  readonly task: Task;
  /** The model itself. Its actions and targets are in the same order. */
  readonly original: Problem;
  /** A formula about the copy, said of the model. */
  readonly restore: (formula: Term) => Term;
  /** Whether a state that holds this integer means the same in both. */
  readonly isShared: (integer: bigint) => boolean;
  readonly isExact: boolean;
  /** The user's invariants that are proved already. They may well be false of the copy, so only the solver has them. */
  readonly assumed: readonly string[];
}

function replacer(pairs: readonly (readonly [bigint, bigint])[]): (term: Term) => Term {
  const literals = new Map(pairs.map(([from, to]) => [build.literal(from), build.literal(to)]));
  return rewriter((term, again) => literals.get(term) ?? mapChildren(term, again));
}

function mapped(task: Task, change: (term: Term) => Term): Task {
  const { axioms, init, actions, targets } = task.problem;
  const inBody = <T extends { readonly body: Term }>(one: T): T => ({ ...one, body: change(one.body) });
  const inGuards = <T extends Picking>(step: T): T => ({ ...step, guards: step.guards.map(change) });
  const [first, ...later] = [init, ...actions].map((action) => ({
    ...inGuards(action),
    updates: new Map([...action.updates].map(([symbol, value]) => [symbol, inBody(value)])),
  }));
  const problem = {
    ...{ ...task.problem, axioms: axioms.map(change), init: first, actions: later },
    targets: targets.map((target) => ({
      ...target,
      condition: change(target.condition),
      step: target.step && inGuards(target.step),
    })),
  };
  return { ...task, problem, given: task.given.map(inBody), helpers: task.helpers.map(inBody) };
}

export function miniatureOf(task: Task): Miniature {
  const { problem } = task;
  const listed = [...sortsIn(problem)].flatMap((sort) => (sort.kind === "enum" ? sort.values : []));
  const literals = subterms(termsOf(problem))
    .flatMap(({ op, value }) => (op === "literal" && typeof value === "bigint" ? [value] : []))
    .sort((a, b) => (a < b ? -1 : 1));
  const small = [0n, 1n, ...literals.filter((one) => one >= LEAST_SMALL && one <= GREATEST_SMALL)].map(Number);
  const [low, high] = [BigInt(Math.min(...small)), BigInt(Math.max(...small))];
  const free = literals.filter((one) => !listed.includes(one));
  const pairs = [
    ...free.filter((one) => one > GREATEST_SMALL).map((one, rank) => [one, high + BigInt(rank + 1)] as const),
    ...free
      .filter((one) => one < LEAST_SMALL)
      .toReversed()
      .map((one, rank) => [one, low - BigInt(rank + 1)] as const),
  ];
  const isExact =
    pairs.every(([large, stand]) => large === stand) ||
    pairs.some(([, stand]) => listed.includes(stand) && literals.includes(stand));
  if (isExact)
    return { task, original: problem, restore: (formula) => formula, isShared: () => true, isExact, assumed: [] };
  const isProved = ({ name }: Given): boolean =>
    [problem.init, ...problem.actions].every((step) =>
      task.proved.some(({ claim, action }) => claim === name && action === step.name),
    );
  const settled = task.given.filter(isProved);
  const assumed = settled.map(({ name }) => name);
  const open = { ...problem, targets: problem.targets.filter(({ name }) => !assumed.includes(name)) };
  return {
    ...{ isExact, assumed },
    task: mapped(
      { ...task, problem: open, given: task.given.filter((one) => !settled.includes(one)) },
      replacer(pairs),
    ),
    original: {
      ...open,
      axioms: [...open.axioms, ...settled.map(({ variables, body }) => build.forall(variables, body))],
    },
    restore: replacer(pairs.map(([large, stand]) => [stand, large])),
    isShared: (integer) => integer >= low && integer <= high,
  };
}
