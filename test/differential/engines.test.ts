import { test } from "vitest";
import { apply, eq, variable } from "../../dist/logic/build.js";
import { substitute } from "../../dist/logic/rewrite.js";
import { BOOL } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { node } from "../../dist/logic/term.js";
import { trivially } from "../../dist/solve/trivial.js";
import { built, builtQuery, Formulas, PLAIN, THEMES } from "./support/formulas.js";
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

test("folding a definition that is used at two arguments proves nothing false", async () => {
  const tally = await forCases("folded", { short: 100, long: 5_000 }, async (dice, tally) => {
    const formulas = new Formulas(dice, dice.pick(PLAIN));
    const [sort] = formulas.sorts;
    const [parameter, bound] = [variable("parameter", sort), variable("x", sort)];
    const body = formulas.formula(2, [parameter, bound]);
    const definition = node(dice.pick(["forall", "exists"]), BOOL, [body], [bound]);
    const other = dice.chance(50) ? definition : formulas.edited(definition, [parameter]);
    const [a, b] = ["a", "b"].map((name) => apply(logicSymbol("fixed", name, [], sort)));
    const at = (formula, value) => substitute(built(formula), [parameter], [value]);
    const given = [at(definition, a), dice.chance(70) ? eq(a, b) : at(definition, b)];
    const written = { hypotheses: given.map((formula) => ({ formula })), goal: at(other, b) };
    const verdict = await solve(builtQuery(written), "folded");
    judgeOf(written, tally)(verdict);
    tally.add(verdict.answer);
  });
  tally.expectShares(10, "valid", "unknown");
});
