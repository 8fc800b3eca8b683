/** Inference on several threads. Each searches alone, since how long a search takes is largely luck. */
import { Worker } from "node:worker_threads";
import type { Findings, Task } from "../../infer/task.js";
import { Decoder, Encoder } from "../../logic/codec.js";
import { messageOf } from "../../logic/diagnostic.js";
import { upTo } from "../../logic/structure.js";
import { packagePath } from "../../package.js";
import { threadsThatFit } from "../../solve/threads/address-space.js";
import { compileZ3 } from "../../solve/z3/binary.js";
import { after } from "../../timer.js";

export interface Assignment {
  readonly task: Task;
  readonly seed: number;
  readonly lane: { readonly index: number; readonly count: number };
}

export interface Race {
  readonly seed: number;
  readonly lanes: number;
  readonly seconds: number;
  readonly signal?: AbortSignal;
  readonly progress?: (best: Findings, all: readonly Findings[]) => void;
}

export const NOTHING_YET: Findings = { work: 0, samples: 0, candidates: 0, open: [], invariants: [], assumed: [] };
/** Each takes up to about 700 MB. */
export const MOST_LANES = 4;

const isDecisive = ({ outcome }: Findings): boolean => outcome === "proof" || outcome === "violation";

function bestOf(all: readonly Findings[]): Findings {
  const [winner] = all.filter(isDecisive).sort((a, b) => a.work - b.work);
  return winner ?? all.toSorted((a, b) => b.invariants.length - a.invariants.length)[0];
}

/**
 * Of several results, the one that took the least work wins, and slower threads get to do as much: so the result does not
 * depend on which thread was quicker. `failures` are those of threads that died.
 */
export async function inferInLanes(
  task: Task,
  { seed, lanes, seconds, signal, progress }: Race,
): Promise<Findings & { failures: string[] }> {
  const count = Math.min(lanes, MOST_LANES, threadsThatFit());
  const [latest, failures] = [upTo(count).map(() => NOTHING_YET), [] as string[]];
  const workers = upTo(count).map(
    (index) =>
      new Worker(packagePath("dist", "inference.cjs"), {
        execArgv: [],
        workerData: new Encoder().encode({ task, seed, lane: { index, count } } satisfies Assignment),
        resourceLimits: { stackSizeMb: 64, maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 96 },
      }),
  );
  let [timer, stop]: [NodeJS.Timeout | undefined, () => void] = [undefined, () => {}];
  try {
    await new Promise<void>((resolve, reject) => {
      stop = resolve;
      timer = after(seconds, resolve);
      if (signal?.aborted) resolve();
      signal?.addEventListener("abort", stop);
      compileZ3().then((binary) => workers.forEach((worker) => worker.postMessage(binary)), reject);
      const hear = (index: number, findings: Findings): void => {
        latest[index] = findings;
        const best = bestOf(latest);
        progress?.(best, latest);
        if (latest.every(({ outcome, work }) => outcome || (isDecisive(best) && work > best.work))) resolve();
      };
      workers.forEach((worker, index) => {
        const decoder = new Decoder();
        worker.on("message", (text: string) => hear(index, decoder.decode(text) as Findings));
        worker.on("error", (error) => {
          failures.push(messageOf(error));
          hear(index, { ...latest[index], outcome: "stuck" });
        });
      });
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
    await Promise.all(workers.map((worker) => worker.removeAllListeners("message").terminate()));
  }
  return { ...bestOf(latest), samples: latest.reduce((sum, { samples }) => sum + samples, 0), failures };
}
