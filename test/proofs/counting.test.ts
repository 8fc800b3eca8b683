import { describe, expect, test } from "vitest";
import { check, expectFailed, expectProved, idsThat, obligation } from "../support/project.js";

const SETS = `type N = Finite<"N">; type S = SetOf<N>; const n = count((_: N) => true); declare const f: Nat; declare function bad(p: N): boolean;`;
const meet = (...sets) => `exists((p: N) => ${sets.map((set) => `${set}.has(p)`).join(" && ")})`;

describe("with no hints, the true claim is proved and its neighbour refuted", () => {
  test.each([
    ["two thresholds", `implies(a.size + b.size OP n, ${meet("a", "b")})`, ">", ">="],
    ["three thresholds", `implies(a.size + b.size + c.size OP 2 * n, ${meet("a", "b", "c")})`, ">", ">="],
    [
      "Byzantine quorums",
      "implies(n OP 3 * f && count(bad) <= f && a.size >= n - f && b.size >= n - f, exists((p: N) => a.has(p) && b.has(p) && !bad(p)))",
      ">",
      "===",
    ],
    [
      "three quorums and the faulty",
      "implies(n OP 4 * f && count(bad) <= f && a.size >= n - f && b.size >= n - f && c.size >= n - f, exists((p: N) => a.has(p) && b.has(p) && c.has(p) && !bad(p)))",
      ">",
      ">=",
    ],
    ["a subset", "implies(a.isSubsetOf(b), a.size OP b.size)", "<=", "<"],
    ["a proper subset", "implies(a.isSubsetOf(b) && OP, a.size < b.size)", "!a.equals(b)", "true"],
    ["a complement", "count(bad) + count((p: N) => !bad(p)) === n OP", "", "- 1"],
    ["extensionality", "implies(OP a.size === b.size, a.equals(b))", "a.isSubsetOf(b) &&", ""],
    ["union and intersection", "a.union(b).size + OP === a.size + b.size", "a.intersection(b).size", "0"],
    ["a difference", "a.difference(b).size OP a.size - b.size", ">=", "==="],
    ["one more", "implies(OP, a.with(x).size === a.size + 1)", "!a.has(x)", "true"],
    ["two members", "implies(a.has(x) && a.has(y) && OP, a.size >= 2)", "x !== y", "true"],
    ["at most two members", "implies(forall((p: N) => implies(a.has(p), p === x || p === y)), a.size OP 2)", "<=", "<"],
    ["a sort of one element", "implies(forall((p: N) => p === x), n OP 1)", "===", ">"],
    ["a set as a key", "implies(OP, key(a) === key(b))", "a.equals(b)", "a.size === b.size"],
    ["a quantifier inside a count", "count((p: N) => exists((q: N) => a.has(q) && q === p)) OP a.size", "===", "<"],
  ])("%s", async (_, claim, right, wrong) => {
    const lemma = (name, op) => `const ${name} = lemma((a: S, b: S, c: S, x: N, y: N) => ${claim.replace("OP", op)});`;
    const report = await check(
      `${SETS} declare function key(s: S): boolean; ${lemma("right", right)} ${lemma("wrong", wrong)}`,
    );
    expectFailed(report, "lemma/wrong");
    expect(idsThat(report, "unknown")).toEqual([]);
  });
});

const ELECTION = `${SETS} const voted = relation<[N, N]>(); const leader = relation<[N]>();
  const wins = (c: N) => 2 * count((v: N) => voted(v, c)) > n;
  const vote = action((v: N, c: N) => { assume(!exists((d: N) => voted(v, d))); voted.add(v, c); });
  const elect = action((c: N) => { assume(wins(c)); leader.add(c); });
  const oneVote = invariant((v: N, c: N, d: N) => implies(voted(v, c) && voted(v, d), c === d));
  const leaderWon = invariant((c: N) => implies(leader(c), wins(c)));
  const oneLeader = safety((c: N, d: N) => implies(leader(c) && leader(d), c === d));`;

test("a majority election is proved, and refuted when a tie wins", async () => {
  expectProved(await check(ELECTION));
  const report = await check(ELECTION.replace("> n", ">= n"));
  expectFailed(report, "safety/oneLeader");
  expect(obligation(report, "safety/oneLeader").countermodel.sorts.N).toHaveLength(2);
});

test("a counter is kept equal to a count, also for each key", async () => {
  const model = `${SETS} const on = relation<[N, N]>(); const total = mapping<[N], Nat>(() => 0);
    const up = action((k: N, p: N) => { assume(!on(k, p)); on.add(k, p); total.set(k, total(k) + 1); });
    const down = action((k: N, p: N) => { assume(on(k, p)); on.delete(k, p); total.set(k, total(k) - 1); });
    const exact = safety((k: N) => total(k) === count((p: N) => on(k, p)));`;
  expectProved(await check(model));
  expectFailed(await check(model.replace("assume(!on(k, p));", "")), "consecution/up/exact");
});

test("sets are state and parameters", async () => {
  const model = `${SETS} let seen = setOf((_: N) => false); let done = false;
    const hear = action((more: S) => { seen = seen.union(more); }); const finish = action(() => { assume(seen.size > f); done = true; });
    const enough = safety(() => implies(done, seen.size > f));`;
  expectProved(await check(model));
  expectFailed(await check(model.replace("union", "intersection")), "consecution/hear/enough");
});

test("a false claim whose smallest countermodel is too large is unknown, not failed or proved", async () => {
  const report = await check(`${SETS} const small = lemma(() => count(bad) < 1000);`, { timeout: 3 });
  expect([report.status, obligation(report, "lemma/small").status]).toEqual(["unknown", "unknown"]);
});

describe("the standard library is proved", () => {
  const STD = `import { greatest, honestInBoth, isByzantineQuorum, isMajority, isTotalOrder, majoritiesIntersect, subsetOfSize, toleratesFaults } from "quorate/std";
    ${SETS} declare function le(a: N, b: N): boolean;`;
  test.each([
    [
      "greatest",
      "isTotalOrder(le) && a.size > 0",
      "exists((x: N) => a.has(x) && forall((y: N) => implies(a.has(y), le(y, x))))",
      "witness(greatest(a, le))",
      "a.size > 0",
    ],
    [
      "subsetOfSize",
      "f <= a.size",
      "exists((s: S) => s.isSubsetOf(a) && s.size === f)",
      "witness(subsetOfSize(a, f))",
      "f <= a.size + 1",
    ],
    [
      "honestInBoth",
      "toleratesFaults(setOf(bad), f) && isByzantineQuorum(a, f) && isByzantineQuorum(b, f)",
      "exists((p: N) => a.has(p) && b.has(p) && !bad(p))",
      "witness(honestInBoth(a, b, setOf(bad)))",
      "isByzantineQuorum(a, f)",
    ],
    [
      "majoritiesIntersect",
      "isMajority(a) && isMajority(b)",
      meet("a", "b"),
      "majoritiesIntersect<N>()",
      "isMajority(a)",
    ],
  ])("%s, and not trusted where its premise is missing", async (_, premise, claim, step, weaker) => {
    const lemma = (given) =>
      `${STD} const l = lemma((a: S, b: S) => implies(${given}, ${claim}), (a, b) => { ${step}; });`;
    expectProved(await check(lemma(premise)));
    expect((await check(lemma(weaker))).status).toBe("failed");
  });
});
