import { setImmediate } from "node:timers/promises";
import type { Problem, Trace } from "../../simulate/problem.js";
import { Search, type SearchOptions } from "../../simulate/search/search.js";
import type { Tally } from "../../simulate/search/tally.js";

const SLICE = 100_000;

export interface Allowance {
  readonly work: number;
  /** A time, as `performance.now` has it. */
  readonly deadline?: number;
}

/** A search on this thread, which goes on serving the solver's threads between slices. */
export async function pursue(
  search: Search,
  { work, deadline = Infinity }: Allowance,
  isEnough: (tally: Tally) => boolean = () => false,
): Promise<Trace | undefined> {
  while (search.work < work && !search.isExhausted && !isEnough(search.tally) && performance.now() < deadline) {
    const trace = search.advance(SLICE);
    if (trace) return trace;
    await setImmediate();
  }
  return undefined;
}

/** The same on every run, as far as the deadline allows. */
export function glance(
  problem: Problem,
  allowance: Allowance,
  options: Partial<SearchOptions> = {},
): Promise<Trace | undefined> {
  return pursue(
    new Search(problem, { seed: 0, polish: allowance.work / 4, deadline: allowance.deadline, ...options }),
    allowance,
  );
}
