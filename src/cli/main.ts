#!/usr/bin/env node
/** The entry of the command. A thread takes as long to start as the rest takes to load, so one is started first. */
import { setEnvironmentData, type Worker } from "node:worker_threads";
import { messageOf } from "../logic/diagnostic.js";
import { packagePath } from "../package.js";
import { runPrecompiled } from "../precompiled.js";
import { DEDICATED_PROCESS } from "../solve/threads/protocol.js";
import { newWorker } from "../solve/threads/spawn.js";
import type * as Program from "./program.js";

function earlyWorker(): Worker | undefined {
  try {
    return newWorker();
  } catch {
    // A run that needs a thread will try again, and report it.
    return undefined;
  }
}

// A run that ends in any other way than through `main`, as when nothing is left to wait for, must not pass.
process.exitCode = 2;
setEnvironmentData(DEDICATED_PROCESS, true);
const worker = earlyWorker();
try {
  void (runPrecompiled(packagePath("dist", "verify.bundle.cjs"), "verify") as typeof Program).main(worker);
} catch (error) {
  console.error(`error: Quorate could not start: ${messageOf(error)}\n  Install it again.`);
  void worker?.on("error", () => {}).terminate();
}
