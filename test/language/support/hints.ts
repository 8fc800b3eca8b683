/** In each text, `«refused¦accepted»` is what a user wrote, and what they write on following the hint. */
export const PRELUDE = `type N = Sort<"N">; export type F = Finite<"F">; interface E { term: number } let x = 0; export const r = relation<[N]>(); export const log: E[] = []; export const tick = action(() => { x++; log.push({ term: 1 }); });\n`;

const step = (body, parameters = "") => `const go = action((${parameters}) => { ${body} });`;
const claim = (formula, parameters = "") => `const q = safety((${parameters}) => ${formula});`;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const live = (body) => `const l = liveness(() => { ${body} return eventually(() => x > 0); });`;

const SYNTAX = [
  step("«while (x > 3) x--;¦x = choose<number>((y) => y === Math.min(x, 3));»"),
  step("«for (let i = 0; i < log.length; i++) assume(log[i].term > 0);¦for (const e of log) assume(e.term > 0);»"),
  step('«if (x > 3) throw new Error("full");¦assume(x <= 3);»'),
  "«class Box { n = 0; }¦interface Box { n: number }»",
  "«const o = { twice(n: number) { return 2 * n; } };¦const twice = (n: number) => 2 * n;»",
  '«namespace Lib { export const k = 1; }¦import { k } from "./lib.js";»',
  "«export default 1;¦export const one = 1;»",
  step("", "v: «any¦number»"),
  "type Both = «{ [K in 'a' | 'b']: number }¦{ a: number; b: number }»;",
  "const go = action(«async ¦»() => { x++; });",
  "let id = «`id-${1}`¦1»;",
  step('const id = «"id-" + x¦{ kind: "id", x }»;'),
  "const big = «1n¦1»;",
  step("«done: { if (x > 0) break done; x++; }¦const f = () => { if (x > 0) return; x++; }; f();»"),
  step("«var¦let» k = 0;"),
  "const f = («...ns¦ns»: number[]) => ns.length;",
  "function«*¦» f() {}",
  "«// @ts-ignore\n¦»const k: «0¦number» = 1;",
  '«/// <reference path="./lib.ts" />¦import "./lib.js";»',
  `const deep = «${many(600, () => "[")}1${many(600, () => "]")}¦1»;`,
  step("«debugger;¦x++;»"),
  claim("«void x¦x > 0»"),
  claim("«~x¦-x - 1» > 0"),
  claim("«(x << 1)¦x * 2» > 0"),
  claim("«x < 0.5¦2 * x < 1»"),
  step("x = «x / 2¦Math.floor(x / 2)»;"),
  claim("x > «(x / 3) * 2¦(x * 2) / 3»"),
  step("«log.push(...log);¦log.push(log[0], log[1]);»"),
  step("let k: E; «for (k of log)¦for (const k of log)» assume(k.term > 0);"),
  step("let k = 0; «({ term: k } = log[0]);¦k = log[0].term;»"),
  "const holes = [1, «¦undefined», 2];",
  "const made = «new Array<number>()¦[1]»;",
  step("const o: { a?: number } = { a: 1 }; delete o«['a']¦.a»;"),
];

const DECLARATIONS = [
  "function f() {} «x = 1;¦init(() => { x = 1; });»",
  "let late: number«¦ = choose<number>()»;",
  "«let { a, b } = { a: 1, b: 2 };¦let a = 1; let b = 2;»",
  "«let¦const» held = relation<[N]>();",
  "const held = relation«¦<[N]>»();",
  "«function f(n: number): number; function f(n: number) { return n; }¦function f(n: number) { return n; }»",
  "«¦const q = »safety(() => x >= 0);",
  "«¦const i = »invariant(() => x >= 0);",
  '«type M = Finite<"N">;¦type M = N;» const m = relation<[M]>();',
  'import { other } from "./«twin¦lib».js";',
  "const k = «x + 1¦() => x + 1»;",
  "const f = () => late; «let early = f(); let late = 1;¦let late = 1; let early = f();»",
  step("const f = (n: Nat): number => «(n === 0 ? 0 : f(n - 1))¦g(n)»; x = f(x);") +
    "function g(n: Nat): number { return n === 0 ? 0 : g(n - 1); }",
  "enum K { A = «Math.abs(1)¦1» } const k = K.A;",
  'import «defer ¦»* as Lib from "./lib.js"; const k = Lib.k;',
  `const counter = () => { «let¦const» k = 0; return () => k; }; const next = counter(); ${claim("next() === 0")}`,
  `${step("f();")} function g() {} function h() {} function f() { «(x > 0 ? g : h)();¦if (x > 0) g(); else h();» }`,
  `${many(3000, (at) => `const f${at} = (): number => f${at + 1}() + 1; `)} const f3000 = () => 1; ${claim("f«0¦2990»() > 0")}`,
];

const TYPES = [
  "enum Twice { A«} enum Twice {¦,» B = 2 }",
  "enum Lamp { A } const lit = lemma(() => Lamp«¦.A» !== undefined);",
  "const anyNumber: () => number = «choose¦() => choose<number>()»; const draw = (from: () => Nat) => from(); const go = action(() => { draw(anyNumber); });",
  step("", "s: «symbol¦string»"),
  claim("forall((k«¦: N») => true)"),
  step("for (const f of fs« as unknown as Set<F>¦») assume(true);", "fs: SetOf<F>"),
  step("", "t: «[number, ...number[]]¦number[]»"),
  "let byName«: { [name: string]: number } = {}¦ = new Map<string, number>()»;",
  "const net = «new Set<E>()¦relation<[E]>()»;",
  "const at = «new Map<E, number>()¦mapping<[E], number>()»;",
  "const seen = relation<[«E[]¦Nat, E»]>();",
  `interface Wide { ${many(5, (at) => `f${at}?: number; `)} } const w = relation<[Wide«, Wide¦»]>();`,
  `type A = [${many(50, () => "number, ")}]; type B = [${many(50, () => "A, ")}]; declare const b: «B¦A»;`,
  "interface Tree { left?: «Tree¦number» } declare const tree: Tree;",
  step("", "v: { «¦kind: 'a'; »a: number } | { «¦kind: 'b'; »a: number; b?: N }"),
  "const odd = { «valueOf¦value»: 1 }; const k = odd.«valueOf¦value»;",
  "const s = new Set<F>();" + step("s.clear(); assume(«[...s].length > 0¦exists((f: F) => s.has(f))»);"),
  claim("count((n: «N¦F») => true) > 0"),
  step(
    "const all = [1, x]; «const get = () => late; const early = get(); const late = 1;¦const late = 1; const get = () => late; const early = get();»",
  ),
  claim("«+log¦log.length» > 0"),
  claim("«+r¦(r(n) ? 1 : 0)» > 0", "n: N"),
  claim("«+b¦(b ? 1 : 0)» > 0", "b: boolean"),
  step("«r['add']¦r.add»(n);", "n: N"),
  step("«r.add = r.delete¦r.delete(n)»;", "n: N"),
  '«¦type O = Ordered<"O">;»' + claim("a <= b", "a: «N¦O», b: «N¦O»"),
  "const q = safety(«¦() => »x > 0);",
  claim("r«.has¦»(n)", "n: N"),
  claim("«[...r].length > 0¦exists((n: N) => r(n))»"),
  step("«r(n) = true¦r.add(n)»;", "n: N"),
  step("«process.exit(1);¦»"),
  claim("a«===(b)¦.equals(b)»", "a: SetOf<F>, b: SetOf<F>"),
  claim("«a === b¦equals(a, b)»", "a: E, b: E"),
  claim("v «==¦===» 1", "v: number | string"),
  claim("«s.length > 0¦s.parts > 0»", "s: «string¦{ parts: number }»"),
  claim("«s[0] === 'a'¦s.first === 'a'»", "s: «string¦{ first: string }»"),
  claim("«'a' in v¦v.a !== undefined»", "v: { a?: number }"),
  claim("«0 in log¦log.length > 0»"),
  claim("«({ [k]: 1 }).a¦new Map<string, number>([[k, 1]]).get('a')» === 1", "k: string"),
  step("const c = { «...a, ...b¦k: b.k ?? a.k» };", "a: { k?: number }, b: { k?: number }"),
  step("const wide = { term: 1, more: 2 }; log.push(«wide¦{ term: wide.term }»);"),
  "let s = new Set<string>();" + step("s = new Set<«'a'¦string»>();"),
  "const s = new Set<«N¦F»>();" + step("s.clear(); assume(s.size === 0);"),
  "const s = new Set<F>(); const t = new Set<F>();" +
    step("s.clear(); t.clear(); assume(«equals(s, t)¦forall((f: F) => s.has(f) === t.has(f))»);"),
  "let s = new Set<number>();" + step("«s = new Set(ns);¦for (const n of ns) s.add(n);»", "ns: number[]"),
  "const q = «safety¦lemma»((es: E[]) => es.length >= 0);",
  step("const add = «r.add¦(n: N) => r.add(n)»; add(n);", "n: N"),
  claim("[x > 0].some(«implies¦(a, b) => implies(a, b)»)"),
];

const LIBRARY = [
  step("x = «Math.random()¦choose<number>((n) => n >= 0)»;"),
  step("x = «Date.now()¦x + 1»;"),
  claim("«JSON.stringify(a) === '{}'¦equals(a, b)»", "a: E, b: E"),
  step("log.push(«Object.assign({}, e)¦{ ...e }»);", "e: E"),
  "let best«= Infinity¦: number | undefined = undefined»;",
  step("x = «log.findIndex((e) => e.term > 0)¦choose<number>((i) => (log[i]?.term ?? 0) > 0)»;"),
  claim("log.«filter((e) => e.term > 0).length¦reduce((n, e) => n + (e.term > 0 ? 1 : 0), 0)» >= 0"),
  claim("log.«map((e) => e.term).includes(1)¦some((e) => e.term === 1)»"),
  step("«log.forEach((e) => assume(e.term > 0));¦for (const e of log) assume(e.term > 0);»"),
  "let ns: number[] = [];" + step("«ns.unshift(1)¦ns = [1, ...ns]»;"),
  claim("Math.«sign¦abs»(x) >= 0"),
  step(
    "x = «log.reduce((most, e) => Math.max(most, e.term), 0)¦choose<number>((t) => log.every((e) => e.term <= t))»;",
  ),
  claim("[1, x].«includes(1, 1)¦slice(1).includes(1)»"),
  claim("log.«includes(e)¦some((one) => equals(one, e))»", "e: E"),
  step("for (const c of «'ab'¦['a', 'b']») assume(c !== 'c');"),
  step("«for (const e of log) x += e.term;¦x += log.reduce((total, e) => total + e.term, 0);»"),
];

const ALIASES = [
  step("log[0].term++;") + "const q = stepProperty(() => log.every((e, i) => after(() => «e¦log[i]».term) >= e.term));",
  "let last: E = { term: 0 };" + step("last = «log[0]¦{ ...log[0] }»; log[0].term++;"),
  step("«e.term++; log.push(e);¦log.push({ ...e, term: e.term + 1 });»", "e: E"),
  step("const e = log[0]; log.shift(); «e¦log[0]».term++;"),
  step("const e = «log[0]¦{ ...log[0] }»; log.shift(); log[0].term++; x = e.term;"),
  step("const e = { term: 0 }; «log.push(e); e.term++;¦e.term++; log.push(e);»"),
  "let pair: [number, number] = [0, 0];" + step("«pair.pop()¦pair = [pair[0], 0]»;"),
];

const CONTEXTS = [
  claim("«choose<boolean>()¦exists((b: boolean) => b)»"),
  "const q = «safety¦stepProperty»(() => after(() => x) >= x);",
  "const q = «safety¦action»(() => { assume(x > 0); return true; });",
  step("«let k = 0; assume(forall((f: F) => k++ > 0));¦const k = count((f: F) => true);»"),
  "const q = lemma(() => { «have(() => true);¦» return true; }, () => { have(() => true); });",
  "function f(«¦n: Nat»): boolean { return «f()¦n === 0 || f(n - 1)»; }" + claim("f(«¦1»)"),
  "function f(n: Nat): boolean { return n === 0 || g(n - 1); } function g(n: Nat): boolean { return n === 0 || (f(n - 1) && «g¦f»(n - 1)); }" +
    claim("f(1)"),
  "function f(n: Nat«, es: E[]¦»): number { return n === 0 ? 0 : f(n - 1«, es¦»); }" + claim("f(1«, log¦») === 0"),
  "function f(n: Nat, k: number« = 0¦»): number { return n === 0 ? k : f(n - 1, k); }" + claim("f(1, 0) === 0"),
  "function f(n: Nat): «E¦number» { return n === 0 ? «{ term: 0 }¦0» : f(n - 1); }" + claim("f(1)«.term¦» === 0"),
  "declare const on: boolean;" + live("«if (on) fair(tick);¦fair(steps(tick).where(on));»"),
  step("", "«es: E[], n: N¦n: N, es: E[]»") + "declare const n: N;" + live("fair(steps(go, «[{ term: 1 }], n¦n»));"),
  live("fair(tick);") + "proof(l, () => «[][0]¦byFairness(() => true, () => x > 0, tick)»);",
  "const q = lemma(() => true, () => { «always¦have»(() => true); });",
  "const any = lemma((es: E[]) => es.length >= 0); const q = lemma(() => true, () => { use(any«¦, log»); });",
  "const i = invariant(() => x >= 0); proof(i, tick, () => {}); «proof(i, tick, () => {});¦»",
  "let seen = history(0); whenever(tick, () => { «assume(x > 0);¦if (x > 0)» seen++; });",
  "const seen = history(relation<[N]>()); whenever(tick, () => { seen.«havoc()¦update((n) => r(n))»; });",
  "let seen = history(0); whenever(tick, () => { «x¦seen»++; });",
  "let seen = history(0); «const go = action(¦whenever(tick, »() => { seen++; });",
];

const SPEC = 'import * as Spec from "./spec.js";';
const FILES = [
  `«${SPEC}¦import { y } from "./spec.js";»` + claim("«Spec.¦»y >= 0"),
  `${SPEC} const refines = refinement(«{ y: 0 }¦Spec», { y: () => x });`,
  `${SPEC} const refines = refinement(Spec, { «¦y: () => x» });`,
];

export const NEIGHBOURS = {
  "lib.ts": "export const k = 1; export const other = 2;",
  "twin.ts": 'import { action } from "quorate"; const tick = action(() => {}); export const other = 2;',
  "spec.ts": "export let y = 0;",
};

export const IN_MODELS = [...SYNTAX, ...DECLARATIONS, ...TYPES, ...LIBRARY, ...ALIASES, ...CONTEXTS, ...FILES];

/** Each is the path and text of a proof of a model that has the prelude. */
export const IN_PROOFS = [
  ["proofs/model.ts", "let seen = «0¦history(0)»;"],
  ["proofs/model.ts", "«const more = action(() => {});¦»"],
  [
    "proofs/model.ts",
    '«type Counted = Finite<"Counted">;¦import type { F as Counted } from "../models/model.js";» const q = lemma((n: Counted) => true);',
  ],
  ["proofs/«other¦model».ts", ""],
];
