import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { getEnvironmentData, type MessagePort, parentPort } from "node:worker_threads";
import { Decoder, Encoder } from "../../logic/codec.js";
import { messageOf } from "../../logic/diagnostic.js";
import { termsMade } from "../../logic/term.js";
import { decide } from "../decide.js";
import { DEDICATED_PROCESS, isTrap, type Reply, type Request } from "./protocol.js";
import { Workbench } from "../workbench.js";
import { startZ3 } from "../z3/runtime.js";

/** Terms are never freed, here or in Z3, so a worker that has made this many is replaced. */
const MOST_TERMS = 400_000;

const port = parentPort as MessagePort;
const [encoder, decoder] = [new Encoder(), new Decoder()];
const reply = (message: Reply): void => port.postMessage(encoder.encode(message));

function answer(bench: Workbench, text: string): void {
  const start = performance.now();
  try {
    const { hypotheses, goal, effort } = decoder.decode(text) as Request;
    const verdict = decide(bench, { hypotheses, goal }, effort, (early) =>
      reply({ kind: "provisional", verdict: early }),
    );
    reply({ kind: "final", verdict, milliseconds: performance.now() - start, retire: termsMade() > MOST_TERMS });
  } catch (error) {
    if (isTrap(error)) reply({ kind: "trapped" });
    const reason = /OOM|out of memory/i.test(messageOf(error))
      ? "the solver ran out of memory"
      : `the solver stopped: ${messageOf(error)}`;
    reply({
      kind: "final",
      verdict: { answer: "unknown", reason },
      milliseconds: performance.now() - start,
      retire: true,
    });
  }
}

async function main(): Promise<void> {
  const binary = once(port, "message").then(([module]) => module as WebAssembly.Module);
  const bench = new Workbench(await startZ3(binary));
  // Most runs end before optimising this thread's code pays, and the optimiser takes a core from the other threads. The
  // setting is for the whole process, and later versions of V8 do not have it.
  if (getEnvironmentData(DEDICATED_PROCESS) && process.versions.v8.startsWith("11."))
    setFlagsFromString("--interrupt-budget=1000000");
  reply({ kind: "started" });
  port.on("message", (text: string) => answer(bench, text));
}

void main();
