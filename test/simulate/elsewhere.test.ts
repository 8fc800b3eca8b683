/** Simulation in the service of proofs, scenarios and bounded searches. */
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { Evaluator } from "../../dist/logic/evaluate.js";
import { closure, System } from "../../dist/obligations/system.js";
import { problemOf, Watcher } from "../../dist/run/simulation/watch.js";
import { Verifier } from "../../dist/run/verifier.js";
import { Search } from "../../dist/simulate/search/search.js";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  obligation,
  obligations,
  pool,
  project,
  read,
  ROOT,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const COUNTER =
  "let x = 0; const up = action(() => { x++; }); const double = action((k: Nat) => { assume(k === x); x += k; });";
const figure8 = () => project({ "model.ts": read(ROOT, "test/fixtures/deep-bugs/mongo-figure8.txt") });
const modelOf = (text) => compileTypeScript(join(project({ "m.ts": withImports(text) }), "m.ts")).model;

/** The real solver, with some of its answers replaced. */
const poolThat = (answer) => ({
  warmUp: () => pool.warmUp(),
  solve: async (query, effort) => (await answer(query)) ?? pool.solve(query, effort),
});

test("a diagnosis shows a violation that is too deep for the solver", async () => {
  const report = await check("let x = 0; const up = action(() => { x++; }); const p = safety(() => x < 20);", {
    diagnosis: 20,
  });
  expect(obligation(report, "consecution/up/p").diagnosis).toMatchObject({
    outcome: "violation",
    shortest: false,
    run: { steps: { length: 20 } },
  });
});

test("a bounded search stops where the solver does, and still reports what simulation finds", async () => {
  const undecided = { verdict: { answer: "unknown", reason: "timed out" }, milliseconds: 0 };
  const options = { cwd: figure8(), cache: false, properties: ["neverLost"], timeout: 20 };
  const search = (bounded, timeout) =>
    new Verifier(
      { ...options, bounded, timeout },
      poolThat(({ hypotheses }) => (hypotheses.length > 12 ? undecided : undefined)),
    ).verify(["model.ts"]);
  const found = await search(12, 30);
  expectFailed(found, "bounded/8/neverLost");
  expect(obligation(found, "bounded/8/neverLost").shortest).toBe(false);

  const open = await search(7, 1);
  const unknown = obligations(open).filter(({ status }) => status === "unknown");
  expect([open.status, unknown.map(({ id }) => id)]).toEqual(["unknown", ["bounded/3/neverLost"]]);
  expect(unknown[0].causes.map(({ hint }) => hint)).toEqual([expect.stringMatching(/--simulate/)]);
});

test("a bounded search says when its run is a shortest one", async () => {
  const report = await check(`${COUNTER} const p = safety(() => x < 8);`, { bounded: 10 });
  expect(obligation(report, "bounded/4/p")).toMatchObject({ status: "failed", shortest: true });
});

test("scenarios and consistency have no limit of 8 elements", async () => {
  const report = await check(`type Node = Finite<"Node">; const n = count((_: Node) => true); axiom(() => n > 12);
    const voted = relation<[Node]>(); const vote = action((v: Node) => { voted.add(v); });
    const majority = scenario(() => 2 * count(voted) > n, { steps: 9 });`);
  expectProved(report);
  expect(obligations(report).map(({ engine }) => engine)).toEqual(["simulated", "simulated"]);
  expect(obligation(report, "scenario/majority").witness.sorts.Node.length).toBeGreaterThan(12);
});

test("a scenario takes its steps in the order given, and no more steps than it allows", async () => {
  const scenario = (value, steps) => check(`${COUNTER} const s = scenario(() => x === ${value}, { steps: ${steps} });`);
  const { witness } = obligation(await scenario(4, "[up, up, steps(double, 2)]"), "scenario/s");
  expect(witness.steps.map(({ action }) => action)).toEqual(["up", "up", "double"]);
  expectProved(await scenario(3, "[up, steps(up).or(steps(double)), up]"));
  for (const steps of ["[double, up, up]", "[up, up, steps(double, 1)]", "[up, up, double, up]", "2"])
    expectFailed(await scenario(4, steps), "scenario/s");
  expectRefused(await scenario(4, "[up, 3]"), /not assignable|Expected an action/);
});

test("a proof that a run contradicts is an internal error, and is not kept", async () => {
  const cwd = project({ "m.ts": withImports(`${COUNTER} const p = safety(() => x < 9);`) });
  const credulous = poolThat(async () => {
    await setTimeout(4000);
    return { verdict: { answer: "valid", engine: "instantiating", used: [] }, milliseconds: 1 };
  });
  const report = await new Verifier({ cwd, cache: ".cache" }, credulous).verify(["m.ts"]);
  expectRefused(report, /Internal error: p was proved, but a run of \d+ steps violates it/);
  expect([report.models[0].status, statusOf(report, "p")]).toEqual(["unknown", "unknown"]);
  expect((await verifyIn(cwd, ["m.ts"], { cache: ".cache" })).status).toBe("failed");
});

test("a run that is not one does not replay", () => {
  const watcher = new Watcher(new System(modelOf(`${COUNTER} const p = safety(() => x < 8);`)), () => true);
  const trace = new Search(watcher.problem, { seed: 1, polish: 100_000 }).advance(10_000_000);
  const replays = (steps) => watcher.replay({ ...trace, steps }).structure !== undefined;
  expect([trace.steps, trace.steps.slice(0, -1), trace.steps.toReversed()].map(replays)).toEqual([true, false, false]);
});

test("the sampled states of Paxos meet its invariants", () => {
  const { model } = compileTypeScript(join(ROOT, "proofs/paxos.ts"));
  const samples = [];
  new Search(problemOf(model, []), { seed: 1, onSample: (state) => samples.push(state) }).advance(100_000);
  const invariants = model.properties.filter(({ kind }) => kind === "invariant").map(closure);
  const values = samples
    .slice(0, 40)
    .flatMap((state) => invariants.map((formula) => new Evaluator(state).value(formula)));
  expect(values).not.toContain(false);
  expect(values.filter(Boolean).length).toBeGreaterThan(100);
});
