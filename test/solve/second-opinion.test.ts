import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BROKEN_LOCK, LOCK, withMarkup } from "../support/models.js";
import { cli, expectProved, obligation, obligations, project, ROOT, start, verifyIn } from "../support/project.js";
import { tool } from "../support/tools.js";

describe.each(["z3", "cvc5"])("%s", (solver) => {
  test.skipIf(!tool(solver))("agrees with our proofs", async () => {
    const report = await verifyIn(ROOT, ["lock", "bulletin-board"], { secondOpinion: solver, timeout: 5 });
    expectProved(report);
    const answers = new Set(obligations(report).flatMap(({ secondOpinion }) => secondOpinion?.answer ?? []));
    expect([answers.has("disagrees"), obligation(report, "safety/mutex").secondOpinion]).toEqual([
      false,
      { solver, answer: "agrees" },
    ]);
  });
});

test.skipIf(!tool("z3"))("each obligation is written as SMT-LIB that stands alone, whatever its names", async () => {
  const answers = async (cwd) => {
    await cli(cwd, "--smtlib", "out", "--no-diagnosis");
    return Object.fromEntries(
      readdirSync(join(cwd, "out")).map((file) => [
        file,
        execFileSync("z3", [join(cwd, "out", file)], { encoding: "utf8" }).trim(),
      ]),
    );
  };
  expect(await answers(project(BROKEN_LOCK))).toMatchObject({
    "lock.safety.mutex.smt2": "unsat",
    "lock.consecution.grant.freeMeansUnowned.smt2": "sat",
  });
  expect(Object.values(await answers(withMarkup())).sort()).toEqual(["sat", "sat", "unsat", "unsat"]);
});

async function withFakeSolver(answer) {
  const cwd = project({ ...LOCK, ...(answer && { "bin/z3": `#!/bin/sh\necho ${answer}\n` }) });
  if (answer) chmodSync(join(cwd, "bin/z3"), 0o755);
  const { stdout, code } = await start(cwd, ["--second-opinion", "z3", "--json"], { PATH: join(cwd, "bin") }).done;
  return { code, ...JSON.parse(stdout) };
}

test("disagreement is an error", async () => {
  const report = await withFakeSolver("sat");
  expect([report.code, report.errors[0].message, obligation(report, "safety/mutex").status]).toEqual([
    2,
    expect.stringContaining("finds a countermodel"),
    "unknown",
  ]);
});

test("no answer is reported as such", async () => {
  const report = await withFakeSolver("unknown");
  expect([report.code, report.warnings[0].message]).toEqual([0, expect.stringContaining("gave no answer on 13 of 13")]);
});

test("a solver that is not there is an error", async () => {
  expect(await withFakeSolver()).toMatchObject({
    code: 2,
    errors: [{ message: expect.stringContaining("no z3 on PATH") }],
  });
});
