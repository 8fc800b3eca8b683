import type { Sequent } from "../logic/query.js";
import type { Effort } from "./decide.js";
import { SolverThread, type Timed } from "./thread.js";
import { compileZ3 } from "./z3/binary.js";

interface Job {
  readonly query: Sequent;
  readonly effort: () => Effort;
  readonly resolve: (result: Timed) => void;
}

const EARLY_THREADS = 2;
const CANCELLED: Timed = { verdict: { answer: "unknown", reason: "the run was stopped" }, milliseconds: 0 };

/** Solves queries in the order given, on threads that start only when there is work for them. */
export class Pool {
  readonly busy = new Set<SolverThread>();
  private idle: SolverThread[] = [];
  private queue: Job[] = [];
  private taken = 0;
  private cancelled = false;
  private binary?: Promise<WebAssembly.Module>;

  constructor(private readonly size: number) {}

  /** Starts threads ahead of need. Once this resolves, they load Z3 however busy the main thread is. */
  async warmUp(): Promise<void> {
    while (this.idle.length + this.busy.size < Math.min(EARLY_THREADS, this.size)) this.idle.push(this.newThread());
    await this.binary?.catch(() => {});
  }

  /** `effort` is asked when the query's turn comes. */
  solve(query: Sequent, effort: () => Effort): Promise<Timed> {
    if (this.cancelled) return Promise.resolve(CANCELLED);
    return new Promise((resolve) => {
      this.queue.push({ query, effort, resolve });
      this.dispatch();
    });
  }

  /** Answers all that is pending, and all that is asked until `resume`, with unknown. Idle threads stay. */
  cancel(): void {
    this.cancelled = true;
    for (const job of this.queue.slice(this.taken)) job.resolve(CANCELLED);
    [this.queue, this.taken] = [[], 0];
    for (const thread of this.busy) thread.stop("the run was stopped");
  }

  resume(): void {
    this.cancelled = false;
  }

  close(): void {
    this.cancel();
    for (const thread of this.idle.splice(0)) thread.stop();
  }

  private newThread(): SolverThread {
    return new SolverThread((this.binary ??= compileZ3()));
  }

  private dispatch(): void {
    while (this.taken < this.queue.length && this.busy.size < this.size) {
      const job = this.queue[this.taken++];
      if (this.taken === this.queue.length) [this.queue, this.taken] = [[], 0];
      this.idle = this.idle.filter((thread) => thread.alive);
      const thread = this.idle.pop() ?? this.newThread();
      this.busy.add(thread);
      void thread.solve(job.query, job.effort()).then((result) => {
        this.busy.delete(thread);
        if (thread.alive) this.idle.push(thread);
        this.dispatch();
        job.resolve(result);
      });
    }
  }
}
