import { withinSizeLimit } from "../frontend/size-guard.js";
import type { Obligation } from "../logic/obligation.js";
import { replays, type Search, searchesAt } from "../obligations/bounded.js";
import { System } from "../obligations/system.js";
import { Run } from "../obligations/unroll.js";
import type { ObligationReport } from "../report/schema.js";
import type { Job } from "./job.js";
import type { Selection } from "./selection.js";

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

/** Goes deeper until something is violated, so the run found is a shortest one. Returns the depth reached. */
export async function searchBounded(
  job: Job,
  { includes }: Selection,
  results: Map<Obligation, ObligationReport>,
  finished: (result: ObligationReport) => void,
): Promise<number> {
  const system = new System(job.loaded.model);
  const settle = async ({ obligation, run }: Pick<Search, "obligation"> & Partial<Search>): Promise<void> => {
    results.set(obligation, job.pending(obligation));
    let result = await job.settle(obligation);
    const structure = job.structures.get(obligation);
    if (run && structure && !replays(system, run, structure)) {
      result = { ...result, status: "unknown", reason: "the run found did not replay", countermodel: undefined };
    }
    results.set(obligation, result);
    finished(result);
  };
  // With contradictory axioms or a recursion that does not end, there would be no run to find.
  const { obligations, basics } = job.loaded.plan;
  await Promise.all(
    obligations.filter(({ theorem }) => basics.includes(theorem)).map((obligation) => settle({ obligation })),
  );
  let depth = -1;
  for (const searches of searchesByDepth(system, job.settings.bounded as number)) {
    if (depth >= 0 && [...results.values()].some(({ status }) => status === "failed")) break;
    depth++;
    await Promise.all(searches.filter(({ obligation }) => includes(obligation)).map(settle));
  }
  return depth;
}
