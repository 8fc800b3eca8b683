import { withinSizeLimit } from "../frontend/size-guard.js";
import type { Obligation } from "../logic/obligation.js";
import { replays, type Search, searchesAt } from "../obligations/bounded.js";
import { System } from "../obligations/system.js";
import { Run } from "../obligations/unroll.js";
import type { ObligationReport } from "../report/schema.js";
import { searchInLanes } from "../simulate/lanes.js";
import type { Job } from "./job.js";
import type { Selection } from "./selection.js";
import { glance } from "./simulation/glance.js";
import { resultOf } from "./simulation/simulate.js";
import { type Violation, Watcher } from "./simulation/watch.js";

/** Simulation before the solver starts, for each step of the bound. */
const WORK_PER_STEP = 1_500_000;
/** For each query, once all that is left to learn is whether a known run is a shortest one. */
const SECONDS_FOR_SHORTER = 5;
/** Simulation after the solver has given up. */
const MOST_SECONDS_AFTER = 30;

type Results = Map<Obligation, ObligationReport>;

/** The searches of each depth from 0 to `most`, made as they are asked for. */
export function* searchesByDepth(system: System, most: number): Generator<Search[]> {
  const runs = [Run.fromInitialState(system)];
  for (let depth = 0; depth <= most; depth++) {
    yield withinSizeLimit(system.model.location, () => {
      if (depth > 0) runs.push(runs[depth - 1].extended(false));
      return searchesAt(system, runs);
    });
  }
}

/** With contradictory axioms or a recursion that does not end, there would be no run to find. */
export async function settleBasics(
  job: Job,
  results: Results,
  finished: (result: ObligationReport) => void,
): Promise<void> {
  const { obligations, basics } = job.loaded.plan;
  const own = obligations.filter(({ theorem }) => basics.includes(theorem));
  for (const obligation of own) results.set(obligation, job.pending(obligation));
  const settled = own.map(async (obligation) => {
    const result = await job.settle(obligation);
    results.set(obligation, result);
    finished(result);
  });
  await Promise.all(settled);
}

function adviceAt(depth: number, { loaded, presenter }: Job): ObligationReport["causes"] {
  const message = `The solver could not decide the runs of ${depth} steps, so it tried no longer ones.`;
  const hint = "--simulate searches far deeper, on small sorts. Or lower --bounded, or raise --timeout.";
  return [presenter.diagnostic({ message, hint, location: loaded.model.location })];
}

/**
 * Goes deeper until something is violated or undecided, and returns the depth reached. Simulation looks further, and
 * its run is known to be a shortest one if the solver has cleared every depth before it.
 */
export async function searchBounded(
  job: Job,
  { includes }: Selection,
  results: Results,
  finished: (result: ObligationReport) => void,
): Promise<number> {
  const { bounded: steps = 0, timeout, jobs } = job.settings;
  const system = new System(job.loaded.model);
  const watcher = new Watcher(system, includes);
  const confirmed = (violation?: Violation): Violation | undefined => violation?.structure && violation;
  const isAny = (wanted: string): boolean =>
    [...results.values()].some(({ status, kind }) => status === wanted && (wanted === "failed" || kind === "bounded"));
  await settleBasics(job, results, finished);
  const early = isAny("failed") ? undefined : await glance(watcher.problem, { work: WORK_PER_STEP * steps }, { steps });
  let known = confirmed(early && watcher.replay(early));

  const settle = async ({ obligation, run }: Search): Promise<void> => {
    results.set(obligation, job.pending(obligation));
    let result = await job.settle(obligation, known && Math.min(timeout, SECONDS_FOR_SHORTER));
    const structure = job.structures.get(obligation);
    if (structure && !replays(system, run, structure)) {
      result = { ...result, status: "unknown", reason: "the run found did not replay", countermodel: undefined };
    }
    if (result.status === "unknown") result.causes = adviceAt(depth, job);
    results.set(obligation, result);
    finished(result);
  };
  let depth = -1;
  for (const searches of searchesByDepth(system, known?.steps ?? steps)) {
    depth++;
    await Promise.all(searches.filter(({ obligation }) => includes(obligation)).map(settle));
    if (isAny("failed") || isAny("unknown")) break;
  }
  if (!known && !isAny("failed") && isAny("unknown")) {
    const assignment = { problem: watcher.problem, options: { seed: 1, steps } };
    const { trace } = await searchInLanes(assignment, jobs, Math.min(timeout, MOST_SECONDS_AFTER), () => {});
    known = confirmed(trace && watcher.replay(trace));
  }
  if (known && !isAny("failed")) {
    // What was left open only kept the run from being a shortest one, and its depth does not count as searched.
    const isDropped = isAny("unknown") && depth > 0;
    for (const [obligation, { id, kind, status }] of results)
      if (id === known.obligation.id || (isDropped && kind === "bounded" && status === "unknown"))
        results.delete(obligation);
    results.set(known.obligation, { ...resultOf(job, known), shortest: known.steps <= depth });
    return Math.min(isDropped ? depth - 1 : depth, known.steps);
  }
  for (const result of results.values())
    if (result.kind === "bounded" && result.status === "failed") result.shortest = true;
  return depth;
}
