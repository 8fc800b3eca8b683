import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { BROKEN_LOCK, ENDLESS, LOCK } from "../support/models.js";
import { cli, cliJson, MAIN, project, read, start } from "../support/project.js";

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
