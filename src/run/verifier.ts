import { resolve } from "node:path";
import { type Diagnostic, InputError, refuse } from "../logic/diagnostic.js";
import { sideConditionsOf } from "../report/claims.js";
import type { DiagnosticReport, ModelReport, ObligationReport, Report, Unread } from "../report/schema.js";
import { concludeReport, underStrictRule, withoutRepeats } from "../report/status.js";
import { statement } from "../report/unread.js";
import { VerdictCache } from "../solve/cache/cache.js";
import { Pool } from "../solve/threads/pool.js";
import { Prover } from "../solve/prover.js";
import { defaultCacheFolder, Store } from "../solve/cache/store.js";
import { ModelCheck } from "./check-model.js";
import { Job } from "./job.js";
import { loadAll, type Loaded } from "./load.js";
import { type Settings, settingsOf, type VerifyOptions } from "./options.js";
import { Presenter } from "./presenter.js";
import { selectionOf } from "./selection.js";
import { refuseBadSizes } from "./simulation/bounds.js";
import { watchingDeadlock } from "./simulation/deadlock.js";
import { NothingToCheck, type Refusal, resolveEach } from "./targets.js";

export interface Progress {
  readonly check: ModelCheck;
  readonly finished: ObligationReport;
  /** The report so far. */
  readonly snapshot: () => Report;
}

export interface VerifierOptions extends VerifyOptions {
  /** False if a name must never mean a bundled example. */
  readonly examples?: boolean;
}

export function errorReport(errors: DiagnosticReport[], unread?: Unread[]): Report {
  return concludeReport({ version: 1, errors, warnings: [], models: [], unread });
}

function unreadOf({ name, error }: Refusal, presenter: Presenter): Unread {
  const cause = error instanceof NothingToCheck ? "absent" : "refused";
  return { name, cause, reason: statement(presenter.diagnostic(error.diagnostics[0])) };
}

function modelReport(check: ModelCheck): ModelReport {
  const { loaded, presenter } = check.job;
  const sideConditions = sideConditionsOf(loaded.model).map((one) => ({
    ...one,
    location: presenter.location(one.location),
  }));
  return { ...check.report(), sideConditions };
}

/** Checks models, any number of times, with the same solver threads. */
export class Verifier {
  /** Those of the latest run. */
  checks: ModelCheck[] = [];
  /** As it read them, without what inference has added. */
  models: readonly Loaded[] = [];
  readonly settings: Settings;
  readonly pool: Pool;
  private readonly store?: Store;
  private readonly examples?: boolean;

  constructor(options: VerifierOptions, pool?: Pool) {
    this.examples = options.examples;
    this.settings = settingsOf(options);
    const { cache = true, cwd, jobs } = this.settings;
    this.store = cache ? new Store(cache === true ? defaultCacheFolder() : resolve(cwd, cache)) : undefined;
    this.pool = pool ?? new Pool(jobs);
  }

  /** By the models of the latest run. */
  get filesRead(): string[] {
    return this.models.flatMap(({ inputs }) => [...inputs.hashes.keys()]);
  }

  /** Bad input ends in a report too. */
  async verify(targets: readonly string[], onProgress?: (progress: Progress) => void): Promise<Report> {
    const presenter = new Presenter(this.settings.cwd);
    const shown = (diagnostics: readonly Diagnostic[]): DiagnosticReport[] =>
      withoutRepeats(diagnostics).map((diagnostic) => presenter.diagnostic(diagnostic));
    [this.checks, this.models] = [[], []];
    try {
      return await this.run(targets, presenter, shown, onProgress);
    } catch (error) {
      if (error instanceof InputError) return errorReport(shown(error.diagnostics));
      throw error;
    }
  }

  /** Gets ready for a run that the cache cannot answer. */
  async warmUp(): Promise<void> {
    await import("../frontend/typescript/compile.js");
    await this.pool.warmUp();
  }

  close(): void {
    this.pool.close();
  }

  private async run(
    written: readonly string[],
    presenter: Presenter,
    shown: (all: readonly Diagnostic[]) => DiagnosticReport[],
    onProgress?: (progress: Progress) => void,
  ): Promise<Report> {
    const { settings, store, pool } = this;
    const { secondOpinion, traces, cwd } = settings;
    if (secondOpinion && !(await (await import("../solve/outside/native.js")).isInstalled(secondOpinion))) {
      refuse(
        `There is no ${secondOpinion} on PATH for a second opinion.`,
        undefined,
        `On Debian: apt-get install ${secondOpinion}`,
      );
    }
    const { targets, refusals: unresolved } = resolveEach(written, cwd, this.examples);
    const caches = new Map(
      targets.map(({ path }) => [path, store && new VerdictCache(store, `verdicts ${presenter.path(path)}`)]),
    );
    // A simulation seldom needs the solver, and inference has its own.
    const warmUp = (): Promise<void> => (settings.simulate || settings.infer ? Promise.resolve() : pool.warmUp());
    const { models: read, refusals: unloaded } = await loadAll(targets, {
      store,
      traces,
      beforeCompiling: warmUp,
    });
    const refusals = [...unresolved, ...unloaded];
    const inputErrors = refusals.flatMap(({ error }) => error.diagnostics);
    const unread = refusals.length > 0 ? refusals.map((refusal) => unreadOf(refusal, presenter)) : undefined;
    const models = settings.deadlock ? read.map(watchingDeadlock) : read;
    if (models.length === 0) return errorReport(shown(inputErrors), unread);

    refuseBadSizes(
      models.map(({ model }) => model),
      settings.sizes ?? {},
    );
    const selection = selectionOf(models, settings);
    const checks = models.map(
      (loaded) =>
        new ModelCheck(
          new Job(loaded, new Prover(pool, caches.get(loaded.target.path)), settings, presenter),
          selection,
        ),
    );
    [this.checks, this.models] = [checks, read];
    const snapshot = (): Report => {
      const report = concludeReport({
        version: 1,
        errors: shown([...inputErrors, ...checks.flatMap((check) => check.errors)]),
        warnings: shown(checks.flatMap((check) => check.warnings)),
        models: checks.map(modelReport),
        unread,
        filtered: selection.filtered || undefined,
        shard: selection.shard,
      });
      return settings.strict ? underStrictRule(report) : report;
    };
    for (const check of checks) await check.run((finished) => onProgress?.({ check, finished, snapshot }));
    return snapshot();
  }
}
