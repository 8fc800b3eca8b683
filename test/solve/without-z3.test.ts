/** Queries without integers are settled with no Z3 and no thread. */
import { afterEach, expect, test, vi } from "vitest";
import * as build from "../../dist/logic/build.js";
import { declaredSort } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { Verifier } from "../../dist/run/verifier.js";
import { Sat } from "../../dist/sat/sat.js";
import { Closure } from "../../dist/solve/equality/closure.js";
import { EqualitySolver } from "../../dist/solve/equality/solver.js";
import { MainThread } from "../../dist/solve/threads/main-thread.js";
import { Pool } from "../../dist/solve/threads/pool.js";
import { compileCore } from "../../dist/solve/z3/binary.js";
import { project } from "../support/project.js";

afterEach(() => vi.restoreAllMocks());

const sort = declaredSort("S");
const constants = (name, count) =>
  Array.from({ length: count }, (_, at) => build.apply(logicSymbol("fixed", `${name}${at}`, [], sort)));
const [a, b, c] = constants("c", 3);

function answer(formulas, work = Infinity) {
  const solver = new EqualitySolver(work);
  for (const formula of formulas) solver.assert(formula);
  return solver.check();
}

function housed(pigeons, holes) {
  const all = constants("pigeon", pigeons);
  const isHoused = (pigeon) => build.or(constants("hole", holes).map((hole) => build.eq(pigeon, hole)));
  return [build.distinct(all), ...all.map(isHoused)];
}

test("a search that needs many conflicts is checked, or ends with its budget", () =>
  expect([answer(housed(6, 5)), answer(housed(5, 5)), answer(housed(6, 5), 1_000)]).toEqual([
    "unsat",
    "sat",
    "unknown",
  ]));

test("a SAT solver that says unsat wrongly is not believed", () => {
  vi.spyOn(Sat.prototype, "solve").mockReturnValue("unsat");
  expect(answer(housed(3, 3))).toBe("unknown");
});

test("a closure that takes all for equal proves nothing", () => {
  vi.spyOn(Closure.prototype, "addBrokenLaws").mockImplementation(function () {
    this.encoding.addTransitivity(this.encoding.nodes.filter(({ isFormula }) => !isFormula));
  });
  vi.spyOn(Closure.prototype, "valueOf").mockReturnValue(2);
  expect(answer([build.eq(a, b), build.not(build.eq(a, c))], 10_000)).toBe("unknown");
});

async function withPool(work) {
  const core = vi.fn(compileCore);
  const pool = new Pool(2, core);
  const result = await work(pool);
  pool.close();
  return [result, core.mock.calls.length > 0];
}

const MARKS = "sort s\nmutable relation p(s)\ninit !p(X)\ntransition t(x: s) modifies p\n new(p(X)) <-> X = x\n";

test.each([
  ["safety p(X) & p(Y) -> X = Y", "proved", false],
  ["safety !p(X)", "failed", false],
  ["immutable function f(s): int\nsafety p(X) & p(Y) -> f(X) <= f(Y)", "proved", true],
])("%s is %s, and whether Z3 starts is %s", async (claim, ...expected) => {
  const cwd = project({ "m.pyv": MARKS + claim });
  const verify = async (pool) => (await new Verifier({ cwd, cache: false }, pool).verify(["m.pyv"])).status;
  expect(await withPool(verify)).toEqual(expected);
});

test("a large query goes to a thread that can be stopped, and a stopped run solves nothing", async () => {
  const solved = (formula) => async (pool) => {
    const query = { hypotheses: [{ formula }], goal: build.not(build.eq(a, b)) };
    return (await new MainThread(pool).solve(query, () => ({ seconds: 60 }))).verdict.answer;
  };
  const distinct = (count) => solved(build.distinct(constants("c", count)));
  expect([
    await withPool(distinct(5)),
    await withPool(distinct(60)),
    await withPool((pool) => (pool.cancel(), distinct(5)(pool))),
  ]).toEqual([
    ["valid", false],
    ["valid", true],
    ["unknown", false],
  ]);
});
