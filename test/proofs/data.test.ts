/** History, and the proof forms over data. */
import { expect, test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  idsThat,
  project,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const MODEL = `export let x = 0; export const raise = action((by: Nat) => { assume(by < 3); x += by; });
  export const small = safety(() => x >= 0);`;

const proving = (proof) =>
  verifyIn(
    project({
      "models/m.ts": withImports(MODEL),
      "proofs/m.ts": withImports(`import { raise, small, x } from "../models/m.js"; invariant(small); ${proof}`),
    }),
    ["m"],
  );

test("history reads an action's arguments and both states", async () => {
  const recorded = `let total = history(0); let before = history(0); const values = history(relation<[number]>());
    whenever(raise, (by) => { total += by; before = x; values.add(after(() => x)); });`;
  expectProved(
    await proving(`${recorded} const i = invariant(() => total === x && x - before < 3 && (x === 0 || values(x)));`),
  );
  expectFailed(await proving(`${recorded} const i = invariant(() => before === x);`), "consecution/raise/i");
});

test.each([
  ["let h = history(0); whenever(raise, () => { assume(false); });", /cannot block/],
  [
    "let h = history(0); whenever(raise, () => { h = choose<number>(() => false); });",
    /choose is not possible|cannot block/,
  ],
  ["let h = history(choose<number>(() => false));", /choose is not possible|cannot block/],
  [
    "const h = history(mapping<[Nat], number>(() => choose<number>(() => false)));",
    /choose is not possible|cannot block/,
  ],
  ["let h = 0;", /cannot declare state/],
])("history cannot take runs away: %s", async (proof, message) => {
  expectRefused(await proving(proof), message);
});

test("pick takes several values at once, if they exist", async () => {
  const text = (condition) => `type Node = Sort<"Node">; declare function edge(a: Node, b: Node): boolean;
    axiom(() => exists((a: Node, b: Node) => edge(a, b)));
    const l = lemma(() => exists((b: Node, a: Node) => edge(a, b)), () => {
      const [a, b] = pick((from: Node, to: Node) => ${condition}); witness(b, a); });`;
  expectProved(await check(text("edge(from, to)")));
  expect(statusOf(await check(text("edge(from, to) && from === to")), "l")).toBe("failed");
});

test("options may be named constants", async () => {
  const report =
    await check(`let x = 0; const go = action(() => { x++; }); const LATER = { layer: 1 }; const SHORT = { steps: 1 };
    const low = invariant(() => x >= 0); const high = invariant(() => x < 1, LATER); const far = scenario(() => x === 2, SHORT);`);
  expect([statusOf(report, "low"), statusOf(report, "high")]).toEqual(["proved", "failed"]);
  expect(idsThat(report, "failed")).toContain("scenario/far");
});

test("a lemma about any array can be cited at one, and a false one proves nothing", async () => {
  const text = (claim) => `let log: number[] = []; const go = action((n: number) => { log = [n, ...log]; });
    const about = lemma((a: number[]) => ${claim}); const p = safety(() => log.length < 2);
    proof(p, go, () => { use(about, log); });`;
  expect(statusOf(await check(text("a.length >= 0")), "p")).toBe("failed");
  const report = await check(text("a.length === 0"));
  expect([statusOf(report, "about"), statusOf(report, "p")]).toEqual(["failed", "blocked"]);
});

test("a refinement compares values, and not what lies beyond an array's end", async () => {
  const refining = (body) =>
    verifyIn(
      project({
        "spec.ts": withImports("export let log: number[] = []; const add = action((n: Nat) => { log.push(n); });"),
        "model.ts": withImports(`import * as Spec from "./spec.js"; let all: number[] = []; let done: Nat = 0;
          const go = action((n: Nat) => { ${body} }); const fits = invariant(() => done <= all.length && all.every((n) => n >= 0));
          const finish = action(() => { assume(done < all.length); done++; });
          const refines = refinement(Spec, { log: () => all.slice(0, done) });`),
      }),
      ["model.ts"],
    );
  expectProved(await refining("all.push(n);"));
  expect(idsThat(await refining("all = [n, ...all];"), "proved")).not.toContain("refinement/refines/go");
});

test.each([{}, { bounded: 2 }, { simulate: true, seed: 1, budget: 60 }, { diagnosis: 10 }])(
  "a check that fails in a model with history is shown: %o",
  async (options) => {
    const history = "let n = history(0); const seen = history(mapping<[number], number[]>(() => []));";
    const failing = (init, step) =>
      check(
        `let x = 0; ${history} init(() => { ${init} }); const go = action(() => { x++; ${step} });
        whenever(go, () => { n++; seen(x).push(1); }); const p = safety(() => x >= 0);`,
        options,
      );
    for (const report of [await failing("", "assert(x < 2);"), await failing("assert(x > 0);", "")])
      expect([report.status, report.errors]).toEqual(["failed", []]);
  },
);
