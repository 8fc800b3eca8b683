import type { Sequent, Verdict } from "../logic/query.js";
import type { VerdictCache } from "./cache/cache.js";
import type { Effort } from "./decide.js";
import { MainThread } from "./threads/main-thread.js";
import type { Pool } from "./threads/pool.js";
import { trivially } from "./trivial.js";

export interface Outcome {
  readonly verdict: Verdict;
  readonly milliseconds: number;
  readonly cached: boolean;
}

/** Answers a query from the cache, by inspection or with a solver, whichever comes first. */
export class Prover {
  private readonly solver: MainThread;

  constructor(
    pool: Pool,
    readonly cache?: VerdictCache,
  ) {
    this.solver = new MainThread(pool);
  }

  async decide(query: Sequent, effort: () => Effort): Promise<Outcome> {
    const known = this.cache?.find(query);
    if (known) return { verdict: known, milliseconds: 0, cached: true };
    const obvious = trivially(query);
    const result = obvious ? { verdict: obvious, milliseconds: 0 } : await this.solver.solve(query, effort);
    this.cache?.record(query, result.verdict);
    return { ...result, cached: false };
  }

  /** The hypotheses from which a quick attempt proves the query, if it does. Use it for warnings only. */
  async quickProof(query: Sequent, seconds: number): Promise<readonly number[] | undefined> {
    if (this.cache?.wasTried(query)) return undefined;
    const { verdict } = await this.decide(query, () => ({
      seconds,
      rounds: 1,
      engine: "instantiating",
      proofOnly: true,
    }));
    if (verdict.answer === "unknown" && verdict.exhausted) this.cache?.noteTried(query);
    return verdict.answer === "valid" ? verdict.used : undefined;
  }
}
