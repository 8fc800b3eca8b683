import { test } from "vitest";
import { trivially } from "../../dist/solve/trivial.js";
import { builtQuery, Formulas, THEMES } from "./support/formulas.js";
import { forCases } from "./support/random.js";
import { judgeOf, solve } from "./support/verdicts.js";

const ENGINES = ["instantiating", "quantified", "default"];

test("no engine proves what brute force refutes, or refutes with a false countermodel", async () => {
  const tally = await forCases("obligations", { short: 250, long: 20_000 }, async (dice, tally) => {
    const written = new Formulas(dice, dice.pick(THEMES)).query();
    const [query, judge] = [builtQuery(written), judgeOf(written, tally)];
    const obvious = trivially(query);
    if (obvious) judge(obvious);
    if (obvious) tally.add("trivial valid");

    // More obligations find more than more opinions on each, so only some go to every engine.
    const answers = new Set();
    for (const engine of dice.chance(10) ? ENGINES : [dice.pick(ENGINES)]) {
      const verdict = await solve(query, engine === "default" ? undefined : engine);
      judge(verdict);
      answers.add(verdict.answer);
      tally.add(`${engine} ${verdict.answer}`);
    }
    // A confirmed countermodel of any size also refutes another engine's proof.
    if (answers.has("valid") && answers.has("invalid")) throw new Error("The engines contradict each other.");
  });
  for (const engine of ENGINES) tally.expectShares(20, `${engine} valid`, `${engine} invalid`);
});
