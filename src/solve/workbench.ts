import { EqualitySolver } from "./equality/solver.js";
import { type Attempt, Instantiation } from "./instantiate/engine.js";
import { Searcher } from "./instantiate/searcher.js";
import type { Problem } from "./lower/problem.js";
import { Context } from "./z3/context.js";
import type { Runtime } from "./z3/runtime.js";
import { Solver } from "./z3/solver.js";

const WORK_PER_RESOURCE = 10;
/** The SAT solver's units of work are smaller than those of the search for instances. */
const SAT_WORK_PER_WORK = 4;

/** A workbench without Z3 was asked for it. */
export class NeedsZ3 extends Error {}

/** What one thread solves with. */
export class Workbench extends Searcher {
  private readonly lasting?: Context;
  private current?: Context;

  constructor(runtime?: Runtime) {
    super();
    this.lasting = runtime && new Context(runtime);
  }

  /** Z3's search depends on the order in which it met its terms, so each query gets a new one, when it first asks. */
  get context(): Context {
    if (!this.lasting) throw new NeedsZ3();
    return (this.current ??= new Context(this.lasting.runtime));
  }

  /** The instantiating engine on Z3. */
  search(problem: Problem, attempt: Attempt): Instantiation {
    const limits = { resources: Math.ceil(attempt.work / WORK_PER_RESOURCE), seed: attempt.turn };
    return new Instantiation(this, new Solver(this.context, limits, attempt.turn === 0), problem, attempt);
  }

  /** The same without Z3, for a problem that needs only equality. */
  searchByEquality(problem: Problem, attempt: Attempt): Instantiation {
    return new Instantiation(this, new EqualitySolver(SAT_WORK_PER_WORK * attempt.work), problem, attempt);
  }

  forgetContext(): void {
    if (this.current !== this.lasting) this.current?.dispose();
    this.current = undefined;
  }

  /** A new context costs as much as an easy query. This is for work whose answer no earlier query can change. */
  inLastingContext<T>(work: () => T): T {
    this.forgetContext();
    this.current = this.lasting;
    const result = work();
    this.forgetContext();
    return result;
  }
}
