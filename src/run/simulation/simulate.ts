/** `--simulate` */
import { randomInt } from "node:crypto";
import type { Obligation } from "../../logic/obligation.js";
import { System } from "../../obligations/system.js";
import type { ObligationReport, SimulationReport } from "../../report/schema.js";
import { plural } from "../../report/wording.js";
import { searchInLanes } from "../../simulate/lanes.js";
import { Search } from "../../simulate/search/search.js";
import type { Tally } from "../../simulate/search/tally.js";
import type { Job } from "../job.js";
import type { Selection } from "../selection.js";
import { boundsOf, sizesOf } from "./bounds.js";
import { pursue } from "./glance.js";
import { leadsFor } from "./leads.js";
import { type Violation, Watcher } from "./watch.js";

const DEFAULT_BUDGET = 30;
/** The work that shows whether the solver's help is needed. */
const SURVEY = 5_000_000;
const SOLVER_SHARE = 0.3;

/** The report of an obligation that a simulated run refutes. A run that was not confirmed refutes nothing. */
export function resultOf(job: Job, { obligation, structure, steps }: Violation): ObligationReport {
  return job.concluded(
    obligation,
    structure
      ? { status: "failed", engine: "simulated", countermodel: job.shown(obligation, structure) }
      : {
          status: "unknown",
          reason: `simulation found a violation in ${plural(steps, "step")}, which the evaluator could not confirm`,
        },
  );
}

export class Simulation {
  /** Those that the search looks at. */
  readonly theorems: ReadonlySet<string>;
  private readonly watcher: Watcher;
  private readonly seed: number;
  private tally?: Tally;

  constructor(
    private readonly job: Job,
    { includes }: Selection,
  ) {
    this.watcher = new Watcher(new System(job.loaded.model), includes);
    this.theorems = new Set(this.watcher.watches.map(({ theorem }) => theorem));
    this.seed = job.settings.seed ?? randomInt(1_000_000);
  }

  async run(results: Map<Obligation, ObligationReport>): Promise<void> {
    const { job, watcher, seed } = this;
    const { problem } = watcher;
    const { budget = DEFAULT_BUDGET, jobs, sizes, symmetry } = job.settings;
    const deadline = performance.now() + 1000 * budget;
    const bounds = boundsOf(job.loaded.model, sizes);
    const survey = new Search({ ...problem, targets: [] }, { seed, bounds });
    await pursue(
      survey,
      { work: SURVEY, deadline: deadline - 500 * budget },
      ({ states, taken }) => states > 0 && !taken.includes(0),
    );
    const leads = survey.isExhausted
      ? {}
      : await leadsFor(job.prover, problem, bounds, survey.tally, SOLVER_SHARE * budget);
    const { tally, trace } = await searchInLanes(
      { problem, options: { seed, bounds, symmetry, ...leads } },
      jobs,
      Math.max(budget / 2, (deadline - performance.now()) / 1000),
      (soFar) => (this.tally = soFar),
    );
    this.tally = tally;
    if (trace) {
      const violation = watcher.replay(trace);
      results.set(violation.obligation, resultOf(job, violation));
    } else if (tally.states === 0) {
      const reason = `simulation reached no initial state${sizes ? " of these sizes" : ""} in its time`;
      for (const obligation of watcher.watches.map((watch) => watcher.undecided(watch, 0)))
        results.set(obligation, job.concluded(obligation, { status: "unknown", reason }));
    }
  }

  /** So far. */
  report(): SimulationReport {
    const { actions } = this.watcher.problem;
    const { states = 0, taken = [], exhausted = [], skipped = [] } = this.tally ?? {};
    return {
      seed: this.seed,
      jobs: this.job.settings.jobs,
      states,
      steps: taken.reduce((sum, count) => sum + count, 0),
      exhausted: exhausted
        .map(({ bounds, states }) => ({ sizes: sizesOf(bounds), states }))
        .sort((a, b) => a.states - b.states),
      neverTaken: actions.flatMap(({ name }, position) => (taken[position] ? [] : [name])),
      skipped: [...skipped].map(([name, reason]) => ({ name, reason })),
    };
  }
}
