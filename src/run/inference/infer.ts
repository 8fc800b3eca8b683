/** `--infer`. It only proposes: what it finds is written out, read again, and proved like any other model. */
import { randomInt } from "node:crypto";
import { type Amendment, type Editor, exactText } from "../../frontend/amendment.js";
import type { Findings } from "../../infer/task.js";
import { type Diagnostic, InputError, messageOf, refuse } from "../../logic/diagnostic.js";
import type { Obligation } from "../../logic/obligation.js";
import { consecution, initiation } from "../../obligations/invariance.js";
import { planOf } from "../../obligations/plan.js";
import { System } from "../../obligations/system.js";
import { replaceFile } from "../../replace-file.js";
import type { InferenceReport, ObligationReport } from "../../report/schema.js";
import { Job } from "../job.js";
import type { Loaded } from "../load.js";
import type { InferenceProgress } from "../options.js";
import type { Violation } from "../simulation/watch.js";
import { refuseUnfaithful } from "./faithful.js";
import { inferInLanes, MOST_LANES, NOTHING_YET } from "./lanes.js";
import { type Addition, Subject, withAdditions, withSafetyAssumed } from "./subject.js";

const DEFAULT_BUDGET = 300;
/** For each obligation of a proof that is not known to be whole. */
const SHORT_TIMEOUT = 10;

const isInvariance = ({ kind }: Pick<Obligation, "kind">): boolean =>
  ["initiation", "consecution", "safety", "assertion"].includes(kind);

export class Inference {
  readonly warnings: Diagnostic[] = [];
  readonly errors: Diagnostic[] = [];
  /** While the search goes on. */
  progress?: InferenceProgress;
  private readonly seed: number;
  private findings: Findings = NOTHING_YET;
  private additions: readonly Addition[] = [];
  private amendment?: Amendment;
  private outcome: InferenceReport["outcome"] = "searching";
  private isWritten = false;

  constructor(private readonly job: Job) {
    this.seed = job.settings.seed ?? randomInt(1_000_000);
  }

  /** A run that violates the model, or else the work on the model with what was found. */
  async search(): Promise<Violation | Job> {
    const { job, seed } = this;
    const { budget = DEFAULT_BUDGET, jobs, signal, onInference } = job.settings;
    const { model, plan } = job.loaded;
    const deadline = performance.now() + 1000 * budget;
    const hasHeadStart = model.proofs.length > 0 || model.properties.some(({ kind }) => kind === "invariant");
    const known = hasHeadStart
      ? await settleBriefly(
          job,
          plan.obligations.filter((one) => isInvariance(one) || one.kind === "lemma"),
          budget / 4,
        )
      : [];
    if (hasHeadStart && known.every(({ status }) => status === "proved")) return this.ending("not needed", job);
    const subject = await Subject.of(job);
    if (job.settings.write) refuseToWrite(job, subject.editor);
    const progress = ({ invariants, open }: Findings, all: readonly Findings[]): void => {
      const sum = (figure: "samples" | "candidates"): number => all.reduce((total, one) => total + one[figure], 0);
      this.progress = {
        model: model.name,
        seed,
        samples: sum("samples"),
        candidates: sum("candidates"),
        invariants: invariants.length,
        open,
      };
      onInference?.(this.progress);
    };
    progress(NOTHING_YET, []);
    const seconds = Math.max(budget / 2, (deadline - performance.now()) / 1000);
    const findings = (this.findings = await inferInLanes(subject.task(known), {
      seed,
      lanes: jobs,
      seconds,
      signal,
      progress,
    }));
    this.progress = undefined;
    for (const failure of new Set(findings.failures))
      this.warnings.push({ message: `A thread of inference stopped: ${failure}`, location: model.location });
    const violation = findings.trace && subject.watcher.replay(findings.trace);
    if (violation?.structure) return this.ending("violation", violation);
    const additions = await subject.additions(findings);
    const isWhole = findings.outcome === "proof";
    this.additions = isWhole || (await this.areInductive(additions)) ? additions : [];
    const stopped =
      findings.outcome === "too large"
        ? "too large"
        : findings.outcome
          ? "stuck"
          : signal?.aborted
            ? "interrupted"
            : "out of time";
    return this.ending(isWhole ? "found" : stopped, await this.amended(subject, isWhole));
  }

  /** A step that breaks a claim, from a state not known to be reachable, shows where the search stuck and no fault. */
  conclude(results: ReadonlyMap<Obligation, ObligationReport>): void {
    const all = [...results.values()];
    const isWrong = all.some(({ diagnosis }) => diagnosis?.outcome === "violation");
    const stuck = all.filter((one) => one.status === "failed" && isInvariance(one) && readsState(one, this.job));
    for (const result of isWrong ? [] : stuck)
      Object.assign(result, { status: "unknown", reason: "inference found nothing that rules out this state" });
    const isOwn = ({ theorem }: ObligationReport): boolean =>
      this.additions.some(({ name }) => [name, `checks of ${name}`].includes(theorem));
    const isSound = all.filter(isOwn).every(({ status }) => status === "proved");
    if (this.job.settings.write && this.amendment && isSound) this.write(this.amendment);
  }

  report(): InferenceReport {
    const { seed, outcome, findings, additions, amendment, isWritten, job } = this;
    return {
      ...{ seed, outcome, jobs: Math.min(job.settings.jobs, MOST_LANES), samples: findings.samples },
      invariants: additions.map(({ name, code }) => ({ name, code })),
      file: amendment && job.presenter.path(amendment.file),
      written: isWritten,
    };
  }

  private ending<T>(outcome: InferenceReport["outcome"], result: T): T {
    this.outcome = outcome;
    return result;
  }

  /** By the ordinary obligations, with nothing assumed that is not proved along with them: no lemma either. */
  private async areInductive(additions: readonly Addition[]): Promise<boolean> {
    const whole = withAdditions(this.job.loaded.model, additions);
    const names = new Set([...this.findings.assumed, ...additions.map(({ name }) => name)]);
    const system = new System({
      ...whole,
      proofs: [],
      properties: whole.properties.filter(({ name }) => names.has(name)),
    });
    const results = await settleBriefly(this.job, [...initiation(system), ...consecution(system)]);
    return results.every(({ status }) => status === "proved");
  }

  private async amended({ editor }: Subject, isWhole: boolean): Promise<Job> {
    const { loaded, prover, presenter, settings } = this.job;
    const timeout = isWhole ? settings.timeout : Math.min(settings.timeout, SHORT_TIMEOUT);
    const jobFor = (compiled: Partial<Loaded> & Pick<Loaded, "model">): Job => {
      const model = isWhole ? compiled.model : withSafetyAssumed(compiled.model);
      return new Job(
        { ...loaded, ...compiled, model, plan: planOf(model) },
        prover,
        { ...settings, timeout },
        presenter,
      );
    };
    if (this.additions.length === 0) return jobFor(loaded);
    try {
      const amendment = await editor.amended(this.additions.map(({ code }) => code));
      const draft = editor.compile(amendment);
      await refuseUnfaithful(draft.model, loaded.model, this.additions, prover);
      const job = jobFor(draft);
      presenter.assume(amendment.file, amendment.after);
      if (!editor.isApart) this.amendment = amendment;
      return job;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The invariants cannot be added to ${presenter.path(editor.file)} as they are printed: ${error.diagnostics[0].message}`;
      (settings.write ? this.errors : this.warnings).push({ message, hint: "Add them by hand." });
      return jobFor({ model: withAdditions(loaded.model, this.additions) });
    }
  }

  private write({ file, before, after }: Amendment): void {
    try {
      if (exactText(file) !== before) throw new Error("it has changed meanwhile");
      replaceFile(file, after);
      this.isWritten = true;
    } catch (error) {
      const cause = messageOf(error).replace(/, \w+ '.*$/, "");
      this.errors.push({
        message: `Cannot write ${this.job.presenter.path(file)}: ${cause}.`,
        hint: "The invariants are in this report.",
      });
    }
  }
}

function refuseToWrite({ loaded: { target, model }, presenter }: Job, { file, isApart }: Editor): void {
  if (target.bundled)
    refuse(
      `${model.name} is a bundled example, which --write does not change.`,
      undefined,
      "Copy it into your own models/ folder.",
    );
  if (isApart)
    refuse(
      `${presenter.path(file)} exists, and is no part of this run, so --write cannot add to it.`,
      undefined,
      `Name the model as ${model.name}, or move that file away.`,
    );
}

function settleBriefly(job: Job, obligations: readonly Obligation[], seconds = Infinity): Promise<ObligationReport[]> {
  return Promise.all(
    obligations.map((obligation) => job.settle(obligation, Math.min(seconds, job.settings.timeout, SHORT_TIMEOUT))),
  );
}

/** No invariant bears on the initial states, nor on the checks of axioms, constants, recursions and lemmas. */
function readsState({ kind, action, property }: ObligationReport, { loaded: { model } }: Job): boolean {
  if (kind !== "assertion") return kind !== "initiation";
  return action
    ? action !== model.init.name
    : property !== undefined && model.properties.find(({ name }) => name === property)?.kind !== "lemma";
}
