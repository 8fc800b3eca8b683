import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  check,
  cli,
  expectFailed,
  expectProved,
  idsThat,
  obligation,
  obligations,
  project,
  read,
  variant,
  verifyIn,
  withImports,
  write,
} from "../support/project.js";

const TWO_PHASE =
  withImports(`type Node = Sort<"Node">; const yes = relation<[Node]>(); const aborted = relation<[Node]>(); let committed = false;
  const voteYes = action((n: Node) => { assume(!aborted(n)); yes.add(n); });
  const abort = action((n: Node) => { assume(!yes(n)); aborted.add(n); });
  const commit = action(() => { assume(exists(yes)); committed = true; });
  const atomic = safety((n: Node) => !(committed && aborted(n)));`);

describe("a bounded search finds a shortest attack, and one step fewer finds none", () => {
  test.each([
    ["bulletin-board", () => variant("bulletin-board", { models: ["nh > 2", "nh >= 2"] }), "oneFinalContent", 4],
    ["pbft", () => variant("pbft", { models: ["inGood(n, a) && inGood(n, b)", "inGood(n, a)"] }), "agreement", 6],
    ["commit", () => project({ "models/commit.ts": TWO_PHASE }), "atomic", 3],
  ])("%s", async (name, make, property, steps) => {
    const cwd = make();
    const report = await verifyIn(cwd, [name], { bounded: 10, properties: [property], cache: ".cache" });
    expectFailed(report, `bounded/${steps}/${property}`);
    const { countermodel } = obligation(report, `bounded/${steps}/${property}`);
    expect([countermodel.steps.length, countermodel.states.length]).toEqual([steps, steps + 1]);
    expect((await verifyIn(cwd, [name], { bounded: steps - 1, properties: [property], cache: ".cache" })).status).toBe(
      "partial",
    );
  });
});

test("no violation within the bound exits 0, and is not called a proof", async () => {
  const { code, stdout } = await cli(project({ "models/commit.ts": TWO_PHASE }), "--bounded", "2");
  expect([code, /no violation within 2 steps; this is not a proof/.test(stdout), /proved/.test(stdout)]).toEqual([
    0,
    true,
    false,
  ]);
});

test("a bounded search assumes no lemma or invariant, and checks assertions", async () => {
  const model =
    "let x = 0; const up = action(() => { x++; assert(x < 3); }); const wish = lemma(() => x < 1, omitted);";
  expectFailed(await check(`${model} const p = safety(() => x < 2);`, { bounded: 5 }), "bounded/2/p");
  expectFailed(await check(model, { bounded: 5 }), "bounded/3/assertion/up/assert1");
  expect((await check(model, { bounded: 2 })).status).toBe("bounded");
});

test("a run is exported as ITF", async () => {
  const cwd = project({
    "m.ts":
      withImports(`type N = Sort<"N">; declare const top: Nat; let x = 0; const r = relation<[N, N]>(); const m = mapping<[N], boolean>(() => false);
    const go = action((n: N) => { x++; r.add(n, n); }); const p = safety(() => x < 1 || top > 0);`),
  });
  expect((await cli(cwd, "m.ts", "--bounded", "2", "--itf", "traces")).code).toBe(1);
  expect(readdirSync(`${cwd}/traces`)).toEqual(["m.bounded.1.p.itf.json"]);
  const { params, vars, states } = JSON.parse(read(cwd, "traces/m.bounded.1.p.itf.json"));
  expect([params, vars, states[0].top]).toEqual([["top"], ["x", "r", "m"], { "#bigint": "0" }]);
  expect(states[1]).toEqual({
    "#meta": { index: 1, action: "go", arguments: { n: "n0" } },
    x: { "#bigint": "1" },
    r: { "#set": [{ "#tup": ["n0", "n0"] }] },
    m: { "#set": [] },
  });

  // itf-rs reads a state's index as a number, and every other field of these two as a string.
  await cli(cwd, "m.ts", "--bounded", "2", "--itf", "plain", "--itf-plain-meta");
  const plain = JSON.parse(read(cwd, "plain/m.bounded.1.p.itf.json"));
  expect(plain).toEqual({
    "#meta": { format: "ITF", source: "m.ts", description: "bounded/1/p", sorts: '{"N":["n0"]}' },
    ...{ params, vars },
    states: [states[0], { ...states[1], "#meta": { index: 1, action: "go", arguments: '{"n":"n0"}' } }],
  });
});

describe("diagnosis", () => {
  test("shows the run of a real violation", async () => {
    const report = await verifyIn(project({ "models/commit.ts": TWO_PHASE }), [], { diagnosis: 30 });
    const { diagnosis } = obligation(report, "consecution/commit/atomic");
    expect([diagnosis.outcome, diagnosis.run.steps.length]).toEqual(["violation", 3]);
  });

  test.each([
    ["lock", "oneOwner"],
    ["lock", "freeMeansUnowned"],
    ["lock", "grantIsConsumed"],
    ["ring", "leaderIsGreatest"],
    ["ring", "onlyGreatestReturns"],
    ["ring", "noBypass"],
  ])("of %s without %s claims no bug, and its suggestions end in a proof", async (name, dropped) => {
    const cwd = variant(name, { proofs: [new RegExp(`export const ${dropped} = .*?;\n`, "s"), ""] });
    const run = () => verifyIn(cwd, [name], { diagnosis: 60 });
    let report = await run();
    expect(report.status).toBe("failed");
    for (let pastes = 0; report.status === "failed" && pastes < 10; pastes++) {
      const diagnoses = obligations(report).flatMap(({ diagnosis }) => diagnosis ?? []);
      expect(diagnoses.map(({ outcome }) => outcome)).toEqual(idsThat(report, "failed").map(() => "unreached"));
      const suggestions = new Set(diagnoses.flatMap(({ suggestion }) => suggestion?.code ?? []));
      const imports = [...suggestions]
        .flatMap((code) => /^invariant\((\w+)\)/.exec(code)?.[1] ?? [])
        .map((used) => `import { ${used} } from "../models/${name}.js";`);
      write(cwd, { [`proofs/${name}.ts`]: [...imports, read(cwd, `proofs/${name}.ts`), ...suggestions].join("\n") });
      report = await run();
    }
    expectProved(report);
  });
});

describe("vacuity and explanations", () => {
  const MODEL = `declare const k: number; const unneeded = axiom(() => k < 9); const positive = axiom(() => k > 0); let x = 0;
    const up = action(() => { x += k; }); const dead = action(() => { assume(x < 0); x = -5; });
    const natural = invariant(() => x >= 0); const p = safety(() => x > -1);`;

  test("an action that the invariants never allow is a warning, and fails under strict", async () => {
    const report = await check(MODEL);
    expect([report.status, report.warnings.map(({ message }) => message)]).toEqual([
      "proved",
      [expect.stringContaining("dead is never possible")],
    ]);
    expect((await check(MODEL, { strict: true })).status).toBe("failed");
  });

  test("a proof says what it rests on, and what is never used", async () => {
    const [{ properties, unused }] = (await check(MODEL)).models;
    expect([properties.find(({ name }) => name === "p").uses, unused]).toEqual([["natural", "positive"], ["unneeded"]]);
  });

  test("a scenario has a witness run, within its bound", async () => {
    const model = (steps) =>
      `let x = 0; const up = action(() => { x++; }); const three = scenario(() => x === 3, { steps: ${steps} });`;
    expect(obligation(await check(model(5)), "scenario/three").witness.states.map(({ x }) => x)).toEqual([0, 1, 2, 3]);
    expectFailed(await check(model(2)), "scenario/three");
  });

  test("an unknown names the cycle among sorts, with its lines", async () => {
    const report = await check(
      `type A = Ordered<"A">; type B = Sort<"B">; declare function home(b: B): A;
      const more = axiom((a: A) => exists((b: B) => home(b) > a));
      const l = lemma((a: A, b: A) => a === b);`,
      { timeout: 1, properties: ["l"] },
    );
    // What else is named depends on how far the search got in its second.
    const causes = obligation(report, "lemma/l")
      .causes.filter(({ message }) => message.startsWith("Cycle"))
      .map(({ message, location }) => [message.replace(/^Cycle .*?: /, ""), location.line]);
    expect(causes.sort()).toEqual([
      ["more says that for every A there is some B.", 2],
      ["the function home maps B to A.", 1],
    ]);
  });
});

test("a property whose search another's violation ended says how far it got", async () => {
  const text =
    "let x = 0; const up = action(() => { x++; }); const p = safety(() => x < 1); const q = safety(() => x < 3);";
  const { stdout } = await cli(project({ "m.ts": withImports(text) }), "m.ts", "--bounded", "3");
  expect(stdout).toContain("q (bounded: searched only to 1 step)");
});
