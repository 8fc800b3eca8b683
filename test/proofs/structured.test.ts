import { describe, expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, idsThat, obligation, statusOf } from "../support/project.js";

const F = "declare function f(n: Nat): number;";
const lemma = (claim, steps, more = "") =>
  check(`${F} ${more} const l = lemma((n: Nat, m: Nat) => ${claim}, (n, m) => { ${steps} });`, { timeout: 10 });

describe("each construct proves, and fails when it is misused", () => {
  test("have", async () => {
    expectProved(await lemma("n + 1 > 0", "const step = have(n >= 0);"));
    const report = await lemma("n > 0", "\nconst step = have(n > 0);");
    expectFailed(report, "lemma/l/step");
    expect(obligation(report, "lemma/l/step")).toMatchObject({
      step: "step",
      location: { line: 2 },
      countermodel: { variables: { n: 0 } },
    });
  });

  test("a step under an if holds only there", async () =>
    expectFailed(await lemma("n > 0", "if (n > 0) have(n > 0);"), "lemma/l"));

  test("cases", async () => {
    expectProved(await lemma("n !== m + 1 || n > m", "cases(when(n <= m), when(n > m));"));
    expectFailed(await lemma("n !== m", "cases(when(n < m), when(n > m));"), "lemma/l/cases");
    expectFailed(await lemma("n !== m", "cases(when(n <= m), when(n > m));"), "lemma/l/cases.1");
  });

  test("a step of one case is not known outside it", async () => {
    const leak = "let kept = have(true); cases(when(n > 0, () => { kept = have(n > 0); })); use(kept);";
    expectRefused(await lemma("n > 0", leak), /declared outside/);
  });

  test("pick", async () => {
    expectProved(await lemma("exists((k: Nat) => k > n)", "const k = pick((k: Nat) => k === n + 1); witness(k);"));
    expectFailed(await lemma("n > 0", "const k = pick((k: Nat) => k < n);"), "lemma/l/k");
  });

  test("witness", async () => {
    expectFailed(await lemma("exists((k: Nat) => k > n)", "witness(n);"), "lemma/l");
    expectFailed(await lemma("exists((k: Nat) => k < n)", "witness(n - 1);"), "lemma/l");
    expectRefused(await lemma("n > 0", "witness(n);"), /not an `exists`/);
  });

  test("an instance outside a variable's sort gives nothing", async () => {
    expectFailed(await lemma("false", "use(natural, -1);", "const natural = lemma((k: Nat) => k >= 0);"), "lemma/l");
  });

  const RISES = "axiom(() => f(0) >= 0); axiom((k: Nat) => f(k + 1) >= f(k));";
  test.each(["induction", "strongInduction"])("%s", async (rule) => {
    expectProved(await lemma("f(n) >= 0", `${rule}(n); have(implies(n > 0, f(n) >= f(n - 1)));`, RISES));
    expectFailed(await lemma("n < 3", `${rule}(n);`), "lemma/l");
    expectFailed(await lemma("n > 0", `${rule}(n);`), "lemma/l");
    expectFailed(await lemma("false", `${rule}(n);`), "lemma/l");
  });

  test("two inductions could justify each other", async () =>
    expectRefused(await lemma("n + m !== 1", "strongInduction(n); strongInduction(m);"), /at most one induction/));

  test("an inner claim cannot take the induction of an outer one", async () => {
    expectRefused(await lemma("n > 0", "have(n > 0, () => induction(n));"), /this very proof/);
  });

  test("set induction", async () => {
    const over = (claim) =>
      check(`type N = Finite<"N"> & Ordered<"N">; const l = lemma((s: SetOf<N>) => ${claim}, (s) => setInduction(s));`);
    expectProved(
      await over("s.size === 0 || exists((x: N) => s.has(x) && forall((y: N) => implies(s.has(y), x <= y)))"),
    );
    expectFailed(await over("s.size < 2"), "lemma/l");
    expectFailed(await over("s.size > 0"), "lemma/l");
  });
});

const COUNTER = "let x = 0; let y = 0; const up = action(() => { x++; y += x; });";

test("a lemma that is false blocks what may use it", async () => {
  const report = await check(`${COUNTER} const wish = lemma(() => x < 5); const p = safety(() => x < 5);`);
  expectFailed(report, "lemma/wish");
  expect(statusOf(report, "p")).toBe("blocked");
});

test("a lemma serves after a step too, but only where a proof cites it", async () => {
  const model = `${COUNTER} const wish = lemma(() => x < 5, omitted); const p = invariant(() => x < 5);`;
  const report = await check(`${model} proof(p, up, () => use(wish));`);
  expect([report.status, idsThat(report, "omitted"), statusOf(report, "p")]).toEqual([
    "unknown",
    ["lemma/wish"],
    "blocked",
  ]);
  expect(obligation(report, "consecution/up/p").used).toEqual(["wish"]);
  expectFailed(await check(`${model} proof(p, up, () => {});`), "consecution/up/p");
});

test("a lemma knows no invariant, and may not cite one", async () => {
  const model = `${COUNTER} const i = invariant(() => x >= 0);`;
  expectFailed(await check(`${model} const l = lemma(() => x >= 0);`), "lemma/l");
  expectRefused(await check(`${model} const l = lemma(() => x >= 0, () => use(i));`), /only of reachable states/);
  expectRefused(await check(`${model} proof(i, "init", () => use(i));`), /only of reachable states/);
});

test("a cited invariant that is not proved blocks the proof", async () => {
  const report = await check(
    `${COUNTER} const i = invariant(() => x < 5); const p = safety(() => x < 9); proof(p, () => use(i));`,
  );
  expectFailed(report, "consecution/up/i");
  expect(statusOf(report, "p")).toBe("blocked");
});

test("citing the invariant being preserved gives only the state before", async () => {
  expectFailed(
    await check(`${COUNTER} const i = invariant(() => x < 5); proof(i, up, () => use(i));`),
    "consecution/up/i",
  );
});

test.each([
  "const a = lemma(() => false); const b = lemma(() => false); proof(a, () => use(b)); proof(b, () => use(a));",
  "const a = lemma(() => false); proof(a, () => have(false, () => use(a)));",
  "const i = invariant(() => true); const a = safety(() => false); proof(a, () => use(a));",
  "const a = stepProperty(() => false); proof(a, () => use(a));",
])("a cycle is refused: %s", async (text) => expectRefused(await check(text), /cycle/));

test("steps help an initiation", async () => {
  const model = `${COUNTER} const i = invariant(() => x >= 0); proof(i, "init", () => { const zero = have(x === VALUE); });`;
  expectProved(await check(model.replace("VALUE", "0")));
  expectFailed(await check(model.replace("VALUE", "1")), "initiation/i/zero");
});

test("a step property holds of every step, stuttering included", async () => {
  expectProved(await check(`${COUNTER} const rises = stepProperty(() => after(() => x) >= x);`));
  expectFailed(
    await check(`${COUNTER} const rises = stepProperty(() => after(() => x) > x);`),
    "consecution/(stutter)/rises",
  );
  expectFailed(
    await check(`${COUNTER} const rises = stepProperty(() => after(() => y) >= y);`),
    "consecution/up/rises",
  );
});

test("a layer rests on earlier ones only", async () => {
  const layered = (first, second) =>
    check(
      `${COUNTER} const a = invariant(() => x >= 0, { layer: ${first} }); const b = invariant(() => y >= 0, { layer: ${second} });`,
    );
  expectProved(await layered(0, 1));
  expectFailed(await layered(1, 0), "consecution/up/b");
  const report = await check(
    `${COUNTER} const a = invariant(() => x >= 0); const b = invariant(() => x < 5, { layer: 1 }); const c = invariant(() => x < 5, { layer: 1 });`,
  );
  expect(["a", "b", "c"].map((name) => statusOf(report, name))).toEqual(["proved", "failed", "failed"]);
});

test("weak invariants fail the implication, and invariant(theProperty) makes it one of them", async () => {
  const model = `${COUNTER} const i = invariant(() => x >= 0); const p = safety(() => y >= 0);`;
  expectFailed(await check(model), "safety/p");
  expectProved(await check(`${model} invariant(p);`));
  expectProved(await check(`${model} const alsoP = invariant(p);`));
});
