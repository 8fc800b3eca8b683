import { afterAll } from "vitest";
import { Pool } from "../../../dist/solve/threads/pool.js";
import { shown } from "./formulas.js";
import { counterexample, refutes, worldOf } from "./oracle.js";

/** Nested quantifiers over the subsets of a larger sort would take the oracle too long. */
const LARGEST_CHECKED = 8;

/** A thread, and not `decide` in this one: terms are never freed, and the pool replaces a thread that grows large. */
export const pool = new Pool(1);
afterAll(() => pool.close());

export async function solve(query, engine) {
  return (await pool.solve(query, () => ({ seconds: 0.3, rounds: 1, engine }))).verdict;
}

/** Returns a judge of verdicts on this query. A proof must stand on the hypotheses that it says it used. */
export function judgeOf(query, tally) {
  const searched = new Set();
  return (verdict) => {
    const wrong = (why) => {
      throw new Error(`${verdict.engine ?? "The solver"} ${why}\n${shown(query)}`);
    };
    if (verdict.answer === "unknown" && verdict.reason.startsWith("the solver stopped")) wrong(verdict.reason);
    if (verdict.answer === "invalid" && Math.max(...verdict.structure.sizes.values()) > LARGEST_CHECKED)
      return tally.add("countermodels too large to check");
    if (verdict.answer === "invalid" && !refutes(worldOf(verdict.structure), query)) wrong("gave a false countermodel");
    if (verdict.answer !== "valid" || searched.has(`${verdict.used.toSorted()}`)) return;
    searched.add(`${verdict.used.toSorted()}`);
    const { found, complete } = counterexample({
      ...query,
      hypotheses: verdict.used.map((at) => query.hypotheses[at]),
    });
    if (found !== undefined) wrong(`proved this from [${verdict.used}], but it fails where ${found}`);
    tally.add(complete ? "proofs searched to size 3" : "proofs searched in part");
  };
}
