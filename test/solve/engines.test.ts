import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import * as build from "../../dist/logic/build.js";
import { Evaluator } from "../../dist/logic/evaluate.js";
import { declaredSort, INT, NAT } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { satisfies } from "../../dist/solve/refute/confirm.js";
import { decide } from "../../dist/solve/decide.js";
import { Workbench } from "../../dist/solve/workbench.js";
import { compileZ3 } from "../../dist/solve/z3/binary.js";
import { startZ3 } from "../../dist/solve/z3/runtime.js";
import { Solver } from "../../dist/solve/z3/solver.js";
import { ENDLESS } from "../support/models.js";
import { idsThat, obligation, obligations, pool, project, variant, verifyIn } from "../support/project.js";

const binary = await compileZ3();
const constant = (name, sort) => build.apply(logicSymbol("fixed", name, [], sort));

describe.each([true, false])("Z3 with lean glue: %s", (lean) => {
  // If this fails after an upgrade, the new z3-solver no longer fits trampolines.ts, and the slow glue is in use.
  test("starts as asked, decides, and survives the C++ exception of a spent budget", async () => {
    const runtime = await startZ3(binary, { lean });
    expect(runtime.lean).toBe(lean);
    const bench = new Workbench(runtime);
    const sort = declaredSort("Hole");
    const holes = [0, 1, 2, 3, 4].map((index) => constant(`hole${index}`, sort));
    const pigeons = [0, 1, 2, 3, 4, 5].map((index) => constant(`pigeon${index}`, sort));
    const housed = build.and(pigeons.map((pigeon) => build.or(holes.map((hole) => build.eq(pigeon, hole)))));
    const starved = new Solver(bench.context, { resources: 1, seed: 0 });
    starved.assert(build.and([housed, build.distinct(pigeons)]));
    expect(starved.check()).toBe("unknown");
    runtime.api.mk_not(bench.context.pointer, bench.context.numeral(1n));
    expect(() => bench.context.assertNoError()).toThrow(/Z3: .*[Ss]ort/);
    for (const engine of ["instantiating", "quantified"]) {
      const answer = (some) =>
        decide(
          bench,
          { hypotheses: [{ formula: housed }], goal: build.not(build.distinct(some)) },
          { seconds: 30, engine },
        ).answer;
      expect([answer(pigeons), answer(pigeons.slice(1))]).toEqual(["valid", "invalid"]);
    }
  });
});

test("folding definitions proves what follows from their names alone, and keeps different ones apart", async () => {
  const bench = new Workbench(await startZ3(binary));
  const sort = declaredSort("S");
  const [a, b, x, y] = [constant("a", sort), constant("b", sort), build.variable("x", sort), build.variable("y", sort)];
  const r = (...args) => build.apply(logicSymbol("fixed", "r", [sort, sort, sort], build.TRUE.sort), args);
  const defined = (at) => build.exists([x], build.forall([y], r(x, y, at)));
  const swapped = (at) => build.exists([x], build.forall([y], r(y, x, at)));
  const answer = (goal, ...more) =>
    decide(
      bench,
      { hypotheses: [defined(a), ...more].map((formula) => ({ formula })), goal },
      { seconds: 30, engine: "folded" },
    ).answer;
  expect([answer(defined(b), build.eq(a, b)), answer(defined(b)), answer(swapped(a), defined(b), swapped(b))]).toEqual([
    "valid",
    "unknown",
    "unknown",
  ]);
});

describe("the evaluator", () => {
  const f = logicSymbol("fixed", "f", [INT], NAT);
  const x = build.variable("x", INT);
  const structure = (value) => ({
    sizes: new Map(),
    tables: new Map([[f, { entries: [{ keys: [1000n], value }], otherwise: 0n }]]),
  });
  const small = build.forall([x], build.le(build.apply(f, [x]), build.ONE));

  test("looks at every integer, also far from zero", () => {
    expect([1n, 2n].map((value) => new Evaluator(structure(value)).value(small))).toEqual([true, false]);
  });

  test("does not guess, and leaves closed arithmetic to Z3", async () => {
    const bench = new Workbench(await startZ3(binary));
    const above = (gap) =>
      build.forall(
        [x],
        build.lt(build.arithmetic("add", x, build.apply(f, [x])), build.arithmetic("add", x, build.integer(gap))),
      );
    expect(new Evaluator(structure(5n)).value(above(6))).toBeUndefined();
    expect([
      satisfies(structure(5n), [above(6)]),
      satisfies(structure(5n), [above(6)], bench),
      satisfies(structure(5n), [above(5)], bench),
    ]).toEqual([false, true, false]);
  });

  test("takes no value outside its sort", () => expect(satisfies(structure(-1n), [small])).toBe(false));
});

test("a timeout makes one obligation unknown, with its reason and cause, and the run goes on", async () => {
  const report = await verifyIn(project({ "models/m.ts": ENDLESS }), [], { timeout: 1 });
  expect([report.status, idsThat(report, "unknown")]).toEqual(["unknown", ["lemma/cubes"]]);
  expect(obligation(report, "lemma/cubes")).toMatchObject({
    reason: "timed out after 1 s",
    causes: [{ message: expect.stringContaining("multiplies") }],
  });
});

test("so does a worker that is killed in the middle of a query", async () => {
  const running = verifyIn(project({ "models/m.ts": ENDLESS }));
  await sleep(4_000);
  while (pool.busy.size !== 1) await sleep(100);
  await [...pool.busy][0].worker.terminate();
  const report = await running;
  expect([idsThat(report, "unknown"), obligation(report, "lemma/cubes").reason]).toEqual([
    ["lemma/cubes"],
    "the solver's thread was killed",
  ]);
  expect(idsThat(report, "proved")).toContain("lemma/easy");
});

test("running it again gives the same verdicts", async () => {
  const cwd = variant("pbft", { models: ["assume(!leftRound(n, r));", ""] });
  const verdicts = async () => obligations(await verifyIn(cwd, ["pbft"])).map(({ id, status }) => [id, status]);
  expect(await verdicts()).toEqual(await verdicts());
});
