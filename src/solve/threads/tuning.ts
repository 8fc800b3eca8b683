/**
 * V8's settings for short runs. Most end before optimising pays, and the optimiser takes cores from the solver. They are for
 * the whole process, so they are changed only in the command. Later versions of V8 have other flags and defaults.
 */
import { availableParallelism } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { getEnvironmentData } from "node:worker_threads";
import { DEDICATED_PROCESS } from "./protocol.js";

/**
 * Only thresholds, for which any value is right at any time. They change while other threads compile, and a flag that
 * chooses the compiler's passes would then abort the process.
 */
const FLAGS = {
  usual: "--interrupt-budget=67584 --wasm-tiering-budget=1800000 --wasm-num-compilation-tasks=128",
  tuned: `--interrupt-budget=1000000 --wasm-tiering-budget=50000000 --wasm-num-compilation-tasks=${Math.ceil(availableParallelism() / 2)}`,
};

/** Collecting more would take longer than it saves. */
const SMALL_HEAP = 40e6;

export const isTuned = (): boolean =>
  getEnvironmentData(DEDICATED_PROCESS) === true && process.versions.v8.startsWith("11.");

/** Under tuned flags V8 refuses all bytecode, Node's own too, so a thread should start under the usual ones. */
export function setV8(choice: keyof typeof FLAGS): void {
  if (!isTuned()) return;
  for (const flag of FLAGS[choice].split(/\s+/)) setFlagsFromString(flag);
}

/** Only for a flag that is read once, by `work` itself. */
export function withFlag<T>(name: string, work: () => T): T {
  setFlagsFromString(`--${name}`);
  try {
    return work();
  } finally {
    setFlagsFromString(`--no-${name}`);
  }
}

export function collectGarbage(): void {
  if (getHeapStatistics().used_heap_size < SMALL_HEAP)
    withFlag("expose-gc", () => runInNewContext("gc") as () => void)();
}
