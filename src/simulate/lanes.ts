/** Searches on several threads at once. */
import { Worker } from "node:worker_threads";
import { Decoder, Encoder } from "../logic/codec.js";
import { upTo } from "../logic/structure.js";
import { packagePath } from "../package.js";
import { after } from "../timer.js";
import type { Problem, Trace } from "./problem.js";
import type { SearchOptions } from "./search/search.js";
import { emptyTally, sumOfTallies, type Tally } from "./search/tally.js";

export interface Assignment {
  readonly problem: Problem;
  readonly options: SearchOptions;
}

export interface Findings {
  readonly tally: Tally;
  readonly isExhausted: boolean;
  readonly trace?: Trace;
}

export interface News extends Findings {
  /** How far the thread has come without reaching a target. */
  readonly work: number;
}

/** For the states of breadth-first search, over all threads. */
const BYTES = 480 << 20;
const SECONDS_TO_START = 10;

/**
 * Ends when the time is up, or a target is reached. Of several runs, the one that took the least work wins, and slower
 * threads get to do as much: so the result does not depend on which thread was quicker.
 */
export async function searchInLanes(
  { problem, options }: Assignment,
  count: number,
  seconds: number,
  progress: (tally: Tally) => void,
): Promise<Findings> {
  const latest = upTo(count).map((): News => ({
    tally: emptyTally(problem.actions.length),
    isExhausted: false,
    work: 0,
  }));
  const tally = (): Tally => sumOfTallies(latest.map((news) => news.tally));
  const winner = (): News | undefined => latest.filter(({ trace }) => trace).sort((a, b) => a.work - b.work)[0];
  const workers = upTo(count).map((index) => {
    const own = { problem, options: { ...options, lane: { index, count }, bytes: BYTES / count } };
    return new Worker(packagePath("dist", "simulator.cjs"), {
      execArgv: [],
      workerData: new Encoder().encode(own),
      resourceLimits: { stackSizeMb: 64, maxOldGenerationSizeMb: 512 },
    });
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      // A budget that is shorter than a thread takes to start still gets one slice of search.
      let isLate = false;
      const hasBegun = (): boolean => latest.some(({ work }) => work > 0);
      timer = after(seconds, () => {
        isLate = true;
        timer = after(hasBegun() ? 0 : SECONDS_TO_START, resolve);
      });
      workers.forEach((worker, index) => {
        const decoder = new Decoder();
        worker.on("error", reject).on("message", (text: string) => {
          latest[index] = decoder.decode(text) as News;
          progress(tally());
          const least = winner()?.work ?? Infinity;
          if (isLate || latest[index].isExhausted || latest.every(({ trace, work }) => trace || work > least))
            resolve();
        });
      });
    });
  } finally {
    clearTimeout(timer);
    await Promise.all(workers.map((worker) => worker.removeAllListeners("message").terminate()));
  }
  return { tally: tally(), isExhausted: latest.some(({ isExhausted }) => isExhausted), trace: winner()?.trace };
}
