import * as build from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import { printTerm } from "../logic/print.js";
import type { Hypothesis } from "../logic/query.js";
import { type Sort, sortText } from "../logic/sort.js";
import type { Structure } from "../logic/structure.js";
import { NameSupply } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";
import { diagramOf, exclusionOf } from "../obligations/diagram.js";
import { closure, type System } from "../obligations/system.js";
import { Run } from "../obligations/unroll.js";
import type { Job } from "./job.js";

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
    this.names = new NameSupply(system.model.properties.map(({ name }) => name));
  }

  async suggest(structure: Structure, steps: number): Promise<Suggestion | undefined> {
    const excludes = (formula: Term): boolean => new Evaluator(structure).value(formula) === false;
    for (const [formula, suggestion] of this.made) if (excludes(formula)) return suggestion;
    const runs = [Run.fromInitialState(this.system)];
    while (runs.length <= steps) runs.push(runs[runs.length - 1].extended(true));

    const diagram = diagramOf(this.system.model, structure);
    let facts = await this.unreachablePart(diagram, runs[steps]);
    if (!facts) return undefined;
    for (const fact of diagram) {
      if (!facts.includes(fact)) continue;
      facts =
        (await this.unreachablePart(
          facts.filter((other) => other !== fact),
          runs[steps],
        )) ?? facts;
    }
    const exclusion = exclusionOf(facts, this.system.model);
    if (!excludes(closure(exclusion))) return undefined;
    const parameters = exclusion.variables.map(({ name, sort }) => `${name}: ${this.typeOf(sort)}`).join(", ");
    const code = `export const ${this.names.take("suggested")} = invariant((${parameters}) => ${printTerm(exclusion.body)});`;
    this.made.set(closure(exclusion), { code, steps });
    return { code, steps };
  }

  private typeOf(sort: Sort): string {
    return this.system.model.aliases.get(sort) ?? sortText(sort);
  }

  /** Those of the facts that suffice to rule out the run's last state, if all of them do. */
  private async unreachablePart(facts: readonly Term[], run: Run): Promise<Term[] | undefined> {
    const seconds = (this.deadline - performance.now()) / 1000;
    if (seconds <= 0) return undefined;
    const reached = facts.map((fact): Pick<Hypothesis, "formula"> => ({ formula: run.now(fact) }));
    const { verdict } = await this.job.prover.decide(
      { hypotheses: [...reached, ...run.hypotheses], goal: build.FALSE },
      () => ({ seconds }),
    );
    if (verdict.answer !== "valid") return undefined;
    const used = new Set(verdict.used.map((position) => reached[position]?.formula));
    return facts.filter((_, index) => used.has(reached[index].formula));
  }
}
