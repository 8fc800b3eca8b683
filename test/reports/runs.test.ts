/** What is shown is the run. */
import { describe, expect, test } from "vitest";
import { itfTraces } from "../../dist/report/formats/itf.js";
import { Terminal } from "../../dist/report/terminal.js";
import { check, obligation, obligations } from "../support/project.js";

async function failure(text, options = { bounded: 4 }) {
  const report = await check(text, options);
  const { countermodel, diagnosis } = obligations(report).find(({ status }) => status === "failed");
  return { ...countermodel, diagnosis, report, text: new Terminal().report(report) };
}
const entries = (table) => table.entries.map(({ keys, value }) => [...keys, value]);

describe("a table with integer keys", () => {
  test("shows each write", async () => {
    const { text } = await failure(`const written = relation<[Nat]>(); let next: Nat = 0;
      const append = action(() => { written.add(next); next++; }); const short = safety(() => !written(3));`);
    expect(text.match(/\+ written\(\d+\)/g)).toEqual([0, 1, 2, 3].map((slot) => `+ written(${slot})`));
  });

  test("shows writes that are far apart, to a range, or at a computed key", async () => {
    const { states } = await failure(`const m = mapping<[number], number>(() => 9);
      const go = action(() => { m.set(-5000, 1); m.update((i) => (i > 40 && i < 44 ? 2 : 3 * i === 900 ? 3 : m(i))); });
      const s = safety(() => m(42) !== 2);`);
    expect([entries(states[1].m), states[1].m.otherwise]).toEqual([
      [
        [-5000, 1],
        [41, 2],
        [42, 2],
        [43, 2],
        [300, 3],
      ],
      9,
    ]);
  });

  test("has no default if no value is everywhere else", async () => {
    const { states, text, report } = await failure(`const price = mapping<[Nat], number>((i) => 2 * i);
      const cut = action(() => { price.set(7, 0); }); const paid = safety(() => price(7) + price(100) > 200);`);
    expect(states[0].price).toEqual({ entries: expect.any(Array), partial: true });
    expect(entries(states[0].price)).toEqual(
      expect.arrayContaining([
        [7, 14],
        [100, 200],
      ]),
    );
    expect(text).toMatch(/price\(…\) is partial[^]*price\(7\): 14 → 0/);
    expect(JSON.parse(itfTraces(report)[0][1]).states[0].price.otherwise).toEqual({ "#unserializable": "?" });
  });

  test("that is true on one side only is partial, with what is false listed", async () => {
    const { states } = await failure(
      `const done = mapping<[number], boolean>((i) => i < 0); const s = safety(() => done(-3) === done(3));`,
    );
    expect(entries(states[0].done)).toEqual(
      expect.arrayContaining([
        [-3, true],
        [3, false],
      ]),
    );
    expect([states[0].done.partial, states[0].done.otherwise]).toEqual([true, undefined]);
  });
});

test("a step shows what it chose, on the path that it took", async () => {
  const { steps, text } = await failure(`let x = 0; const s = safety(() => x !== 6);
    const go = action((big: boolean) => { if (big) { const k = choose<number>(); x = 2 * k; } else { const j = choose<boolean>(); x = j ? 1 : 0; } });`);
  expect(steps).toEqual([{ action: "go", arguments: { big: true }, chosen: { k: 3 } }]);
  expect(text).toContain("go(big = true), choosing k = 3");
});

test("an assertion in init shows the value that breaks it", async () => {
  const model =
    "let level = choose<number>((k) => k >= 0 && k < 100); init(() => { assert(level !== 42); level = 0; });";
  for (const options of [{}, { bounded: 0 }]) expect((await failure(model, options)).states).toEqual([{ level: 42 }]);
});

test("an assertion shows its step, up to the place where it fails", async () => {
  const { steps, interrupted, text, report } = await failure(
    "let x = 0; const go = action(() => { x += 2; assert(x < 3); x--; });",
  );
  expect([steps.length, interrupted]).toEqual([2, { x: 3 }]);
  expect(text).toMatch(/step 2 +go\(\)\s+x: 1 → 3\s+stops at the failing check/);
  expect(JSON.parse(itfTraces(report)[0][1]).states[2]).toMatchObject({
    "#meta": { action: "go" },
    x: { "#bigint": "3" },
  });
});

test.each([
  ["forall((n: Node) => listed(n))", { n: "node0" }, undefined],
  ["!exists((n: Node, k: number) => listed(n) && k === -37)", { n: "node0", k: -37 }, undefined],
  ["x === 0 && implies(x < 1, forall((k: Nat) => k >= 0 && k !== 12))", { k: 12 }, "k !== 12"],
  ["x >= 0 && x + 1 > 5 && x < 9", {}, "5 < x + 1"],
])("the claim %s is followed to its witnesses and its false part", async (claim, variables, falsePart) => {
  const model = `type Node = Sort<"Node">; declare function listed(n: Node): boolean; let x = 0; const s = safety(() => ${claim});`;
  for (const options of [{}, { bounded: 0 }]) {
    const shown = await failure(model, options);
    expect([shown.variables, shown.falsePart]).toEqual([variables, falsePart]);
  }
});

describe("the diagnosis", () => {
  test("finds a short violation behind an unknown", async () => {
    const { report, diagnosis, variables } = await failure(
      `let mark = 0; const done = mapping<[number], boolean>((i) => i < 0);
      const skip = action(() => { done.set(mark, true); mark += 2; }); const prefix = safety((i: number) => iff(done(i), i < mark));`,
      { diagnosis: 60 },
    );
    expect([report.status, diagnosis.run.steps.length, variables]).toEqual(["failed", 1, { i: 1 }]);
    expect(obligation(report, "consecution/skip/prefix").causes).toBeUndefined();
  });

  test("goes past a start that takes induction to clear", async () => {
    const { diagnosis } = await failure(
      `declare const n: Nat; const balance = mapping<[Nat], number>(() => 0);
      function total(k: Nat): number { return k === 0 ? 0 : total(k - 1) + balance(k - 1); }
      const move = action((from: Nat, to: Nat) => { assume(from < n && to < n); const had = balance(to); balance.set(from, balance(from) - 1); balance.set(to, had + 1); });
      const conserved = invariant(() => total(n) === 0);
      proof(conserved, "init", () => { have((k: Nat) => total(k) === 0, (k) => { induction(k); }); });`,
      { diagnosis: 60 },
    );
    expect(diagnosis).toEqual({ outcome: "violation", run: expect.objectContaining({ steps: [expect.anything()] }) });
  });

  test("blames no guard for an invariant that is false", async () => {
    const { report } = await failure(
      "let on = false; const open = action(() => { assume(!on); on = true; }); const typo = invariant(() => on);",
      {},
    );
    expect(report.warnings).toEqual([]);
  });
});
