import { Evaluator } from "../../logic/evaluate.js";
import { residual } from "../../logic/residual.js";
import { isWellSorted, type Structure } from "../../logic/structure.js";
import type { Term } from "../../logic/term.js";
import { lowerQuery } from "../lower/problem.js";
import { runQuantified } from "../quantified.js";
import type { Workbench } from "../workbench.js";

const ARITHMETIC = { resources: 1_000_000, seed: 0, unfoldings: 0, extra: [] };

/**
 * Whether all the formulas, as the model wrote them, are true in the structure. What the evaluator leaves open counts
 * only if it comes down to closed arithmetic and Z3 (on `bench`, whose candidate it overwrites) proves that.
 */
export function satisfies(structure: Structure, formulas: readonly Term[], bench?: Workbench): boolean {
  if (!isWellSorted(structure)) return false;
  const evaluator = new Evaluator(structure);
  const open: Term[] = [];
  for (const formula of formulas.toReversed()) {
    const truth = evaluator.value(formula);
    if (truth === false || (truth === undefined && !bench)) return false;
    if (truth === undefined) open.push(formula);
  }
  return open.every((formula) => {
    const goal = residual(formula, structure);
    return goal && bench && runQuantified(bench, lowerQuery({ hypotheses: [], goal }), ARITHMETIC).state === "unsat";
  });
}
