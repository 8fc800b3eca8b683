/** The search for invariants. It goes by work and not by the clock, so the same seed gives the same search. */
import type { Structure } from "../../logic/structure.js";
import type { Random } from "../../simulate/random.js";
import type { Pattern } from "../candidates/pattern.js";
import { nextBreach } from "./agenda.js";
import { Evidence } from "./evidence.js";
import { byMerit, type Failure, Induction } from "./induction.js";
import { Candidate, Goal, Ledger, STANDING } from "./ledger.js";
import { Study } from "./study.js";
import type { World } from "./world.js";

const FIRST_BATCHES = 50;
/** The shares of the work for random runs, and for proving candidates that the goals do not yet rest on. */
const SHARES = { wandering: 0.15, harvesting: 0.06 };
const FIRST_HARVEST = 100_000_000;
const MOST_HARVESTED = 30;
/** A search that has gone astray rarely comes back, so it starts again from what stands. */
const [FIRST_RESTART, RESTART_GROWTH] = [4_000_000_000, 1.3];
const MOST_FRUITLESS_RESTARTS = 2;

export class Search {
  readonly ledger: Ledger;
  readonly evidence: Evidence;
  /** Candidates that the solver has proved inductive together. */
  proved: Candidate[] = [];
  /** With a `proof`, `proved` implies the goals. `stuck`: nothing is left to try. */
  outcome?: "proof" | "stuck";
  /** The last counterexample that was too large for the space. */
  oversized?: Structure;
  private isStuck = false;
  private readonly induction: Induction;
  private readonly spent = { wandering: 0, harvesting: 0, batches: 0 };
  private readonly harvested = new WeakSet<Candidate>();
  private restart = { at: FIRST_RESTART, gap: FIRST_RESTART, fruitless: 0 };

  /** `tick` is called between any two questions. */
  constructor(
    readonly world: World,
    random: Random,
    earlier: readonly Pattern[] = [],
    tick?: () => void,
  ) {
    const { tables, task } = world;
    const { vocabulary } = tables;
    const goals = task.problem.targets.flatMap((target) => (target.isInitial ? [] : [new Goal(target)]));
    const ledger = (this.ledger = new Ledger(tables, goals));
    this.evidence = new Evidence(world, ledger, random);
    this.induction = new Induction(world, tick);
    for (const [position, patterns] of vocabulary.given.entries())
      for (const pattern of patterns) ledger.propose(pattern, vocabulary.costOf(pattern), task.given[position]);
    this.induction.presume(ledger);
    for (const pattern of earlier) ledger.propose(pattern, vocabulary.costOf(pattern));
  }

  get work(): number {
    return this.world.tables.work + this.evidence.sampler.work;
  }

  step(): void {
    const { spent, work } = this;
    if (this.isStuck) {
      if (!this.harvest()) this.outcome = "stuck";
    } else if (spent.batches++ < FIRST_BATCHES || spent.wandering < SHARES.wandering * work) {
      this.evidence.wander();
      spent.wandering += this.work - work + 10_000;
    } else if (spent.harvesting < SHARES.harvesting * (work - FIRST_HARVEST)) {
      this.harvest();
      spent.harvesting += this.work - work + 1_000_000;
    } else if (this.settle()) this.study();
  }

  /** Finds one counterexample or the proof. True if there is neither, and so a fallen goal to study. */
  private settle(): boolean {
    const { ledger, induction } = this;
    const goals = ledger.goals.filter(({ fell }) => fell === STANDING);
    const hypotheses = ledger.standing.sort(byMerit);
    const isWhole = goals.length === ledger.goals.length;
    const result = isWhole ? induction.prove(goals, hypotheses) : induction.upTo("tiny", goals, hypotheses);
    if (!Array.isArray(result)) this.note(result, hypotheses);
    else if (isWhole) [this.outcome, this.proved] = ["proof", result];
    return Array.isArray(result) && !isWhole;
  }

  private study(): void {
    const { ledger, work } = this;
    ledger.recount();
    const breach = nextBreach(ledger);
    if (!breach || work > this.restart.at) return this.startAgain(!breach);
    if (new Study(this.world.tables, ledger, this.evidence, breach).run())
      breach.work = Math.max(1.5 * breach.work, this.work - work);
  }

  /** Tries to prove one more candidate, so that there is something to show if the goals are never reached. False if none is left. */
  private harvest(): boolean {
    const { ledger, induction, harvested, proved } = this;
    const hypotheses = ledger.standing.sort(byMerit);
    const next = hypotheses.find((one) => !one.isProved && !harvested.has(one));
    if (!next || proved.length >= MOST_HARVESTED) return false;
    const result = induction.follows(next, proved) ? [] : induction.proveQuickly(next, hypotheses);
    if (!Array.isArray(result) && result.answer.kind === "yes") this.note(result, hypotheses);
    else harvested.add(next);
    for (const candidate of Array.isArray(result) ? result : []) {
      candidate.isProved = true;
      if (!proved.includes(candidate)) proved.push(candidate);
    }
    return true;
  }

  private note({ claim, action, answer }: Failure, hypotheses: readonly Candidate[]): void {
    const { ledger } = this;
    if (answer.kind === "yes" && action !== this.world.task.problem.init)
      return ledger.record(answer.counterexample, claim, hypotheses);
    // Where the solver cannot decide what the user wrote, its dearest helpers go.
    const helpers =
      answer.kind === "yes" ? [] : answer.used.filter(({ given, isProved }) => !given && !isProved).sort(byMerit);
    const isOwn = claim instanceof Candidate && (!claim.given?.isConjunct || answer.kind === "yes");
    const culprits = isOwn ? [claim] : helpers.slice(-Math.ceil(helpers.length / 3));
    for (const culprit of culprits) Object.assign(culprit, { isDropped: true, isSetAside: answer.kind !== "yes" });
    if (answer.kind === "yes") this.evidence.keep([answer.counterexample.after ?? answer.counterexample.before]);
    else this.oversized = answer.structure;
    this.isStuck ||= culprits.length === 0;
    ledger.recount();
  }

  private startAgain(isFruitless: boolean): void {
    const { ledger, restart } = this;
    const gap = restart.gap * RESTART_GROWTH;
    this.restart = { at: this.work + gap, gap, fruitless: restart.fruitless + Number(isFruitless) };
    this.isStuck = this.restart.fruitless > MOST_FRUITLESS_RESTARTS;
    for (const candidate of ledger.candidates)
      if (candidate.given && candidate.isSetAside) candidate.isDropped = candidate.isSetAside = false;
    ledger.restart(
      ledger.candidates.filter(({ fell, given, isDropped }) => !isDropped && (fell === STANDING || given)),
    );
  }
}
