import { once } from "node:events";
import { type MessagePort, parentPort } from "node:worker_threads";
import { Decoder, Encoder } from "../../logic/codec.js";
import { messageOf } from "../../logic/diagnostic.js";
import { termsMade } from "../../logic/term.js";
import { decide } from "../decide.js";
import { isTrap, queryOf, type Reply, type Request } from "./protocol.js";
import { setV8 } from "./tuning.js";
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
    const request = decoder.decode(text) as Request;
    const verdict = decide(bench, queryOf(request), request.effort, (early) =>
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
  const binary = once(port, "message").then(([module]) => {
    setV8("tuned");
    return module as WebAssembly.Module;
  });
  const bench = new Workbench(await startZ3(binary));
  reply({ kind: "started" });
  port.on("message", (text: string) => answer(bench, text));
}

void main();
