import { availableParallelism } from "node:os";
import { refuse } from "../logic/diagnostic.js";
import { LIMITS } from "../logic/limits.js";
import type { NativeSolver } from "../solve/outside/native.js";

export interface InferenceProgress {
  readonly model: string;
  readonly seed: number;
  /** Reachable states looked at. */
  readonly samples: number;
  readonly candidates: number;
  /** Those found to be inductive so far. */
  readonly invariants: number;
  /** The properties and assertions that they do not yet imply. */
  readonly open: readonly string[];
}

export interface VerifyOptions {
  /** Where names are looked up, and what paths in the report are relative to. By default the working directory. */
  readonly cwd?: string;
  /** Seconds for each obligation; 60 by default. */
  readonly timeout?: number;
  /** Solver threads; by default one for each core. */
  readonly jobs?: number;
  /** False to neither read nor write the cache, or a folder for it. */
  readonly cache?: boolean | string;
  /** Search all runs of up to this many steps, instead of proving. */
  readonly bounded?: number;
  /** Run small instances in search of a violation, instead of proving. */
  readonly simulate?: boolean;
  /** Search for the invariants that the proof lacks, and prove the model with them. */
  readonly infer?: boolean;
  /** Add the inferred invariants to the model's proof file. */
  readonly write?: boolean;
  /** Ends inference early. The report then has the invariants that are proved so far. */
  readonly signal?: AbortSignal;
  readonly onInference?: (progress: InferenceProgress) => void;
  /** Seconds for each model: 30 of simulation by default, and 300 of inference. */
  readonly budget?: number;
  /** The sizes of sorts to simulate, by name. `Nat: 3` keeps every integer between -2 and 2. */
  readonly sizes?: Readonly<Record<string, number>>;
  /** Repeats a simulation or an inference, given the same number of jobs. */
  readonly seed?: number;
  /** False to tell apart simulated states that differ only in the names of their elements. */
  readonly symmetry?: boolean;
  /** In a simulation, a state in which no action is possible is a violation. */
  readonly deadlock?: boolean;
  /** Check only the obligations of these actions. */
  readonly actions?: readonly string[];
  /** Check only the obligations of these properties. */
  readonly properties?: readonly string[];
  /** Check only one of `count` parts of the obligations; `index` starts at 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Seconds, for each model, to tell real violations from weak invariants; 10 by default, 0 for none. */
  readonly diagnosis?: number;
  /** Fail on any warning. */
  readonly strict?: boolean;
  /** Also check the `trace` blocks of `.pyv` files. */
  readonly traces?: boolean;
  /** Re-check what was proved with this solver from PATH. */
  readonly secondOpinion?: NativeSolver;
  /** Add sources, hypotheses, goals and SMT-LIB to the report. */
  readonly details?: boolean;
}

export type Settings = VerifyOptions & Required<Pick<VerifyOptions, "cwd" | "timeout" | "jobs" | "diagnosis">>;

const MOST_JOBS = 256;
const LARGEST_SEED = 2 ** 32 - 1;

export function settingsOf(options: VerifyOptions): Settings {
  const { cwd = process.cwd(), timeout = 60, jobs = availableParallelism(), diagnosis = 10, bounded, shard } = options;
  const isWhole = (value: number, least: number, most: number): boolean =>
    Number.isInteger(value) && least <= value && value <= most;
  if (!(timeout > 0)) refuse("The timeout must be a positive number of seconds.");
  if (!(diagnosis >= 0)) refuse("The time for diagnosis must be a number of seconds.");
  if (!isWhole(jobs, 1, MOST_JOBS)) refuse(`The number of jobs must be a whole number from 1 to ${MOST_JOBS}.`);
  if (bounded !== undefined && !isWhole(bounded, 0, LIMITS.boundedSteps))
    refuse(`The bound must be a whole number of steps from 0 to ${LIMITS.boundedSteps}.`);
  if (shard && !(isWhole(shard.count, 1, LIMITS.obligations) && isWhole(shard.index, 1, shard.count)))
    refuse("A shard is i/n, with i from 1 to n.");
  if (shard && bounded !== undefined) refuse("A bounded search goes depth by depth, and cannot be split into shards.");
  const { simulate, budget, sizes, seed, symmetry, deadlock } = options;
  if (simulate && (bounded !== undefined || shard))
    refuse("A simulation can be neither bounded nor split into shards.");
  if (!simulate && (sizes !== undefined || deadlock || symmetry === false))
    refuse("--size, --deadlock and --no-symmetry belong to --simulate.");
  const { infer, write, actions, properties } = options;
  if (!simulate && !infer && (budget !== undefined || seed !== undefined))
    refuse("--budget and --seed belong to --simulate and --infer.");
  if (infer && (simulate || [bounded, shard, actions, properties].some((given) => given !== undefined)))
    refuse(
      "--infer looks for a whole proof, so it goes with none of --simulate, --bounded, --shard, --action and --property.",
    );
  if (write && !infer) refuse("--write belongs to --infer.");
  if (budget !== undefined && !(budget > 0)) refuse("The budget must be a positive number of seconds.");
  if (seed !== undefined && !isWhole(seed, 0, LARGEST_SEED))
    refuse(`The seed must be a whole number from 0 to ${LARGEST_SEED}.`);
  return { ...options, cwd, timeout, jobs, diagnosis };
}
