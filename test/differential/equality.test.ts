/** The solver for equality, against Z3 and against its own models. */
import { expect, test } from "vitest";
import * as build from "../../dist/logic/build.js";
import { BOOL, declaredSort } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { refutedPremises } from "../../dist/sat/refutation.js";
import { EqualitySolver } from "../../dist/solve/equality/solver.js";
import { compileZ3 } from "../../dist/solve/z3/binary.js";
import { Context } from "../../dist/solve/z3/context.js";
import { startZ3 } from "../../dist/solve/z3/runtime.js";
import { Solver } from "../../dist/solve/z3/solver.js";
import { forCases } from "./support/random.js";

const context = new Context(await startZ3(compileZ3()));
const [S, T] = ["S", "T"].map((name) => declaredSort(name));
const CONSTANTS = [S, S, S, S, T, T, BOOL, BOOL].map((sort) => [[], sort]);
// prettier-ignore
const FUNCTIONS = [[[S], S], [[S], S], [[S, T], S], [[BOOL], S], [[S, S], T], [[S], BOOL], [[S, S], BOOL], [[T, BOOL], BOOL]];
const SYMBOLS = [...CONSTANTS, ...FUNCTIONS].map(([keys, sort], at) => logicSymbol("fixed", `s${at}`, keys, sort));

function groundTerm(dice, sort, depth) {
  const part = (of) => groundTerm(dice, of, depth - 1);
  const applied = () => {
    const symbol = dice.pick(
      SYMBOLS.filter((one) => one.result === sort && (depth > 0 || one.parameters.length === 0)),
    );
    return build.apply(symbol, symbol.parameters.map(part));
  };
  if (depth <= 0) return applied();
  if (dice.chance(10)) return build.ite(part(BOOL), part(sort), part(sort));
  if (sort !== BOOL) return applied();
  const equal = (of) => () => build.eq(part(of), part(of));
  return dice.oneOf(
    ...[applied, equal(S), equal(S), equal(S), equal(T), equal(BOOL)],
    () => build.not(part(BOOL)),
    () => build.implies(part(BOOL), part(BOOL)),
    () => build[dice.pick(["and", "or"])](dice.list(2, 3, () => part(BOOL))),
  );
}

function byZ3(formulas) {
  const solver = new Solver(context, { resources: 10_000_000, seed: 0 }, true);
  for (const formula of formulas) solver.assert(formula);
  const answer = solver.check();
  solver.dispose();
  return answer;
}

/** A formula's truth in the model's entries, with any value where there is none. */
function holdsIn(model, formula) {
  const valueOf = ({ op, args, symbol, value, sort }) => {
    const values = args.map(valueOf);
    const [a, b, c] = values;
    if (op !== "apply") {
      const [and, or] = [Math.min(...values), Math.max(...values)];
      return Number({ literal: value, not: !a, and, or, implies: !a || b, eq: a === b, ite: a ? b : c }[op]);
    }
    let found = sort === BOOL ? 0 : -1;
    model.entries(symbol, false, (keys, entry) => String(keys) === String(values) && (found = entry));
    return found;
  };
  return valueOf(formula) === 1;
}

test("each answer is Z3's, the labels used suffice, and each model is one", async () => {
  const tally = await forCases("equality", { short: 400, long: 50_000 }, (dice, tally) => {
    const [solver, formulas] = [new EqualitySolver(Infinity), []];
    let answer = "sat";
    for (let round = dice.int(1, 4); round > 0 && answer === "sat"; round--) {
      for (const term of dice.list(1, 8, () => groundTerm(dice, BOOL, dice.int(1, 3)))) {
        const formula = dice.chance(30) ? build.not(term) : term;
        solver.assert(formula, formulas.push(formula) - 1);
      }
      answer = solver.check();
      expect(answer).toBe(byZ3(formulas));
      if (answer === "sat")
        solver.withModel((model) => expect(formulas.every((one) => holdsIn(model, one))).toBe(true));
      else expect(byZ3(solver.usedLabels().map((label) => formulas[label]))).toBe("unsat");
    }
    tally.add(answer);
  });
  tally.expectShares(20, "sat", "unsat");
});

test("no steps, however wrong, refute clauses that have a model", async () => {
  const VARIABLES = 4;
  const tally = await forCases("refutations", { short: 600, long: 100_000 }, (dice, tally) => {
    const clause = (least) => dice.list(least, 3, () => dice.int(0, 2 * VARIABLES - 1));
    const given = dice.list(4, 16, (at) => ({ lits: clause(dice.chance(10) ? 1 : 2), premises: 1n << BigInt(at) }));
    const used = refutedPremises(
      VARIABLES,
      given,
      dice.list(0, 8, () => clause(0)),
    );
    tally.add(used === undefined ? "not refuted" : "refuted");
    if (used === undefined) return;
    const needed = given.filter(({ premises }) => used & premises);
    for (let bits = 0; bits < 2 ** VARIABLES; bits++)
      expect(needed.every(({ lits }) => lits.some((lit) => ((bits >> (lit >> 1)) & 1) !== (lit & 1)))).toBe(false);
  });
  tally.expectShares(10, "refuted", "not refuted");
});
