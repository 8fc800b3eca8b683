import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { BROKEN_LOCK, ENDLESS, LOCK } from "../support/models.js";
import { cli, cliJson, idsThat, MAIN, obligation, project, read, ROOT, start } from "../support/project.js";

test.each(["SIGINT", "SIGTERM"])(
  "%s stops a run in the middle of a query, and leaves the old report",
  async (signal) => {
    const cwd = project({ "models/m.ts": ENDLESS, "report.json": "old" });
    const { child, output, done } = start(cwd, ["--timeout", "600", "--report", "report.json"]);
    await vi.waitFor(() => expect(output.stdout).toContain("consistency"), 60_000);
    child.kill(signal);
    expect([
      (await done).signal,
      read(cwd, "report.json"),
      readdirSync(cwd).filter((name) => name.startsWith("report")),
    ]).toEqual([signal, "old", ["report.json"]]);
  },
);

test("a second solver does not outlive the run", async () => {
  const cwd = project({
    ...LOCK,
    "bin/z3": '#!/bin/sh\n[ "$1" = --version ] && exit 0\necho $$ > pid\nexec sleep 600\n',
  });
  chmodSync(join(cwd, "bin/z3"), 0o755);
  const { child, done } = start(cwd, ["--second-opinion", "z3", "--jobs", "1"], {
    PATH: `${cwd}/bin:${process.env.PATH}`,
  });
  await vi.waitFor(() => expect(read(cwd, "pid")).toMatch(/\d\n/), 60_000);
  child.kill("SIGTERM");
  expect((await done).signal).toBe("SIGTERM");
  const state = () =>
    spawnSync("ps", ["-o", "stat=", "-p", read(cwd, "pid").trim()], { encoding: "utf8" }).stdout ?? "";
  await vi.waitFor(() => expect(state()).toMatch(/^\s*(Z|$)/), 10_000);
});

test("V8's settings may change while it optimises Z3, as they do when a thread starts", async () => {
  const hook = `import { isMainThread } from "node:worker_threads";
    import { setV8 } from "${pathToFileURL(join(ROOT, "dist/solve/threads/tuning.js"))}";
    let turn = 0;
    if (isMainThread) setInterval(() => setV8(turn++ % 2 ? "usual" : "tuned"), 1).unref();`;
  const cwd = project({ "hook.mjs": hook });
  const { done } = start(cwd, ["pbft"], { NODE_OPTIONS: "--import ./hook.mjs" });
  expect(await done).toMatchObject({ code: 0, signal: null, stderr: "" });
});

test("a closed pipe changes no verdict, and files are still written", async () => {
  const cwd = project(BROKEN_LOCK);
  const { child, done } = start(cwd, ["--report", "report.json"]);
  child.stdout.destroy();
  expect([await done, JSON.parse(read(cwd, "report.json")).status]).toMatchObject([{ code: 1, stderr: "" }, "failed"]);
});

test("an output that cannot be written is an error, and the others say so", async () => {
  const cwd = project({ ...LOCK, file: "" });
  const { code, errors, models } = await cliJson(cwd, "--junit", "file/junit.xml", "--report", "report.json");
  expect([code, errors[0].message, models[0].status]).toEqual([
    2,
    expect.stringContaining("Cannot write file/junit.xml"),
    "proved",
  ]);
  expect(JSON.parse(read(cwd, "report.json")).status).toBe("error");
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error, for a file and for standard output", async () => {
  const cwd = project(LOCK);
  expect(await cli(cwd, "--sarif", "/dev/full")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no space left"),
  });
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", '"$0" "$1" --no-cache --json > /dev/full', process.execPath, MAIN],
    { cwd, encoding: "utf8" },
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write to standard output")]);
});

test("a write that fails half way leaves the old file whole", () => {
  const cwd = project({ ...LOCK, "page.html": "old" });
  const { status } = spawnSync(
    "bash",
    ["-c", 'trap "" XFSZ; ulimit -f 20; "$0" "$1" --no-cache --html page.html', process.execPath, MAIN],
    { cwd },
  );
  expect([status, read(cwd, "page.html"), readdirSync(cwd).sort()]).toEqual([
    2,
    "old",
    ["models", "page.html", "proofs"],
  ]);
});

// Each Z3 reserves about 10 GB of address space.
const withAddressSpace = (kilobytes, args, nodeFlags = []) => {
  const command = [
    `ulimit -v ${kilobytes}; exec "$@"`,
    "bash",
    process.execPath,
    ...nodeFlags,
    MAIN,
    ...args,
    "--no-cache",
    "--json",
  ];
  const { status, stdout } = spawnSync("bash", ["-c", ...command], {
    cwd: project({ "m.ts": ENDLESS }),
    encoding: "utf8",
  });
  return { code: status, ...JSON.parse(stdout) };
};

describe.runIf(process.platform === "linux")("with address space for", () => {
  test.each(["2", "16"])("one solver of %s, that one does all the work", (jobs) => {
    expect(withAddressSpace(16_000_000, ["pbft", "--jobs", jobs])).toMatchObject({ code: 0, status: "proved" });
  });

  test("two solvers, half of it taken already, the thread that cannot start costs no obligation its answer", () => {
    const hog = ["--import", "data:text/javascript,globalThis.held = new WebAssembly.Memory({ initial: 1 })"];
    expect(withAddressSpace(27_000_000, ["pbft", "--jobs", "2"], hog)).toMatchObject({ code: 0, status: "proved" });
  });

  test("one solver, another takes its place after a timeout", () => {
    const report = withAddressSpace(16_000_000, ["m.ts", "--jobs", "2", "--timeout", "1"]);
    expect([report.code, idsThat(report, "unknown")]).toEqual([3, ["lemma/cubes"]]);
  });

  test("no solver, the run ends undecided and says why", () => {
    const report = withAddressSpace(6_000_000, ["lock", "--jobs", "2"]);
    expect([report.code, obligation(report, idsThat(report, "unknown")[0]).reason]).toEqual([
      3,
      expect.stringContaining("memory"),
    ]);
  });
});

test("a link that leads nowhere yet is written through, and stays a link", async () => {
  const cwd = project(LOCK);
  symlinkSync("real.json", join(cwd, "report.json"));
  expect((await cli(cwd, "--report", "report.json")).code).toBe(0);
  expect(JSON.parse(read(cwd, "real.json")).status).toBe("proved");
});
