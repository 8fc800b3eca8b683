/** A thread with one lane of inference and a solver of its own. */
import { once } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Decide } from "../../infer/induction/prover.js";
import { Lane } from "../../infer/lane.js";
import { Decoder, Encoder } from "../../logic/codec.js";
import { decide, type Effort } from "../../solve/decide.js";
import { Workbench } from "../../solve/workbench.js";
import { startZ3 } from "../../solve/z3/runtime.js";
import type { Assignment } from "./lanes.js";

const WORK_PER_REPORT = 20_000_000;
/** Rounds end these on any machine at the same point. The seconds are a backstop. */
const EFFORTS: Record<Parameters<Decide>[1], Effort> = {
  proof: { seconds: 20, rounds: 0, proofOnly: true },
  verdict: { seconds: 60, rounds: 2, shrink: true },
};

async function main(): Promise<void> {
  const port = parentPort as MessagePort;
  const { task, seed, lane: place } = new Decoder().decode(workerData as string) as Assignment;
  const [binary] = (await once(port, "message")) as [WebAssembly.Module];
  const [bench, encoder] = [new Workbench(await startZ3(binary)), new Encoder()];

  let reported = 0;
  const report = (): void => {
    if (!lane.outcome && lane.work < reported + WORK_PER_REPORT) return;
    reported = lane.work;
    port.postMessage(encoder.encode(lane.findings));
  };
  const lane = new Lane(task, (query, aim) => decide(bench, query, EFFORTS[aim]), seed, place, report);
  while (!lane.outcome) {
    lane.step();
    report();
  }
}

void main();
