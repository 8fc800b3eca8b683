import { test } from "vitest";
import { VerdictCache } from "../../dist/solve/cache/cache.js";
import { Store } from "../../dist/solve/cache/store.js";
import { project } from "../support/project.js";
import { builtQuery, Formulas, THEMES } from "./support/formulas.js";
import { forCases } from "./support/random.js";
import { judgeOf, solve } from "./support/verdicts.js";

function edited(dice, formulas, { hypotheses, goal }) {
  const at = dice.int(0, hypotheses.length);
  const chosen = hypotheses[at];
  return dice.oneOf(
    () => ({ hypotheses: hypotheses.toReversed(), goal }),
    () => ({ hypotheses: hypotheses.toSpliced(at, 1), goal }),
    () => ({ hypotheses: hypotheses.toSpliced(at, 0, { formula: formulas.formula(2) }), goal }),
    () => ({ hypotheses, goal: formulas.edited(goal) }),
    chosen && (() => ({ hypotheses: hypotheses.with(at, { formula: formulas.edited(chosen.formula) }), goal })),
    chosen && (() => ({ hypotheses: hypotheses.with(at, { formula: goal }), goal: chosen.formula })),
  );
}

test("whatever the cache answers after an edit is true of the edited query", async () => {
  const tally = await forCases("cache", { short: 25, long: 300 }, async (dice, tally) => {
    const [store, formulas] = [new Store(project()), new Formulas(dice, dice.pick(THEMES))];
    const history = [formulas.query()];
    for (let run = 0; run < 8; run++) {
      // Each run opens the cache anew, since only what reached the disk is looked in.
      const [cache, written] = [new VerdictCache(store, "verdicts"), history[run]];
      const query = builtQuery(written);
      const known = cache.find(query);
      if (known) judgeOf(written, tally)(known);
      else cache.record(query, await solve(query, undefined));
      tally.add(known ? `hit ${known.answer}` : "miss");
      await cache.save();
      history.push(edited(dice, formulas, dice.pick(history)));
    }
  });
  tally.expectShares(5, "hit valid", "hit invalid", "miss");
});
