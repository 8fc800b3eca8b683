/** A solver on PATH, for a second opinion. */
import { execFile } from "node:child_process";
import type { Script } from "./smtlib.js";

export type NativeSolver = "z3" | "cvc5";
export type Opinion = "agrees" | "disagrees" | "no answer";

const ARGUMENTS: Record<NativeSolver, (seconds: number) => string[]> = {
  z3: (seconds) => ["-in", "-smt2", `-T:${seconds}`],
  cvc5: (seconds) => ["--lang=smt2", "--full-saturate-quant", `--tlimit=${1000 * seconds}`],
};
const LONGEST_SECONDS = 86_400;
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

/** What the solver makes of a query that we found valid. */
export async function secondOpinion(solver: NativeSolver, script: Script, timeout: number): Promise<Opinion> {
  const seconds = Math.min(Math.ceil(timeout), LONGEST_SECONDS);
  const answer = (await run(solver, ARGUMENTS[solver](seconds), script.lines.join("\n"), seconds))?.trim();
  return answer === "unsat" ? "agrees" : answer === "sat" && script.exact ? "disagrees" : "no answer";
}
