import { Worker } from "node:worker_threads";
import { Decoder, Encoder } from "../../logic/codec.js";
import { messageOf } from "../../logic/diagnostic.js";
import type { Sequent, Verdict } from "../../logic/query.js";
import { packagePath, withoutPackagePath } from "../../package.js";
import { after } from "../../timer.js";
import type { Effort } from "../decide.js";
import { isTrap, type Reply, requestOf } from "./protocol.js";
import { setV8 } from "./tuning.js";

export interface Timed {
  readonly verdict: Verdict;
  readonly milliseconds: number;
}

/** The worker watches the clock itself. Only one that is stuck inside Z3 is still busy this long after. */
const GRACE_SECONDS = 0.5;

function bestOf(last: Verdict, provisional: Verdict | undefined): Verdict {
  if (last.answer !== "unknown" || !provisional) return last;
  return provisional.answer === "unknown" ? { instances: provisional.instances, ...last } : provisional;
}

/** One worker thread. Whatever happens to it, each query gets an answer. */
export class SolverThread {
  readonly worker: Worker;
  /** False once it has been stopped, or has died. */
  alive = true;
  /** It died of itself before it could take a query, as when there is no memory for one more Z3. */
  failedToStart = false;
  /** It died at a trap in Z3, which in the core means that it needed the whole. */
  trapped = false;
  /** Its memory is free only then. */
  readonly exited: Promise<void>;
  /** Also if it died first. */
  readonly started: Promise<void>;
  hasStarted = false;
  private readonly encoder = new Encoder();
  private readonly decoder = new Decoder();
  private listener: (reply: Reply | { kind: "lost"; reason: string }) => void = () => {};
  private cause = "the solver was stopped";

  /** `binary` is asked for once the thread is on its way, so that the two overlap. */
  constructor(binary: () => Promise<WebAssembly.Module>) {
    setV8("usual");
    this.worker = new Worker(packagePath("dist", "worker.cjs"), {
      execArgv: [],
      resourceLimits: { stackSizeMb: 64, maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 48 },
    });
    this.started = new Promise((resolve) => {
      this.listener = ({ kind }) => {
        this.hasStarted ||= kind === "started";
        resolve();
      };
    });
    this.exited = new Promise((resolve) => this.worker.once("exit", () => resolve()));
    this.worker.on("message", (text: string) => this.listener(this.decoder.decode(text) as Reply));
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      this.trapped ||= isTrap(error);
      this.die(
        error.code === "ERR_WORKER_OUT_OF_MEMORY"
          ? "the solver ran out of memory"
          : `the solver stopped: ${error.message}`,
      );
    });
    this.worker.on("exit", () => this.die("the solver's thread was killed"));
    binary().then(
      (compiled) => this.worker.postMessage(compiled),
      (error: unknown) => this.die(`Z3 could not be loaded: ${messageOf(error)}`),
    );
  }

  async solve(query: Sequent, effort: Effort): Promise<Timed> {
    await this.started;
    if (!this.alive) return { verdict: { answer: "unknown", reason: this.cause }, milliseconds: 0 };
    this.worker.postMessage(this.encoder.encode(requestOf(query, effort)));
    const start = performance.now();
    const timer = after(effort.seconds + GRACE_SECONDS, () => this.stop(`timed out after ${effort.seconds} s`));
    let provisional: Verdict | undefined;
    return new Promise((resolve) => {
      this.listener = (reply) => {
        if (reply.kind === "provisional") provisional = reply.verdict;
        this.trapped ||= reply.kind === "trapped";
        if (reply.kind !== "final" && reply.kind !== "lost") return;
        clearTimeout(timer);
        const last: Timed =
          reply.kind === "final"
            ? reply
            : { verdict: { answer: "unknown", reason: reply.reason }, milliseconds: performance.now() - start };
        resolve({ verdict: bestOf(last.verdict, provisional), milliseconds: last.milliseconds });
        if (reply.kind === "final" && reply.retire) this.stop();
      };
    });
  }

  stop(reason: string = this.cause): void {
    if (!this.alive) return;
    [this.alive, this.cause] = [false, reason];
    this.listener({ kind: "lost", reason });
    void this.worker.terminate();
  }

  private die(reason: string): void {
    this.failedToStart ||= this.alive && !this.hasStarted;
    this.stop(withoutPackagePath(reason));
  }
}
