/** Sums and series, taken apart for the solver, against adding them up. */
import { expect, test } from "vitest";
import * as build from "../../dist/logic/build.js";
import { INT } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { node } from "../../dist/logic/term.js";
import { comparisonsOfSums } from "../../dist/solve/lower/sums.js";
import { built, COUNTING, Formulas, textOf } from "./support/formulas.js";
import { randomWorld, valueOf } from "./support/oracle.js";
import { forCases } from "./support/random.js";
import { judgeOf, solve } from "./support/verdicts.js";

test("each comparison of sums is true", async () => {
  const tally = await forCases("comparisons of sums", { short: 300, long: 20_000 }, (dice, tally) => {
    const [formulas, world] = [new Formulas(dice, dice.pick(COUNTING)), randomWorld(dice)];
    // The oracle lists only a few integers, which must cover a series and what lies beside it.
    const sums = dice.list(1, 2, () => built(formulas.total(2))).filter(({ op }) => op === "sum");
    const size = build.count(build.variable("x", formulas.sorts[0]), build.TRUE);
    const others = [built(formulas.count(1)), build.arithmetic("mul", build.integer(dice.int(-1, 2)), size)];
    for (const fact of comparisonsOfSums([...sums, ...others])) {
      expect(valueOf(fact, world), textOf(fact)).toBe(true);
      tally.add("facts");
    }
  });
  expect(tally.of("facts")).toBeGreaterThan(100);
});

test("no false claim about sums is proved", async () => {
  const tally = await forCases("sums", { short: 150, long: 5_000, shrink: false }, async (dice, tally) => {
    const formulas = new Formulas(dice, dice.pick(COUNTING));
    const total = formulas.total(2);
    const other = dice.oneOf(
      () => formulas.edited(total),
      () => formulas.total(1),
      () => build.integer(dice.int(-1, 1)),
    );
    const goal = dice.pick([build.le, build.eq, (a, b) => build.not(build.eq(a, b))])(built(total), built(other));
    const query = { hypotheses: dice.list(0, 1, () => ({ formula: built(formulas.formula(2)) })), goal };
    const verdict = await solve(query);
    judgeOf(query, tally)(verdict);
    tally.add(verdict.answer);
  });
  tally.expectShares(10, "valid", "invalid");
});

test("a series has one value, whether the solver or the simplifier meets its ends", async () => {
  const tally = await forCases("ends of series", { short: 100, long: 5_000, shrink: false }, async (dice, tally) => {
    const total = built(new Formulas(dice, dice.pick(COUNTING)).total(dice.int(0, 1)));
    if (total.op !== "series") return;
    const from = dice.int(-2, 0);
    const ends = [from, from + dice.int(1, 2)].map(build.integer);
    const named = ["from", "to"].map((name) => build.apply(logicSymbol("fixed", name, [], INT)));
    const [written, open] = [ends, named].map((own) => node("series", INT, [total.args[0], ...own]));
    const formulas = [...named.map((end, at) => build.eq(end, ends[at])), build.le(written, open)];
    // These have a model. An engine that looks for one might find it before the contradiction.
    const query = { hypotheses: formulas.map((formula) => ({ formula })), goal: build.FALSE };
    const { answer } = await solve(query, "quantified");
    expect(answer, textOf(total)).not.toBe("valid");
    tally.add("series");
  });
  expect(tally.of("series")).toBeGreaterThan(20);
});
