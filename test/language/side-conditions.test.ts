import { describe, expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, idsThat, obligation, statusOf } from "../support/project.js";

const PRELUDE = `let n: Nat = 0; const at = relation<[Nat]>(); const takes = (k: Nat) => k; const fine = safety(() => n >= 0);`;
const inAction = (body) => check(`${PRELUDE} const go = action((k: number) => { ${body}; });`);

describe("a flow into a Nat is an obligation", () => {
  test.each([
    ["a store", "n = k"],
    ["a decrement", "n = Math.abs(k) + (k >= 0 ? 1 : -1 + k); n--"],
    ["an argument", "takes(k)"],
    ["a key", "at.add(k)"],
    ["a result", "const f = (): Nat => k; f()"],
    ["a cast", "const c = k as Nat"],
    ["a local", "const c: Nat = k"],
    [
      "an argument through a function type",
      "const pass = (f: (v: Nat) => boolean) => f(k); pass((v: number) => v > 0)",
    ],
  ])("%s", async (_, body) => {
    expectProved(await inAction(`assume(k >= 0); ${body}`));
    const report = await inAction(body);
    expect(idsThat(report, "failed")).toContain("assertion/go/range1");
    expect(statusOf(report, "fine")).not.toBe("proved");
  });
});

test.each([
  "if (k !== 0) n = Math.abs(1 % k)",
  "k !== 0 && 1 % k === 0",
  "k === 0 || 1 % k === 0",
  "k === 0 ? 0 : Math.floor(1 / k)",
  "implies(k !== 0, 1 % k === 0)",
])("the conditions around a divisor count: %s", async (body) => {
  expectProved(await inAction(body));
  expectFailed(await inAction(body.replace(/k ([!=])== 0/, "k $1== 1")), "assertion/go/divisor1");
});

test("an axiom cannot vouch for its own divisor", async () => {
  expectFailed(
    await check(
      `declare const d: number; const a = axiom(() => Math.floor(6 / d) !== 0); const p = safety(() => d !== 0);`,
    ),
    "assertion/a/divisor1",
  );
});

test("a narrowing that has gone stale is not trusted", async () => {
  const report = await check(`let s: "a" | "b" = "a"; let t: "a" | "c" = "a"; const flip = () => { s = "b"; };
    const go = action(() => { if (s === "a") { flip(); t = s; } }); const p = lemma(() => t === "a" || t === "c");`);
  expectFailed(report, "assertion/go/range1");
});

test("a Nat and an enumeration range over their values only", async () => {
  const axioms = `declare function f(k: number): boolean; axiom((k: Nat) => f(k)); axiom((k: -2 | -4) => f(k));`;
  expectFailed(
    await check(`${axioms} const yes = lemma(() => f(7) && f(-4)); const no = lemma(() => f(-3));`),
    "lemma/no",
  );
});

test("an ordered sort is total, and has no least element", async () => {
  const report = await check(`type R = Ordered<"R">; declare const bot: R;
    const total = lemma((a: R, b: R, c: R) => (a < b || a === b || a > b) && implies(a < b && b <= c, a < c));
    const least = lemma((a: R) => bot <= a);`);
  expectFailed(report, "lemma/least");
  expect(obligation(report, "lemma/least").countermodel).toMatchObject({
    sorts: { R: ["r0", "r1"] },
    constants: { bot: "r1" },
    variables: { a: "r0" },
  });
});

describe("consistency", () => {
  test.each([
    ["contradictory axioms", "declare const k: number; axiom(() => k > 0); axiom(() => k < 0);"],
    ["an empty initial condition", "let k = 0; init(() => assume(k > 0));"],
    ["an initial choice that nothing meets", "let k = choose<Nat>((v) => v < 0);"],
  ])("%s fails, and blocks what follows from it", async (_, model) => {
    const report = await check(`${model} const anything = safety(() => k === 42);`);
    expectFailed(report, "consistency");
    expect(statusOf(report, "anything")).toBe("blocked");
  });

  test("is only a warning if undecided", async () => {
    const report = await check(
      `type R = Ordered<"R">; axiom((a: R) => exists((b: R) => b > a)); const p = safety(() => true);`,
      { timeout: 2 },
    );
    expect([report.status, obligation(report, "consistency").status]).toEqual(["proved", "unknown"]);
    expect(report.warnings[0].message).toMatch(/Could not tell/);
  });
});

test("a model with nothing to prove is an error", async () => {
  expectRefused(await check(`let x = 0; const go = action(() => { x++; });`), /nothing to prove/);
});
