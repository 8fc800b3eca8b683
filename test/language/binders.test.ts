import { expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, idsThat } from "../support/project.js";

test.each([
  [
    'declare function ok(s: "a" | "b"): boolean; const all = (p: (s: "a") => boolean) => forall(p); axiom(() => all(ok)); const l = lemma(() => ok("b"));',
    "lemma/l",
  ],
  ["const some = (p: (n: Nat) => boolean) => exists(p); const l = lemma(() => some((n: number) => n < 0));", "lemma/l"],
  ["const l = lemma(() => forall<[number]>((n: Nat) => n >= 0));", "lemma/l"],
  [
    "let x = 0; const go = action<[number]>((n: Nat) => { x = n; }); const p = safety(() => x >= 0);",
    "consecution/go/p",
  ],
])("a binder ranges over the type that the call has, not the function's own: %s", async (model, id) => {
  expect(idsThat(await check(model), "failed")).toContain(id);
});

test("a function may take fewer parameters than it is given", async () => {
  expectProved(
    await check(`let x = 0; const go = action<[number]>(() => { x = 1; }); const some = lemma(() => count<Finite<"N">>(() => true) > 0);
    const live = liveness(() => { fair(steps(go, 1)); return eventually(() => x === 1); });`),
  );
});

test("the argument of a declaration has its obligations too", async () => {
  const claim = "declare const d: number; const is = (q: number) => () => implies(d === 0, q === 0);";
  expectFailed(await check(`${claim} const l = lemma(is(Math.floor(1 / d)));`), "assertion/l_2/divisor1");
});

test("a variable that outlives its call would be hidden state", async () => {
  const counter =
    "let x = 0; const make = () => { let calls = 0; return () => { calls++; x = calls; }; }; const p = safety(() => x <= 1);";
  expectRefused(await check(`${counter} const go = action(make());`), /call that is over/);
  expectRefused(await check(`${counter} const step = make(); const go = action(() => step());`), /call that is over/);
});

test("a call signature's Nat is an obligation", async () => {
  expectFailed(
    await check(
      "interface F { (n: number): Nat } const f: F = (n: number) => n - 1; const l = lemma(() => f(0) === -1);",
    ),
    "assertion/l/range1",
  );
});

test.each(["// @TS-NOCHECK", "/* note\n @ts-ignore */"])("%s is refused", async (comment) => {
  expectRefused(await check(`${comment}\nconst p = safety(() => true);`), /turn the type checker off/);
});

test("a step property's and a liveness property's divisors are checked with what is known there", async () => {
  const model = (
    start,
  ) => `let d = ${start}; let x = 0; const up = action(() => { x++; }); const i = invariant(() => d === ${start});
    const s = stepProperty(() => after(() => x % d) * 0 === 0);
    const live = liveness((n: number) => { assume(n === ${start}); return eventually(() => x % n === 0); });`;
  expectProved(await check(model(1)));
  expect(idsThat(await check(model(0)), "failed")).toEqual(
    expect.arrayContaining(["assertion/s/divisor1/up", "assertion/live/divisor1"]),
  );
});
