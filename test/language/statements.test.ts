import { describe, expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { subterms } from "../../dist/logic/term.js";
import { check, expectFailed, expectProved, idsThat, project, withImports } from "../support/project.js";

const PRELUDE = `type N = Sort<"N">; let x = 0; let y = 0; const r = relation<[N]>(); const m = mapping<[N], number>(() => 0);`;

/** After `body`, the claim is proved and its negation is refuted, so the body is not simply impossible. */
async function holdsAfter(body, claim, more = "") {
  const step = (name, condition) =>
    `const ${name} = action((a: N, b: N, c: boolean) => { ${body}; assert(${condition}); });`;
  const report = await check(`${PRELUDE} ${more} ${step("right", claim)} ${step("wrong", `!(${claim})`)}`);
  expectFailed(report, "assertion/wrong/assert1");
  expect(idsThat(report, "proved")).toContain("assertion/right/assert1");
}

describe("statements mean what they mean in JavaScript", () => {
  test.each([
    ["effects happen in order", "x = 1; y = x + 1; x = y * 2", "x === 4 && y === 2"],
    ["a constant keeps an earlier value", "const before = x; x = x + 1", "before === x - 1"],
    ["an operand is read before a later effect", "x = 1; y = x + (x = 5)", "y === 6"],
    ["a compound assignment reads its target first", "x = 1; x += (x = 5)", "x === 6"],
    ["postfix and prefix", "x = 1; y = x++ * 10 + ++x", "y === 13 && x === 3"],
    ["an early return skips the rest", "x = 0; const f = () => { if (c) return; x = 1; }; f()", "x === (c ? 0 : 1)"],
    [
      "a return value per path",
      "const f = (): number => { if (c) return 1; if (a === b) return 2; return 3; }",
      "f() === (c ? 1 : a === b ? 2 : 3)",
    ],
    [
      "a short circuit skips effects",
      "x = 0; const bump = () => { x++; return true; }; c && bump(); c || bump()",
      "x === 1",
    ],
    ["a closure sees later assignments", "let k = 1; const get = () => k; k = 2", "get() === 2"],
    [
      "a closure assigns to a captured variable",
      "let k = 1; const bump = () => { k += 2; }; if (c) bump()",
      "k === (c ? 3 : 1)",
    ],
    ["a parameter can be assigned to", "const f = (k: number) => { k = k + 1; return k; }", "f(1) === 2"],
    ["an inner name shadows", "const k = 1; { const k = 2; x = k; } y = k", "x === 2 && y === 1"],
    [
      "a switch falls through and breaks",
      "y = 0; switch (x) { case 0: y += 1; case 1: y += 2; break; default: y += 4; case 2: y += 8; }",
      "y === (x === 0 ? 3 : x === 1 ? 2 : x === 2 ? 8 : 12)",
    ],
    ["aliased keys: the later write wins", "m.set(a, 1); m.set(b, 2)", "m(a) === (a === b ? 2 : 1)"],
    ["aliased keys: delete after add", "r.add(a); r.delete(b)", "iff(r(a), a !== b)"],
    [
      "update reads the values from before",
      "assume(a !== b); m.set(a, 1); m.set(b, 2); m.update((k) => (k === a ? m(b) : m(a)))",
      "m(a) === 2 && m(b) === 1",
    ],
    ["a snapshot does not change", "r.delete(a); const was = r.snapshot(); r.add(a)", "!was(a) && r(a)"],
    ["havoc keeps the rest", "r.add(a); r.havoc((k) => k !== a)", "r(a)"],
    ["havoc's condition reads the values from before", "r.delete(a); r.havoc(r)", "!r(a)"],
    ["choose meets its condition", "x = choose<number>((k) => k > y)", "x > y"],
    ["a negative remainder", "x = -7; y = 2", "x % y === -1 && 7 % -y === 1 && x % -y === -1"],
    ["a remainder of an unknown negative", "assume(x < 0)", "x % 3 <= 0 && x % 3 > -3"],
    [
      "division rounds down",
      "assume(x === -7 && y === 2)",
      "Math.floor(x / y) === -4 && Math.floor(-x / -y) === -4 && Math.floor(x / -y) === 3",
    ],
    [
      "min, max and abs",
      "assume(x < 0 && y > 0)",
      "Math.min(x, y, 0) === x && Math.max(x, y) === y && Math.abs(x) === -x",
    ],
  ])("%s", (_, body, claim) => holdsAfter(body, claim));

  test("an argument is not captured by a helper's variable of the same name", () =>
    holdsAfter(
      "assume(a !== b)",
      "forall((k: N) => differs(k))",
      "const differs = (p: N) => exists((k: N) => k !== p);",
    ));

  test("an update's key is not captured by a quantifier inside it", () =>
    holdsAfter("assume(a !== b); r.update((k) => exists((j: N) => j !== k))", "forall((j: N) => r(j))"));
});

describe("what is arbitrary is not known", () => {
  test.each([
    ["two choices", "assert(choose<N>() === choose<N>())"],
    ["a choice for each key", "m.update(() => choose<number>()); assert(m(a) === m(b))"],
    ["a havoc", "r.add(a); r.havoc(); assert(r(a))"],
    ["that a sort has two elements", "assert(exists((k: N) => k !== a))"],
    ["that a sort has one element", "assert(a === b)"],
    ["what is assumed only later", "assert(r(a)); assume(r(a))"],
    ["what is assumed in another branch", "if (a === b) assume(r(a)); assert(r(a))"],
    ["what is assumed after a return", "const f = () => { if (a === b) return; assume(false); }; f(); assert(false)"],
  ])("%s", async (_, body) =>
    expectFailed(await check(`${PRELUDE} const go = action((a: N, b: N) => { ${body}; });`), "assertion/go/assert1"),
  );
});

test("a choice that nothing meets makes the step impossible", async () => {
  expectProved(
    await check(
      `let x = 0; const go = action(() => { x = choose<number>((k) => k < k); }); const p = safety(() => x === 0);`,
    ),
  );
});

test("initial values come in order, and init after all of them", async () => {
  const model = `let a = 1; init(() => { a = b + 1; }); let b = a + 1; const p = safety(() => a === CLAIM && b === 2);`;
  expectProved(await check(model.replace("CLAIM", "3")));
  expectFailed(await check(model.replace("CLAIM", "1")), "initiation/p");
});

test("names that are SMT-LIB keywords or not ASCII are only names", async () => {
  const model = `type S = Sort<"Int) (assert false">; type E = "|" | "ü"; let ite: E = "|"; const and = relation<[S]>(); let größe = 0;
    const distinct = action((Bool: S) => { and.add(Bool); größe++; ite = "ü"; });
    const not = safety((select: S) => implies(and(select), größe > BOUND && ite === "ü") && größe >= 0);`;
  expectProved(await check(model.replace("BOUND", "0")));
  expectFailed(await check(model.replace("BOUND", "1")), "consecution/distinct/not");
});

test("50 sequential ifs stay small, and are still exact", async () => {
  const ifs = Array.from(
    { length: 50 },
    (_, i) => `if (r(a) !== x > ${i}) { x = x + 1; r.add(b); } else r.delete(a);`,
  ).join("\n");
  const model = `${PRELUDE} const go = action((a: N, b: N) => { const before = x; ${ifs} assert(x <= before + BOUND); });`;
  const { updates } = compileTypeScript(`${project({ "m.ts": withImports(model.replace("BOUND", "50")) })}/m.ts`).model
    .actions[0];
  expect(subterms([...updates.values()].map(({ body }) => body)).length).toBeLessThan(5_000);
  expectProved(await check(model.replace("BOUND", "50")));
  expectFailed(await check(model.replace("BOUND", "0")), "assertion/go/assert1");
});
