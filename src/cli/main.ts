#!/usr/bin/env node
/** The entry of the command, which starts the rest from its bytecode. */
import { setEnvironmentData } from "node:worker_threads";
import { messageOf } from "../logic/diagnostic.js";
import { packagePath } from "../package.js";
import { runPrecompiled } from "../precompiled.js";
import { DEDICATED_PROCESS } from "../solve/threads/protocol.js";
import type * as Program from "./program.js";

// A run that ends in any other way than through `main`, as when nothing is left to wait for, must not pass.
process.exitCode = 2;
setEnvironmentData(DEDICATED_PROCESS, true);
try {
  void (runPrecompiled(packagePath("dist", "verify.bundle.cjs"), "verify") as typeof Program).main();
} catch (error) {
  console.error(`error: Quorate could not start: ${messageOf(error)}\n  Install it again.`);
}
