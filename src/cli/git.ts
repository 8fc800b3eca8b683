import { spawnSync } from "node:child_process";

export class GitFailure extends Error {}

/** What the command prints, without its last line break. It never asks for a password. */
export function git(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string {
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd,
    env: { ...process.env, GIT_TERMINAL_PROMPT: "0", ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return stdout.replace(/\r?\n$/, "");
  const cause = error ? `git could not be run: ${error.message}` : /^(?:fatal|error): (.*)/m.exec(stderr)?.[1];
  throw new GitFailure(`${(cause ?? `git ended with status ${status}`).replace(/\.$/, "")}.`);
}

export function unlessGitFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

const localCommit = (repository: string, revision: string): string | undefined =>
  unlessGitFails(() =>
    git(repository, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`]),
  );

/** The commit's hash. What the clone lacks, as a shallow one lacks nearly everything, is fetched from `origin`. */
export function commitOf(repository: string, revision: string): string {
  const local = localCommit(repository, revision);
  if (local) return local;
  const missing = new GitFailure("there is no such commit, branch or tag.");
  // To `git fetch`, anything but a plain name could be a flag or a ref to write.
  const [, name, ancestry] = /^([^-+:~^*\s][^:~^*\s]*)((?:[~^]\d*)*)$/.exec(revision) ?? [];
  if (!name) throw missing;
  const generations = (ancestry.match(/[~^]\d*/g) ?? []).map((step) => (/^~\d/.test(step) ? Number(step.slice(1)) : 1));
  const depth = generations.reduce((sum, count) => sum + count, 1);
  const isShallow = git(repository, ["rev-parse", "--is-shallow-repository"]) === "true";
  const wanted = localCommit(repository, name) ?? name.replace(/^(refs\/remotes\/)?origin\//, "");
  try {
    const flags = ["--quiet", "--no-tags", "--no-recurse-submodules", ...(isShallow ? [`--depth=${depth}`] : [])];
    git(repository, ["fetch", ...flags, "origin", wanted]);
  } catch (error) {
    const tracked = localCommit(repository, `refs/remotes/origin/${revision}`);
    if (tracked) return tracked;
    throw error;
  }
  const fetched = localCommit(repository, `FETCH_HEAD${ancestry}`);
  if (!fetched) throw missing;
  return fetched;
}
