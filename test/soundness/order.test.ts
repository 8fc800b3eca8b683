/** What happens first in JavaScript happens first in the model. */
import { describe, expect, test } from "vitest";
import {
  check,
  expectFailed,
  expectProved,
  expectRefused,
  idsThat,
  project,
  verifyIn,
  withImports,
} from "../support/project.js";

describe("a proof does not reorder the model's files", () => {
  const files = {
    "lib/state.ts": withImports("export const mode = mapping<[], number>(() => 0);"),
    "lib/defaults.ts": withImports(
      'import { mode } from "./state.js"; export type Id = 1; export const one = 1; init(() => { mode.set(0); });',
    ),
    "models/m.ts": withImports(`import type { Id } from "../lib/defaults.js"; import { mode } from "../lib/state.js";
      init(() => { mode.set(1); }); export const isZero = safety(() => mode() === 0);`),
  };

  test.each([
    "export {};",
    'import "../lib/defaults.js";',
    'import * as Defaults from "../lib/defaults.js";',
    'export { one } from "../lib/defaults.js"; import "../models/m.js";',
  ])("%s", async (proof) =>
    expectFailed(await verifyIn(project({ ...files, "proofs/m.ts": proof }), ["m"]), "initiation/isZero"),
  );
});

describe("loading a file that is not merged", () => {
  const loading = (text) =>
    verifyIn(
      project({
        "shared.ts": withImports(`export const peers = [1, 2]; export const seen = relation<[number]>();
          export let x = 0; export function bump() { return x++; } export const LIMIT = 3;
          export function rewrite() { for (x of [5]); return 0; } export function valueOf() { return ++x; }`),
        "overloaded.ts": `import { peers } from "./shared.js";
          function grow(): number; function grow() { return peers.push(3); } export const n = grow();`,
        "far.ts": 'import { peers } from "./shared.js"; export const grow = () => peers.push(3);',
        "loud.ts": 'import { peers } from "./shared.js"; export const total = peers.push(3);',
        "util.ts":
          withImports(`import { bump, LIMIT, peers, rewrite, seen, x } from "./shared.js"; import * as Shared from "./shared.js";
          import * as Far from "./far.js"; export const twice = (n: number) => 2 * n; ${text}`),
        "model.ts": withImports(`import { peers, seen, x } from "./shared.js"; import * as Util from "./util.js";
          const s = safety(() => Util.twice(peers.length) === 4 && !seen(0) && x === 0);`),
      }),
      ["model.ts"],
    );

  test("may not count on a check that nobody makes", async () => {
    const limit = "const limits = [1]; function limit(i: number): number { return limits[i]; }";
    expectRefused(await loading(`${limit} let n = limit(2) ?? bump();`), /Loading this needs a check/);
    expectFailed(await loading(`${limit} const n = limit(2) ?? peers.push(3);`), "assertion/n/defined1");
  });

  test.each(["const", "let"])("may not change its own constant, which the model reads: %s", async (word) => {
    const files = {
      "util.ts": `export const cfg = { quorum: 1 }; function setUp() { cfg.quorum = 2; return true; } ${word} ready = setUp();`,
      "model.ts": withImports('import * as Util from "./util.js"; const s = safety(() => Util.cfg.quorum === 1);'),
    };
    expectRefused(await verifyIn(project(files), ["model.ts"]), /cfg/);
  });

  test.each([
    "const total = peers.push(3);",
    "let total = peers.push(3);",
    "const marked = seen.add(0);",
    "const old = bump();",
    "const alias = peers; const first = (alias[2] = 3);",
    'const { length } = [Shared.peers["push"](3)];',
    "const total = Far.grow();",
    "const run = (file: typeof Far) => file.grow(); const total = run(Far);",
    "const total = (() => { const { peers: own } = Shared; return own.push(3); })();",
    "const m = mapping<[], number>(() => bump());",
    "const p = safety(bump() > 0 ? () => true : () => true);",
    'import * as Loud from "./loud.js";',
    'const k = "push"; const total = peers[k](3);',
    "const p = safety(() => peers.push(3) > 0); const ok = p();",
    "const n = +{ valueOf: () => peers.push(3) };",
    "const n = (Math.max = () => 7);",
    "const { a = peers.push(3) } = {} as { a?: number };",
    "peers.push(3);",
    "const n = rewrite();",
    "enum E { A = +Shared }",
    'import * as Twice from "./overloaded.js";',
    "let mine = peers; let n = mine.push(3);",
    "function more<T>() { return peers.push(3); } const n = (more<number>)();",
    "enum E { A = +{ valueOf: bump } }",
    "function none(): [] { bump(); return []; } const r = relation<[number]>(...none());",
  ])("may not change the model: %s", async (text) =>
    expectRefused(
      await loading(text),
      /Loading this changes|is state, which|not possible in|every object has|can be assigned to|Only declarations|Expected number|held elsewhere|Overloads|loop|kind of expression|computed member|cannot be spread/,
    ),
  );

  test.each([
    "const size = Math.max(peers.length, 1); let start = Math.max(x, 0);",
    "const grow = () => peers.push(3); const go = action(() => { seen.add(0); }); init(() => { bump(); });",
    "function own() { const all = [LIMIT]; all.push(1); return all; } const all = own();",
    "function larger() { let n = peers.length; n++; return n; } const n = larger();",
    "function copy() { const out: number[] = []; out.push(peers[0]); return out; } let mine = copy();",
    'const unused = "x".toUpperCase();',
  ])("may read it, and change its own: %s", async (text) => expectProved(await loading(text)));
});

test.each([
  ["let next = 0; let h = history(next); let id = next++;", "h"],
  ["const log: number[] = []; let h = history(log.length); let n = log.push(1);", "h"],
  ["let next = 0; const h = history(mapping<[boolean], number>(() => next)); let id = ++next;", "h(true)"],
])("history starts where it is declared: %s", async (text, value) => {
  expectFailed(await check(`${text} const s = safety(() => ${value} === 1);`), "initiation/s");
  expectProved(await check(`${text} const s = safety(() => ${value} === 0);`));
});

test.each([
  "logs[i].push(inside(i));",
  "sets[i].add(choose<number>(() => 0 <= i && i < sets.length));",
  "const own = logs[i]; own.includes(inside(i));",
  "[{ f: (n: number) => n }][i].f(choose<number>(() => i === 0));",
  "const [] = logs[i];",
  "const {} = logs[i];",
  "[] = logs[i];",
  "const own = [0]; [own[inside(i) - 1]] = logs[i]; ",
  "(([]: number[]) => 0)(logs[i]);",
])("a value must be there when JavaScript needs it: %s", async (body) => {
  const report = await check(`let logs: number[][] = []; let sets: Set<number>[] = [];
    function inside(i: number) { assume(0 <= i && i < logs.length); return 1; }
    const go = action((i: number) => { ${body} }); const s = safety(() => true);`);
  expect(idsThat(report, "failed")).toContain("assertion/go/defined1");
});

test("in an update, a key can count only on what it chose itself", async () => {
  const updating = (body) =>
    check(
      `const m = mapping<[number], number>(() => 0); const go = action(() => { m.update((k) => { ${body} return c; }); });`,
    );
  expectFailed(await updating("const c = choose<number>(() => k !== 7); assert(k !== 3);"), "assertion/go/assert1");
  expectProved(await updating("const c = choose<number>((v) => v > k); assert(c > k);"));
});

test("a type-only import does not run what that file imports any sooner", async () => {
  const files = (claim) => ({
    "ids.ts": "let next = 0; export function fresh() { return next++; }",
    "types.ts": 'import "./c.js"; export type Id = number;',
    "b.ts": 'import { fresh } from "./ids.js"; export let b = fresh();',
    "c.ts": 'import { fresh } from "./ids.js"; export let c = fresh();',
    "model.ts":
      withImports(`import type { Id } from "./types.js"; import { b } from "./b.js"; import { c } from "./c.js";
      const s = safety(() => ${claim});`),
  });
  expectFailed(await verifyIn(project(files("c < b")), ["model.ts"]), "initiation/s");
  expectProved(await verifyIn(project(files("b < c")), ["model.ts"]));
});

test.each([
  "whenever(go, () => { crashed.delete(); });",
  "whenever(go, () => { for (const b of [true]) if (b) log.pop(); });",
  "let own = history(log.push(1));",
])("a proof cannot change the model's own history: %s", async (proof) => {
  const files = {
    "models/m.ts":
      withImports(`export const crashed = history(relation<[]>()); export const log = history<number[]>([]);
      export const go = action(() => {}); whenever(go, () => { crashed.add(); }); const s = safety(() => !crashed());`),
    "proofs/m.ts": withImports(`import { crashed, go, log } from "../models/m.js"; ${proof}`),
  };
  expectRefused(await verifyIn(project(files), ["m"]), /A proof cannot change history/);
});

describe("an import that TypeScript may drop", () => {
  const importing = (first, start) =>
    verifyIn(
      project({
        "ids.ts": "let next = 0; export function fresh() { return next++; }",
        "b.ts": `import { fresh } from "./ids.js"; export let b = ${start};`,
        "c.ts":
          'import { fresh } from "./ids.js"; export type Id = number; export const k = 1; export type { k as t }; export const enum K { A } export enum Plain { A } export let c = fresh();',
        "model.ts": withImports(`${first} from "./c.js"; import { b } from "./b.js"; import { c } from "./c.js";
          const s = safety(() => c < b);`),
      }),
      ["model.ts"],
    );

  test.each([
    "import { Id }",
    "import { type Id }",
    "export { type Id }",
    "import { k }",
    "import * as C",
    "import {}",
    "enum F { A = Plain.A } import { Plain }",
    "declare const z = Plain.A; import { Plain }",
    "export { t }",
    "export { t }; import { t }",
    "export { k }; import { type k }",
    "declare enum E { A = k } import { k }",
    "import { c as unused }",
    "export type { k }; import { k }",
    "const first = K.A; import { K }",
    "const first = C.K.A; import * as C",
  ])("is refused only if the initial state depends on it: %s", async (first) => {
    expectRefused(await importing(first, "fresh()"), /TypeScript may drop it/);
    expectProved(await importing(first, "7"));
  });

  test("is not one whose value is used", async () => {
    expectProved(await importing("const twice = () => 2 * k; import { k }", "fresh()"));
    expectProved(await importing("export { k }", "fresh()"));
  });
});

test.each([
  "const bump = () => ++x; enum E { A = +{ valueOf: bump } }",
  "function none(): [] { x++; return []; } const r = relation<[number]>(...none());",
  "function none(): [] { x++; return []; } const p = safety(() => true, ...none());",
])("no code runs on loading unread: %s", async (text) =>
  expectRefused(await check(`let x = 0; ${text} const s = safety(() => x === 0);`), /computed member|cannot be spread/),
);

test("an import that may be dropped is refused if it orders the model's whenevers, and not for steps that commute", async () => {
  const ordering = (b, c) => {
    const file = (text) => withImports(`import { go, h, n, r } from "./base.js"; export type Id = 1; ${text}`);
    const files = {
      "base.ts": withImports(
        "export const h = history(mapping<[], number>(() => 0)); export const r = relation<[number]>(); export declare const n: number; export const go = action(() => {});",
      ),
      "b.ts": file(b),
      "c.ts": file(c),
      "model.ts":
        withImports(`import { Id } from "./c.js"; import "./b.js"; import "./c.js"; import { h } from "./base.js";
        const s = safety(() => h() === 0);`),
    };
    return verifyIn(project(files), ["model.ts"]);
  };
  const recording = (value) => `whenever(go, () => { h.set(${value}); });`;
  expectRefused(await ordering(recording(0), recording(1)), /TypeScript may drop it/);
  expectProved(await ordering("init(() => { r.add(1); });", "init(() => { r.add(2); });"));
  expectRefused(
    await ordering("init(() => { r.add(1); });", "init(() => { r.delete(1); });"),
    /TypeScript may drop it/,
  );
  const [asserting, assuming] = ["assert", "assume"].map((word) => `init(() => { ${word}(n > 0); });`);
  expectRefused(await ordering(asserting, assuming), /TypeScript may drop it/);
  expectProved(await ordering("let u = { n: choose<Nat>() };", "let v = { n: choose<Nat>((n) => n > 1) };"));
});

test("history that the model can name is the model's, whoever merges its file", async () => {
  const files = {
    "lib/u.ts": withImports(`import { go } from "./go.js"; export const h = history(mapping<[], number>(() => 0));
      whenever(go, () => { h.set(1); });`),
    "lib/go.ts": withImports("export const go = action(() => {});"),
    "models/m.ts": withImports(
      'import "../lib/go.js"; import * as U from "../lib/u.js"; const s = safety(() => U.h() === 0);',
    ),
    "proofs/m.ts": withImports(
      'import { go } from "../lib/go.js"; import { h } from "../lib/u.js"; whenever(go, () => { h.set(0); });',
    ),
  };
  expectRefused(await verifyIn(project(files), ["m"]), /A proof cannot change history/);
});

test("a whenever is the proof's if only the proof merges its file, and a model may bring another's proof along", async () => {
  const files = {
    "models/base.ts": withImports(`export const crashed = history(relation<[]>()); export const go = action(() => {});
      whenever(go, () => { crashed.add(); });`),
    "proofs/base.ts":
      withImports(`import { go } from "../models/base.js"; let n = history(0); whenever(go, () => { n++; });
      export const counts = invariant(() => n >= 0);`),
    "lib/u.ts": withImports(
      'import { crashed, go } from "../models/base.js"; whenever(go, () => { crashed.delete(); });',
    ),
    "models/m.ts": withImports(`import { crashed } from "./base.js"; import * as U from "../lib/u.js";
      const s = safety(() => !crashed());`),
    "proofs/m.ts": 'import "../lib/u.js";',
    "models/more.ts": 'import "./base.js"; import "../proofs/base.js";',
  };
  expectRefused(await verifyIn(project(files), ["m"]), /A proof cannot change history/);
  expectProved(await verifyIn(project(files), ["more"]));
});

test("nor may the order of a proof's own files depend on an import that may be dropped", async () => {
  const recording = (value) =>
    withImports(
      `import { go } from "../models/m.js"; import { h } from "./h.js"; export type T = 1; whenever(go, () => { h.set(${value}); });`,
    );
  const files = {
    "models/m.ts": withImports("export const go = action(() => {});"),
    "proofs/h.ts": withImports("export const h = history(mapping<[], number>(() => 0));"),
    "proofs/a.ts": recording(1),
    "proofs/b.ts": recording(2),
    "proofs/m.ts":
      withImports(`import { T } from "./a.js"; import "./b.js"; import "./a.js"; import { h } from "./h.js";
      const s = safety(() => h() !== 1);`),
  };
  expectRefused(await verifyIn(project(files), ["m"]), /TypeScript may drop it/);
});

test("a whenever gets its own copy of an argument, so neither side sees what the other does to it", async () => {
  const claiming = (claim) =>
    check(`let s = { v: 0 }; let h = history({ v: 0 }); const put = action((o: { v: number }) => { assume(o.v === 0); s = o; });
      whenever(put, (o) => { h = o; }); const bump = action(() => { s.v++; }); const p = safety(() => ${claim});`);
  expectProved(await claiming("h.v === 0"));
  expectFailed(await claiming("h.v === s.v"), "consecution/bump/p");
});

test("an abstract model's checks do not vouch for its loading after the concrete one has changed what they share", async () => {
  const files = {
    "s.ts": `export let list = [1]; export let x = 0; export function bump() { x++; return 1; }
      export function first(): number { return list[0]; }`,
    "pop.ts": 'import { list } from "./s.js"; let k = list.pop();',
    "spec.ts":
      'import { bump, first } from "./s.js"; export let n = first() ?? bump(); export { list, x } from "./s.js";',
    "m.ts": withImports(`import "./pop.js"; import { x } from "./s.js"; import * as Spec from "./spec.js";
      const r = refinement(Spec, { n: () => 1, list: () => [1], x: () => 0 }); const s = safety(() => x === 0);`),
  };
  expectRefused(await verifyIn(project(files), ["m.ts"]), /Loading this needs a check/);
});
