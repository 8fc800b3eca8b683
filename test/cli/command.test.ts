import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { verify } from "../../dist/index.js";
import { BROKEN_LOCK, ENDLESS, LOCK, withMarkup } from "../support/models.js";
import {
  cli,
  cliJson,
  obligation,
  obligations,
  project,
  read,
  ROOT,
  start,
  statusOf,
  withImports,
  write,
} from "../support/project.js";

test("a name means the bundled example only outside a project, and the output says so", async () => {
  expect(await cli(project(), "lock", "--inductive")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("lock (bundled example): proved"),
  });
  expect((await cli(project(LOCK), "pbft")).code).toBe(2);
});

test("with no target every model is checked, and helpers are not models", async () => {
  const cwd = project({
    ...LOCK,
    "models/other.ts": withImports("const p = safety(() => false);"),
    "models/util.ts": "export const two = 2;",
  });
  const { code, models } = await cliJson(cwd);
  expect([code, models.map(({ name, status }) => [name, status])]).toEqual([
    1,
    [
      ["lock", "proved"],
      ["other", "failed"],
    ],
  ]);
});

test("the report has the contract's shape, and the library returns the same", async () => {
  const cwd = project({
    ...LOCK,
    "proofs/lock.ts": LOCK["proofs/lock.ts"].replace(/export const grantIsConsumed.*/, ""),
  });
  const { code, ...report } = await cliJson(cwd, "lock", "--no-cache", "--no-diagnosis");
  expect([code, report.version, report.status, statusOf(report, "mutex")]).toEqual([1, 1, "failed", "blocked"]);
  expect(obligation(report, "consecution/release/freeMeansUnowned")).toMatchObject({
    ...{ kind: "consecution", action: "release", property: "freeMeansUnowned", status: "failed", cached: false },
    location: { file: "proofs/lock.ts", line: 7, column: 14 },
    countermodel: {
      sorts: { Client: ["client0"] },
      constants: {},
      arguments: { c: "client0" },
      states: [{ free: false }, { free: true }],
    },
  });
  const steady = (value) =>
    JSON.stringify(value, (key, field) => (["milliseconds", "used", "uses"].includes(key) ? undefined : field));
  expect(steady(await verify("lock", { cwd, cache: false, diagnosis: 0 }))).toBe(steady(report));
  expect((await verify("lock", { cwd, jobs: 0 })).status).toBe("error");
});

test("a failure shows the step, the change and the values, and a weak invariant the remedy", async () => {
  const { stdout } = await cli(project(BROKEN_LOCK));
  expect(stdout).toMatch(
    /> 7 \| export const freeMeansUnowned.*step +grant\(c = client0\)\n +changes +\+ granted\(client0\)\n +fails for +c = client0/s,
  );
  const weak = project({ ...LOCK, "proofs/lock.ts": withImports("const i = invariant(() => true);") });
  expect((await cli(weak, "--no-diagnosis")).stdout).toMatch(/too weak.*invariant\(mutex\)/);
});

test("a filter gives a partial result, and proves no property that rests on the rest", async () => {
  const report = await cliJson(project(BROKEN_LOCK), "--property", "mutex");
  expect([report.code, report.status, statusOf(report, "mutex")]).toEqual([0, "partial", "partial"]);
  expect(
    obligations(await cliJson(project(LOCK), "--action", "enter", "--property", "oneOwner")).map(({ id }) => id),
  ).toEqual(["consecution/enter/oneOwner"]);
});

test("undecided exits 3", async () =>
  expect((await cli(project({ "models/m.ts": ENDLESS }), "--timeout", "0.5")).code).toBe(3));

test.each([
  [["lokc"], /no model/, "Did you mean lock?"],
  [["--action", "entr"], /No obligation has the action/, "Did you mean enter?"],
  [["--action", "enter", "--property", "mutex"], /both/],
  [["--timeout", "soon"], /Expected a number/],
  [["--jobs", "0"], /jobs/],
  [["--shard", "4/3"], /shard/],
  [["--bounded", "2", "--inductive"], /cannot be used with/],
  [["--fail-on-claim-change"], /needs a --baseline/],
  [["--nonsense"], /unknown option/],
])("%j exits 2 with one JSON document", async (args, message, hint) => {
  const { code, status, errors } = await cliJson(project(LOCK), ...args);
  expect([code, status, errors[0].message]).toEqual([2, "error", expect.stringMatching(message)]);
  if (hint) expect(errors[0].hint).toBe(hint);
});

test("colour only where it is wanted, and never from a user's text", async () => {
  const hasEscape = async (cwd, env) => (await start(cwd, [], env).done).stdout.includes("\u001b");
  const cwd = project(LOCK);
  expect([
    await hasEscape(cwd, { FORCE_COLOR: "1" }),
    await hasEscape(cwd, { FORCE_COLOR: "1", NO_COLOR: "1" }),
    await hasEscape(withMarkup(), {}),
  ]).toEqual([true, false, false]);
});

test("list names the models, or what one has", async () => {
  const cwd = project(LOCK);
  expect((await cli(cwd, "list")).stdout).toBe("lock  proofs/lock.ts\n");
  expect((await cli(cwd, "list", "lock")).stdout).toContain("action     grant, enter, release");
});

test("init starts a project that is proved, and overwrites nothing", async () => {
  const cwd = project({ "tsconfig.json": "{}" });
  expect((await cli(cwd, "init", "--ci", "github")).code).toBe(0);
  expect([
    read(cwd, "tsconfig.json"),
    existsSync(join(cwd, ".github/workflows/quorate.yml")),
    (await cli(cwd)).code,
  ]).toEqual(["{}", true, 0]);
});

// `verify` is a built-in of cmd.exe, and to npx a name that is not installed is a package to fetch.
test("the command is named quorate too, and no workflow calls it verify or lets npx fetch", () => {
  const { bin } = JSON.parse(read(ROOT, "package.json"));
  expect(bin).toEqual({ quorate: bin.verify, verify: "dist/verify.cjs" });
  const within = (folder) => readdirSync(join(ROOT, folder)).map((name) => read(ROOT, folder, name));
  const pages = [read(ROOT, "README.md"), ...within("docs")].join("\n");
  const workflows = [
    read(ROOT, "action.yml"),
    ...within("action"),
    ...within("templates"),
    ...pages.match(/```yaml.*?```/gs),
  ];
  expect(new Set(workflows.join("\n").match(/\bnpx \S+ \S+/g))).toEqual(new Set(["npx --no-install quorate"]));
  expect(pages).not.toMatch(/(?<!npm ci && )npx verify /);
});

test("a target that is wrong is an error, and the others are still checked", async () => {
  expect(await cliJson(project(LOCK), "lock", "nowhere")).toMatchObject({
    code: 2,
    models: [{ name: "lock", status: "proved" }],
    unread: [{ name: "nowhere", cause: "absent" }],
  });
});

test("--at outside a repository is an error that says so", async () => {
  const { code, stderr } = await start(project(LOCK), ["--at", "main"], { LC_ALL: "C" }).done;
  expect([code, stderr]).toEqual([2, expect.stringContaining("Cannot check out main: not a git repository")]);
});

test("watch checks again on save, and survives a syntax error", async () => {
  const cwd = project(LOCK);
  const { child, output } = start(cwd, ["--watch"]);
  const sees = async (stream, text) => {
    await vi.waitFor(
      () => expect([output[stream].includes(text), output.stdout.includes("Watching")]).toEqual([true, true]),
      60_000,
    );
    output.stdout = "";
  };
  try {
    await sees("stdout", "lock: proved");
    write(cwd, { "proofs/lock.ts": "const = ;" });
    await sees("stderr", "proofs/lock.ts:1");
    write(cwd, BROKEN_LOCK);
    await sees("stdout", "lock: not proved");
  } finally {
    child.kill();
  }
});

test("an output flag that is taken for a switch overwrites no source", async () => {
  const cwd = project(LOCK);
  expect(await cli(cwd, "--junit", "proofs/lock.ts")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("source file"),
  });
  expect(read(cwd, "proofs/lock.ts")).toBe(LOCK["proofs/lock.ts"]);
  expect((await cli(cwd, "--junit", "--html", "page.html")).code).toBe(2);
});
