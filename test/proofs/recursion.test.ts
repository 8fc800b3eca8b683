import { expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, idsThat, obligation, statusOf } from "../support/project.js";

const DOUBLE = "function double(n: Nat): Nat { return n === 0 ? 0 : double(n - 1) + 2; }";

test("a recursive function is unfolded, and reasoned about by induction", async () => {
  expectProved(
    await check(
      `${DOUBLE} const three = lemma(() => double(3) === 6); const all = lemma((n: Nat) => double(n) === 2 * n, (n) => induction(n));`,
    ),
  );
});

test("a countermodel respects the definition", async () => {
  const report = await check(`${DOUBLE} const l = lemma((n: Nat) => double(n) !== 4);`);
  expectFailed(report, "lemma/l");
  expect(obligation(report, "lemma/l").countermodel.variables).toEqual({ n: 2 });
});

test.each([
  ["no descent", "function f(n: Nat): boolean { return !f(n); }"],
  ["an ascent", "function f(n: Nat): boolean { return !f(n + 1); }"],
  ["a descent below zero", "function f(n: number): boolean { return !f(n - 1); }"],
  ["a cycle of two", "function f(n: Nat): boolean { return g(n); } function g(n: Nat): boolean { return !f(n); }"],
  ["a measure that is no parameter's", "function f(n: Nat): boolean { decreases(5); return !f(n); }"],
  [
    "an axiom that would make anything terminate",
    "function f(n: Nat): boolean { return !f(n); } axiom(() => f(0) && !f(0 + 0 * k)); declare const k: Nat;",
  ],
])("%s proves nothing", async (_, text) => {
  const report = await check(`${text} const l = lemma(() => f(0) && !f(1));`, { timeout: 3 });
  expect(idsThat(report, "failed")).toContain("termination/f/call1");
  expect(statusOf(report, "l")).not.toBe("proved");
});

test("mutual recursion and lexicographic measures", async () => {
  expectProved(
    await check(`function even(n: Nat): boolean { return n === 0 || odd(n - 1); } function odd(n: Nat): boolean { return n !== 0 && even(n - 1); }
      function walk(a: Nat, b: Nat): boolean { decreases(a, b); return b > 0 ? walk(a, b - 1) : a === 0 || walk(a - 1, 2); }
      const l = lemma(() => even(4) && !even(3) && walk(1, 1));`),
  );
});

test("a result that is said to be a Nat must be one", async () => {
  const report = await check(
    `function f(n: Nat): Nat { return n === 0 ? 0 : f(n - 1) - 1; } const l = lemma(() => f(1) >= 0);`,
  );
  expect([report.status, statusOf(report, "l")]).toEqual(["failed", "blocked"]);
});

test("a recursive function reads the state in which it is called", async () => {
  const model = `const done = relation<[Nat]>(); function upTo(n: Nat): boolean { return n === 0 || (done(n - 1) && upTo(n - 1)); }
    const go = action(() => { assume(!upTo(1)); done.add(0); assert(CLAIM); });`;
  expectProved(await check(model.replace("CLAIM", "upTo(1)")));
  expectFailed(await check(model.replace("CLAIM", "!upTo(1)")), "assertion/go/assert1");
});

test("a recursive function has no effects", async () => {
  expectRefused(
    await check(
      "let x = 0; function f(n: Nat): boolean { x++; return n === 0 || f(n - 1); } const go = action(() => assert(f(1)));",
    ),
    /not possible in a recursive/,
  );
});
