/** A last guard against a false proof: the simulator shares no code with the proof rules or the solver. */
import type { Diagnostic } from "../../logic/diagnostic.js";
import type { Obligation } from "../../logic/obligation.js";
import { System } from "../../obligations/system.js";
import type { ObligationReport } from "../../report/schema.js";
import { plural } from "../../report/wording.js";
import type { Job } from "../job.js";
import { glance } from "./glance.js";
import { Watcher } from "./watch.js";

const WORK = 20_000_000;
const POLISH = 1_000_000;

/** Simulates the proved theorems until the deadline. One that is violated is proved no more. */
export async function crossExamine(
  job: Job,
  proved: ReadonlySet<string>,
  results: ReadonlyMap<Obligation, ObligationReport>,
  deadline: number,
): Promise<Diagnostic[]> {
  const watcher = new Watcher(new System(job.loaded.model), ({ theorem }) => proved.has(theorem));
  if (watcher.watches.length === 0) return [];
  const trace = await glance(watcher.problem, { work: WORK, deadline }, { polish: POLISH });
  const violation = trace && watcher.replay(trace);
  if (!violation?.structure) return [];
  const { watch, obligation, structure, steps } = violation;
  const diagnosis = { outcome: "violation", run: job.shown(obligation, structure), shortest: false } as const;
  // No one can tell which proof is the wrong one, and what rests on it is then blocked.
  for (const result of results.values()) {
    if (result.status === "proved" && result.kind !== "consistency" && result.kind !== "scenario")
      Object.assign(result, { status: "unknown", reason: "a simulated run contradicts a proof of this model" });
  }
  const own = [...results.values()].filter(({ theorem }) => theorem === watch.theorem);
  Object.assign(own[0] ?? {}, { diagnosis });
  job.prover.cache?.discard();
  return [
    {
      message: `Internal error: ${watch.theorem} was proved, but a run of ${plural(steps, "step")} violates it.`,
      location: watch.location,
      hint: "This is a bug in Quorate. Please report it, with the model.",
    },
  ];
}
