import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  obligations,
  project,
  verifyIn,
  withImports,
} from "../support/project.js";

const PRELUDE = `type N = Sort<"N">; type F = Finite<"F">; let x = 0; const r = relation<[N]>(); const p = safety(() => x === 0);\n`;

test.each([
  ["const q = safety(() => choose<boolean>());", /choose is not possible/],
  ["const q = safety(() => { assume(false); return true; });", /assume is not possible/],
  ["const q = safety(() => x++ > 0);", /Changing the state is not possible/],
  ["const go = action(() => { assume(forall((n: N) => { r.add(n); return true; })); });", /Changing the state/],
  ["const go = action(() => { let k = 0; assume(forall((n: N) => k++ > 0)); });", /declared outside this formula/],
  ["const go = action(() => { implies(false, x++ > 0); });", /Changing the state/],
  ["const q = lemma((a: SetOf<F>, b: SetOf<F>) => a === b);", /identity of sets/],
  ["axiom(() => x === 0);", /x is state, which an axiom cannot read/],
  ["const k = x + 1;", /x is state, which a top-level constant/],
  ["safety(() => false);", /bound to a name/],
  ["action(() => { x++; });", /bound to a name/],
  ["invariant(() => false);", /bound to a top-level name/],
  ["function unused() { return safety(() => false); }", /top level/],
  ["x = 1;", /Only declarations/],
  ['type M = Finite<"N">;', /is Finite here, but a plain Sort elsewhere/],
  ["const q = lemma((a: N, b: N) => a < b);", /have no order/],
  ["const q = lemma((a: N, b: F) => a === (b as unknown as N));", /not known|cannot be used/],
  ["const go = action(() => { x = x / 2; });", /could give a fraction/],
  ["const q = safety(() => x < 0.5);", /Numbers are integers/],
  ["const q = lemma((s: symbol) => s === s);", /type symbol cannot be used/],
  ["axiom((b: true) => b);", /type true cannot be used/],
  ["const q = lemma(() => forall((k) => true));", /type of this value is not known/],
  ["let late: number;", /no initial value/],
  ["const q = safety(() => after(() => x) === 0);", /no next state/],
  ["// @ts-ignore\nconst k: boolean = 1;", /turn the type checker off/],
  ['import { readFileSync } from "node:fs";', /cannot import the package/],
  ['import "./missing.js";', /no TypeScript file/],
])("refuses %s", async (text, message) => {
  const report = await check(PRELUDE + text);
  expectRefused(report, message);
  expect(report.errors[0]).toMatchObject({
    location: { file: "model.ts", line: 2 },
    frame: expect.stringContaining("^"),
  });
});

test("type errors and unsupported constructs are reported together, with what to write instead", async () => {
  const { errors } = await check(`${PRELUDE}const a = action(() => { while (x > 0) x--; });
    const b: boolean = 3;
    const c = action(() => {
      x = x / 2;
      x = x ** 2;
    });`);
  expect(errors.map(({ location }) => location.line)).toEqual([2, 3, 5, 6]);
  expect(errors.map(({ hint }) => hint?.slice(0, 10))).toEqual(["Use forall", undefined, "Write Math", "Use + - * "]);
});

test("the model is never executed", async () => {
  const cwd = project();
  const report =
    await check(`${PRELUDE}declare const process: { getBuiltinModule(name: "fs"): { mkdirSync(path: string): void } };
    process.getBuiltinModule("fs").mkdirSync(${JSON.stringify(`${cwd}/ran`)});`);
  expect([report.status, existsSync(`${cwd}/ran`)]).toEqual(["error", false]);
});

test("names are resolved by symbol, not by spelling", async () => {
  const text = `import { action as step, safety, assume as need } from "quorate"; import * as q from "quorate";
    let x = 0; function assume(_: boolean) {}
    const real = step(() => { need(false); x = 1; }); const viaNamespace = q.action(() => { q.assume(false); x = 1; });
    const shadowed = step(() => { assume(false); x = 1; }); const p = safety(() => x === 0);`;
  expectFailed(await verifyIn(project({ "m.ts": text }), ["m.ts"]), "consecution/shadowed/p");
});

describe("the files of a model", () => {
  const MODEL = "export type N = Sort<'N'>; export let x = 0; export const p = safety(() => x === 0);";
  const BREAKS = "export type T = boolean; let y = 0; const bad = safety(() => y === 1);";
  const run = (files, target = "m") =>
    verifyIn(project(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, withImports(text)]))), [
      target,
    ]);

  test.each([
    'import type { T } from "./more.js";',
    'import "./more.js";',
    'export * from "./more.js";',
    'export * as More from "./more.js";',
  ])("%s merges the file", async (line) =>
    expectFailed(await run({ "models/m.ts": line + MODEL, "models/more.ts": BREAKS }), "initiation/bad"),
  );

  test("import * as does not merge, and says so", async () => {
    const report = await run({
      "models/m.ts": `import * as More from "./more.js"; ${MODEL}`,
      "models/more.ts": BREAKS,
    });
    expectProved(report);
    expect(report.warnings[0].message).toMatch(/does not merge/);
  });

  test("a proof includes its model without importing it", async () => {
    const report = await run({ "models/m.ts": BREAKS, "proofs/m.ts": "const i = invariant(() => true);" });
    expectFailed(report, "safety/bad");
  });

  test.each([
    "axiom(() => false);",
    "let y = 0;",
    "const r = relation<[boolean]>();",
    "init(() => assume(false));",
    "const go = action(() => {});",
    'type M = Finite<"M">;',
  ])("neither a proof nor its helper may say %s", async (text) => {
    expectRefused(await run({ "models/m.ts": MODEL, "proofs/m.ts": text }), /A proof cannot/);
    expectRefused(
      await run({ "models/m.ts": MODEL, "proofs/m.ts": 'import "../lib/h.js";', "lib/h.ts": text }),
      /A proof cannot/,
    );
  });

  test("a proof cannot make the model's sort ordered", async () => {
    expectRefused(
      await run({ "models/m.ts": MODEL, "proofs/m.ts": 'const l = lemma((a: Ordered<"N">) => a <= a);' }),
      /is Ordered here/,
    );
  });

  test("a proof has exactly one model", async () => {
    const files = {
      "models/a.ts": MODEL,
      "models/b.ts": BREAKS,
      "proofs/m.ts": 'import "../models/a.js"; import "../models/b.js";',
    };
    expectRefused(await run(files), /several models/);
    expectRefused(await run({ "proofs/m.ts": "const l = lemma(() => true);" }), /has no model/);
  });

  test("one name for two properties is refused, and two state variables of one name stay apart", async () => {
    expectRefused(
      await run({ "models/m.ts": `import "./more.js"; ${MODEL}`, "models/more.ts": "const p = safety(() => true);" }),
      /two declarations named p/,
    );
    const report = await run({
      "models/m.ts": `import "./more.js"; ${MODEL}`,
      "models/more.ts": "let x = 5; const go = action(() => { x++; });",
    });
    expectProved(report);
    expect(obligations(report).map(({ id }) => id)).toContain("consecution/go/p");
  });
});
