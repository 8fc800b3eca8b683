/** Each step from a model's formula to the solver's clauses, on its own and with no solver. */
import { expect, test } from "vitest";
import * as build from "../../dist/logic/build.js";
import { symbolsOf } from "../../dist/logic/term.js";
import { anotherMember, vennFact } from "../../dist/solve/instantiate/venn.js";
import { clausesOf } from "../../dist/solve/lower/clauses.js";
import { countedSet } from "../../dist/solve/lower/counts.js";
import { lower, rangeFact } from "../../dist/solve/lower/lower.js";
import { normalForm, skolemize } from "../../dist/solve/lower/normal-form.js";
import { meaningOf } from "../../dist/solve/lower/theory.js";
import { everyWay } from "./support/enumerate.js";
import { built, COUNTING, Formulas, PLAIN, textOf, THEMES } from "./support/formulas.js";
import { bind, domain, lazyWorld, randomWorld, valueOf } from "./support/oracle.js";
import { forCases } from "./support/random.js";

const CASES = { short: 400, long: 20_000 };
const MOST_EXTENSIONS = 2_000;

/** The world, with what lowering means by the symbols that it makes up. Witnesses and named parts come from `free`. */
function extended(base, free) {
  const world = {
    size: base.size,
    read(symbol, keys) {
      if (symbol.role === "label") return symbol.name;
      if (symbol.role !== "internal") return base.read(symbol, keys);
      if (symbol.name === "order") return keys[0] <= keys[1];
      if (symbol.name === "member") return ((keys[0] >> keys[1]) & 1) === 1;
      if (symbol.name.startsWith("holds ")) {
        const { formula } = meaningOf(symbol);
        return valueOf(formula, world, bind(formula.free, keys));
      }
      if (!countedSet(symbol)) return free.read(symbol, keys);
      const { sort, member } = countedSet(symbol);
      const belongs = (element) => valueOf(member.body, world, bind(member.parameters, [element, ...keys]));
      return BigInt(domain(world, sort).filter(belongs).length);
    },
  };
  return world;
}

/** Whether some values of the made-up symbols make the formulas true; undefined if there are too many to try. */
function canHold(formulas, base) {
  let tried = 0;
  const closed = formulas.map((formula) => build.forall(formula.free, formula));
  for (const holds of everyWay((pick) => {
    const world = extended(base, lazyWorld(base.size, pick));
    return closed.every((formula) => valueOf(formula, world));
  })) {
    if (holds) return true;
    if (++tried === MOST_EXTENSIONS) return undefined;
  }
  return false;
}

/** A sum, and a set that is used as a key, are defined by facts alone. The engines' tests cover those. */
const isOpaque = (term) =>
  [...symbolsOf(term)].some(
    (symbol) =>
      /^(set|sum|recursive) /.test(symbol.name) ||
      [meaningOf(symbol)?.formula, countedSet(symbol)?.member.body].some((body) => body && isOpaque(body)),
  );

test("simplifying, lowering and the normal form keep a formula's truth", async () => {
  const tally = await forCases("normal form", CASES, (dice, tally) => {
    const [written, world] = [new Formulas(dice, dice.pick(THEMES)).formula(4), randomWorld(dice)];
    const [truth, formula] = [valueOf(written, world), built(written)];
    expect(valueOf(formula, world), textOf(written)).toBe(truth);
    const lowered = lower(formula);
    if (isOpaque(lowered)) return tally.add("skipped");
    for (const form of [lowered, normalForm(lowered)])
      expect(valueOf(form, extended(world, undefined)), textOf(written)).toBe(truth);
    tally.add(`${truth}`);
  });
  tally.expectShares(30, "true", "false");
});

test("Skolemised formulas and clauses can be made true just where the formula is", async () => {
  const tally = await forCases("clauses", CASES, (dice, tally) => {
    const [written, world] = [new Formulas(dice, dice.pick(PLAIN)).formula(4), randomWorld(dice)];
    const [truth, formula] = [valueOf(written, world), lower(built(written))];
    for (const forms of [[skolemize(normalForm(formula))], clausesOf({ formula }).map((clause) => clause.formula)]) {
      const possible = canHold(forms, world);
      expect(possible ?? truth, textOf(written)).toBe(truth);
      tally.add(`${possible ?? "too large"}`);
    }
  });
  tally.expectShares(30, "true", "false");
});

test("lowered counts have the right value, and every fact about sizes is true", async () => {
  await forCases("cardinality", CASES, (dice, tally) => {
    const [formulas, base] = [new Formulas(dice, dice.pick(COUNTING)), randomWorld(dice)];
    const [[sort], world] = [formulas.sorts, extended(base, undefined)];
    const sets = dice
      .list(0, 3, () => formulas.count(3))
      .flatMap((written) => {
        const count = lower(built(written));
        if (isOpaque(count)) return [];
        expect(valueOf(count, world), textOf(written)).toBe(valueOf(written, base));
        if (count.op !== "apply") return [];
        expect(valueOf(rangeFact(count), world), textOf(written)).toBe(true);
        return [{ count, weight: dice.int(-2, 2) }];
      });
    const known = dice.list(0, 3, () => lower(built(formulas.term(sort, 0))));
    const fact = vennFact(sort, sets, dice.int(-3, 2), known);
    expect(canHold([fact], base), textOf(fact)).toBe(true);
    for (const { count } of sets) expect(canHold([anotherMember(count, known)], base), textOf(count)).toBe(true);
    tally.add(`facts of ${sets.length} sets`);
  });
});
