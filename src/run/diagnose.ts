/** After a failed obligation: is the claim false in a reachable state, or are the invariants too weak? */
import { InputError } from "../logic/diagnostic.js";
import type { Obligation } from "../logic/obligation.js";
import { replays } from "../obligations/bounded.js";
import { System } from "../obligations/system.js";
import type { Countermodel, ObligationReport } from "../report/schema.js";
import { searchesByDepth } from "./bounded.js";
import type { Job } from "./job.js";
import { Strengthener } from "./strengthen.js";

const DEEPEST = 6;
/** The share of the time that goes to the search for a violation; the rest is for suggestions. */
const SEARCH_SHARE = 0.4;

interface Finding {
  /** No violation up to here. */
  clearFor: number;
  open: boolean;
  run?: Countermodel;
}

/** What a search from the initial states must violate for the failure to be real. */
function targetOf({ kind, id, action, property }: Obligation): string | undefined {
  if (kind === "assertion") return action !== undefined && property === undefined ? id : undefined;
  return kind === "initiation" || kind === "consecution" || kind === "safety" ? property : undefined;
}

async function search(
  job: Job,
  system: System,
  findings: ReadonlyMap<string, Finding>,
  deadline: number,
): Promise<void> {
  const effort = (): { seconds: number; shrink: boolean } => ({
    seconds: Math.max(0.001, (deadline - performance.now()) / 1000),
    shrink: true,
  });
  for (const searches of searchesByDepth(system, DEEPEST)) {
    if (performance.now() >= deadline || ![...findings.values()].some(({ open }) => open)) return;
    const attempts = searches.map(async ({ target, obligation, run }) => {
      const finding = findings.get(target);
      if (!finding?.open) return;
      const { verdict } = await job.prover.decide(obligation.query, effort);
      finding.open = verdict.answer === "valid";
      if (finding.open) finding.clearFor = obligation.scene.steps.length;
      if (verdict.answer === "invalid" && replays(system, run, verdict.structure))
        finding.run = job.shown(obligation, verdict.structure);
    });
    await Promise.all(attempts);
  }
}

export async function diagnose(job: Job, results: Map<Obligation, ObligationReport>): Promise<void> {
  const [start, budget] = [performance.now(), 1000 * job.settings.diagnosis];
  const system = new System(job.loaded.model);
  const failed = [...results.keys()].flatMap((obligation) => {
    const [target, structure] = [targetOf(obligation), job.structures.get(obligation)];
    return target !== undefined && structure ? [{ obligation, target, structure }] : [];
  });
  const findings = new Map(failed.map(({ target }): [string, Finding] => [target, { clearFor: -1, open: true }]));
  // Runs that are too large to write down end the search, and take nothing from the verdicts.
  await search(job, system, findings, start + SEARCH_SHARE * budget).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });

  const strengthener = new Strengthener(job, system, start + budget);
  for (const { obligation, target, structure } of failed) {
    const { run, clearFor } = findings.get(target) as Finding;
    const result = results.get(obligation) as ObligationReport;
    if (run) result.diagnosis = { outcome: "violation", run };
    else if (clearFor >= 0) {
      const isAboutState = obligation.kind !== "initiation" && obligation.step === undefined;
      result.diagnosis = {
        outcome: "unreached",
        steps: clearFor,
        suggestion: isAboutState ? await strengthener.suggest(structure, clearFor) : undefined,
      };
    }
  }
}
