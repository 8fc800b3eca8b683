/** A solver on PATH, for a second opinion. */
import { execFile } from "node:child_process";
import type { Query } from "../../logic/query.js";
import { type Script, smtLibOf } from "./smtlib.js";

export type NativeSolver = "z3" | "cvc5";
export type Opinion = "agrees" | "disagrees" | "no answer";

const ARGUMENTS: Record<NativeSolver, (seconds: number) => string[]> = {
  z3: (seconds) => ["-in", "-smt2", `-T:${seconds}`],
  cvc5: (seconds) => ["--lang=smt2", "--full-saturate-quant", `--tlimit=${1000 * seconds}`],
};
const LONGEST_SECONDS = 86_400;
const SMALL_SIZES = [1, 2, 3, 4];
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What the program printed, or nothing if there is no such program. It does not outlive this process. */
function run(
  solver: NativeSolver,
  args: readonly string[],
  input: string,
  seconds: number,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = execFile(solver, args, { timeout: 1000 * (seconds + 1), killSignal: "SIGKILL" }, (error, output) => {
      for (const signal of SIGNALS) process.off(signal, passOn);
      resolve(error?.code === "ENOENT" || error?.code === "EACCES" ? undefined : output);
    });
    const passOn = (signal: NodeJS.Signals): void => {
      child.kill("SIGKILL");
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    };
    for (const signal of SIGNALS) process.once(signal, passOn);
    child.stdin?.on("error", () => {}).end(input);
  });
}

export async function isInstalled(solver: NativeSolver): Promise<boolean> {
  return (await run(solver, ["--version"], "", 10)) !== undefined;
}

async function answerTo(solver: NativeSolver, { lines }: Script, timeout: number): Promise<string | undefined> {
  const seconds = Math.min(Math.ceil(timeout), LONGEST_SECONDS);
  return (await run(solver, ARGUMENTS[solver](seconds), lines.join("\n"), seconds))?.trim();
}

/** What the solver makes of a query that we found valid. With counts or sets, it can disagree only at small sizes. */
export async function secondOpinion(
  solver: NativeSolver,
  query: Query,
  title: string,
  timeout: number,
): Promise<Opinion> {
  const script = smtLibOf(query, title);
  const answer = await answerTo(solver, script, timeout);
  if (answer === "unsat") return "agrees";
  if (answer === "sat" && script.exact) return "disagrees";
  for (const size of SMALL_SIZES.slice(0, !script.hasSizedForm ? 0 : script.exact ? 1 : undefined)) {
    if ((await answerTo(solver, smtLibOf(query, title, size), timeout / SMALL_SIZES.length)) === "sat")
      return "disagrees";
  }
  return "no answer";
}
