import type { Diagnostic } from "../logic/diagnostic.js";
import type { Obligation } from "../logic/obligation.js";
import type { ObligationReport } from "../report/schema.js";
import { type NativeSolver, secondOpinion } from "../solve/outside/native.js";
import type { Job } from "./job.js";

/** Asks another solver about each proof. One that it contradicts is no longer reported as proved. */
export async function askSecondOpinion(
  { settings, loaded }: Job,
  solver: NativeSolver,
  results: Map<Obligation, ObligationReport>,
): Promise<{ errors: Diagnostic[]; warnings: Diagnostic[] }> {
  const proved = [...results].filter(([{ wants }, { status }]) => wants === "proof" && status === "proved");
  const queue = proved.values();
  const work = async (): Promise<void> => {
    for (const [{ query, id }, result] of queue) {
      const answer = await secondOpinion(solver, query, id, settings.timeout);
      result.secondOpinion = { solver, answer };
      if (answer === "disagrees")
        Object.assign(result, { status: "unknown", reason: `${solver} disagrees with our proof` });
    }
  };
  await Promise.all(Array.from({ length: Math.min(settings.jobs, 8) }, work));
  const answered = (answer: string): Obligation[] =>
    proved.filter(([, result]) => result.secondOpinion?.answer === answer).map(([obligation]) => obligation);
  const silent = answered("no answer");
  const examples = `${silent
    .slice(0, 3)
    .map(({ id }) => id)
    .join(", ")}${silent.length > 3 ? ", …" : ""}`;
  return {
    errors: answered("disagrees").map(({ id, location }) => ({
      message: `${solver} finds a countermodel to ${id}, which we proved.`,
      location,
      hint: "One of the two is wrong. Please report this, with the file that --smtlib writes.",
    })),
    warnings:
      silent.length === 0
        ? []
        : [
            {
              message: `${solver} gave no answer on ${silent.length} of ${proved.length} proofs in ${loaded.model.name}: ${examples}.`,
              location: silent[0].location,
            },
          ],
  };
}
