/**
 * A small incremental SAT solver, after MiniSat, for tiny questions by the thousand and for models that are steered, which a
 * call into Z3 is too slow and too closed for. No verdict rests on it.
 */
import { ActivityHeap } from "./activity-heap.js";

/** Twice a variable, plus one if it is negated. */
export type Lit = number;

export interface Question {
  readonly assumptions: readonly Lit[];
  /** Made true in this order, where they can be. */
  readonly preferred?: readonly Lit[];
  readonly conflicts: number;
}

const NO_CLAUSE = -1;
const CONFLICTS_PER_RESTART = 80;

export class Sat {
  /** After "unsat": assumptions that suffice for it. After "unknown": those that played a part. */
  core: Lit[] = [];
  /** Watchers visited so far. */
  work = 0;
  /** For each literal: 1 if true, -1 if false. After "sat" it holds the model, until the next call. */
  private values = new Int8Array(256);
  /** Each clause is its length, then its literals. */
  private arena = new Int32Array(512);
  private used = 0;
  /** For each literal: clauses that watch it, each followed by another of its literals. */
  private readonly watches: number[][] = [];
  private readonly levels: number[] = [];
  private readonly reasons: number[] = [];
  private readonly phases: Lit[] = [];
  private readonly seen: number[] = [];
  /** For each variable: the last call in which it was part of a conflict. */
  private readonly involved: number[] = [];
  private calls = 0;
  private readonly order = new ActivityHeap();
  private readonly trail: Lit[] = [];
  private readonly marks: number[] = [];
  private head = 0;
  private isContradictory = false;

  /** `learnt` collects each clause that is derived, from which `refutation.ts` can check an "unsat". */
  constructor(private readonly learnt?: Lit[][]) {}

  /** The literals in all clauses, learnt ones too. */
  get size(): number {
    return this.used;
  }

  fresh(): Lit {
    const variable = this.levels.push(0) - 1;
    if (2 * variable >= this.values.length) {
      const larger = new Int8Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.watches.push([], []);
    this.reasons.push(NO_CLAUSE);
    this.phases.push(2 * variable + 1);
    this.seen.push(0);
    this.involved.push(0);
    this.order.insert(variable);
    return 2 * variable;
  }

  isTrue(lit: Lit): boolean {
    return this.values[lit] > 0;
  }

  add(lits: readonly Lit[]): void {
    this.backtrack(0);
    const open: Lit[] = [];
    for (const lit of lits) {
      if (this.values[lit] > 0 || open.includes(lit ^ 1)) return;
      if (this.values[lit] === 0 && !open.includes(lit)) open.push(lit);
    }
    this.work += 8 + lits.length;
    if (open.length === 0) this.isContradictory = true;
    else if (open.length === 1) this.assign(open[0], NO_CLAUSE);
    else this.attach(open);
  }

  solve({ assumptions, preferred = [], conflicts }: Question): "sat" | "unsat" | "unknown" {
    this.backtrack(0);
    this.core = [];
    this.calls++;
    let [met, restartAt, nextPreferred] = [0, CONFLICTS_PER_RESTART, 0];
    while (!this.isContradictory) {
      const conflict = this.propagate();
      const level = this.marks.length;
      if (conflict !== NO_CLAUSE) {
        if (level === 0) this.isContradictory = true;
        else this.learn(conflict);
        if (++met > conflicts) {
          this.core = assumptions.filter((lit) => this.involved[lit >> 1] === this.calls);
          return "unknown";
        }
        nextPreferred = 0;
        if (met < restartAt) continue;
        restartAt = met + CONFLICTS_PER_RESTART + (met >> 3);
        this.backtrack(assumptions.length);
        continue;
      }
      let decision = level < assumptions.length ? assumptions[level] : -1;
      if (decision >= 0 && this.values[decision] < 0) {
        this.explain(decision);
        return "unsat";
      }
      for (; decision < 0 && nextPreferred < preferred.length; nextPreferred++)
        if (this.values[preferred[nextPreferred]] === 0) decision = preferred[nextPreferred];
      while (decision < 0) {
        const variable = this.order.takeBest();
        if (variable < 0) return "sat";
        this.work += 4;
        if (this.values[2 * variable] === 0) decision = this.phases[variable];
      }
      this.marks.push(this.trail.length);
      if (this.values[decision] === 0) this.assign(decision, NO_CLAUSE);
    }
    return "unsat";
  }

  private attach(lits: readonly Lit[]): number {
    const clause = this.used;
    if (clause + lits.length + 1 > this.arena.length) {
      const larger = new Int32Array(2 * (this.arena.length + lits.length));
      larger.set(this.arena);
      this.arena = larger;
    }
    this.arena[this.used++] = lits.length;
    for (const lit of lits) this.arena[this.used++] = lit;
    this.watches[lits[0]].push(clause, lits[1]);
    this.watches[lits[1]].push(clause, lits[0]);
    return clause;
  }

  private assign(lit: Lit, reason: number): void {
    this.values[lit] = 1;
    this.values[lit ^ 1] = -1;
    this.levels[lit >> 1] = this.marks.length;
    this.reasons[lit >> 1] = reason;
    this.trail.push(lit);
  }

  private backtrack(level: number): void {
    const { trail, marks, values } = this;
    if (marks.length <= level) return;
    while (trail.length > marks[level]) {
      const lit = trail.pop() as Lit;
      values[lit] = values[lit ^ 1] = 0;
      this.phases[lit >> 1] = lit;
      this.order.insert(lit >> 1);
    }
    marks.length = level;
    this.head = trail.length;
  }

  /** A clause whose literals are all false, if there comes to be one. */
  private propagate(): number {
    const { arena, values, trail, watches } = this;
    let conflict = NO_CLAUSE;
    while (this.head < trail.length && conflict === NO_CLAUSE) {
      const falsified = trail[this.head++] ^ 1;
      const list = watches[falsified];
      this.work += 3 + (list.length >> 1);
      let end = list.length;
      for (let at = 0; at < end; at += 2) {
        if (values[list[at + 1]] > 0) continue;
        const clause = list[at];
        if (arena[clause + 1] === falsified) {
          arena[clause + 1] = arena[clause + 2];
          arena[clause + 2] = falsified;
        }
        const first = (list[at + 1] = arena[clause + 1]);
        if (values[first] > 0) continue;
        const last = clause + arena[clause];
        let other = clause + 3;
        while (other <= last && values[arena[other]] < 0) other++;
        if (other <= last) {
          watches[(arena[clause + 2] = arena[other])].push(clause, first);
          arena[other] = falsified;
          list[at + 1] = list[end - 1];
          list[at] = list[end - 2];
          list.pop();
          list.pop();
          end -= 2;
          at -= 2;
        } else if (values[first] === 0) this.assign(first, clause);
        else {
          conflict = clause;
          break;
        }
      }
    }
    return conflict;
  }

  /** Adds the clause at the first unique implication point, and goes back to where it forces a literal. */
  private learn(conflict: number): void {
    const { arena, seen, levels, trail } = this;
    const earlier: Lit[] = [];
    let [pending, at, pivot] = [0, trail.length, -1];
    for (let clause = conflict; pivot < 0 || pending > 0; clause = this.reasons[pivot >> 1]) {
      for (let index = clause + (pivot < 0 ? 1 : 2); index <= clause + arena[clause]; index++) {
        const variable = arena[index] >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        this.involved[variable] = this.calls;
        this.work += 6;
        if (levels[variable] === this.marks.length) pending++;
        else earlier.push(arena[index]);
      }
      do pivot = trail[--at];
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = 0;
      pending--;
    }
    const needed = earlier.filter((lit) => !this.isImplied(lit)).sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    for (const lit of earlier) seen[lit >> 1] = 0;
    this.backtrack(needed.length > 0 ? levels[needed[0] >> 1] : 0);
    const clause = [pivot ^ 1, ...needed];
    this.learnt?.push(clause);
    this.assign(pivot ^ 1, needed.length > 0 ? this.attach(clause) : NO_CLAUSE);
    this.order.decay();
  }

  private isImplied(lit: Lit): boolean {
    const { arena, seen, levels } = this;
    const clause = this.reasons[lit >> 1];
    if (clause === NO_CLAUSE) return false;
    for (let index = clause + 2; index <= clause + arena[clause]; index++)
      if (!seen[arena[index] >> 1] && levels[arena[index] >> 1] > 0) return false;
    return true;
  }

  /** Finds the assumptions that made this one false. */
  private explain(failed: Lit): void {
    const { arena, seen, levels, trail } = this;
    this.core = [failed];
    if (levels[failed >> 1] === 0) return;
    seen[failed >> 1] = 1;
    for (let at = trail.length - 1; at >= this.marks[0]; at--) {
      const variable = trail[at] >> 1;
      if (!seen[variable]) continue;
      seen[variable] = 0;
      const clause = this.reasons[variable];
      if (clause === NO_CLAUSE) this.core.push(trail[at]);
      else
        for (let index = clause + 2; index <= clause + arena[clause]; index++)
          if (levels[arena[index] >> 1] > 0) seen[arena[index] >> 1] = 1;
    }
  }
}
