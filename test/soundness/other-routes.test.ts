/** No flag, filter or neighbour makes a false claim green, and no true claim is refuted. */
import { describe, expect, test } from "vitest";
import { Terminal } from "../../dist/report/terminal.js";
import {
  check,
  expectFailed,
  expectProved,
  obligation,
  project,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const refining = (spec, model, options) =>
  verifyIn(
    project({ "spec.ts": withImports(spec), "model.ts": withImports(`import * as S from "./spec.js"; ${model}`) }),
    ["model.ts"],
    options,
  );
const COUNTER = "let x = 0; const tick = action(() => { x++; });";

describe("a bounded search", () => {
  test("tries a stutter in every state", async () => {
    const report = await check(`${COUNTER} const grows = stepProperty(() => x === 0 || after(() => x) > x);`, {
      bounded: 3,
    });
    expectFailed(report, "bounded/1/grows/(stutter)");
    const { steps, states } = obligation(report, "bounded/1/grows/(stutter)").countermodel;
    expect([steps.map(({ action }) => action), states]).toEqual([
      ["tick", "(stutter)"],
      [{ x: 0 }, { x: 1 }, { x: 1 }],
    ]);
  });

  test.each([
    ["safety(() => 10 % (1 - x) === 0)", "divisor1"],
    ["invariant(() => { assert(x < 1); return true; })", "assert1"],
    ["stepProperty(() => after(() => 10 % (1 - x)) === 0)", "divisor1"],
    ["scenario(() => 10 % (1 - x) === 0)", "divisor1"],
    ["liveness(() => eventually(() => 10 % (1 - x) === 0))", "divisor1"],
  ])("looks at the checks in %s", async (property, kind) => {
    const report = await check(`${COUNTER} const p = ${property};`, { bounded: 3 });
    expect([report.status, obligation(report, `bounded/1/assertion/p/${kind}`).status]).toEqual(["failed", "failed"]);
  });

  test("looks at what a refinement carries over, and names what it leaves", async () => {
    const spec = "export let y = 0; export const ok = safety(() => y === 0);";
    const report = await refining(
      spec,
      `${COUNTER} const ref = refinement(S, { y: () => x }); const l = lemma(() => true);`,
      { bounded: 3 },
    );
    expectFailed(report, "bounded/1/ref.ok");
    expect(new Terminal().report(report)).toContain("not searched: l, ref");
  });

  test("shows no run through a value that does not exist", async () => {
    const report = await check(
      "let x = 1; const go = action(() => { x = x % (x - 1); }); const s = safety(() => x !== 0);",
      {
        bounded: 1,
        properties: ["s"],
      },
    );
    expect(report.status).toBe("unknown");
  });
});

describe("a filter", () => {
  const OMITTED = "const broken = lemma(() => x < 0, () => { omitted(); });";

  test.each([{ properties: ["small"] }, { actions: ["tick"] }])("%o hides no omitted proof", async (filter) => {
    const report = await check(`${COUNTER} ${OMITTED} const small = safety(() => x < 5);`, filter);
    expect([report.status, statusOf(report, "small")]).toEqual(["unknown", expect.stringMatching(/blocked|partial/)]);
  });

  test("passes over an omitted proof that nothing selected rests on", async () => {
    expect((await check(`${COUNTER} ${OMITTED} const l = lemma(() => x === x);`, { properties: ["l"] })).status).toBe(
      "partial",
    );
  });

  test("names what it did not check", async () => {
    const report = await check(`${COUNTER} const wrong = lemma(() => x < 0); const small = safety(() => x < 5);`, {
      properties: ["small"],
    });
    expect(new Terminal().report(report)).toMatch(/small \(partial: it rests on the unchecked .*wrong/);
  });
});

describe("a refinement", () => {
  const REF = `${COUNTER} const ref = refinement(S, { y: () => x });`;

  test.each([
    ["termination", "function f(n: Nat): number { return f(n) + 1; } export const h = action(() => { y = f(0); });"],
    ["a divisor", "export const h = action(() => { y = y + 1 + (y % (y - y)); });"],
    [
      "a constant",
      "declare const d: number; const one = 1 + ((d - d) % d); export const h = action(() => { y += one; });",
    ],
  ])("is not proved above a failed check of %s", async (_, spec) => {
    const report = await refining(`export let y = 0; ${spec}`, REF, { timeout: 3 });
    expect([report.status, statusOf(report, "ref")]).toEqual(["failed", "blocked"]);
  });

  const havoc = (abstract, concrete) =>
    refining(
      `type N = Sort<"N">; export const r = relation<[N]>(); export let y = 0; export const h = action(() => { ${abstract} });`,
      `type N = Sort<"N">; const r = relation<[N]>(); let y = 0; const h = action((n: N) => { ${concrete} });
       const ref = refinement(S, { r: (n) => r(n), y: () => y });`,
    );

  test.each(["r.havoc(); r.update((n) => !r(n));", "r.update(() => !choose<boolean>());"])(
    "is not refuted for want of a witness to %s",
    async (abstract) =>
      expect(obligation(await havoc(abstract, "r.add(n);"), "refinement/h/ref").status).toBe("unknown"),
  );

  test("is refuted where the witness is forced, or where none could help", async () => {
    expectFailed(await havoc("r.havoc(); assume(!exists(r));", "r.add(n);"), "refinement/h/ref");
    expectFailed(await havoc("r.havoc(); r.update((n) => !r(n));", "y++;"), "refinement/h/ref");
  });
});

test("a check inside a recursion is not refuted by a result that the function never has", async () => {
  const report = await check(
    "function f(n: Nat): Nat { return n === 0 ? 1 : 2 * f(n - 1) - 1; } const one = lemma(() => f(1) === 1);",
    { timeout: 1 },
  );
  expect(report.status).toBe("unknown");
});

describe("layers", () => {
  const layered = (down, high) => `let n: Nat = 0; let x = 0; let y = 0; const up = action(() => { n++; x++; y++; });
    const down = action(() => { ${down} n = n - 1; }); const low = invariant(() => x >= 0); const high = invariant(() => ${high}, { layer: 1 });`;

  test("a low one is not blocked by a high one that it did not use", async () => {
    const report = await check(layered("assume(n > 0);", "y < 100"));
    expect([statusOf(report, "low"), statusOf(report, "high")]).toEqual(["proved", "failed"]);
  });

  test("it is blocked by one that a side condition used, which is named", async () => {
    const report = await check(layered("", "n > 0"));
    expect(new Terminal().report(report)).toContain("low (blocked by high)");
  });
});

test("axioms that ask for many elements are found consistent", async () => {
  for (const size of ["=== 7", "> 3 * 4"]) {
    const report = await check(
      `type Node = Finite<"Node">; axiom(() => count((n: Node) => true) ${size}); const l = lemma(() => true);`,
    );
    expectProved(report);
    expect(report.warnings).toEqual([]);
  }
});

test("a search does not clear a property of steps whose checks fail", async () => {
  const text =
    "let a: number[] = []; let x = 0; const go = action(() => { x = a[0]; }); const s = safety(() => x !== undefined);";
  expect(statusOf(await check(text, { bounded: 2 }), "s")).toBe("blocked");
});
