import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Verifier } from "../../dist/run/verifier.js";
import { Pool } from "../../dist/solve/threads/pool.js";
import { compileCore, compileZ3 } from "../../dist/solve/z3/binary.js";
import { startZ3 } from "../../dist/solve/z3/runtime.js";
import { coreOf, PROFILE } from "../../scripts/z3-core/build.js";
import { wholeZ3 } from "../../scripts/z3-core/wasm.js";
import { idsThat, MAIN, project, ROOT, variant } from "../support/project.js";

const faulty = variant("pbft", { models: ["assume(!leftRound(n, r));", ""] });

async function checkedWith(core, cwd, targets) {
  const pool = new Pool(2, core);
  const report = await new Verifier({ cwd, cache: false, diagnosis: 0 }, pool).verify(targets);
  pool.close();
  const verdicts = ["proved", "failed", "unknown"].map((status) => idsThat(report, status));
  return { verdicts, neededWhole: pool.whole !== undefined };
}

describe("the core of Z3", () => {
  // If this fails after an upgrade of z3-solver, run scripts/z3-core/profile.js.
  test("is built, and is enough for proofs and countermodels", async () => {
    expect(readdirSync(join(ROOT, "dist"))).toContainEqual(expect.stringMatching(/^z3-core-.*\.wasm$/));
    expect((await checkedWith(compileCore, ROOT, ["paxos", "bulletin-board"])).neededWhole).toBe(false);
    expect((await checkedWith(compileCore, faulty, ["pbft"])).neededWhole).toBe(false);
  });

  test("changes no verdict, wherever it turns out to lack a function", async () => {
    const { verdicts } = await checkedWith(compileZ3, faulty, ["pbft"]);
    expect(verdicts.map((ids) => ids.length > 0)).toEqual([true, true, false]);
    const { api } = await startZ3(compileZ3());
    const whole = wholeZ3();
    const profiled = readFileSync(PROFILE, "utf8").trim().split(/\s+/).slice(1).map(Number);
    // The name of an exported function is its index.
    for (const { name } of [api.mk_config, api.solver_assert, api.solver_get_unsat_core, api.solver_get_model]) {
      const core = coreOf(whole, new Set(profiled.filter((index) => index !== Number(name))));
      const result = await checkedWith(() => WebAssembly.compile(core), faulty, ["pbft"]);
      expect(result).toEqual({ verdicts, neededWhole: true });
    }
  });
});

describe("what the build prepares", () => {
  function runCopy(change, ...nodeFlags) {
    const copy = project();
    for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    writeFileSync(
      join(copy, "m.pyv"),
      "mutable relation on\ninit !on\ntransition go() modifies on new(on)\nsafety !on\n",
    );
    change(join(copy, "dist"));
    return spawnSync(process.execPath, [...nodeFlags, "dist/verify.js", "m.pyv", "--no-cache"], { cwd: copy }).status;
  }
  const each = (folder, change) => readdirSync(folder).forEach((name) => change(join(folder, name)));

  test("is only a shortcut", () => {
    expect([
      runCopy((dist) => rmSync(join(dist, "bytecode"), { recursive: true })),
      runCopy((dist) => each(join(dist, "bytecode"), (file) => writeFileSync(file, "not bytecode".repeat(99)))),
      runCopy((dist) => each(dist, (file) => file.endsWith(".wasm") && rmSync(file))),
      runCopy((dist) => each(dist, (file) => file.endsWith(".wasm") && truncateSync(file, 100_000))),
      runCopy(() => {}, "--no-opt"),
    ]).toEqual([1, 1, 1, 1, 1]);
  });

  test("is bytecode that this Node takes", () => {
    const program = `import { readFileSync } from "node:fs"; import { bytecodePath, scriptOf } from "./dist/precompiled.js";
      console.log(scriptOf("dist/verify.bundle.cjs", readFileSync(bytecodePath("verify"))).cachedDataRejected);`;
    const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT });
    expect(String(stdout)).toContain("false");
  });

  test("is an error if the command is missing, and no verdict", () => {
    expect(runCopy((dist) => rmSync(join(dist, "verify.bundle.cjs")))).toBe(2);
  });

  test("never passes a run that just stops", () => {
    const stuck = "data:text/javascript,process.stdout.write = () => true";
    expect(spawnSync(process.execPath, ["--import", stuck, MAIN, "list"], { cwd: project() }).status).toBe(2);
  });
});
