/** Gives the engines turns under growing budgets. Budgets count work, not time, so runs repeat. */
import type { Engine, Sequent, Verdict } from "../logic/query.js";
import { baseSort, INT } from "../logic/sort.js";
import type { Structure } from "../logic/structure.js";
import type { Term } from "../logic/term.js";
import { type Sizes, sizesUpTo } from "./refute/finite.js";
import type { Instantiation } from "./instantiate/engine.js";
import { STRATEGIES } from "./instantiate/strategy.js";
import { needsNoSearch, needsOnlyEquality } from "./lower/fragments.js";
import { withDefinitionsFolded } from "./lower/opaque.js";
import { lowerQuery, type Problem } from "./lower/problem.js";
import { runQuantified } from "./quantified.js";
import { Refuter } from "./refute/refuter.js";
import type { Workbench } from "./workbench.js";

const FIRST_WORK = 3_000_000;
const FIRST_RESOURCES = 100_000;
/** The share of that work for a query that can only give a warning, and for a first look at small instances. */
const GLANCE = 0.1;
/** The share of it in which nearly all queries are settled. */
const QUICK = 1 / 3;
const GROWTH = 2;
const MOST_WIDENINGS = 2;
/** Candidates that falsify no instance, and still are no countermodel. */
const MOST_DEAD_ENDS = 3;
const LARGEST_INSTANCE = 8;
const LARGEST_INSTANCE_WITH_SUBSETS = 6;
/** A set is one bit for each element. */
const LARGEST_WANTED_INSTANCE = 30;
const SHRINK_SECONDS = 5;

export interface Effort {
  readonly seconds: number;
  /** Give up after this many turns of each engine. */
  readonly rounds?: number;
  /** Whether a countermodel is worth making small. */
  readonly shrink?: boolean;
  /** Stop where a countermodel would have to be checked. */
  readonly proofOnly?: boolean;
  /** Use this one alone. */
  readonly engine?: Exclude<Engine, "trivial" | "simulated">;
}

/** One engine's turn. It returns nothing if it wants another, and "spent" if another would be no use. */
type Turn = (round: number) => Verdict | "spent" | undefined;

interface Task {
  readonly bench: Workbench;
  readonly problem: Problem;
  readonly refuter: () => Refuter;
  readonly deadline: number;
  /** What the instantiating engine last found out about sizes. */
  readonly vennFacts: Term[];
  /** The sizes of counted sorts that arithmetic asked for, in candidates that had too few elements. */
  readonly wantedSizes: Sizes[];
  /** How many instances each hypothesis has given. */
  readonly instances: number[];
  readonly provisional?: (verdict: Verdict) => void;
}

function refuted(engine: Engine, structure: Structure | undefined): Verdict | undefined {
  return structure && { answer: "invalid", engine, structure };
}

interface Part {
  /** Of the usual work. */
  readonly share: number;
  readonly proofOnly?: boolean;
  readonly firstTurn?: number;
  readonly equalityOnly?: boolean;
}

/** Each turn starts afresh with another seed: a search that has gone astray rarely comes back. */
function instantiating(task: Task, { share, proofOnly, firstTurn = 0, equalityOnly }: Part): Turn {
  const { bench, problem, refuter, deadline, vennFacts, wantedSizes, instances } = task;
  let deadEnds = 0;
  const follow = (search: Instantiation): ReturnType<Turn> => {
    for (let widenings = 0; ; widenings++) {
      const progress = search.run(deadline);
      if (progress.state === "unsat") return { answer: "valid", engine: "instantiating", used: progress.used };
      if (progress.state === "paused") return undefined;
      if (proofOnly) return "spent";
      if (widenings === 0) wantedSizes.push(...refuter().sizesOfCandidate(problem));
      const canWiden = widenings < MOST_WIDENINGS && search.widen();
      const verdict = refuted("instantiating", refuter().fromCandidate(problem));
      if (verdict || !canWiden) return verdict ?? (++deadEnds < MOST_DEAD_ENDS ? undefined : "spent");
    }
  };
  return (round) => {
    const attempt = { work: FIRST_WORK * GROWTH ** round * share, turn: firstTurn + round };
    const search = equalityOnly ? bench.searchByEquality(problem, attempt) : bench.search(problem, attempt);
    const result = follow(search);
    search.dispose();
    vennFacts.splice(0, Infinity, ...search.vennFacts);
    for (const [position, count] of search.instances) instances[position] += count;
    if (!result) task.provisional?.({ answer: "unknown", reason: "not settled yet", instances });
    return result;
  };
}

/** It has one turn, and can only prove. */
function folded({ bench, problem, deadline }: Task): Turn {
  return () => {
    const smaller = withDefinitionsFolded(problem);
    const search = smaller && bench.search(smaller, { work: FIRST_WORK / 2, turn: 0 });
    const progress = search?.run(deadline);
    search?.dispose();
    return progress?.state === "unsat" ? { answer: "valid", engine: "folded", used: progress.used } : "spent";
  };
}

function quantified({ bench, problem, refuter, vennFacts }: Task): Turn {
  return (round) => {
    const resources = FIRST_RESOURCES * GROWTH ** round;
    const progress = runQuantified(bench, problem, { resources, seed: round, unfoldings: round + 1, extra: vennFacts });
    if (progress.state === "unsat") return { answer: "valid", engine: "quantified", used: progress.used };
    const verdict =
      progress.state === "saturated" ? refuted("quantified", refuter().fromCandidate(problem)) : undefined;
    return verdict ?? (resources > 2 ** 31 || (progress.state === "saturated" && round >= 2) ? "spent" : undefined);
  };
}

function finite({ refuter, deadline, wantedSizes }: Task, share: number): Turn {
  let [pending, largest]: [Sizes[], number] = [[], 0];
  return (round) => {
    const { shape } = refuter();
    const limit = shape.quantifiedSets.length > 0 ? LARGEST_INSTANCE_WITH_SUBSETS : LARGEST_INSTANCE;
    const work = FIRST_WORK * GROWTH ** round * share;
    for (const sizes of wantedSizes.splice(0)) {
      const most = Math.max(...sizes.values());
      const isWorthIt =
        most > 2 * (round + 1) && most <= (shape.quantifiedSets.length > 0 ? limit : LARGEST_WANTED_INSTANCE);
      const found = isWorthIt ? refuter().within(sizes, undefined, work, deadline) : "none";
      if (typeof found !== "string") return refuted("finite", found);
    }
    for (;;) {
      if (pending.length === 0) {
        if (largest === limit) return "spent";
        if (largest >= 2 * (round + 1)) return undefined;
        pending = sizesUpTo(shape, ++largest);
      }
      const found = refuter().within(pending[0], largest + 1, work, deadline);
      if (found === "paused") return undefined;
      if (found !== "none") return refuted("finite", found);
      pending.shift();
    }
  };
}

/** `provisional` hears of a search that goes on, and of a countermodel before it is shrunk, in case the thread is stopped meanwhile. */
export function decide(
  bench: Workbench,
  query: Sequent,
  effort: Effort,
  provisional?: (verdict: Verdict) => void,
): Verdict {
  const deadline = performance.now() + 1000 * effort.seconds;
  bench.forgetContext();
  const problem = lowerQuery(query);
  let made: Refuter | undefined;
  const refuter = (): Refuter => (made ??= new Refuter(bench, query));
  const newTask = (): Task => ({
    bench,
    problem,
    deadline,
    refuter,
    provisional,
    vennFacts: [],
    wantedSizes: [],
    instances: query.hypotheses.map(() => 0),
  });
  const verdict = effort.engine ? withEngines(newTask(), effort) : inTwoStages(newTask, effort);
  if (verdict.answer !== "invalid" || !effort.shrink) return verdict;
  provisional?.(verdict);
  const shrinkUntil = Math.min(deadline, performance.now() + 1000 * SHRINK_SECONDS);
  return { ...verdict, structure: refuter().shrink(verdict.structure, shrinkUntil) };
}

const hasNumbers = ({ symbols }: Problem): boolean =>
  symbols.some(({ parameters, result }) => [...parameters, result].some((sort) => baseSort(sort) === INT));

/** A short try settles nearly every query. */
function inTwoStages(newTask: () => Task, effort: Effort): Verdict {
  const first = newTask();
  const equalityOnly = needsOnlyEquality(first.problem);
  const turn = instantiating(first, { share: QUICK, proofOnly: effort.proofOnly, equalityOnly });
  const quick = needsNoSearch(first.problem) ? first.bench.inLastingContext(() => turn(0)) : turn(0);
  if (quick && quick !== "spent") return quick;
  const task = newTask();
  // With numbers a false step looks like a hard one, and most have a tiny countermodel.
  const small = hasNumbers(task.problem) ? finite(task, GLANCE)(0) : undefined;
  return small && small !== "spent" ? small : withEngines(task, effort, STRATEGIES.length);
}

function withEngines(task: Task, effort: Effort, firstTurn = 0): Verdict {
  const engines = {
    instantiating: instantiating(task, {
      share: effort.proofOnly ? GLANCE : 1,
      proofOnly: effort.proofOnly,
      firstTurn,
      equalityOnly: effort.proofOnly && needsOnlyEquality(task.problem),
    }),
    folded: folded(task),
    quantified: quantified(task),
    finite: finite(task, 1 / 4),
  };
  const verdict = alternate(effort.engine ? [engines[effort.engine]] : Object.values(engines), effort, task.deadline);
  return verdict.answer === "unknown" ? { ...verdict, instances: task.instances } : verdict;
}

function alternate(engines: readonly Turn[], effort: Effort, deadline: number): Verdict {
  const live = new Set(engines);
  const timedOut: Verdict = { answer: "unknown", reason: `timed out after ${effort.seconds} s` };
  for (let round = 0; live.size > 0; round++) {
    if (performance.now() >= deadline) return timedOut;
    if (round === effort.rounds)
      return { answer: "unknown", reason: "not settled within a small budget", exhausted: true };
    for (const turn of live) {
      if (performance.now() >= deadline) return timedOut;
      const result = turn(round);
      if (result === "spent") live.delete(turn);
      else if (result) return result;
    }
  }
  return {
    answer: "unknown",
    reason: "found neither a proof nor a countermodel that could be checked",
    exhausted: true,
  };
}
