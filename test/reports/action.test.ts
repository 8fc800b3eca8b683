import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { project, read, ROOT, withImports, write } from "../support/project.js";

const { inputs, runs } = parse(read(ROOT, "action.yml"));
const step = runs.steps.find(({ run }) => run);
// The tests may themselves run in a pipeline.
const OUTSIDE = Object.entries(process.env).filter(([name]) => !/^(GITHUB_|GIT_|CI_|QUORATE_)/.test(name));
const ENV = {
  ...Object.fromEntries(OUTSIDE),
  GIT_CONFIG_GLOBAL: join(
    project({ config: '[user]\nname = test\nemail = test@example.invalid\n[protocol "file"]\nallow = always\n' }),
    "config",
  ),
};

const claiming = (bound, head = "") => withImports(`${head} let x = 0; const p = safety(() => x < ${bound});`);
const [STRONG, WEAK, FALSE] = [claiming(1), claiming(2), claiming(0)];

function repositoryAt(folder) {
  const git = (...args) => execFileSync("git", args, { cwd: folder, env: ENV, encoding: "utf8", stdio: "pipe" }).trim();
  const commit = (files = {}) => {
    write(folder, files);
    git("add", "--all");
    git("commit", "-qm", "Change", "--allow-empty");
    return git("rev-parse", "HEAD");
  };
  const cloned = (...flags) => {
    const clone = project();
    git("clone", "-q", ...flags, pathToFileURL(folder).href, clone);
    return repositoryAt(clone);
  };
  return { folder, git, commit, cloned };
}

/** On a branch `change`, with one commit of these files on `main`. */
function repository(files) {
  const made = repositoryAt(project());
  made.git("init", "-q", "-b", "main");
  const base = made.commit(files);
  made.git("checkout", "-qb", "change");
  return { ...made, base };
}

/** Runs the Action's step as GitHub would, for a pull request with this base and head. */
function action({ folder, base, head }, given = {}, more = {}) {
  const temp = project();
  const values = {
    ...Object.fromEntries(Object.entries(inputs).map(([name, one]) => [name, one.default])),
    base,
    ...given,
  };
  const context = {
    "runner.temp": temp,
    "github.event.pull_request.base.sha": base,
    "github.event.pull_request.head.sha": head,
    ...Object.fromEntries(Object.entries(values).map(([name, value]) => [`inputs.${name}`, value])),
  };
  const expanded = (text) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, key) => context[key] ?? "");
  const summary = join(write(temp, { "step.md": "" }), "step.md");
  const { status, stdout, stderr } = spawnSync("bash", ["-e", "-c", step.run], {
    cwd: join(folder, expanded(step["working-directory"])),
    env: {
      ...ENV,
      ...Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, expanded(value)])),
      ...{ GITHUB_ACTIONS: "true", GITHUB_ACTION_PATH: ROOT, GITHUB_STEP_SUMMARY: summary, ...more },
    },
    encoding: "utf8",
  });
  return { status, stdout, stderr, summary: read(summary) };
}

const exits = (status, summary) => ({ status, summary: expect.stringMatching(summary) });
const WEAKENED = exits(1, /m: safety p was changed/);

test("it catches a broken proof, and then the axiom that hides it", () => {
  const model = (by, axiom = "") => ({
    "spec/models/m.ts": withImports(
      `declare const k: number; ${axiom} let x = 0; const up = action(() => { x += ${by}; }); const p = safety(() => x >= 0);`,
    ),
  });
  const repo = repository(model("1"));
  const run = () => action(repo, { "working-directory": "spec" });
  expect(run().status).toBe(0);
  repo.commit(model("k"));
  expect(run()).toMatchObject({
    ...exits(1, /Newly failing/),
    stdout: expect.stringContaining("::error file=spec/models/m.ts"),
  });
  repo.commit(model("k", "const hopeful = axiom(() => k > 0);"));
  expect(run()).toMatchObject({ ...exits(1, /axiom hopeful was added/), stdout: expect.stringContaining("m: proved") });
  expect([repo.git("status", "--porcelain"), repo.git("worktree", "list").split("\n").length]).toEqual(["", 1]);
});

describe("targets", () => {
  test("a new one passes, and hides no weakened claim", () => {
    const repo = repository({ "models/m.ts": STRONG });
    repo.commit({ "models/new.ts": STRONG });
    expect(action(repo, { targets: "m new" })).toMatchObject(exits(0, /the model new was added/));
    repo.commit({ "models/m.ts": WEAK });
    expect(action(repo, { targets: "m new" })).toMatchObject(WEAKENED);
  });

  test("on several lines, all are checked", () => {
    const repo = repository({ "models/a.ts": STRONG, "models/b.ts": STRONG, "models/c.ts": FALSE });
    expect(action(repo, { targets: "a\r\n\n  b\tc\n", base: "" })).toMatchObject(exits(1, /` a `.*` b `.*` c `/s));
  });

  test("an absolute path, or a proof that is new, is compared with the base's model", () => {
    const repo = repository({ "models/m.ts": STRONG });
    repo.commit({ "models/m.ts": WEAK, "proofs/m.ts": "export {};" });
    for (const targets of [join(repo.folder, "models/m.ts"), "proofs/m.ts"])
      expect(action(repo, { targets })).toMatchObject(WEAKENED);
  });

  test("a model named like a command is checked", () => {
    const repo = repository({ "models/list.ts": FALSE });
    expect(action(repo, { targets: "list", base: "" })).toMatchObject(exits(1, /Quorate: failed/));
  });

  test("a name never means a bundled example, in the base or in the change", () => {
    const repo = repository({ "README.md": "" });
    expect(action(repo, { targets: "lock", base: "" })).toMatchObject(exits(2, /no model, file or folder named lock/));
    repo.commit({ "models/lock.ts": STRONG });
    expect(action(repo, { targets: "lock" })).toMatchObject(exits(0, /the model lock was added/));
  });
});

test("the first model of a project passes", () => {
  const repo = repository({ "README.md": "" });
  repo.commit({ "spec/models/m.ts": STRONG });
  expect(action(repo, { "working-directory": "spec" })).toMatchObject(exits(0, /the model m was added/));
});

test("a base that cannot be read fails with its reason", () => {
  const repo = repository({ "models/m.ts": claiming(1, 'import "./gone.js";') });
  repo.commit({ "models/m.ts": WEAK });
  expect(action(repo)).toMatchObject(exits(1, /where m could not be read.*no TypeScript file for/));
});

test("a switch that is neither true nor false does not switch a rule off", () => {
  const repo = repository({ "models/m.ts": STRONG });
  repo.commit({ "models/m.ts": WEAK });
  expect(action(repo, { "fail-on-claim-change": "True" })).toMatchObject(WEAKENED);
  expect(action(repo, { "fail-on-claim-change": "yes" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("true or false"),
  });
});

describe("submodules", () => {
  const withLibrary = () => {
    const library = repository({ "bound.ts": "export const bound = 1;" });
    const repo = repository({ "models/m.ts": claiming("bound", 'import { bound } from "../lib/bound.js";') });
    repo.git("submodule", "add", "-q", pathToFileURL(library.folder).href, "lib");
    return { library, repo: { ...repo, base: repo.commit() } };
  };

  test("are compared at the commits that each side records, in a shallow clone too", () => {
    const { library, repo } = withLibrary();
    expect(action(repo)).toMatchObject(exits(0, /None/));
    library.commit({ "bound.ts": "export const bound = 2;" });
    repo.git("-C", "lib", "pull", "-q");
    repo.commit();
    const clone = { ...repo.cloned("--depth=1", "--recurse-submodules", "--shallow-submodules"), base: repo.base };
    expect(action(clone)).toMatchObject(WEAKENED);
  });

  test("one that the change replaces by a copy is fetched, or the check fails", () => {
    const { library, repo } = withLibrary();
    repo.git("rm", "-q", "lib");
    repo.commit({ "lib/bound.ts": "export const bound = 2;" });
    expect(action(repo)).toMatchObject(WEAKENED);
    rmSync(library.folder, { recursive: true });
    expect(action(repo)).toMatchObject(exits(1, /Cannot check out \w+: the submodule lib/));
  });
});

describe("the base", () => {
  test("is what the request was merged into, though the event names an older commit", () => {
    const repo = repository({ "models/m.ts": WEAK });
    const head = repo.commit({ "notes.txt": "" });
    repo.git("checkout", "-q", "main");
    repo.commit({ "models/m.ts": STRONG });
    repo.git("checkout", "-qb", "merge");
    repo.git("merge", "-q", "--no-commit", head);
    const merge = repo.commit({ "models/m.ts": WEAK });
    const clone = { ...repo.cloned("--depth=1"), base: repo.base };
    expect(action({ ...clone, head })).toMatchObject(WEAKENED);
    expect(action(clone, {}, { GITHUB_REF: "refs/pull/1/merge", GITHUB_SHA: merge })).toMatchObject(WEAKENED);
    const gitlab = { CI_MERGE_REQUEST_DIFF_BASE_SHA: repo.base, CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: head };
    expect(action({ folder: clone.folder }, { base: repo.base }, gitlab)).toMatchObject(WEAKENED);
    expect(action({ ...clone, head }, { base: "change" }).status).toBe(0);
  });

  test("is not the first parent of a merge that the request itself ends with", () => {
    const repo = repository({ "models/m.ts": STRONG });
    repo.commit({ "models/m.ts": WEAK });
    repo.git("checkout", "-q", "main");
    const base = repo.commit({ "notes.txt": "" });
    repo.git("checkout", "-q", "change");
    repo.git("merge", "-q", "--no-edit", "main");
    expect(action({ ...repo, base, head: repo.git("rev-parse", "HEAD") })).toMatchObject(WEAKENED);
  });

  test.each(["main", "origin/main", "v1", "HEAD~1"])("may be %s in a shallow clone", (base) => {
    const repo = repository({ "models/m.ts": STRONG });
    repo.git("tag", "v1");
    repo.commit({ "models/m.ts": WEAK });
    expect(action(repo.cloned("--depth=1"), { base })).toMatchObject(WEAKENED);
  });

  test.each(["nowhere", "--all"])("%s is no commit, which fails whatever the rules, with reports", (base) => {
    const clone = repository({ "models/m.ts": STRONG }).cloned("--depth=1");
    expect(action(clone, { base, "fail-on-claim-change": "false" })).toMatchObject(
      exits(1, `Cannot check out ${base}: `),
    );
  });
});
