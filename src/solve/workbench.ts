import { memoize } from "../logic/term.js";
import { Candidate } from "./instantiate/candidate.js";
import { Matcher } from "./instantiate/matcher.js";
import type { Clause } from "./lower/clauses.js";
import { Context } from "./z3/context.js";
import type { Runtime } from "./z3/runtime.js";

/** What one thread keeps from query to query: terms stay translated, and clauses compiled. */
export class Workbench {
  context: Context;
  readonly candidate = new Candidate();
  readonly matcher: (clause: Clause) => Matcher = memoize((clause: Clause) => new Matcher(this.candidate, clause));

  constructor(runtime: Runtime) {
    this.context = new Context(runtime);
  }

  /** Z3's search depends on the order in which it met its terms. In a new context, earlier queries have no say. */
  afresh<T>(work: () => T): T {
    const shared = this.context;
    this.context = new Context(shared.runtime);
    const result = work();
    this.context.dispose();
    this.context = shared;
    return result;
  }
}
