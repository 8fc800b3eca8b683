/** The literal translation to SMT-LIB, against the engines. Their verdicts are judged by brute force elsewhere. */
import { expect, test } from "vitest";
import { secondOpinion } from "../../dist/solve/outside/native.js";
import { tool } from "../support/tools.js";
import { built, Formulas, shown, THEMES } from "./support/formulas.js";
import { forCases } from "./support/random.js";
import { solve } from "./support/verdicts.js";

test.skipIf(!tool("z3"))("a second opinion contradicts no verdict", async () => {
  const tally = await forCases("second opinion", { short: 80, long: 3_000, shrink: false }, async (dice, tally) => {
    const formulas = new Formulas(dice, dice.pick(THEMES));
    const hypotheses = dice.list(0, 3, () => ({ name: "given", formula: built(formulas.formula(3)) }));
    const query = { hypotheses, goal: built(formulas.formula(3)) };
    const [{ answer }, opinion] = await Promise.all([solve(query), secondOpinion("z3", query, "random", 1)]);
    expect(opinion, shown(query)).not.toBe({ valid: "disagrees", invalid: "agrees" }[answer]);
    tally.add(opinion);
  });
  tally.expectShares(20, "agrees", "disagrees");
});
