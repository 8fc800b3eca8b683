/** An axiom or a premise serves other side conditions, and never its own. */
import { expect, test } from "vitest";
import { check, expectFailed, expectProved, idsThat, obligation, statusOf } from "../support/project.js";

const FIXED = "declare const n: number; declare const d: number; declare const flag: boolean;";

test.each([
  ["a constant divisor", "const period: number = 0; axiom(() => flag || n % period !== 0);", "axiom/divisor1"],
  ["a value that is not returned", "function off() { if (flag) return !flag; } axiom(() => !off());", "axiom/defined1"],
  ["a range", "declare function big(k: Nat): boolean; axiom(() => big(n) && n >= 0 && flag);", "axiom/range1"],
  ["an assert", "axiom(() => { assert(flag); return flag; });", "axiom/assert1"],
  ["a constant that it uses", "const q = Math.floor(n / d); axiom(() => q > 0 && flag);", "q/divisor1"],
  ["a constant behind another", "const q = n % d; const r = q + 1; axiom(() => r > 1 && flag);", "q/divisor1"],
  ["its argument", "const is = (k: number) => () => k > 0 && flag; axiom(is(n % d));", "axiom(_2)?/divisor1"],
  [
    "a recursion",
    "function f(k: Nat): number { return k === 0 ? n % d : f(k - 1); } axiom(() => f(0) > 0 && flag);",
    "f/divisor1",
  ],
])("an axiom does not vouch for %s", async (_, text, id) => {
  const report = await check(`${FIXED} ${text} const l = lemma(() => flag);`);
  expect(idsThat(report, "failed")).toEqual([expect.stringMatching(`assertion/${id}`)]);
  expect(statusOf(report, "l")).toBe("blocked");
});

test("two axioms do not vouch for each other", async () => {
  const report = await check(
    `${FIXED} axiom(() => 7 % n > 0 && d > 0); axiom(() => 7 % d > 0 && n > 0); const l = lemma(() => n > 0);`,
  );
  expect([report.status, statusOf(report, "l")]).toEqual([expect.stringMatching(/failed|unknown/), "blocked"]);
});

test("an axiom that guards its own divisor serves a constant", async () => {
  expectProved(
    await check(`declare const n: Nat; declare const d: Nat; axiom(() => d > 0 && n % d === 0);
      const share = Math.floor(n / d); const fine = lemma(() => share >= 0);`),
  );
});

test("an axiom about a recursion that ends serves a constant", async () => {
  expectProved(
    await check(`${FIXED} function f(k: Nat): number { return k === 0 ? 0 : f(k - 1); } axiom(() => d > 0 && f(1) === 0);
      const q = n % d; const l = lemma(() => q < d);`),
  );
});

const live = (
  premises,
) => `${FIXED} const zero: number = 0; let done = false; const go = action(() => { assume(flag); done = true; });
  const ends = liveness(() => { ${premises} fair(go); return eventually(() => done); });`;

test.each([
  "assume(flag || n % zero !== 0);",
  "const q = n % zero; assume(flag || q !== 0);",
  "const off = () => { if (flag) return !flag; }; assume(!off());",
])("the premise %s does not vouch for itself", async (premises) => {
  const report = await check(live(premises));
  expect([report.status, statusOf(report, "ends")]).toEqual(["failed", "blocked"]);
});

test("a premise serves the next", async () => {
  expectProved(await check(live("assume(d > 0); assume(n % d === 0 && flag);")));
});

test("a false step is not shown with a value that does not exist", async () => {
  const report = await check(
    "let x = 1; const go = action((k: number) => { assume(k >= 0 && k < 2); x = Math.floor(k / k); }); const s = safety(() => x === 1);",
  );
  expectFailed(report, "assertion/go/divisor1");
  expect(obligation(report, "consecution/go/s")).toMatchObject({
    status: "unknown",
    reason: expect.stringContaining("does not exist"),
  });
});
