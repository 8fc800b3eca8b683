import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { planOf } from "../../dist/obligations/plan.js";
import { secondOpinion } from "../../dist/solve/outside/native.js";
import { BROKEN_LOCK, LOCK, withMarkup } from "../support/models.js";
import {
  cli,
  expectProved,
  obligation,
  obligations,
  project,
  ROOT,
  start,
  verifyIn,
  withImports,
} from "../support/project.js";
import { tool } from "../support/tools.js";

/** What z3 would say if we claimed to have proved these obligations. */
function opinions(text, ...ids) {
  const { obligations } = planOf(compileTypeScript(join(project({ "m.ts": withImports(text) }), "m.ts")).model);
  return Promise.all(ids.map((id) => secondOpinion("z3", obligations.find((one) => one.id === id).query, id, 4)));
}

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

const NODES = 'type Node = Finite<"Node">; declare function p(n: Node): boolean;';
const RECURSION = "let n: Nat = 0; let bad = false; function f(k: Nat): Nat { return k === 0 ? n : f(k - 1) + 1; }";

test.skipIf(!tool("z3")).each([
  ["", "(a: number) => a % 2 >= 0", "(a: number) => implies(a < 0, a % -2 <= 0)"],
  ["declare const n: 7;", "() => Math.floor(n / -2) === -3", "() => Math.floor(n / -2) === -4"],
  ['type R = Ordered<"R">;', "(a: R, b: R) => a <= b", "(a: R, b: R) => a <= b || b < a"],
  ["", '(m: "a" | "b") => m === "a"', '(m: "a" | "b") => m === "a" || m === "b"'],
  [NODES, "() => count(p) < 3", "() => count(p) + count((n: Node) => !p(n)) > 0"],
  [NODES, "(s: SetOf<Node>) => s.size > 0", "(s: SetOf<Node>, n: Node) => s.with(n).size > 0"],
  [RECURSION, "() => f(2) === n", "() => f(2) === n + 2"],
  [
    `${NODES} function g(k: Nat): number { return k === 0 ? 0 : count((n: Node) => p(n) && g(k - 1) === 0); }`,
    "() => g(1) === 0",
    "() => g(0) === 0",
  ],
])("its own translation tells false from true: %s %s", async (declarations, wrong, right) => {
  const text = `${declarations} const wrong = lemma(${wrong}); const right = lemma(${right});`;
  expect(await opinions(text, "lemma/wrong", "lemma/right")).toEqual(["disagrees", "agrees"]);
});

test
  .skipIf(!tool("z3"))
  .each([RECURSION, RECURSION.replace(/: Nat \{.*/, ": number { return n < 0 ? f(k) + 1 : n; }")])(
  "it takes no fact from a recursion off its path: %s",
  async (recursion) => {
    const text = `${recursion} const s = safety(() => !bad);
      const tick = action(() => { if (n > 0) { n--; bad = f(0) !== n; } else bad = true; });`;
    expect(await opinions(text, "consecution/tick/s")).toEqual(["disagrees"]);
  },
);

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
