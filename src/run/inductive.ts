import type { Diagnostic } from "../logic/diagnostic.js";
import type { Obligation } from "../logic/obligation.js";
import { sourcesAt } from "../logic/query.js";
import { neverApplies, neverEnabled } from "../obligations/consistency.js";
import { System } from "../obligations/system.js";
import type { ObligationReport } from "../report/schema.js";
import type { Job } from "./job.js";
import type { Selection } from "./selection.js";

/** Slow obligations go first, so that no core is left alone with one at the end. */
function slowestFirst({ prover }: Job, obligations: readonly Obligation[]): Obligation[] {
  const guess = ({ query, wants }: Obligation): number =>
    (wants === "model" ? 50 : 0) + Math.min(query.goal.treeSize, 500) / 10 + (query.goal.hasBinder ? 20 : 0);
  const cost = new Map(
    obligations.map((obligation) => [obligation, prover.cache?.lastDuration(obligation.id) ?? guess(obligation)]),
  );
  return obligations.toSorted((a, b) => (cost.get(b) as number) - (cost.get(a) as number));
}

async function vacuityWarnings(
  { loaded: { model }, prover, settings }: Job,
  { filtered, shard }: Selection,
): Promise<{ warning: Diagnostic; from: string[] }[]> {
  if (filtered) return [];
  const system = new System(model);
  const suspects = [
    ...system.transitions.map((transition) => ({
      query: neverEnabled(system, transition),
      message: `The action ${transition.action.name} is never possible in a state that meets the invariants.`,
      location: transition.action.location,
      hint: "It preserves everything because it never happens. Check its assume(…) statements.",
    })),
    ...model.liveness.map((property) => ({
      query: neverApplies(system, property),
      message: `No run meets the premises of ${property.name}.`,
      location: property.location,
      hint: "It holds whatever its goal is. Check its assume(…) statements against each other and the axioms.",
    })),
  ];
  const own = suspects.filter((_, index) => !shard || index % shard.count === shard.index - 1);
  const found = own.map(async ({ query, ...warning }) => {
    const used = query && (await prover.quickProof(query, settings.timeout));
    return query && used ? [{ warning, from: sourcesAt(query, used) }] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Settles the pending obligations in `results`, and returns the warnings. */
export async function proveInductively(
  job: Job,
  selection: Selection,
  results: Map<Obligation, ObligationReport>,
  finished: (result: ObligationReport) => void,
): Promise<Diagnostic[]> {
  const settled = slowestFirst(job, [...results.keys()]).map(async (obligation) => {
    const result = await job.settle(obligation);
    results.set(obligation, result);
    finished(result);
  });
  const [vacuous] = await Promise.all([vacuityWarnings(job, selection), Promise.all(settled)]);
  const failed = [...results.values()].filter(({ status }) => status === "failed");
  // In an inconsistent model nothing is possible, which that failure says already.
  if (failed.some(({ kind }) => kind === "consistency")) return [];
  // An invariant that fails says nothing against a guard.
  return vacuous.flatMap(({ warning, from }) =>
    failed.some(({ theorem }) => from.includes(theorem)) ? [] : [warning],
  );
}
