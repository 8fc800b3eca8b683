import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../logic/diagnostic.js";
import type { Sequent } from "../../logic/query.js";
import { threadsThatFit } from "./address-space.js";
import type { Effort } from "../decide.js";
import { SolverThread, type Timed } from "./thread.js";
import { collectGarbage, isTuned } from "./tuning.js";
import { compileCore, compileZ3 } from "../z3/binary.js";

interface Job {
  readonly query: Sequent;
  readonly effort: () => Effort;
  readonly resolve: (result: Timed) => void;
  /** A thread failed to start for it when no other was alive. */
  readonly isLastTry?: boolean;
}

const EARLY_THREADS = 2;
/**
 * A further thread pays for its start only if so many queries wait, or the first has been busy for so long. With two cores it
 * also takes the one on which V8 optimises the first.
 */
const [LONG_QUEUE, PATIENCE_MILLISECONDS] = availableParallelism() > 2 ? [60, 200] : [1_000, 700];
const unanswered = (reason: string): Timed => ({ verdict: { answer: "unknown", reason }, milliseconds: 0 });
const CANCELLED = unanswered("the run was stopped");

/**
 * Solves queries in the order given, on threads that start only when there is work for them. If one cannot start, those
 * that live do its work.
 */
export class Pool {
  readonly busy = new Set<SolverThread>();
  private idle: SolverThread[] = [];
  private queue: Job[] = [];
  private taken = 0;
  private cancelled = false;
  /** The core of Z3, until a query needs more. */
  private binary?: Promise<WebAssembly.Module>;
  private whole?: Promise<WebAssembly.Module>;
  private readonly withCore = new WeakSet<SolverThread>();

  /** Every thread that holds memory, stopped or not. */
  private readonly threads = new Set<SolverThread>();
  private readonly fullSize: number;
  private size: number;
  private pauses = 0;
  private isGrowing = false;
  private hasLetGo = false;
  private isWarm = false;

  constructor(
    wantedSize: number,
    private readonly core: () => Promise<WebAssembly.Module> = compileCore,
  ) {
    this.size = this.fullSize = Math.min(wantedSize, threadsThatFit());
  }

  /** Whether the main thread would be of use as one more solver. */
  get leavesRoom(): boolean {
    return !this.cancelled && !this.isWarm && this.busy.size < this.size;
  }

  /** Starts threads ahead of need. Once this resolves, they load Z3 however busy the main thread is. */
  async warmUp(): Promise<void> {
    this.isWarm = true;
    this.startThreads(Math.min(EARLY_THREADS, this.size));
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
    this.size = this.fullSize;
  }

  close(): void {
    this.cancel();
    for (const thread of this.idle.splice(0)) thread.stop();
  }

  /** The thread, or the answer to give if the system refuses one. */
  private newThread(): SolverThread | Timed {
    try {
      const thread = new SolverThread(() => this.whole ?? (this.binary ??= this.core()));
      if (!this.whole) this.withCore.add(thread);
      this.threads.add(thread);
      void thread.exited.then(() => this.threads.delete(thread));
      this.letGoOfCore(thread);
      return thread;
    } catch (error) {
      return unanswered(`the solver's thread could not start: ${messageOf(error)}`);
    }
  }

  /**
   * The process cannot exit while V8 optimises a module that lives. So in a short run, which needs no further thread, only
   * the threads hold it, and it ends with them.
   */
  private letGoOfCore({ started }: SolverThread): void {
    if (this.hasLetGo || !isTuned()) return;
    this.hasLetGo = true;
    const forget = (): void => void (this.binary = undefined);
    this.binary?.then(forget, forget);
    void started.then(collectGarbage);
  }

  private dispatch(): void {
    while (this.pauses === 0 && this.taken < this.queue.length && this.busy.size < this.size) {
      this.idle = this.idle.filter((thread) => thread.alive);
      // While another thread works, no query waits for one to start.
      const ready = this.idle.findLastIndex(({ hasStarted }) => hasStarted || this.busy.size === 0);
      if (ready < 0 && this.busy.size > 0) return void this.grow();
      const job = this.queue[this.taken++];
      if (this.taken === this.queue.length) [this.queue, this.taken] = [[], 0];
      const thread = ready < 0 ? this.newThread() : this.idle.splice(ready, 1)[0];
      if (!(thread instanceof SolverThread)) return this.makeDo(job, thread);
      this.busy.add(thread);
      void thread.solve(job.query, job.effort()).then((result) => {
        this.busy.delete(thread);
        if (thread.trapped && this.withCore.has(thread)) return this.outgrowCore(job);
        if (thread.failedToStart) return this.makeDo(job, result);
        if (thread.alive) this.idle.push(thread);
        this.dispatch();
        job.resolve(result);
      });
    }
  }

  private async grow(): Promise<void> {
    if (this.isGrowing) return;
    this.isGrowing = true;
    const waiting = (): number => this.queue.length - this.taken;
    if (this.idle.length === 0 && waiting() < LONG_QUEUE) {
      await Promise.race([...this.busy].map(({ started }) => started));
      await sleep(PATIENCE_MILLISECONDS, undefined, { ref: false });
    }
    const wanted = Math.min(this.size, this.busy.size + waiting());
    this.startThreads(wanted);
    const [fresh, isShort] = [[...this.idle], this.idle.length + this.busy.size < wanted];
    await Promise.all(fresh.map(({ started }) => started));
    if (isShort || fresh.some(({ failedToStart }) => failedToStart)) this.shrinkToLiving();
    this.isGrowing = false;
    this.dispatch();
  }

  private startThreads(count: number): void {
    while (!this.cancelled && this.idle.length + this.busy.size < count) {
      const thread = this.newThread();
      if (!(thread instanceof SolverThread)) return;
      this.idle.push(thread);
    }
  }

  /** Returns how many threads live. */
  private shrinkToLiving(): number {
    const living = [...this.threads].filter(({ alive }) => alive).length;
    this.size = Math.max(1, Math.min(this.size, living));
    return living;
  }

  /** With no thread alive, one more is tried for a job whose thread did not start. */
  private makeDo(job: Job, failure: Timed): void {
    const isAlone = this.shrinkToLiving() === 0;
    const isOver = isAlone && job.isLastTry;
    if (isOver) job.resolve(failure);
    void this.resumeWith(isOver ? undefined : { ...job, isLastTry: isAlone });
  }

  private outgrowCore(job: Job): void {
    this.whole ??= compileZ3();
    // The thread that gets it reports a failure.
    this.whole.catch(() => {});
    void this.resumeWith(job);
  }

  /** Puts a job back, and goes on once the dead have freed their memory. */
  private async resumeWith(job: Job | undefined): Promise<void> {
    if (this.cancelled) job?.resolve(CANCELLED);
    else if (job) this.queue.splice(this.taken, 0, job);
    this.pauses++;
    await Promise.all([...this.threads].flatMap(({ alive, exited }) => (alive ? [] : [exited])));
    this.pauses--;
    this.dispatch();
  }
}
