import { type Command, InvalidArgumentError, Option } from "commander";
import { hasSourceExtension } from "../frontend/layout.js";
import type { VerifyOptions } from "../run/options.js";
import type { VerifierOptions } from "../run/verifier.js";
import type { NativeSolver } from "../solve/outside/native.js";

/** What to do with a report. */
export interface OutputFlags {
  readonly json?: boolean;
  readonly report?: string;
  readonly html?: string;
  readonly junit?: string;
  readonly sarif?: string;
  readonly markdown?: string;
  readonly annotations?: boolean;
  readonly itf?: string;
  readonly itfPlainMeta?: boolean;
  readonly explain?: boolean;
  readonly strict?: boolean;
  readonly baseline?: string;
  readonly failOnClaimChange?: boolean;
}

/** How to check. */
export interface CheckFlags extends Pick<
  VerifyOptions,
  | "timeout"
  | "jobs"
  | "bounded"
  | "shard"
  | "traces"
  | "details"
  | "simulate"
  | "infer"
  | "budget"
  | "seed"
  | "symmetry"
  | "deadlock"
> {
  readonly action?: string[];
  readonly property?: string[];
  readonly size?: VerifyOptions["sizes"];
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly diagnosis?: number | false;
  readonly secondOpinion?: NativeSolver;
}

export interface VerifyFlags extends CheckFlags, OutputFlags {
  readonly smtlib?: string;
  readonly watch?: boolean;
  readonly write?: boolean;
  readonly at?: string;
  readonly examples?: boolean;
}

export function number(text: string): number {
  if (!/^\d+(\.\d+)?$|^\.\d+$/.test(text)) throw new InvalidArgumentError("Expected a number that is not negative.");
  return Number(text);
}

export function shard(text: string): VerifyOptions["shard"] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!index) throw new InvalidArgumentError("Expected i/n, such as 1/3.");
  return { index: Number(index), count: Number(count) };
}

/** An output flag that is taken for a switch swallows the next word, which is often a model or another flag. */
export function outputPath(text: string): string {
  if (hasSourceExtension(text)) throw new InvalidArgumentError("It names a source file, which would be overwritten.");
  if (text.startsWith("--")) throw new InvalidArgumentError("Expected the path to write to.");
  return text;
}

function sizes(text: string, earlier: VerifyOptions["sizes"] = {}): VerifyOptions["sizes"] {
  const pairs = text.split(",").map((part): [string, number] => {
    const [, name, size] = /^\s*(.+?)\s*=\s*(\d+)\s*$/.exec(part) ?? [];
    if (!name) throw new InvalidArgumentError("Expected names with sizes, such as Node=3,Value=2.");
    return [name, Number(size)];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

const names = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",")];

export function withCheckFlags(command: Command): Command {
  return command
    .optionsGroup("Checking:")
    .addOption(
      new Option("--inductive", "prove by induction, for any size (the default)").conflicts(["bounded", "simulate"]),
    )
    .option("--bounded <steps>", "search for the shortest run that breaks a property; not a proof", number)
    .option("--simulate", "run small instances in search of a deep bug; not a proof")
    .option("--infer", "search for the invariants that the proof lacks")
    .option("--budget <seconds>", "time for each model (default: 30 to simulate, 300 to infer)", number)
    .option("--size <sizes>", "simulate these sizes, such as Node=3,Value=2,Nat=4 (default: growing ones)", sizes)
    .option("--seed <n>", "repeat a simulation or an inference", number)
    .option("--deadlock", "in a simulation, report a state in which no action is possible")
    .option("--no-symmetry", "in a simulation, tell apart states that differ only in the names of elements")
    .option("--action <names>", "only the obligations of these actions", names)
    .option("--property <names>", "only the obligations of these properties", names)
    .option("--traces", "also check the trace blocks of .pyv files")
    .addOption(
      new Option("--second-opinion <solver>", "re-check each proof with a solver from PATH").choices(["z3", "cvc5"]),
    )
    .option("--timeout <seconds>", "for each obligation (default: 60)", number)
    .option("--jobs <n>", "threads (default: one for each core)", number)
    .option("--diagnosis <seconds>", "time to tell a real bug from a weak invariant (default: 10)", number)
    .option("--no-diagnosis", "do not diagnose failures")
    .option("--cache-dir <folder>", "where the cache is kept")
    .option("--no-cache", "neither read nor write the cache");
}

export function withOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--json", "print the report as JSON, and nothing else")
    .option("--explain", "say what each property rests on, and what is never used")
    .option("--report <file>", "write the JSON report", outputPath)
    .option("--html <file>", "write the dashboard as one page", outputPath)
    .option("--junit <file>", "write JUnit XML", outputPath)
    .option("--sarif <file>", "write SARIF 2.1.0", outputPath)
    .option("--markdown <file>", "write a summary for a pull request", outputPath)
    .option("--annotations", "print GitHub annotations")
    .option("--itf <folder>", "write each run that was found as ITF JSON", outputPath)
    .option("--itf-plain-meta", "put only strings in a trace's #meta, as itf-rs needs")
    .optionsGroup("Pre-merge:")
    .option("--strict", "fail on any warning")
    .option("--baseline <report>", "compare with an earlier JSON report")
    .option("--fail-on-claim-change", "fail if less may be claimed than in the baseline");
}

export function verifyOptionsOf(flags: VerifyFlags): VerifierOptions {
  const { timeout, jobs, bounded, shard, traces, secondOpinion, diagnosis, examples } = flags;
  const { simulate, infer, write, budget, seed, symmetry, deadlock } = flags;
  return {
    ...{ timeout, jobs, bounded, shard, traces, secondOpinion, examples },
    ...{ simulate, infer, write, budget, seed, symmetry, deadlock, sizes: flags.size },
    actions: flags.action,
    properties: flags.property,
    cache: flags.cache && (flags.cacheDir ?? true),
    diagnosis: diagnosis === false ? 0 : diagnosis,
    strict: flags.strict,
    details: flags.details || flags.html !== undefined || shard !== undefined,
  };
}
