/** Each form of data, with a claim that JavaScript makes true and a near one that it makes false. */
import { expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, messages, obligations } from "../support/project.js";

const PRELUDE = `type Node = Finite<"Node">; interface Entry { term: number } enum Role { Follower, Leader }
  type Message = { kind: "ask"; n: number } | { kind: "tell"; n: number; last: Entry | undefined };\n`;

test.each([
  ["v: number | undefined", "iff(v, v !== undefined && v !== 0)", "iff(v, v !== undefined)"],
  ["s: string", 'iff(s, s !== "")', "!!s"],
  ["n: Node | null", "iff(n, n !== null)", "!!n"],
  ["r: Role", "iff(r, r === Role.Leader)", "!!r"],
  ["v: number | null | undefined", "iff(v == null, v === null || v === undefined)", "iff(v === null, v === undefined)"],
  ["v: number | undefined", "implies(v === 0, (v ?? 1) === 0)", "implies(v === 0, (v || 1) === 0)"],
  ["e: Entry | null", "implies(!e, e?.term === undefined)", "implies(!e, e?.term === null)"],
  ["m: Message", 'iff("last" in m, m.kind === "tell")', 'iff(m.kind === "tell" && m.last, m.kind === "tell")'],
  [
    "a: Message, b: Message",
    'implies(a.kind === "ask" && b.kind === "ask" && a.n === b.n, equals(a, b))',
    "implies(a.n === b.n, equals(a, b))",
  ],
  ["a: Entry", "({ ...a, term: 1 }).term === 1", "({ ...{ term: 1 }, ...a }).term === 1"],
  ["k: number, n: number", "iff(k > n / 2, 2 * k > n)", "iff(k > n / 2, k >= Math.ceil(n / 2))"],
  ["n: number", "iff(n / -2 < 1, n > -2)", "iff(n / -2 < 1, n < -2)"],
  ["n: number", "Math.trunc(n / 2) === -Math.trunc(-n / 2)", "Math.trunc(n / 2) === Math.floor(n / 2)"],
  ["a: number[]", "a.at(-1) === a[a.length - 1]", "a.at(-1) === a[-1]"],
  ["a: number[], i: Nat", "equals(a, [...a.slice(0, i), ...a.slice(i)])", "a.slice(0, i).length === i"],
  ["a: number[], x: number", "a.concat([x]).includes(x)", "a.concat([x]).slice(1).includes(x)"],
  [
    "a: Entry[]",
    "implies(a.length === 0, a.every((e) => e.term > 0))",
    "implies(a.every((e) => e.term > 0), a.some((e) => e.term > 0))",
  ],
  ["a: Nat[]", "a.reduce((all: number, x) => all + x, 0) >= 0", "a.reduce((all: number, x) => all + x, 0) >= a.length"],
  ["a: Node, b: Node", "new Set([a, b]).size <= 2", "new Set([a, b]).size === 2"],
  ["a: Node, b: Node", "new Map([[a, 1], [b, 2]]).get(b) === 2", "new Map([[a, 1], [b, 2]]).get(a) === 1"],
  ["", "sum((n: Node) => 2) === 2 * count((n: Node) => true)", "sum((n: Node) => 2) === 2"],
])("for %s, %s", async (parameters, right, wrong) => {
  const lemmas = Object.entries({ right, wrong }).map(
    ([name, body]) => `const ${name} = lemma((${parameters}) => ${body});`,
  );
  expectFailed(await check(PRELUDE + lemmas.join("\n")), "lemma/wrong");
});

test.each([
  ["x = log[0].term;", "if (log.length > 0) "],
  ["x = last!.term;", "if (last) "],
  ["x = (last as Entry).term;", "if (last !== undefined) "],
  ["log[1] = { term: 0 };", "if (log.length > 0) "],
  ["log.push(log[x]);", "if (x >= 0 && x < log.length) "],
])("%s is an obligation", async (statement, guard) => {
  const model = (body) =>
    `${PRELUDE} let x = 0; let log: Entry[] = []; export let last: Entry | undefined = undefined; const go = action(() => { ${body} }); const p = safety(() => log.length >= 0);`;
  const report = await check(model(statement));
  expect(obligations(report).filter(({ status }) => status === "failed")).toMatchObject([{ kind: "assertion" }]);
  expectProved(await check(model(guard + statement)));
});

test.each([
  ["const alias = a; alias.term++;", "a.term === 1"],
  ["const copy = { ...a }; copy.term++;", "a.term === 0"],
  ["const old = a; a = { term: 5 }; x = old.term;", "x === 0"],
  ["const bump = (e: Entry) => { e.term++; }; bump(a); bump(a);", "a.term === 2"],
  ["const one = { term: 0 }; const both = [one, one]; both[0].term++; x = both[1].term;", "x === 1"],
  ["(x === 0 ? a : b).term = 3;", "a.term === 3 && b.term === 0"],
])("a write shows through aliases: %s", async (statements, claim) => {
  const model = (formula) =>
    `${PRELUDE} let x = 0; let a: Entry = { term: 0 }; let b: Entry = { term: 0 }; init(() => { ${statements} }); const p = safety(() => ${formula});`;
  expectProved(await check(model(claim)));
  expectFailed(await check(model(`!(${claim})`)), "initiation/p");
});

test.each([
  "const link = action(() => { b = a; }); const bump = action(() => { a.term++; });",
  "const link = action((e: Entry) => { a = e; b = e; }); const bump = action(() => { a.term++; });",
  "const start = { term: 0 }; const m = mapping<[Node], Entry>(() => start); const bump = action((n: Node) => { m(n).term++; });",
  "const m = new Map<Node, Entry>(); const fill = action((q: SetOf<Node>) => { const e = { term: 0 }; for (const n of q) m.set(n, e); }); const bump = action((n: Node) => { const e = m.get(n); if (e) e.term++; });",
  "let log: Entry[] = []; const twice = action(() => { log = [...log, ...log]; }); const bump = action(() => { if (log[0]) log[0].term++; });",
])("an object in two places of the state cannot change: %s", async (text) => {
  expectRefused(
    await check(`${PRELUDE} let a: Entry = { term: 0 }; let b: Entry = { term: 0 }; ${text}`),
    /also held elsewhere/,
  );
});

test.each([
  ["m.set(n, m(n) + 1);", true],
  ["if (m(n) > 0) seen = true;", true],
  ["m.set(n, m(first) + 1);", false],
  ["m.set(first, m(n));", false],
  ["if (!seen) m.set(n, 1); seen = true;", false],
  ["if (m(n) > 0) return;", false],
  ["if (m(n) > 0) break;", false],
])("a loop with %s is independent: %s", async (body, isIndependent) => {
  const report =
    await check(`${PRELUDE} declare const first: Node; const m = mapping<[Node], number>(() => 0); let seen = false;
    const go = action((q: SetOf<Node>) => { for (const n of q) { ${body} } }); const p = safety((n: Node) => m(n) >= 0);`);
  if (isIndependent) expectProved(report);
  else expect(messages(report)).toMatch(/iteration/);
});

const bank = (transfer) => `type Account = Finite<"Account">; declare const opening: Nat;
  const balance = mapping<[Account], number>(() => opening);
  const transfer = action((from: Account, to: Account, amount: Nat) => { assume(balance(from) >= amount); ${transfer} });
  const conserved = safety(() => sum((a: Account) => balance(a)) === sum((a: Account) => opening));`;

test("a bank's transfers keep the sum, with no hint, unless one to oneself mints money", async () => {
  expectProved(await check(bank("balance.set(from, balance(from) - amount); balance.set(to, balance(to) + amount);")));
  const minting = bank(
    "const had = balance(to); balance.set(from, balance(from) - amount); balance.set(to, had + amount);",
  );
  const report = await check(minting);
  expectFailed(report, "consecution/transfer/conserved");
});
