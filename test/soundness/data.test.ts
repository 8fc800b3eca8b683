/** Each claim here is false in JavaScript, and was within reach of a translation that looked right. */
import { expect, test } from "vitest";
import {
  check,
  expectProved,
  expectRefused,
  obligation,
  project,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const PRELUDE = `type N = Finite<"N">; let s = new Set<number>(); let record = { a: 0 }; let log: number[] = [];
  const m = mapping<[number], Set<number>>(() => new Set()); const p = safety(() => !s.has(2));\n`;

test.each([
  ["const start = new Set([0]); s = start; for (const x of start) if (x < 3) s.add(x + 1);", /changed in place since/],
  ["s = given; for (const x of given) if (x < 3) s.add(x + 1);", /changed in place since/],
  [
    "const o = new Set<number>(); s = o; for (const x of [1, 2]) { assert(!o.has(7)); s.add(7); }",
    /changed in place since/,
  ],
  [
    "const old = m.snapshot(); for (const x of [1, 2]) { assert(!old(0).has(7)); m(0).add(7); }",
    /changed in place since/,
  ],
  [
    "const o = new Set<number>(); s = o; for (const x of [1, 2]) { for (const y of [1]) assert(!o.has(7)); s.add(7); }",
    /changed in place since/,
  ],
  [
    "const saved = record; for (const x of [0, 1]) { if (x > 0) record = saved; else record = { a: 1 }; }",
    /One iteration/,
  ],
])("an iteration sees what the others did: %s", async (body, message) => {
  expectRefused(await check(`${PRELUDE} const go = action((given: Set<number>) => { ${body} });`), message);
});

test.each([
  ["number", "1"],
  ["number | null", "null"],
  ['{ kind: "new" } | { kind: "old" }', '{ kind: "old" }'],
])("a loop over a Map of %s cannot delete a key and add it again", async (type, value) => {
  const looping = (body) =>
    check(
      `${PRELUDE} const map = new Map<N, ${type}>(); const put = action((k: N) => map.set(k, ${value})); const go = action((b: boolean) => { for (const [k] of map) { ${body} } });`,
    );
  expectRefused(await looping(`map.delete(k); map.set(k, ${value});`), /add it again/);
  expectRefused(
    await looping(`for (const y of [0, 1]) if (y === 0) map.delete(k); else map.set(k, ${value});`),
    /iteration/,
  );
  expectProved(await looping(`if (b) map.delete(k); else map.set(k, ${value});`));
});

test("a loop cannot change an object that after has made", async () => {
  const text = `${PRELUDE} let h = history<number[]>([]); const go = action((ys: number[]) => { log = [1]; });
    whenever(go, (ys) => { const c = after(() => [...log]); for (const y of ys) c.push(y); h = c; });`;
  expectRefused(await check(text), /outside this loop/);
});

test("an object that a step changes in place is not read in the old state inside after", async () => {
  const text = (change) => `${PRELUDE} const go = action(() => { ${change} });
    const grows = (set: Set<number>) => forall((n: number) => implies(set.has(n), after(() => set.has(n))));
    const q = stepProperty(() => grows(s));`;
  expectRefused(await check(text("s.clear();")), /from the state before the step/);
});

test.each([
  "() => !!{ h: 0 / 2 }.h",
  '() => (<T>() => exists((x: T | false) => typeof x === "boolean" && x))<false | null>()',
  '() => (<T>() => exists((x: T | true) => typeof x === "boolean" && !x))<N | true>()',
  "() => (<T, U>() => exists((x: { v: T | U }) => x.v === true))<false | null, false | undefined>()",
  '(u: { "": "a"; x: number } | { "": "a"; y: number }) => "x" in u',
  "(a?: N) => a !== undefined",
])("%s fails", async (claim) => {
  expect(statusOf(await check(`${PRELUDE} const l = lemma(${claim});`), "l")).toBe("failed");
});

test.each([
  ["log.push(1);", "log", "equals([...v], after(() => v))"],
  ["record.a++;", "record", "after(() => v).a === v.a"],
  ["record.a++;", "record", "after(() => ({ v })).v.a === v.a"],
  ["record.a++;", "record", "after(() => [[v]])[0][0].a === v.a"],
  ["record.a++;", "record", "after(() => new Map([[1, v]])).get(1)?.a === v.a"],
  ["record.a++;", "record", "after(() => (log.length >= 0 ? v : undefined))?.a === v.a"],
  ["s.clear();", "s", "implies(v.has(1), after(() => v).has(1))"],
  ["rows[0].a++;", "rows", "after(() => v)[0]?.a === v[0]?.a"],
  ["rows[0].a++;", "rows", "after(() => [...v])[0]?.a === v[0]?.a"],
])("nor is it handed out of after: %s %s %s", async (change, state, claim) => {
  const text = (body) => `${PRELUDE} let rows = [{ a: 0 }]; const go = action(() => { ${body} });
    const q = stepProperty(() => { const v = ${state}; return ${claim}; });`;
  expectRefused(await check(text(`assume(rows.length > 0); ${change}`)), /from the state before the step/);
  expectProved(await check(text("")));
});

test.each([
  "((c ? { q: n / 2 } : { q: 7 }).q && 5) !== 0",
  "([n / 2, 7][c ? 0 : 1] && 5) !== 0",
  "(c ? { q: n / 2 } : { q: null }).q !== undefined",
  "(() => { const o = { q: 7 }; if (c) o.q = n / 2; return (o.q && 5) !== 0; })()",
  "(new Map([[1, n / 2]]).get(n) && 5) !== 0",
])("a fraction is not one of several values: %s", async (claim) =>
  expectRefused(await check(`const l = lemma((n: number, c: boolean) => ${claim});`), /could give a fraction/),
);

test.each([
  ["Nat", "Nat", "c < 0", "i >= 0"],
  ["0 | 1", "0 | 1", "c < 0", "(i === 0 || i === 1)"],
])("a table that is read off its keys gives no witness outside %s", async (key, value, isOutside, isKey) => {
  const files = {
    "spec.ts": withImports(`export const a = mapping<[Sort<"N">], ${value} | undefined>(() => 0);
      export const redraw = action(() => { a.update(() => { const c = choose<${value}>(); return ${isOutside} ? undefined : c; }); });`),
    "model.ts":
      withImports(`import * as Spec from "./spec.js"; let i = 0; const m = mapping<[${key}], ${value}>(() => 0);
      const go = action(() => { i = -1; m.update((k) => k); });
      const r = refinement(Spec, { a: () => (${isKey} ? m(i) : undefined) });`),
  };
  const report = await verifyIn(project(files), ["model.ts"]);
  expect(obligation(report, "refinement/go/r").status).toMatch(/failed|unknown/);
});

test("a proof gets its arguments in the order of the lemma's parameters", async () => {
  expectProved(
    await check(`${PRELUDE} const l = lemma((set: Set<N>, k: Nat) => k >= 0, (set, k) => { have(k >= 0); });`),
  );
});

test.each([
  [
    `const grid = mapping<[number, number], { a: number }>(() => ({ a: 0 })); const go = action(() => { grid(0, 0).a = 1; });
     init(() => { const o = { a: 0 }; grid.update((i, j) => (i + j === 0 && j === -i ? o : { a: 0 })); });`,
    /also held elsewhere/,
  ],
  ["const go = action(() => { enum E { A = log.push(1) } });", /computed member/],
  ["let x = 0; enum E { A = x++ }", /computed member/],
  ["const all: number[] = []; const [] = [all.push(1)];", /declares nothing/],
  ...["Record<keyof T, boolean>", "Partial<T>", "Readonly<T> & { c: number }"].map((type) => [
    `const some = <T extends { a: number }>() => exists((x: ${type}) => true); const l = lemma(() => some<{ a: number; b: number }>());`,
    /cannot be used here/,
  ]),
  [
    "let h = history<number[]>([]); const go = action(() => {}); whenever(go, () => { after(() => h).push(1); });",
    /after cannot read/,
  ],
])("refuses %s", async (text, message) => {
  expectRefused(await check(PRELUDE + text), message);
});

test("a mapped type with known keys is an object type", async () => {
  const text = `type E = { a: number; b: boolean }; const l = lemma((x: Partial<E>, y: Omit<E, "a">, z: Record<"k", E>) => x.a === x.a && (y.b || !y.b || z.k.b));`;
  expectProved(await check(PRELUDE + text));
});

test("a function in a field is read before its arguments are", async () => {
  const text = `const l = lemma(() => { const o = { f: (n: number): number => 1 };
    const swap = () => { o.f = (n: number) => 2; return 0; }; return o.f(swap()) === 1; });`;
  expectProved(await check(PRELUDE + text));
});

test("history has its first value before init runs", async () => {
  const text = (value) =>
    `let x = 0; let h = history(x); init(() => { x = 5; }); const q = safety(() => h === ${value});`;
  expectProved(await check(text(0)));
  expect(statusOf(await check(text(5)), "q")).toBe("failed");
});

test.each([
  ["const [x = a.push(5, 6), y = 0] = a;", "y === 0"],
  ["const [x = a.push(5, 6), ...y] = a;", "y.length === 0"],
  ["const o: (number | undefined)[] = [1, 1, 1]; [o[0], o[a.push(5, 6)]] = a;", "o[2] === undefined"],
  ["a.push(1); const [x, y = a.push(5, 6), z = 0] = a;", "z === 0"],
])("a pattern that has met the end of an array stays there: %s", async (statements, claim) => {
  expectProved(
    await check(`${PRELUDE} const l = lemma(() => { const a: number[] = []; ${statements} return ${claim}; });`),
  );
});

test.each([
  ["(i - 2) % 3", -2],
  ["(i - 2) % k", -2],
  ["Math.floor((i + 1) / -k)", -1],
])("a reduce of %s says nothing false of the indices that its guards leave out", async (amount, total) => {
  // The guard on f keeps a countermodel from being found first.
  const text = `declare function f(i: Nat): number; declare const k: number; axiom(() => k === 3); let log = [0]; let bad = false;
    const reset = action(() => { assume(log.length === 1 && forall((i: Nat) => f(i) === i)); log = [5]; bad = true; });
    const p = safety(() => log.reduce((s, _, i) => s + ${amount}, 0) === (bad ? 7 : ${total}));`;
  expect(obligation(await check(text, { timeout: 1 }), "consecution/reset/p").status).not.toBe("proved");
});

test.each([
  "s.clear(); for (const a of new Set([0, 1])) { for (const b of s) record.a = 1; s.add(a); }",
  "log = []; for (const a of new Set([0, 1])) { for (const b of log) record.a = 1; log = [5]; }",
  "const own = new Set<number>(); s = own; for (const a of new Set([0, 1])) { for (const b of own) record.a = 1; s.add(a); }",
])("an inner loop that is empty at first has still read its range: %s", async (body) =>
  expectRefused(
    await check(`${PRELUDE} const go = action(() => { ${body} });`),
    /One iteration|changed in place since/,
  ),
);
