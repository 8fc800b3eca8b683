import type { Diagnostic } from "../logic/diagnostic.js";
import { type Obligation, PROPERTY_KINDS, type Theorem } from "../logic/obligation.js";
import { claimsOf } from "../report/claims.js";
import type { ModelReport, ObligationReport, TheoremReport } from "../report/schema.js";
import { concludeModel, groupBy } from "../report/status.js";
import type { Details } from "./details.js";
import { proveInductively } from "./inductive.js";
import type { Job } from "./job.js";
import type { Selection } from "./selection.js";

/** The check of one model, which can be reported at any moment. */
export class ModelCheck {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[];
  readonly results = new Map<Obligation, ObligationReport>();
  private details?: Details;
  private milliseconds = 0;
  private bound?: number;

  constructor(
    readonly job: Job,
    private readonly selection: Selection,
  ) {
    this.warnings = [...job.loaded.warnings];
    this.bound = job.settings.bounded;
    const selected = this.bound === undefined ? job.loaded.plan.obligations.filter(selection.includes) : [];
    for (const obligation of selected) this.results.set(obligation, job.pending(obligation));
  }

  async run(finished: (result: ObligationReport) => void): Promise<void> {
    const { job, selection, results } = this;
    const { bounded, diagnosis, secondOpinion, details } = job.settings;
    const start = performance.now();
    if (details) this.details = new (await import("./details.js")).Details(job);
    if (bounded !== undefined) {
      this.bound = await (await import("./bounded.js")).searchBounded(job, selection, results, finished);
    } else {
      this.warnings.push(...(await proveInductively(job, selection, results, finished)));
      const isOpen = ({ status }: ObligationReport): boolean => status === "failed" || status === "unknown";
      if (diagnosis > 0 && [...results.values()].some(isOpen))
        await (await import("./diagnose.js")).diagnose(job, results);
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
      ).askSecondOpinion(job, secondOpinion, results);
      this.errors.push(...errors);
      this.warnings.push(...warnings);
    }
    this.milliseconds = performance.now() - start;
    job.prover.cache?.save();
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
      unsearched: this.bound !== undefined && unsearched.length > 0 ? unsearched.map(({ name }) => name) : undefined,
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
    const isBounded = this.bound !== undefined;
    const groups = groupBy(isBounded ? [...this.results.keys()] : loaded.plan.obligations, ({ theorem }) => theorem);
    // A bounded search assumes no property, and says nothing of those that it does not look at.
    const { basics } = loaded.plan;
    const searched = ({ name }: Theorem): boolean => !isBounded || groups.has(name);
    return loaded.plan.theorems.filter(searched).map(({ name, kind, location, restsOn, ifUsed }) => ({
      ...{ name, kind, status: "unknown", location: presenter.location(location) },
      obligations: groups.get(name)?.length ?? 0,
      restsOn: restsOn.filter(
        (other) => !isBounded || basics.includes(other) || (other === `checks of ${name}` && groups.has(other)),
      ),
      ifUsed: isBounded ? undefined : ifUsed && [...ifUsed],
    }));
  }
}
