/** What inference can suggest after a failed step, in the time that diagnosis has. */
import { Evaluator } from "../../logic/evaluate.js";
import type { Structure } from "../../logic/structure.js";
import { closure } from "../../obligations/system.js";
import type { ObligationReport } from "../../report/schema.js";
import type { Job } from "../job.js";
import { inferInLanes } from "./lanes.js";
import { Subject } from "./subject.js";

export interface Suggestion {
  readonly code: string;
  readonly others?: number;
}

/** Gives an invariant that excludes a countermodel's first state, if one was found. */
export async function suggestions(
  job: Job,
  results: readonly ObligationReport[],
  deadline: number,
  signal: AbortSignal,
): Promise<(structure: Structure) => Suggestion | undefined> {
  const subject = await Subject.of(job);
  const seconds = (deadline - performance.now()) / 1000;
  const findings = await inferInLanes(subject.task(results), { seed: 0, lanes: 1, seconds, signal });
  const additions = await subject.additions(findings);
  return (structure) => {
    const found = additions.find((addition) => new Evaluator(structure).value(closure(addition)) === false);
    return (
      found && {
        code: found.code
          .replace(/\(\n\s*/g, "(")
          .replace(/,?\n\s*\)/g, ")")
          .replace(/\n\s*/g, " "),
        others: findings.outcome === "proof" ? additions.length - 1 : undefined,
      }
    );
  };
}
