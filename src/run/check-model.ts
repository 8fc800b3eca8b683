import type { Diagnostic } from "../logic/diagnostic.js";
import { type Obligation, PROPERTY_KINDS, type Theorem } from "../logic/obligation.js";
import { claimsOf } from "../report/claims.js";
import type { ModelReport, ObligationReport, TheoremReport } from "../report/schema.js";
import { concludeModel, Foundations, groupBy } from "../report/status.js";
import type { Details } from "./details.js";
import { proveInductively } from "./inductive.js";
import type { Inference } from "./inference/infer.js";
import { Job } from "./job.js";
import type { Selection } from "./selection.js";
import type { Simulation } from "./simulation/simulate.js";

/** Of the time spent solving, which leaves room for the last slice; and the milliseconds below which none would fit. */
const CROSS_EXAMINATION = { share: 1 / 40, after: 600 };

/** The check of one model, which can be reported at any moment. */
export class ModelCheck {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[];
  readonly results = new Map<Obligation, ObligationReport>();
  simulation?: Simulation;
  inference?: Inference;
  private details?: Details;
  private milliseconds = 0;
  private bound?: number;
  private isRefutedByRun = false;

  constructor(
    public job: Job,
    private readonly selection: Selection,
  ) {
    this.warnings = [...job.loaded.warnings];
    this.bound = job.settings.bounded;
    if (!this.isSearch) this.plan();
  }

  private plan(): void {
    const { job, results } = this;
    results.clear();
    for (const obligation of job.loaded.plan.obligations.filter(this.selection.includes))
      results.set(obligation, job.pending(obligation));
  }

  /** It looks for runs, and proves nothing. */
  private get isSearch(): boolean {
    return this.bound !== undefined || this.job.settings.simulate === true || this.isRefutedByRun;
  }

  async run(finished: (result: ObligationReport) => void): Promise<void> {
    const { job, selection, results } = this;
    const { bounded, simulate, infer, secondOpinion, details } = job.settings;
    const start = performance.now();
    if (details) this.details = new (await import("./details.js")).Details(job);
    if (simulate) {
      this.simulation = new (await import("./simulation/simulate.js")).Simulation(job, selection);
      await (await import("./bounded.js")).settleBasics(job, results, finished);
      if (![...results.values()].some(({ status }) => status === "failed")) await this.simulation.run(results);
    } else if (bounded !== undefined) {
      this.bound = await (await import("./bounded.js")).searchBounded(job, selection, results, finished);
    } else {
      await (infer ? this.infer(finished) : this.prove(finished));
    }
    const consistency = [...results.values()].find(({ kind }) => kind === "consistency");
    if (consistency?.status === "unknown") {
      const { name, location } = job.loaded.model;
      const message = `Could not tell whether the axioms and the initial condition of ${name} have a model: ${consistency.reason}.`;
      this.warnings.push({ message, location, hint: "If they contradict each other, everything follows from them." });
    }
    if (secondOpinion) {
      const { errors, warnings } = await (
        await import("./second-opinion.js")
      ).askSecondOpinion(this.job, secondOpinion, results);
      this.errors.push(...errors);
      this.warnings.push(...warnings);
    }
    this.milliseconds = performance.now() - start;
    job.prover.cache?.save();
  }

  private async prove(finished: (result: ObligationReport) => void): Promise<void> {
    const { job, selection, results } = this;
    const start = performance.now();
    this.warnings.push(...(await proveInductively(job, selection, results, finished)));
    await this.crossExamine(performance.now() - start);
    const isOpen = ({ status }: ObligationReport): boolean => status === "failed" || status === "unknown";
    if (
      job.settings.diagnosis > 0 &&
      !job.settings.signal?.aborted &&
      this.errors.length === 0 &&
      [...results.values()].some(isOpen)
    )
      await (await import("./diagnose.js")).diagnose(job, results);
  }

  private async infer(finished: (result: ObligationReport) => void): Promise<void> {
    const inference = (this.inference = new (await import("./inference/infer.js")).Inference(this.job));
    const found = await inference.search();
    if (found instanceof Job) {
      this.job = found;
      this.details &&= new (await import("./details.js")).Details(found);
      this.plan();
      await this.prove(finished);
      if (this.errors.length === 0) inference.conclude(this.results);
    } else {
      this.isRefutedByRun = true;
      this.results.clear();
      this.results.set(found.obligation, (await import("./simulation/simulate.js")).resultOf(this.job, found));
    }
    this.errors.push(...inference.errors);
    this.warnings.push(...inference.warnings);
  }

  private async crossExamine(solving: number): Promise<void> {
    const deadline = performance.now() + CROSS_EXAMINATION.share * solving;
    const isNew = ({ status, cached }: ObligationReport): boolean => status === "proved" && !cached;
    if (solving < CROSS_EXAMINATION.after || ![...this.results.values()].some(isNew)) return;
    const { crossExamine } = await import("./simulation/cross-examine.js");
    const draft = { properties: this.theorems(), supports: [], obligations: [...this.results.values()] };
    const { own, blockers, unchecked } = new Foundations(draft);
    const proved = [...own.keys()].filter(
      (name) => own.get(name) === "proved" && !blockers.has(name) && !unchecked.has(name),
    );
    this.errors.push(...(await crossExamine(this.job, new Set(proved), this.results, deadline)));
  }

  report(): ModelReport {
    const { details, selection } = this;
    const { loaded, presenter } = this.job;
    const { model, target } = loaded;
    const theorems = this.theorems();
    const positions = new Map(
      selection.shard && loaded.plan.obligations.map((obligation, position) => [obligation, position]),
    );
    const isProperty = ({ kind }: Pick<Theorem, "kind">): boolean =>
      (PROPERTY_KINDS as readonly string[]).includes(kind);
    const reported = new Set(theorems.map(({ name }) => name));
    const unsearched = loaded.plan.theorems.filter((theorem) => isProperty(theorem) && !reported.has(theorem.name));
    const draft: ModelReport = {
      name: model.name,
      file: presenter.path(target.path),
      bundled: target.bundled || undefined,
      status: "unknown",
      milliseconds: Math.round(this.milliseconds),
      bound: this.bound,
      simulation: this.simulation?.report(),
      inference: this.inference?.report(),
      unsearched: this.isSearch && unsearched.length > 0 ? unsearched.map(({ name }) => name) : undefined,
      properties: theorems.filter(isProperty),
      supports: theorems.filter((theorem) => !isProperty(theorem)),
      obligations: [...this.results].map(([obligation, result]) => ({
        ...result,
        position: positions.get(obligation),
        detail: details?.of(obligation),
      })),
      assumptions: model.liveness.flatMap(({ name, assumptions }) =>
        assumptions.map(({ text, location }) => ({ property: name, text, location: presenter.location(location) })),
      ),
      claims: claimsOf(model).map((claim) => ({ ...claim, location: presenter.location(claim.location) })),
      ...details?.shared(),
    };
    return concludeModel(draft, !selection.filtered && !selection.shard);
  }

  private theorems(): TheoremReport[] {
    const { loaded, presenter } = this.job;
    const isBounded = this.isSearch;
    const groups = groupBy(isBounded ? [...this.results.keys()] : loaded.plan.obligations, ({ theorem }) => theorem);
    // A bounded search assumes no property, and says nothing of those that it does not look at.
    const { basics } = loaded.plan;
    const searched = ({ name }: Theorem): boolean =>
      !isBounded || groups.has(name) || this.simulation?.theorems.has(name) === true;
    return loaded.plan.theorems.filter(searched).map(({ name, kind, location, restsOn, ifUsed }) => ({
      ...{ name, kind, status: "unknown", location: presenter.location(location) },
      obligations: groups.get(name)?.length ?? 0,
      restsOn: restsOn.filter(
        (other) => !isBounded || basics.includes(other) || (other.startsWith("checks of ") && groups.has(other)),
      ),
      ifUsed: isBounded ? undefined : ifUsed && [...ifUsed],
    }));
  }
}
