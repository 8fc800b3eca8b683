import { Worker } from "node:worker_threads";
import { packagePath } from "../../package.js";

let spare: Worker | undefined;

/** It loads no Z3 until it is sent one. */
export function newWorker(): Worker {
  return new Worker(packagePath("dist", "worker.cjs"), {
    execArgv: [],
    resourceLimits: { stackSizeMb: 64, maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 48 },
  });
}

/** Keeps a worker that was started ahead of need, for as long as it lives. */
export function keepSpare(worker: Worker | undefined): void {
  const drop = (): void => void (spare = undefined);
  spare = worker?.once("error", drop).once("exit", drop);
  spare?.unref();
}

export function takeWorker(): Worker {
  const worker = spare ?? newWorker();
  spare = undefined;
  worker.ref();
  return worker;
}
