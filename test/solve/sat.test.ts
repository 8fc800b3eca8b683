import { expect, test } from "vitest";
import { Sat } from "../../dist/sat/sat.js";
import { range } from "../differential/support/enumerate.js";
import { forCases } from "../differential/support/random.js";

const VARIABLES = 8;
const holds = (lit, bits) => ((bits >> (lit >> 1)) & 1) !== (lit & 1);
const modelsOf = (clauses) =>
  range(0, 2 ** VARIABLES - 1).filter((bits) => clauses.every((clause) => clause.some((lit) => holds(lit, bits))));

test("answers, models and cores are those of brute force, as clauses are added", async () => {
  const tally = await forCases("sat", { short: 150, long: 20_000 }, (dice, tally) => {
    const [sat, clauses] = [new Sat(), []];
    range(1, VARIABLES).forEach(() => sat.fresh());
    const lits = (least, most) => dice.list(least, most, () => dice.int(0, 2 * VARIABLES - 1));
    for (let round = 0; round < 4; round++) {
      for (const clause of dice.list(4, 9, () => lits(2, 4))) sat.add(clauses[clauses.push(clause) - 1]);
      const [assumptions, preferred] = [lits(0, 4), lits(0, 4)];
      const answer = sat.solve({ assumptions, preferred, conflicts: Infinity });
      const given = (some) => modelsOf([...clauses, ...some.map((lit) => [lit])]);
      expect(answer).toBe(given(assumptions).length > 0 ? "sat" : "unsat");
      tally.add(answer);
      if (answer === "unsat")
        expect([given(sat.core), sat.core.every((lit) => assumptions.includes(lit))]).toEqual([[], true]);
      else {
        const best = preferred.reduce(
          (kept, lit) => (given([...kept, lit]).length > 0 ? [...kept, lit] : kept),
          assumptions,
        );
        expect(given(best)).toContain(
          range(0, VARIABLES - 1).reduce((bits, at) => bits | (Number(sat.isTrue(2 * at)) << at), 0),
        );
      }
    }
  });
  tally.expectShares(20, "sat", "unsat");
});
