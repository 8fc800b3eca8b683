/** A type says what is checked. It never stands in for the value that is there. */
import { test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  project,
  verifyIn,
  withImports,
} from "../support/project.js";

const checkWith = (files, text) => verifyIn(project({ ...files, "model.ts": withImports(text) }), ["model.ts"]);

test("a member of a namespace is that of the file that was passed", async () => {
  const report = await checkWith(
    { "small.ts": "export const limit: number = 1;", "large.ts": "export const limit: number = 100;" },
    `import * as Small from "./small.js"; import * as Large from "./large.js";
    const limitOf = (config: typeof Small) => config.limit; let x = 0;
    const step = action(() => { assume(x < limitOf(Large)); x++; }); const s = safety(() => x <= 1);`,
  );
  expectFailed(report, "consecution/step/s");
});

test("so is a declaration's form", async () => {
  const report = await checkWith(
    { "a.ts": 'export { axiom as claim } from "quorate";', "s.ts": 'export { safety as claim } from "quorate";' },
    `import * as Trusting from "./a.js"; import * as Checking from "./s.js"; const Mode: typeof Trusting = Checking;
    declare const n: number; const positive = Mode.claim(() => n > 0);`,
  );
  expectFailed(report, "initiation/positive");
});

test("a mapping has the type that its annotation gives it", async () => {
  const report = await check(`import type { Mapping } from "quorate"; type Node = Sort<"Node">;
    const phase: Mapping<[n: Node], "idle" | "busy"> = mapping((n: Node) => "idle");
    const crash = action(() => { phase.havoc(); }); const s = safety((n: Node) => phase(n) === "idle");`);
  expectFailed(report, "consecution/crash/s");
});

test.each([
  ['import * as B from "./b.js"; import "./a.js"; import "./b.js"; const k = B.k;', 1],
  ['import type { One } from "./b.js"; import "./a.js"; import "./b.js";', 2],
])("files are initialised in JavaScript's order: %s", async (imports, last) => {
  const setting = (value) =>
    withImports(`import { set } from "./s.js"; export type One = 1; export const k = 1; init(() => set(${value}));`);
  const files = {
    "s.ts": "export let x = 0; export function set(k: number) { x = k; }",
    "a.ts": setting(1),
    "b.ts": setting(2),
  };
  expectProved(await checkWith(files, `${imports} import { x } from "./s.js"; const s = safety(() => x === ${last});`));
});

test("a function that reads its own arguments gets no others", async () => {
  const passed = "const f: (a: boolean, b: boolean, c: number) => boolean = implies; let x = 0;";
  expectRefused(
    await check(`${passed} const go = action(() => { f(true, true, x++); }); const s = safety(() => x === 0);`),
    /takes 2 arguments/,
  );
  expectRefused(await check("const f: Function = implies; const s = safety(() => f(true));"), /takes 2 arguments/);
});
