/** A type says what is checked. It never stands in for the value that is there. */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  write,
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

test.each([
  "const any: () => number = choose; const draw = (source: () => Nat) => source(); let x = 0; const go = action(() => { x = draw(any); });",
  "const draw = (source?: () => number) => source?.(); let x: number | undefined = 0; const go = action(() => { x = draw(choose); });",
  "const own = { choose }; let x: number | undefined = 0; const go = action(() => { x = own?.choose<number>(); });",
  `const all: (p: (n: number) => boolean) => boolean = forall; const use = (q: (p: (n: Nat) => boolean) => boolean) => q((n) => n >= 0);
    const l = lemma(() => use(all));`,
])("a range does not come from a later type: %s", async (text) =>
  expectRefused(await check(text), /under another type/),
);

test("a choice or a binder may be passed on under one type, and in an arrow function under any", async () => {
  const text = (source) => `const draw = (source: () => Nat) => source(); const every = forall; let x = 0;
    const go = action(() => { x = draw(${source}); }); const p = safety(() => every((n: Nat) => x + n >= 0));`;
  expectProved(await check(text("choose")));
  expectProved(await check(text("() => choose<Nat>()")));
  expect((await check(text("() => choose<number>()"))).status).toBe("failed");
});

test.each([
  ["<A>(p: (a: A) => boolean) => () => forall(p)", "wrap(isZero)<number>()"],
  ["<A>(p: (a: A) => boolean) => () => !exists((a: A) => !p(a))", "wrap(isZero)<number>()"],
])("a type parameter that a result leaves open is not that of the call around it: %s", async (wrap, use) => {
  const text = `const wrap = ${wrap}; const l = lemma(() => {
    function isZero<T>(x: T, top = false): boolean { return top ? ${use} : x === 0; } return isZero<0>(0, true); });`;
  expectRefused(await check(text), /The type A cannot be used/);
});

test.each(["E !== undefined", "E?.A === 1", "!!E", "[E][0] !== undefined"])(
  "an enum is not there before its declaration: %s",
  async (ready) => {
    const text = (claim) =>
      `function ready() { return ${claim}; } enum E { A = 1 } let x = ready(); const p = safety(() => x);`;
    expectRefused(await check(text(ready)), /An enum is not a value/);
    expectProved(await check(text("E.A === 1")));
  },
);

test.each([
  `type Same = typeof holds; function holds<T>(p: (x: T) => boolean): boolean { const all: Same = (q) => forall(q); return all<number>((n) => n === 0); }
    const p = safety(() => holds<0>(() => true));`,
  `type Draw = typeof draw; function draw<T>(): T { const again: Draw = () => choose(); x = again<number>(); return choose<T>(); }
    let x = 0; const go = action(() => { draw<0>(); });`,
  `const make = <U>() => () => choose<U>(); type Draw = typeof draw;
    function draw<T>(): T { const again: Draw = make(); x = again<number>(); return choose<T>(); }
    let x = 0; const go = action(() => { draw<0>(); });`,
  `type Picker = typeof draw | false; let x = 0; const go = action(() => { draw((n: Nat) => true); });
    function draw<T>(p: (v: T) => boolean): T { const any: Picker = (q) => choose(q); x = any((n: number) => true); return choose(p); }`,
  `function wrap<A, R>(g: (a: A) => R): (a: A) => R { return g; }
    function holds<T>(p: (x: T) => boolean): boolean { const all: typeof wrapped = (q) => forall(q); return all((n: number) => n >= 0); }
    const wrapped = wrap(holds); const s = safety(() => holds((n: Nat) => true));`,
  `type Draw = typeof draw; let x = 0; function run<F extends Draw>(f: F) { x = f<number>(); }
    function draw<T>(): T { run(() => choose()); return choose<T>(); } const go = action(() => { draw<0>(); });`,
  `function draw<T>(): T { return choose<T>(); } const wide: typeof draw<number> = draw; let x: number | undefined = 0;
    function run(g?: typeof draw<Nat>) { x = g?.(); } const go = action(() => { run(wide); });`,
  `type Draw = typeof kit.draw; let x = 0; function run<F extends Draw>(f: F) { x = f<number>(); }
    const kit = { draw: <T>(): T => { run(() => choose()); return choose<T>(); } }; const go = action(() => { kit.draw<0>(); });`,
  `function all<T>(p: (x: T) => boolean): boolean { return forall(p); } const a: typeof all<number> = all; const b: typeof all<Nat> = a;
    const p = safety(() => b((n: number) => n >= 0));`,
])("a type parameter is not taken from another instantiation: %s", async (text) =>
  expectRefused(await check(text), /The type [TU] cannot be used/),
);

test.each([
  [
    "const wide: (step: (n: number) => void) => unknown = action; const go = wide((n: number) => {});",
    /must stand at the top level/,
  ],
  [
    "let x = 0; const noted: (step: () => void, note: number) => unknown = action; const go = noted(() => {}, (x = 5));",
    /not possible in/,
  ],
  [
    `import * as Q from "quorate"; let x = 0; const R: { action: (step: () => void, note: number) => unknown } = Q;
      const go = R.action(() => {}, (x = 5));`,
    /takes no such argument|not possible in/,
  ],
  ["enum E { A } function b() { return E.B; } let x = b(); enum E { B = 2 }", /second declaration of an enum/],
])("%s is refused", async (text, message) => expectRefused(await check(text), message));

test.each([
  'Exclude<"abc" | (() => number), Function> | null',
  'Extract<"abc" | null, String | null>',
  'Extract<"abc" | null, Iterable<string> | null>',
  'Extract<"abc" | { length: 0 }, { length: number }>',
  'Extract<"abc" | { length: 0 }, Record<"length", number>>',
])("%s is what the library makes it", async (type) =>
  expectFailed(await check(`const l = lemma((s: ${type}) => typeof s === "object");`), "lemma/l"),
);

test("a generic helper may be renamed or imported", async () => {
  const text = `import { all as every } from "./all.js"; import * as All from "./all.js"; const each = every;
    const l = lemma(() => each((n: Nat) => n >= 0) && !All.all((n: number) => n >= 0));`;
  expectProved(
    await checkWith({ "all.ts": withImports("export const all = <T>(p: (x: T) => boolean) => forall(p);") }, text),
  );
});

test.each([
  `interface Sized { length: number } const isSized = (v: unknown): v is Sized => v !== null;
    const l = lemma((x: "abc" | { length: 0 } | null) => !isSized(x) || forall((y: typeof x) => typeof y !== "string"));`,
  "const l = lemma((a: (number | null)[]) => !a.every((v) => v !== null) || exists((y: (typeof a)[number]) => y === null));",
])("a type is narrowed as the library has it: %s", async (text) => expectFailed(await check(text), "lemma/l"));

test.each(["config.d.mts", "config.d.v2.ts"])("%s is not taken for the library", async (name) => {
  const text = `import { leader } from "./${name.replace(/ts$/, "js")}"; const p = safety(() => leader !== undefined);`;
  expectRefused(
    await checkWith({ [name]: "export declare const leader: number | undefined;" }, text),
    /declaration file/,
  );
});

test.each(["{ length: number }", 'Record<"length", number>'])("a string is assignable to %s", async (type) => {
  const text = `const first: string | ${type} = "none"; let last = first; const put = action(() => { last = choose(); });
    const s = safety(() => typeof last === "string");`;
  expectFailed(await check(text), "consecution/put/s");
});

test.each([
  'Exclude<"off" | null, { retries?: number }>',
  'globalThis.Exclude<"a" | 1 | null, globalThis.Number>',
  'Extract<"a" | null, Pick<number[], "length"> | null>',
])("%s has more than null", async (type) =>
  expectFailed(await check(`const l = lemma((m: ${type}) => m === null);`), "lemma/l"),
);

test.skipIf(process.platform === "win32")(
  "a file is not taken for one with a slash in place of its backslash",
  async () => {
    const cwd = project({ "a/b.ts": "export const k = 1;", "a\\b.ts": "export const k = 2;" });
    write(cwd, {
      "model.ts": withImports(
        `import { k } from "./a/b.js"; import { k as other } from "./link.js"; const l = lemma(() => k === other);`,
      ),
    });
    symlinkSync("a\\b.ts", join(cwd, "link.ts"));
    expectRefused(await verifyIn(cwd, ["model.ts"]), /backslash/);
  },
);
