import { Evaluator } from "../logic/evaluate.js";
import type { Obligation } from "../logic/obligation.js";
import { sourcesAt } from "../logic/query.js";
import type { Structure } from "../logic/structure.js";
import { countermodelOf } from "../report/countermodel/countermodel.js";
import type { Countermodel, ObligationReport } from "../report/schema.js";
import type { Effort } from "../solve/decide.js";
import type { Outcome, Prover } from "../solve/prover.js";
import type { Loaded } from "./load.js";
import type { Settings } from "./options.js";
import type { Presenter } from "./presenter.js";
import { printerOf } from "./syntax.js";

/** Consistency can only be a warning if it is undecided, so it gets little. */
const CONSISTENCY = { seconds: 10, rounds: 3 };

/** The first countermodel was easy to find, so a real one is hardly far. */
const CONFIRMATION = { seconds: 5, rounds: 2 };

const WITNESS_WORK = {
  consistency: { first: 2_000_000, last: 30_000_000 },
  scenario: { first: 15_000_000, last: 300_000_000 },
};

/** The work on one model: it turns obligations into their reports. */
export class Job {
  /** The structures behind the countermodels. */
  readonly structures = new Map<Obligation, Structure>();

  constructor(
    readonly loaded: Loaded,
    readonly prover: Prover,
    readonly settings: Settings,
    readonly presenter: Presenter,
  ) {}

  pending(obligation: Obligation): ObligationReport {
    return { ...this.subject(obligation), status: "unknown", pending: true, cached: false, milliseconds: 0 };
  }

  /** The report of an obligation that was decided without the solver. */
  concluded(
    obligation: Obligation,
    result: Pick<ObligationReport, "status"> & Partial<ObligationReport>,
  ): ObligationReport {
    const frame = this.presenter.frame(obligation.location, true);
    return { ...this.subject(obligation), cached: false, milliseconds: 0, ...result, frame };
  }

  async settle(obligation: Obligation, seconds?: number): Promise<ObligationReport> {
    if (obligation.omitted) return this.concluded(obligation, { status: "omitted" });
    const solved = (): Promise<Outcome> => this.prover.decide(obligation.query, () => this.effort(obligation, seconds));
    const outcome = await (obligation.wants === "model" ? this.witnessed(obligation, solved) : solved());
    if (outcome.milliseconds > 0) this.prover.cache?.noteDuration(obligation.id, outcome.milliseconds);
    const result = await this.result(obligation, outcome);
    // A cached verdict would hide that a run without the cache may time out.
    const taken = (outcome.cached && this.prover.cache?.lastDuration(obligation.id)) || outcome.milliseconds;
    const slow = (result.status === "proved" && taken > 500 * this.settings.timeout) || undefined;
    const frame = result.status === "proved" ? undefined : this.presenter.frame(obligation.location, true);
    return {
      ...this.subject(obligation),
      cached: outcome.cached,
      milliseconds: Math.round(outcome.milliseconds),
      slow,
      ...result,
      frame,
    };
  }

  shown({ scene, query }: Obligation, structure: Structure): Countermodel {
    const { model } = this.loaded;
    return countermodelOf(model, scene, query.goal, structure, printerOf(model));
  }

  private subject({
    id,
    kind,
    action,
    property,
    step,
    description,
    theorem,
    location,
  }: Obligation): Omit<ObligationReport, "status" | "cached" | "milliseconds"> {
    return { id, kind, action, property, step, description, theorem, location: this.presenter.location(location) };
  }

  /** A run that must exist is looked for by simulation first, and for longer if the solver gives up. */
  private async witnessed(obligation: Obligation, solved: () => Promise<Outcome>): Promise<Outcome> {
    const { cache } = this.prover;
    if (cache?.find(obligation.query)) return solved();
    const simulated = async (work: number): Promise<Outcome | undefined> => {
      const { simulatedWitness } = await import("./simulation/witness.js");
      const start = performance.now();
      const deadline = start + 1000 * this.effort(obligation).seconds;
      const structure = await simulatedWitness(this.loaded.model, obligation, { work, deadline });
      if (!structure) return undefined;
      const verdict = { answer: "invalid", engine: "simulated", structure } as const;
      cache?.record(obligation.query, verdict);
      return { verdict, cached: false, milliseconds: performance.now() - start };
    };
    const work = WITNESS_WORK[obligation.kind === "scenario" ? "scenario" : "consistency"];
    const outcome = (await simulated(work.first)) ?? (await solved());
    return (outcome.verdict.answer === "unknown" && (await simulated(work.last))) || outcome;
  }

  private effort({ kind, wants }: Obligation, seconds = this.settings.timeout): Effort {
    return kind === "consistency"
      ? { ...CONSISTENCY, seconds: Math.min(seconds, CONSISTENCY.seconds) }
      : { seconds, shrink: wants === "proof" };
  }

  /** A countermodel to the claim itself, and not only to a query that says more. */
  async confirmed({ query, gaps }: Obligation, found: Structure, effort: Effort): Promise<Structure | undefined> {
    const needed = gaps.flatMap(({ closedBy }) => closedBy);
    const evaluator = new Evaluator(found);
    if (needed.every((formula) => evaluator.value(formula) === true)) return found;
    const narrower = { ...query, hypotheses: [...query.hypotheses, ...needed.map((formula) => ({ formula }))] };
    const { verdict } = await this.prover.decide(narrower, () => ({
      ...effort,
      ...CONFIRMATION,
      seconds: Math.min(effort.seconds, CONFIRMATION.seconds),
    }));
    return verdict.answer === "invalid" ? verdict.structure : undefined;
  }

  private async result(
    obligation: Obligation,
    { verdict }: Outcome,
  ): Promise<Pick<ObligationReport, "status"> & Partial<ObligationReport>> {
    const { query, wants, gaps, kind, location } = obligation;
    if (verdict.answer === "unknown") {
      const { explainUnknown } = await import("../solve/explain.js");
      const causes = explainUnknown(query, location, this.loaded.model.origins, verdict.instances).map((cause) =>
        this.presenter.diagnostic(cause),
      );
      return { status: "unknown", reason: verdict.reason, causes };
    }
    const { engine } = verdict;
    if (verdict.answer === "valid") {
      if (wants === "proof") return { status: "proved", engine, used: sourcesAt(query, verdict.used) };
      const culprits = [...new Set(verdict.used.map((position) => query.hypotheses[position].name))].sort().join(", ");
      return {
        status: "failed",
        engine,
        reason: kind === "consistency" ? `these contradict each other: ${culprits}` : "there is no such run",
      };
    }
    const structure = await this.confirmed(obligation, verdict.structure, this.effort(obligation));
    if (!structure) {
      const evaluator = new Evaluator(verdict.structure);
      const gap = gaps.find(({ closedBy }) => closedBy.some((formula) => evaluator.value(formula) !== true));
      return { status: "unknown", engine, reason: gap?.reason };
    }
    if (wants === "model")
      return { status: "proved", engine, witness: kind === "scenario" ? this.shown(obligation, structure) : undefined };
    this.structures.set(obligation, structure);
    return { status: "failed", engine, countermodel: this.shown(obligation, structure) };
  }
}
