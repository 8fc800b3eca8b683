/** A recursive function that is called on one path says nothing of the others. */
import { expect, test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  idsThat,
  project,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const DEFINITIONS = {
  "its range": "function f(k: Nat): Nat { return k === 0 ? n : f(k - 1) + 1; }",
  "its equation": "function f(k: Nat): number { return n < 0 ? f(k) + 1 : n; }",
  "its measure": "function f(k: number): number { decreases(k + n); return k <= 0 ? n : n < 0 ? f(k) + 1 : f(k - 1); }",
};
const TICK = "if (n > 0) { n--; bad = f(0) !== n; } else bad = true;";

for (const [fact, definition] of Object.entries(DEFINITIONS)) {
  const state = `let n: Nat = 0; let bad = false; ${definition}`;
  const model = `${state} const tick = action(() => { ${TICK} });`;

  test(`${fact} proves no false step`, async () => {
    expectFailed(await check(`${model} const fine = safety(() => !bad);`), "consecution/tick/fine");
  });

  test(`${fact} proves no false start`, async () => {
    const text = `${state} init(() => { n = choose<Nat>(); ${TICK} }); const fine = safety(() => !bad);`;
    expectFailed(await check(text), "initiation/fine");
  });

  test(`${fact} hides no run`, async () => {
    expectFailed(await check(`${model} const fine = safety(() => !bad);`, { bounded: 2 }), "bounded/1/fine");
  });

  test(`${fact} proves no false liveness`, async () => {
    const report = await check(
      `${state} let done = false; const tick = action(() => { if (n > 0) { n--; done = f(0) === n; } else bad = !bad; });
        const ends = liveness(() => { fair(tick); return eventually(() => done); });`,
    );
    expect(statusOf(report, "ends")).toBe("failed");
  });

  test(`${fact} proves no false refinement`, async () => {
    const folder = project({
      "spec.ts": withImports("export let y = false; export const off = safety(() => !y);"),
      "model.ts": withImports(`import * as S from "./spec.js"; ${model} const ref = refinement(S, { y: () => bad });`),
    });
    expectFailed(await verifyIn(folder, ["model.ts"]), "refinement/tick/ref");
  });

  test(`${fact} still serves on its own path`, async () => {
    expectProved(await check(`${model.replace("bad = true", "n = 3")} const fine = safety(() => !bad);`));
  });
}

test("the range of an enumeration proves no false step", async () => {
  const report = await check(`let m: 0 | 1 = 0; let bad = false;
    function f(k: Nat): 0 | 1 { return k === 0 ? m : f(k - 1); }
    const tick = action(() => { if (m === 1) { m = (m - 1) as 0 | 1; bad = f(0) !== 0; } else bad = true; });
    const fine = safety(() => !bad);`);
  expectFailed(report, "consecution/tick/fine");
});

test("a recursion that does not end proves nothing false on the way", async () => {
  const report = await check("function f(n: Nat): number { return f(n) + 1; } const l = lemma(() => f(0) === 5);", {
    timeout: 2,
  });
  expect(idsThat(report, "proved")).not.toContain("lemma/l");
});
