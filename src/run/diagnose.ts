/** After an obligation that is not proved: is the claim false in a reachable state, or is the proof too weak? */
import { InputError } from "../logic/diagnostic.js";
import { type Obligation, STUTTER } from "../logic/obligation.js";
import { subterms } from "../logic/term.js";
import { replays, searchTargets } from "../obligations/bounded.js";
import { System } from "../obligations/system.js";
import type { Countermodel, ObligationReport } from "../report/schema.js";
import { groupBy } from "../report/status.js";
import { termsOf } from "../simulate/problem.js";
import type { Effort } from "../solve/decide.js";
import { searchesByDepth } from "./bounded.js";
import { suggestions } from "./inference/suggest.js";
import type { Job } from "./job.js";
import { glance } from "./simulation/glance.js";
import { Watcher } from "./simulation/watch.js";

const DEEPEST = 6;
/** The shares of the time by which simulation, and then the solver's search, must end. Inference goes on beside that search. */
const [SIMULATION_SHARE, SEARCH_SHARE] = [0.3, 0.75];
/** The solver gives out soonest on counts, so simulation goes on for longer there. */
const SIMULATION_WORK = { counting: 300_000_000, other: 30_000_000, polish: 10_000_000 };

interface Finding {
  /** No violation up to here. */
  clearFor: number;
  run?: Countermodel;
}

const lengthOf = ({ steps }: Countermodel): number => steps.filter(({ action }) => action !== STUTTER).length;

/** Simulation reaches far deeper than the solver, though it rules nothing out. */
async function simulate(
  job: Job,
  system: System,
  findings: ReadonlyMap<string, Finding>,
  deadline: number,
): Promise<void> {
  for (;;) {
    const watcher = new Watcher(system, ({ name }) => findings.has(name) && !findings.get(name)?.run);
    const { problem, watches } = watcher;
    const { counting, other, polish } = SIMULATION_WORK;
    const work = subterms(termsOf(problem)).some(({ op }) => op === "count") ? counting : other;
    const trace = watches.length > 0 && (await glance(problem, { work, deadline }, { polish }));
    if (!trace) return;
    const { watch, obligation, structure } = watcher.replay(trace);
    if (!structure) return;
    (findings.get(watch.name) as Finding).run = job.shown(obligation, structure);
  }
}

/** What a search from the initial states must violate for the failure to be real. */
function targetOf({ kind, id, property, step }: Obligation): string | undefined {
  // The abstract model's runs are not this model's.
  if (id.startsWith("refinement/")) return undefined;
  if (kind === "assertion") return step === undefined ? id.split("/").slice(0, 3).join("/") : undefined;
  return kind === "initiation" || kind === "consecution" || kind === "safety" ? property : undefined;
}

/** A depth that cannot be decided does not end the search: a longer run may be easy to find. */
async function search(
  job: Job,
  system: System,
  findings: ReadonlyMap<string, Finding>,
  deadline: number,
): Promise<void> {
  let depth = -1;
  const effort = (): Effort => ({
    seconds: Math.max(0.001, (deadline - performance.now()) / (depth < DEEPEST ? 2_000 : 1_000)),
    shrink: true,
  });
  const isSettled = ({ run }: Finding): boolean => run !== undefined && lengthOf(run) <= depth;
  for (const searches of searchesByDepth(system, DEEPEST)) {
    depth++;
    if (performance.now() >= deadline) return;
    const attempts = [...findings].map(async ([wanted, finding]) => {
      if (isSettled(finding) || finding.clearFor >= depth) return;
      let isClear = finding.clearFor === depth - 1;
      for (const { obligation, run } of searches.filter(({ target }) => target === wanted)) {
        const { verdict } = await job.prover.decide(obligation.query, effort);
        const found = verdict.answer === "invalid" && (await job.confirmed(obligation, verdict.structure, effort()));
        if (found && !isSettled(finding) && replays(system, run, found)) finding.run = job.shown(obligation, found);
        isClear &&= verdict.answer === "valid";
      }
      if (isClear) finding.clearFor = depth;
    });
    await Promise.all(attempts);
    if ([...findings.values()].every(isSettled)) return;
  }
}

/** A run to a violation refutes the obligation about its last step, which the solver left open. */
function refuteByRun(open: readonly ObligationReport[], run: Countermodel): void {
  if (open.some(({ status }) => status === "failed")) return;
  const last = run.steps.at(-1)?.action;
  const isAboutIt = ({ kind, action }: ObligationReport): boolean => (last ? action === last : kind === "initiation");
  const culprit = open.findLast(isAboutIt) ?? open[open.length - 1];
  const hasStep = last !== undefined && culprit.action !== undefined;
  const steps = hasStep ? run.steps.slice(-1) : [];
  const states = run.states.slice(hasStep && !run.interrupted ? -2 : -1);
  const countermodel = {
    ...run,
    states,
    steps,
    arguments: steps[0]?.arguments ?? {},
    chosen: last ? undefined : run.chosen,
  };
  Object.assign(culprit, { status: "failed", reason: undefined, countermodel });
}

function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

export async function diagnose(job: Job, results: Map<Obligation, ObligationReport>): Promise<void> {
  const [start, budget] = [performance.now(), 1000 * job.settings.diagnosis];
  const system = new System(job.loaded.model);
  const searchable = new Set(searchTargets(system.model));
  const open = [...results].flatMap(([obligation, result]) => {
    const target = result.status === "failed" || result.status === "unknown" ? targetOf(obligation) : undefined;
    return target !== undefined && searchable.has(target) ? [{ obligation, result, target }] : [];
  });
  const holdsInitially = (target: string): boolean => {
    const own = job.loaded.plan.obligations.filter(
      ({ kind, id }) => kind !== "assertion" && `${id}/`.startsWith(`initiation/${target}/`),
    );
    // Lemmas are offered to it, and one of them may be false.
    const isSure = ({ status, used = [] }: Partial<ObligationReport> = {}): boolean =>
      status === "proved" && !system.lemmas.some(({ name }) => used.includes(name));
    return own.length > 0 && own.every((obligation) => isSure(results.get(obligation)));
  };
  const findings = new Map(
    open.map(({ target }): [string, Finding] => [target, { clearFor: holdsInitially(target) ? 0 : -1 }]),
  );
  if (findings.size === 0) return;
  await simulate(job, system, findings, start + SIMULATION_SHARE * budget);
  const isWeak = ({ obligation, target }: (typeof open)[number]): boolean =>
    job.structures.has(obligation) &&
    obligation.kind !== "initiation" &&
    obligation.step === undefined &&
    !findings.get(target)?.run;
  const needless = new AbortController();
  // A model that is wrong has no proof to find, and after --infer there is nothing more to be had.
  const isWorthIt = (): boolean =>
    !job.settings.infer && open.some(isWeak) && ![...findings.values()].some(({ run }) => run);
  const suggesting = isWorthIt()
    ? suggestions(job, [...results.values()], start + budget, needless.signal).catch(ignoreRefusal)
    : undefined;
  // Runs that are too large to write down end the search, and take nothing from the verdicts.
  await search(job, system, findings, start + SEARCH_SHARE * budget).catch(ignoreRefusal);
  if (!isWorthIt()) needless.abort();
  const suggest = await suggesting;
  for (const [target, group] of groupBy(open, (one) => one.target)) {
    const { run, clearFor } = findings.get(target) as Finding;
    if (run)
      refuteByRun(
        group.map(({ result }) => result),
        run,
      );
    for (const one of group) {
      const { obligation, result } = one;
      const structure = job.structures.get(obligation);
      if (run) {
        result.diagnosis = { outcome: "violation", run, shortest: clearFor >= lengthOf(run) - 1 ? undefined : false };
        // No proof of a false claim is worth advice.
        result.causes = undefined;
      } else if (structure && clearFor >= 0) {
        const found = isWeak(one) ? suggest?.(structure) : undefined;
        const suggestion = found && { ...found, steps: clearFor };
        result.diagnosis = { outcome: "unreached", steps: clearFor, suggestion };
      }
    }
  }
}
