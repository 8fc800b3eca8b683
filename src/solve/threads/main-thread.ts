/** Small queries that need no Z3 are settled on the main thread, since most models are proved before another could start. */
import { availableParallelism } from "node:os";
import { setImmediate as otherEvents } from "node:timers/promises";
import { isStackOverflow } from "../../logic/diagnostic.js";
import type { Sequent, Verdict } from "../../logic/query.js";
import { makingAtMost, termsMade } from "../../logic/term.js";
import { decide, type Effort } from "../decide.js";
import { formulasOf } from "../lower/problem.js";
import { NeedsZ3, Workbench } from "../workbench.js";
import type { Pool } from "./pool.js";
import type { Timed } from "./thread.js";
import { setV8 } from "./tuning.js";

/** This thread cannot be stopped or replaced, and never frees a term. */
const LIMITS = { formulaSize: 5_000, termsOfQuery: 50_000, terms: 300_000 };
/** Other threads pay for their start only if the queries that wait would take so long here. */
const LONGEST_BACKLOG_MILLISECONDS = availableParallelism() > 2 ? 1_000 : 4_000;
/** The first queries are the slowest, and run in code that is not yet optimised. */
const TRIAL_MILLISECONDS = LONGEST_BACKLOG_MILLISECONDS / 5;
const SLICE_MILLISECONDS = 20;

const bench = new Workbench();
let terms = 0;

/** It is what a worker would answer, or nothing. */
function withoutZ3(query: Sequent, effort: Effort): Verdict | undefined {
  if (terms > LIMITS.terms || formulasOf(query).some(({ treeSize }) => treeSize > LIMITS.formulaSize)) return undefined;
  if (terms === 0) setV8("tuned");
  const before = termsMade();
  try {
    return makingAtMost<Verdict | undefined>(
      LIMITS.termsOfQuery,
      () => decide(bench, query, effort),
      () => undefined,
    );
  } catch (error) {
    if (error instanceof NeedsZ3 || isStackOverflow(error)) return undefined;
    throw error;
  } finally {
    terms += termsMade() - before;
  }
}

/** Stands before a pool, and passes on what it does not settle. */
export class MainThread {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private tried = 0;
  private spent = 0;
  private sliceEnd = 0;
  private hasGivenUp = false;

  constructor(private readonly pool: Pool) {}

  async solve(query: Sequent, effort: () => Effort): Promise<Timed> {
    if (!this.isWanted) return this.pool.solve(query, effort);
    this.waiting++;
    const turn = this.last.then(() => this.tryNext(query, effort));
    this.last = turn.catch(() => {});
    return (await turn) ?? this.pool.solve(query, effort);
  }

  private get isWanted(): boolean {
    return !this.hasGivenUp && this.pool.leavesRoom;
  }

  private async tryNext(query: Sequent, effort: () => Effort): Promise<Timed | undefined> {
    if (performance.now() > this.sliceEnd) {
      await otherEvents();
      this.sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    this.waiting--;
    if (!this.isWanted) return undefined;
    const start = performance.now();
    const verdict = withoutZ3(query, effort());
    const milliseconds = performance.now() - start;
    this.spent += milliseconds;
    const backlog = (this.waiting * this.spent) / ++this.tried;
    this.hasGivenUp = this.spent > TRIAL_MILLISECONDS && backlog > LONGEST_BACKLOG_MILLISECONDS;
    return verdict && { verdict, milliseconds };
  }
}
