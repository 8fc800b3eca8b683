// Rewrites functions.txt, the functions of Z3 that run in the tests and on the bundled models, and first.txt. Run it after upgrading z3-solver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { createInterface } from "node:readline";
import { z3PackageVersion } from "../../dist/solve/z3/binary.js";
import config from "../../vitest.config.js";
import { FIRST, PROFILE } from "./build.js";
import { functionNames, wholeZ3 } from "./wasm.js";

// V8 compiles a function when it is first called, and this flag makes it say so.
const TRACE = "--trace-wasm-compilation-times";
const SUITES = ["differential", "proofs", "protocols", "solve", "soundness"].map((name) => `test/${name}`);
const RUNS = [
  ["dist/verify.cjs", "models", "--no-cache"],
  [
    "node_modules/vitest/vitest.mjs",
    "run",
    ...[...config.test.execArgv, TRACE].map((flag) => `--execArgv=${flag}`),
    ...SUITES,
  ],
];

// Which containers have to grow depends on the size of a model, so all can.
const GROWTH = /::(expand_table|move_table|remove_deleted_entries|expand_vector|expand)\(/;

async function calledIn(runs) {
  const called = [];
  for (const args of runs) {
    const child = spawn(process.execPath, [TRACE, ...args], { stdio: ["ignore", "pipe", "inherit"] });
    createInterface(child.stdout).on("line", (line) => {
      const [, index] = /#(\d+) using Liftoff/.exec(line) ?? [];
      if (index) called.push(Number(index));
      else if (!/Compiled|bodysize|codesize/.test(line)) console.log(line);
    });
    await once(child, "close");
  }
  return called;
}

function save(file, functions) {
  const indices = [...new Set(functions)].sort((a, b) => a - b);
  writeFileSync(file, `${z3PackageVersion()}\n${indices.join(" ").replace(/(.{1,119}) /g, "$1\n")}\n`);
  console.log(`${indices.length} functions are in ${basename(file.pathname)}.`);
}

const first = await calledIn([["dist/verify.cjs", "scripts/z3-core/first.pyv", "--no-cache"]]);
save(FIRST, first);
const growing = functionNames(wholeZ3()).flatMap(([index, name]) => (GROWTH.test(name) ? [index] : []));
save(PROFILE, [...first, ...growing, ...(await calledIn(RUNS))]);
