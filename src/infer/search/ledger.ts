/**
 * The candidates, and the counterexamples to induction found so far. A candidate falls when a step breaks it from a state that
 * only fallen candidates rule out. Those left standing are the most that can be inductive together, as far as is known.
 */
import type { Action } from "../../logic/model.js";
import type { Target } from "../../simulate/problem.js";
import { type Batch, LANES, type Tables } from "../matching/batch.js";
import { Join } from "../matching/join.js";
import type { State } from "../finite/space.js";
import type { Counterexample } from "../induction/question.js";
import type { Given } from "../task.js";
import type { Pattern } from "../candidates/pattern.js";

export const STANDING = Infinity;
/** The sizes on which a question is asked. */
export const REACHES = ["tiny", "small", "large", "all"] as const;
export type Reach = (typeof REACHES)[number];

abstract class Claim {
  /** The counterexamples that end in a violation of it. */
  breaches: Breach[] = [];
  /** In which round of falling it fell. */
  fell = STANDING;
  /** The hypotheses from which each step was shown to keep it. */
  readonly proofs: Record<Reach, Map<Action | undefined, readonly Candidate[]>> = {
    tiny: new Map(),
    small: new Map(),
    large: new Map(),
    all: new Map(),
  };
  hope = 0;
  flow = 0;
}

export class Goal extends Claim {
  constructor(readonly target: Target) {
    super();
  }
}

export class Candidate extends Claim {
  /** A reachable state violates it, or it is set aside. */
  isDropped = false;
  /** The solver could not decide it. It may come up again after a restart. */
  isSetAside = false;
  /** The solver has found it inductive, with all that its proofs use. */
  isProved = false;
  /** The counterexamples whose first state it rules out. */
  blocks: Breach[] = [];
  readonly join: Join;

  /** `given` is the user's formula that it is part of. */
  constructor(
    tables: Tables,
    readonly pattern: Pattern,
    readonly key: string,
    readonly cost: number,
    readonly given?: Given,
  ) {
    super();
    this.join = new Join(tables, pattern);
  }
}

export class Breach {
  readonly blockers: Candidate[] = [];
  readonly victims: (Candidate | Goal)[] = [];
  /** How many of its blockers stand, and in which round the last fell. */
  waiting = 0;
  fired = STANDING;
  /** The cost up to which all patterns that rule it out are known, and the work that the last search for them took. */
  searched = 0;
  work = 0;
  hope = 0;
  flow = 0;

  constructor(readonly counterexample: Counterexample) {}
}

/** Those that the goals are waiting for most. */
export function worthiestVictims({ victims }: Breach, most: number): Candidate[] {
  const hopeful = victims
    .filter((victim) => victim instanceof Candidate)
    .filter(({ flow, isDropped }) => flow > 0 && !isDropped);
  return hopeful.sort((a, b) => b.flow - a.flow).slice(0, most);
}

export class Ledger {
  candidates: Candidate[] = [];
  breaches: Breach[] = [];
  /** Dropped ones too. */
  readonly byKey = new Map<string, Candidate>();
  /** The states of the breaches, in pairs. */
  private batches: Batch[] = [];
  private latest: State[] = [];

  constructor(
    private readonly tables: Tables,
    readonly goals: readonly Goal[],
  ) {}

  get standing(): Candidate[] {
    return this.candidates.filter(({ fell }) => fell === STANDING);
  }

  /** Adds a candidate, unless it is known. `recount` must follow. */
  propose(pattern: Pattern, cost: number, given?: Given): void {
    const key = this.tables.vocabulary.keyOf(pattern);
    if (!this.byKey.has(key)) this.admit(new Candidate(this.tables, pattern, key, cost, given));
  }

  private admit(candidate: Candidate): void {
    this.byKey.set(candidate.key, candidate);
    this.candidates.push(candidate);
    this.batches.forEach((batch, index) => {
      const lanes = candidate.join.all(batch);
      for (let lane = 0; lane < LANES && lanes !== 0; lane += 2)
        link(this.breaches[(index * LANES + lane) / 2], candidate, lanes >> lane);
    });
  }

  /** `hypotheses` are what the solver took the first state to meet. */
  record(counterexample: Counterexample, victim: Candidate | Goal, hypotheses: readonly Candidate[]): void {
    const { before, after = before } = counterexample;
    const breach = new Breach(counterexample);
    if (this.latest.length === LANES) this.latest = [];
    const lane = this.latest.push(before, after) - 2;
    const batch = this.tables.batchOf(this.latest, lane > 0 ? this.batches.pop()?.words : undefined);
    this.batches.push(batch);
    this.breaches.push(breach);
    const assumed = new Set(hypotheses);
    for (const candidate of this.candidates) {
      if (candidate.isDropped || candidate === victim) continue;
      const isMet = assumed.has(candidate);
      if (!isMet || !candidate.isProved)
        link(breach, candidate, candidate.join.all(batch, (isMet ? 2 : 3) << lane) >> lane);
    }
    link(breach, victim, 2);
    breach.waiting = breach.blockers.filter(({ fell }) => fell === STANDING).length;
    if (breach.waiting === 0) this.fire([breach]);
  }

  /** Works out anew what falls, and in which order. */
  recount(): void {
    for (const claim of [...this.goals, ...this.candidates]) claim.fell = STANDING;
    for (const candidate of this.candidates) if (candidate.isDropped) candidate.fell = 0;
    for (const breach of this.breaches) {
      breach.fired = STANDING;
      breach.waiting = 0;
      for (const { isDropped } of breach.blockers) if (!isDropped) breach.waiting++;
      this.tables.work += 5 + breach.blockers.length;
    }
    this.fire(this.breaches.filter(({ waiting }) => waiting === 0));
  }

  /** Starts again with these candidates alone. What is dropped stays so. */
  restart(kept: readonly Candidate[]): void {
    for (const { key, isDropped, isSetAside } of this.candidates) if (!isDropped || isSetAside) this.byKey.delete(key);
    [this.candidates, this.breaches, this.batches, this.latest] = [[], [], [], []];
    for (const claim of [...this.goals, ...kept]) claim.breaches = [];
    for (const candidate of kept) {
      candidate.blocks = [];
      this.admit(candidate);
    }
    this.recount();
  }

  private fire(first: readonly Breach[]): void {
    for (let [round, wave] = [1, first]; wave.length > 0; round++) {
      const next: Breach[] = [];
      for (const breach of wave) {
        breach.fired = round;
        for (const victim of breach.victims) {
          if (victim.fell !== STANDING) continue;
          victim.fell = round;
          if (!(victim instanceof Candidate)) continue;
          for (const blocked of victim.blocks) if (--blocked.waiting === 0) next.push(blocked);
          this.tables.work += victim.blocks.length;
        }
        this.tables.work += breach.victims.length;
      }
      wave = next;
    }
  }
}

/** The lowest bit of `matches` is for the state before the step, and the next for that after it. */
function link(breach: Breach, claim: Candidate | Goal, matches: number): void {
  if (matches & 1 && claim instanceof Candidate) {
    breach.blockers.push(claim);
    claim.blocks.push(breach);
  } else if (matches & 2) {
    breach.victims.push(claim);
    claim.breaches.push(breach);
  }
}
