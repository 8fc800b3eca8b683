/** Counts and integers need no hints, and what guides the search proves nothing. */
import { expect, test } from "vitest";
import { Terminal } from "../../dist/report/terminal.js";
import {
  check,
  expectFailed,
  expectProved,
  obligation,
  obligations,
  project,
  read,
  ROOT,
  statusOf,
  verifyIn,
} from "../support/project.js";

const kept = (name) => read(ROOT, "bench/hard-proofs", `${name}.txt`);
const verify = (name, hasProof) =>
  verifyIn(
    project({ [`models/${name}.ts`]: kept(name), ...(hasProof && { [`proofs/${name}.ts`]: kept(`${name}.proof`) }) }),
    [name],
  );

test("a majority survives an update, and MongoDB's Raft follows from its invariants", async () => {
  expectProved(await verify("majority"));
  expectProved(await verify("mongo", true));
});

test("a false step with counts gets a small countermodel", async () => {
  const report = await verify("false-step");
  expectFailed(report, "consecution/propose/notChoosable");
  expect(obligation(report, "consecution/propose/notChoosable").countermodel.sorts.Acceptor).toHaveLength(1);
});

test("witnesses that cannot share an element are let apart", async () => {
  const text = `type Node = Finite<"Node">; declare function rank(n: Node): number;
    const has = (k: number) => count((n: Node) => rank(n) === k) > 0;
    const wrong = lemma(() => !(has(1) && has(2) && has(3) && has(4) && has(5)));`;
  expectFailed(await check(text), "lemma/wrong");
});

test("a lemma that nothing cites is still used, and a false one blocks", async () => {
  const text = (bound) => `function twice(n: Nat): number { return n === 0 ? 0 : twice(n - 1) + 2; }
    const closed = lemma((n: Nat) => twice(n) >= ${bound}, (n) => { induction(n); });
    let x = 0; const go = action((n: Nat) => { x = twice(n) - n; }); const p = safety(() => x >= 0);`;
  expectProved(await check(text("n")));
  expect(statusOf(await check(text("n + 1")), "p")).toBe("blocked");
});

test("an obligation that was near its time limit is pointed out", () => {
  const report = JSON.parse(read(ROOT, "test/fixtures/report-v1.json"));
  const one = Object.assign(
    obligations(report).find(({ status }) => status === "proved"),
    { slow: true, milliseconds: 40_000 },
  );
  const text = new Terminal().report(report);
  expect(text).toContain(`${one.id} used over half of its time`);
  expect(text).toContain(`slowest: ${one.id} (40`);
});

test("an unknown names the fact that bred its instances, and not one that the search left alone", async () => {
  const text = `declare function next(n: number): number; declare function good(n: number): boolean; declare function idle(n: number): boolean;
    const quiet = axiom((n: number) => !idle(n));
    const climbs = axiom((n: number) => implies(good(n), good(next(n)) && next(n) > n));
    const l = lemma(() => !good(0));`;
  const { causes } = obligation(await check(text, { timeout: 5 }), "lemma/l");
  expect(causes[0]).toMatchObject({
    message: expect.stringMatching(/instances from climbs/),
    hint: expect.stringContaining("use(climbs"),
  });
  expect(causes.map(({ message }) => message).join()).not.toContain("quiet");
});
