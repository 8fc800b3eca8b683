import * as build from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import type { Sequent, Verdict } from "../logic/query.js";
import type { Structure } from "../logic/structure.js";
import { NameSupply } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";
import { diagramOf, exclusionOf, fewElements } from "../obligations/diagram.js";
import { closure, type System } from "../obligations/system.js";
import { Run } from "../obligations/unroll.js";
import type { Job } from "./job.js";
import { syntaxOf } from "./syntax.js";

const FIRST_LENGTH = 4;
const MOST_CUTS = 5;

interface Suggestion {
  readonly code: string;
  readonly steps: number;
}

/** Proposes invariants: the fewest facts of a countermodel's state that no short run makes true together. */
export class Strengthener {
  private readonly made = new Map<Term, Suggestion>();
  private readonly names: NameSupply;

  constructor(
    private readonly job: Job,
    private readonly system: System,
    private readonly deadline: number,
  ) {
    const { properties, axioms, actions, state, fixed } = system.model;
    this.names = new NameSupply([properties, axioms, actions, state, fixed].flat().map(({ name }) => name));
  }

  async suggest(structure: Structure, most: number): Promise<Suggestion | undefined> {
    const excludes = (formula: Term): boolean => new Evaluator(structure).value(formula) === false;
    for (const [formula, suggestion] of this.made) if (excludes(formula)) return suggestion;
    const { model } = this.system;
    const seen = [structure];

    // Short runs over few elements are quick to search, so they do the cutting. Only the result is tried for all sizes,
    // and a run that violates it sets the length and the sizes for the next cut.
    for (let run = Run.fromInitialState(this.system), length = FIRST_LENGTH; seen.length <= MOST_CUTS;) {
      while (run.steps.length < length) run = run.extended(true);
      const facts = await this.fewestFacts(
        diagramOf(model, structure),
        run.assuming("few elements", fewElements(model, seen)),
      );
      const exclusion = facts && exclusionOf(facts, model);
      if (!exclusion || !excludes(closure(exclusion))) return undefined;
      const { steps, violation } = await this.stepsHeld(closure(exclusion), most);
      if (violation) {
        seen.push(violation);
        length = Math.max(length, steps + 1);
        continue;
      }
      if (steps < 1) return undefined;
      const code = syntaxOf(model).invariant(this.names.take("suggested"), exclusion);
      this.made.set(closure(exclusion), { code, steps });
      return { code, steps };
    }
    return undefined;
  }

  private async fewestFacts(diagram: readonly Term[], run: Run): Promise<Term[] | undefined> {
    // What is true in a state is a better reason than what is not, and reads better.
    const affirmed = diagram.filter((fact) => !(fact.op === "not" && fact.body.op === "apply"));
    let facts = (await this.unreachablePart(affirmed, run)) ?? (await this.unreachablePart(diagram, run));
    for (const fact of diagram) {
      if (facts?.includes(fact))
        facts =
          (await this.unreachablePart(
            facts.filter((other) => other !== fact),
            run,
          )) ?? facts;
    }
    return facts;
  }

  /** For how many steps the formula holds: `most`, unless a run violates it or the time runs out. */
  private async stepsHeld(formula: Term, most: number): Promise<{ steps: number; violation?: Structure }> {
    for (let run = Run.fromInitialState(this.system); ; run = run.extended(false)) {
      const verdict = await this.decide({ hypotheses: run.hypotheses, goal: run.now(formula) }, true);
      const steps = run.steps.length;
      if (verdict.answer !== "valid")
        return { steps: steps - 1, violation: verdict.answer === "invalid" ? verdict.structure : undefined };
      if (steps >= Math.max(1, most)) return { steps };
    }
  }

  private async decide(query: Sequent, shrink = false): Promise<Verdict> {
    const seconds = (this.deadline - performance.now()) / 1000;
    return seconds > 0
      ? (await this.job.prover.decide(query, () => ({ seconds, shrink }))).verdict
      : { answer: "unknown", reason: "out of time" };
  }

  /** Those of the facts that suffice to rule out the run's last state, if all of them do. */
  private async unreachablePart(facts: readonly Term[], run: Run): Promise<Term[] | undefined> {
    const reached = facts.map((fact) => ({ formula: run.now(fact) }));
    const verdict = await this.decide({ hypotheses: [...reached, ...run.hypotheses], goal: build.FALSE });
    if (verdict.answer !== "valid") return undefined;
    const used = new Set(verdict.used.map((position) => reached[position]?.formula));
    return facts.filter((_, index) => used.has(reached[index].formula));
  }
}
