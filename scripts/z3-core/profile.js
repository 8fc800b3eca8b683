// Rewrites functions.txt: the functions of Z3 that run in the tests and on the bundled models. Run it after upgrading z3-solver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { z3PackageVersion } from "../../dist/solve/z3/binary.js";
import { PROFILE } from "./build.js";
import { functionNames, wholeZ3 } from "./wasm.js";

// V8 compiles a function when it is first called, and this flag makes it say so.
const TRACE = "--trace-wasm-compilation-times";
const SUITES = ["differential", "proofs", "protocols", "solve", "soundness"].map((name) => `test/${name}`);
const RUNS = [
  ["dist/verify.cjs", "models", "--no-cache"],
  ["node_modules/vitest/vitest.mjs", "run", `--execArgv=${TRACE}`, ...SUITES],
];

// Which containers have to grow depends on the size of a model, so all can.
const GROWTH = /::(expand_table|move_table|remove_deleted_entries|expand_vector|expand)\(/;

const called = new Set(functionNames(wholeZ3()).flatMap(([index, name]) => (GROWTH.test(name) ? [index] : [])));
for (const args of RUNS) {
  const child = spawn(process.execPath, [TRACE, ...args], { stdio: ["ignore", "pipe", "inherit"] });
  createInterface(child.stdout).on("line", (line) => {
    const [, index] = /#(\d+) using Liftoff/.exec(line) ?? [];
    if (index) called.add(Number(index));
    else if (!/Compiled|bodysize|codesize/.test(line)) console.log(line);
  });
  await once(child, "close");
}
const indices = [...called].sort((a, b) => a - b).join(" ");
writeFileSync(PROFILE, `${z3PackageVersion()}\n${indices.replace(/(.{1,119}) /g, "$1\n")}\n`);
console.log(`${called.size} functions are in the core.`);
