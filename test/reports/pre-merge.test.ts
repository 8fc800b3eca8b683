import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compared } from "../../dist/report/baseline.js";
import { BROKEN_LOCK, LOCK } from "../support/models.js";
import {
  check,
  cli,
  cliJson,
  obligations,
  project,
  read,
  replaced,
  ROOT,
  verifyIn,
  withImports,
  write,
} from "../support/project.js";

describe("shards", () => {
  const cwd = project({
    ...BROKEN_LOCK,
    "models/pbft.ts": read(ROOT, "models/pbft.ts"),
    "proofs/pbft.ts": read(ROOT, "proofs/pbft.ts"),
  });
  const shard = (part, file, folder = cwd) =>
    cli(folder, "--shard", part, "--report", join(cwd, file), "--no-diagnosis");
  beforeAll(async () => {
    for (const index of [1, 2, 3]) await shard(`${index}/3`, `${index}.json`);
  });

  test("three, merged, give the verdicts of one run", async () => {
    const verdicts = (report) => [
      report.code,
      report.status,
      report.models.map(({ properties }) => properties.map(({ status }) => status)),
      obligations(report).map(({ id, status }) => [id, status]),
    ];
    expect(verdicts(await cliJson(cwd, "merge", "3.json", "1.json", "2.json"))).toEqual(
      verdicts(await cliJson(cwd, "--no-diagnosis")),
    );
    expect([1, 2, 3].map((index) => obligations(JSON.parse(read(cwd, `${index}.json`))).length)).toEqual([13, 13, 12]);
  });

  test("one alone is partial, even if it is empty", async () => {
    const report = await cliJson(project(LOCK), "--shard", "40/40");
    expect([
      report.code,
      report.status,
      obligations(report),
      report.models[0].properties.map(({ status }) => status),
    ]).toEqual([0, "partial", [], Array(5).fill("partial")]);
  });

  test("a missing, repeated, foreign or emptied one is an error", async () => {
    await shard("3/3", "foreign.json", project(LOCK));
    const third = JSON.parse(read(cwd, "3.json"));
    write(cwd, {
      "emptied.json": JSON.stringify({
        ...third,
        models: third.models.map((model) => ({ ...model, obligations: [] })),
      }),
      "cut.json": read(cwd, "3.json").slice(0, 99),
    });
    for (const [more, message] of [
      [[], /3 of 3 is missing/],
      [["2.json"], /is here and in/],
      [["foreign.json"], /other sources/],
      [["emptied.json"], /should hold 38/],
      [["cut.json"], /not JSON/],
    ]) {
      expect(await cliJson(cwd, "merge", "1.json", "2.json", ...more)).toMatchObject({
        code: 2,
        errors: [{ message: expect.stringMatching(message) }],
      });
    }
  });
});

describe("changes in what is claimed", () => {
  const MODEL = `type N = Sort<"N">; declare const k: number; const positive = axiom(() => k > 0); let x = 0; const r = relation<[N]>();
    const up = action((n: N) => { x += k; r.add(n); }); const p = safety((n: N) => x >= 0 || r(n));`;
  const run = (text) => verifyIn(project({ "models/m.ts": withImports(text) }));
  const changes = async (from, to) => {
    const report = compared(await run(replaced(MODEL, from, to)), await run(MODEL), true);
    return [
      report.status === "failed" && report.rejections !== undefined,
      ...report.comparison.claims.map(({ kind, name, change }) => `${kind} ${name} ${change}`),
    ];
  };

  test.each([
    ["let x", "axiom(() => k > 1); let x", [true, "axiom axiom added"]],
    ["k > 0", "k > 5", [true, "axiom positive changed"]],
    ["x >= 0 ||", "x >= -1 ||", [true, "safety p changed"]],
    ["const p =", "const q =", [true, "safety p removed", "safety q added"]],
    ["x += k;", "assume(false); x += k;", [true, "action up changed"]],
    ["let x = 0", "let x = 1", [true, "init init changed"]],
    ["k: number", "k: Nat", [true, "axiom positive changed", "action up changed"]],
    ["let x", "const more = lemma(() => true); let x", [false, "lemma more added"]],
    [/\bn\b/g, "/* renamed */ node", [false]],
  ])("%s to %s", async (from, to, expected) => expect(await changes(from, to)).toEqual(expected));

  test("a removed range check fails the check that it made green", async () => {
    const paying = (type) => ({
      "m.ts": withImports(`let x = 0; function pay(k: ${type}) { x += k; }
        const t = action(() => pay(-1)); const s = safety(() => x <= 0);`),
    });
    const cwd = project(paying("Nat"));
    expect((await cli(cwd, "m.ts", "--report", "base.json")).code).toBe(1);
    expect(
      await cli(write(cwd, paying("number")), "m.ts", "--baseline", "base.json", "--fail-on-claim-change"),
    ).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/m: proved.*checks t was removed/s),
    });
  });

  describe("side conditions", () => {
    const HEAD = `declare const k: number; let x = 0; const id = (n: Nat): number => n;`;
    const weakenings = async (before, after) => {
      const [old, current] = [await runWith(before), await runWith(after)];
      const { claims } = compared(current, old, true).comparison;
      return claims.flatMap(({ kind, name, change, weakens }) => (weakens ? [`${kind} ${name} ${change}`] : []));
    };
    const runWith = async (text) => {
      const report = await run(`${text} const q = safety(() => true);`);
      expect(report.errors).toEqual([]);
      return report;
    };

    test.each([
      ["a", "const a = axiom(() => id(k) < 9);"],
      ["c", "const c = id(k);"],
      ["f", "function f(n: number): number { return n <= 0 ? id(k) : f(n - 1); } const l = lemma(() => f(0) === k);"],
      ["init", "init(() => { x = id(k); });"],
      ["t", "const t = action((n: number) => { x = id(n); });"],
      ["p", "const p = safety(() => id(x) === 0);"],
      ["p", "const p = invariant(() => id(x) === 0);"],
      ["p", "const p = lemma(() => id(x) < x + 1);"],
      ["p", "const p = stepProperty(() => after(() => id(x)) >= x);"],
      ["p", "const p = scenario(() => id(x) === 0, { steps: 0 });"],
      ["p", "const p = liveness((n: number) => eventually(() => id(n) >= x));"],
    ])("a range that is gone from %s in %s", async (owner, text) => {
      expect(await weakenings(HEAD + text, replaced(HEAD, "n: Nat", "n: number") + text)).toEqual([
        `checks ${owner} removed`,
      ]);
    });

    test.each([
      ["a divisor", "const d = x % k;", "", "removed"],
      [
        "a value that may be missing",
        "const get = () => { if (k > 0) return 1; }; const v = get()! + 1;",
        "",
        "removed",
      ],
      ["a local's type", "const n: Nat = k;", "const n = k;", "removed"],
      ["a cast", "x = k as Nat;", "x = k;", "removed"],
      ["a wider enumeration", "const b = k as 0 | 1;", "const b = k as 0 | 1 | 2;", "changed"],
      ["one of two", "id(k); id(x);", "id(x);", "changed"],
      ["one for another", "id(k);", "id(k * k);", "changed"],
      ["one moved behind a guard", "id(k); assume(k > 0);", "assume(k > 0); id(k);", "changed"],
      ["one put under a condition", "id(k);", "if (k > 0) id(k);", "changed"],
      ["one more", "id(x);", "id(k); id(x);", undefined],
      ["another order", "id(x); id(k);", "id(k); id(x);", undefined],
    ])("%s", async (_, before, after, change) => {
      const acting = (body) => `${HEAD} const t = action(() => { ${body} });`;
      expect(await weakenings(acting(before), acting(after))).toEqual(change ? [`checks t ${change}`] : []);
    });

    test("names, the order of axioms and an axiom's removal do not count", async () => {
      const [first, second] = ["axiom(() => id(k) < 9);", "axiom(() => id(k + 1) < 7);"];
      const acting = (name) => `const c${name} = id(k + 2); const t = action((${name}: number) => { id(${name}); });`;
      expect(await weakenings(HEAD + first + second + acting("n"), HEAD + second + acting("m"))).toEqual([]);
    });

    test("those of an abstract model and of the mapping to it", async () => {
      const refining = (inSpec, inMapping) =>
        verifyIn(
          project({
            "spec.ts": withImports(`export let y = 0; const up = action(() => { const n: ${inSpec} = y - 1; y++; });
              const p = safety(() => y >= 0);`),
            "m.ts": withImports(`import * as Spec from "./spec.js"; let x = 0;
              const r = refinement(Spec, { y: (): ${inMapping} => x });`),
          }),
          ["m.ts"],
        );
      const { claims } = compared(await refining("number", "number"), await refining("Nat", "Nat"), true).comparison;
      expect(claims.map(({ name, weakens }) => [name, weakens])).toEqual([
        ["r", true],
        ["r.up", true],
      ]);
    });

    test("a report of the first release, which lacks them, still matches, and shows when there are fewer", async () => {
      const stored = JSON.parse(read(ROOT, "test/fixtures/report-v1-checks.json"));
      const { sources } = stored.models[0];
      const cwd = project({ ...sources, "old.json": JSON.stringify(stored) });
      const compare = () => cli(cwd, "--baseline", "old.json", "--fail-on-claim-change");
      expect(await compare()).toMatchObject({ code: 0, stdout: expect.stringContaining("Nothing differs") });
      write(cwd, { "models/m.ts": replaced(sources["models/m.ts"], "amount: Nat", "amount: number") });
      expect(await compare()).toMatchObject({ code: 1, stdout: expect.stringContaining("checks t was changed") });
    });

    test("their fingerprints keep their values", async () => {
      const { models } = await runWith(
        `${HEAD} const c = id(k); const t = action((n: number) => { assume(n > 0); id(n); });`,
      );
      expect(models[0].sideConditions.map(({ fingerprint }) => fingerprint)).toEqual([
        "66e187feb9dce7ce097c4890152b1cb5",
        "cca4493cb11b75e2b1d488d1f28f5a04",
      ]);
    });
  });

  test("an assert that is gone from a property", async () => {
    const asserting = replaced(MODEL, "x >= 0 || r(n)", "{ assert(x < 5); return x >= 0 || r(n); }");
    expect(compared(await run(MODEL), await run(asserting), true).rejections[0].message).toContain(
      "asserts p was removed",
    );
  });

  test("newly failing, fixed and removed obligations, and a model that is gone", async () => {
    const [good, bad] = [await verifyIn(project(LOCK)), await verifyIn(project(BROKEN_LOCK))];
    const failing = [{ model: "lock", id: "consecution/grant/freeMeansUnowned" }];
    expect([compared(bad, good, false).comparison.newlyFailing, compared(good, bad, false).comparison.fixed]).toEqual([
      failing,
      failing,
    ]);
    const { status, comparison } = compared(await run(MODEL), good, true);
    expect([status, comparison.removed.length]).toEqual(["failed", 15]);
  });

  // Baselines that users keep must go on opening and matching. Add a file for each new format, and change none.
  test("a report of format version 1 opens whole, and its fingerprints still match", async () => {
    const stored = JSON.parse(read(ROOT, "test/fixtures/report-v1.json"));
    const cwd = project({ ...stored.models[0].sources, "old.json": JSON.stringify(stored) });
    expect(await cliJson(cwd, "merge", "old.json")).toEqual({ ...stored, code: 1 });
    expect((await cliJson(cwd, "--baseline", "old.json", "--no-diagnosis")).comparison).toEqual({
      newlyFailing: [],
      fixed: [],
      removed: [],
      claims: [],
    });
  });
});

test("comparing a stored report again keeps each objection once, and only while it is true", async () => {
  const claiming = (bound) => check(`let x = 0; const p = safety(() => x < ${bound});`);
  const [before, after] = [await claiming(1), await claiming(2)];
  const rejected = compared(after, before, true);
  expect(rejected.rejections).toHaveLength(1);
  for (const flag of [true, false]) expect(compared(rejected, before, flag).rejections).toEqual(rejected.rejections);
  expect(compared(rejected, after, true).status).toBe("proved");
});

describe("a baseline whose run had errors", () => {
  const claiming = (bound) => withImports(`let x = 0; const p = safety(() => x < ${bound});`);
  const [STRONG, WEAK, BROKEN] = [claiming(1), claiming(2), "const = ;"];
  const run = (files, targets) => verifyIn(project(files), targets);
  const outcome = (report) => [
    report.status,
    ...report.comparison.claims.map(({ name, change }) => `${name} ${change}`),
  ];

  test("is compared model by model", async () => {
    const base = await run({ "models/a.ts": STRONG, "models/b.ts": BROKEN });
    const current = await run({ "models/a.ts": WEAK, "models/b.ts": WEAK, "models/c.ts": WEAK });
    expect(outcome(compared(current, base, true))).toEqual(["failed", "p changed", "b not compared", "c added"]);
  });

  test.each([
    ["mended", { "models/b.ts": STRONG }],
    ["deleted", {}],
  ])("fails with the reason if a model that it could not read is %s", async (_, files) => {
    const base = await run({ "models/a.ts": STRONG, "models/b.ts": BROKEN });
    const current = await run({ "models/a.ts": STRONG, ...files });
    const message = expect.stringMatching(/where b could not be read: models\/b.ts:1:\d+: /);
    const rejected = compared(current, base, true);
    expect(rejected).toMatchObject({ status: "failed", rejections: [{ message }] });
    expect(compared(current, base, false)).toMatchObject({ status: "proved", warnings: [{ message }] });
    expect(compared(rejected, base, false).rejections).toEqual(rejected.rejections);
    expect(compared(rejected, current, true).status).toBe("proved");
  });

  test.each([
    ["was not there", {}, ["a", "b"]],
    ["was an empty folder", { "models/b/notes.txt": "" }, ["a", "models/b"]],
    ["claimed nothing", { "models/b.ts": "export const two = 2;" }, ["a", "b"]],
  ])("passes a model that %s", async (_, files, targets) => {
    const base = await run({ "models/a.ts": STRONG, ...files }, targets);
    const current = await run({ "models/a.ts": STRONG, "models/b.ts": WEAK });
    expect([base.status, ...outcome(compared(current, base, true))]).toEqual(["error", "proved", "b added"]);
  });

  test("vouches for no missing model if it does not say what it left out", async () => {
    const base = { ...(await run({ "models/a.ts": STRONG }, ["b"])), unread: undefined };
    expect(outcome(compared(await run({ "models/a.ts": WEAK }), base, true))).toEqual(["failed", "a not compared"]);
  });
});
