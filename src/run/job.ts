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
import { syntaxOf } from "./syntax.js";

/** Consistency can only be a warning if it is undecided, so it gets little. */
const CONSISTENCY = { seconds: 10, rounds: 3 };

/** The first countermodel was easy to find, so a real one is hardly far. */
const CONFIRMATION = { seconds: 5, rounds: 2 };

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

  async settle(obligation: Obligation): Promise<ObligationReport> {
    if (obligation.omitted) {
      return {
        ...this.subject(obligation),
        status: "omitted",
        cached: false,
        milliseconds: 0,
        frame: this.presenter.frame(obligation.location, true),
      };
    }
    const outcome = await this.prover.decide(obligation.query, () => this.effort(obligation));
    if (outcome.milliseconds > 0) this.prover.cache?.noteDuration(obligation.id, outcome.milliseconds);
    const result = await this.result(obligation, outcome);
    const frame = result.status === "proved" ? undefined : this.presenter.frame(obligation.location, true);
    return {
      ...this.subject(obligation),
      cached: outcome.cached,
      milliseconds: Math.round(outcome.milliseconds),
      ...result,
      frame,
    };
  }

  shown({ scene, query }: Obligation, structure: Structure): Countermodel {
    const { model } = this.loaded;
    return countermodelOf(model, scene, query.goal, structure, syntaxOf(model).formula);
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

  private effort({ kind, wants }: Obligation): Effort {
    const seconds = this.settings.timeout;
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
