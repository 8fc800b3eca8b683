/** Checks that clauses have no model, by unit propagation alone. It shares no code with the solver, and trusts none of its work. */
import type { Lit } from "./sat.js";

/** A set of premises, as one bit for each. */
export type Premises = bigint;

export interface Given {
  readonly lits: readonly Lit[];
  /** What the clause follows from. */
  readonly premises: Premises;
}

/** Literals that follow from the clauses and from those that are supposed. Each method returns the premises of a contradiction, if it meets one. */
class Consequences {
  private readonly clausesWith: Given[][] = [];
  /** For each literal that is true. */
  private readonly premisesOf: (Premises | undefined)[] = [];
  private readonly trail: Lit[] = [];

  constructor(variables: number) {
    for (let lit = 0; lit < 2 * variables; lit++) {
      this.clausesWith.push([]);
      this.premisesOf.push(undefined);
    }
  }

  add(clause: Given): Premises | undefined {
    for (const lit of clause.lits) this.clausesWith[lit].push(clause);
    const start = this.trail.length;
    return this.apply(clause) ?? this.propagate(start);
  }

  /** Supposes for a moment that all of these are false. */
  deny(lits: readonly Lit[]): Premises | undefined {
    const start = this.trail.length;
    let contradiction: Premises | undefined;
    for (const lit of lits) contradiction ??= this.apply({ lits: [lit ^ 1], premises: 0n });
    contradiction ??= this.propagate(start);
    for (const lit of this.trail.splice(start)) this.premisesOf[lit] = undefined;
    return contradiction;
  }

  private propagate(start: number): Premises | undefined {
    for (let at = start; at < this.trail.length; at++) {
      const clauses = this.clausesWith[this.trail[at] ^ 1];
      for (let index = 0; index < clauses.length; index++) {
        const contradiction = this.apply(clauses[index]);
        if (contradiction !== undefined) return contradiction;
      }
    }
    return undefined;
  }

  /** If all but one of a clause's literals are false, that one is true. */
  private apply({ lits, premises }: Given): Premises | undefined {
    const { premisesOf } = this;
    let open: Lit | undefined;
    for (let index = 0; index < lits.length; index++) {
      const lit = lits[index];
      if (premisesOf[lit ^ 1] !== undefined) continue;
      if (premisesOf[lit] !== undefined || (open !== undefined && open !== lit)) return undefined;
      open = lit;
    }
    const all = lits.reduce((known, lit) => known | (premisesOf[lit ^ 1] ?? 0n), premises);
    if (open === undefined) return all;
    premisesOf[open] = all;
    this.trail.push(open);
    return undefined;
  }
}

/** Premises that contradict each other, if `steps` lead to that. A step counts only if its denial propagates to a contradiction. */
export function refutedPremises(
  variables: number,
  given: readonly Given[],
  steps: readonly (readonly Lit[])[],
): Premises | undefined {
  const known = new Consequences(variables);
  let contradiction: Premises | undefined;
  for (let at = 0; contradiction === undefined && at < given.length; at++) contradiction = known.add(given[at]);
  for (let at = 0; contradiction === undefined && at < steps.length; at++) {
    const premises = known.deny(steps[at]);
    if (premises !== undefined) contradiction = known.add({ lits: steps[at], premises });
  }
  return contradiction;
}
