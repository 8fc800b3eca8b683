/** No name and no type that a user writes changes its meaning on the way to the solver. */
import { expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused } from "../support/project.js";

const GRAPH = `type Node = Sort<"Node">; declare const a: Node; declare const b: Node; axiom(() => a !== b);
  const edge = relation<[Node, Node]>(); init(() => edge.add(a, b));`;

test.each([
  ["k1", "k0"],
  ["k0", "k1"],
  ["x", "x_2"],
  ["$1", "$0"],
])("an update whose parameters are %s and %s swaps its keys", async (first, second) => {
  const reverse = `const reverse = action(() => edge.update((${first}, ${second}) => edge(${second}, ${first})));`;
  expectFailed(await check(`${GRAPH} ${reverse} const s = safety(() => !edge(b, a));`), "consecution/reverse/s");
  expectProved(await check(`${GRAPH} ${reverse} const s = safety(() => edge(b, a) !== edge(a, b));`));
});

test("a claim's text keeps a generated name apart from the user's", async () => {
  const report = await check(`${GRAPH} declare const k0: Node;
    const go = action(() => edge.update((m, n) => exists((k1: Node) => edge(k1, n) && m === k0))); const s = safety(() => true);`);
  expect(report.models[0].claims.find(({ name }) => name === "go").text).toBe(
    "forall((k0_2: Node, k1: Node) => iff(after(() => edge(k0_2, k1)), exists((k1_2: Node) => edge(k1_2, k1) && k0_2 === k0)))",
  );
});

test.each(["Nat | 0 | -0.5", "Nat | 1 | 1e300", "1 | 0.5", "Nat | 0 | -1"])(
  "no member of %s is dropped",
  async (type) => {
    expect(["error", "failed"]).toContain((await check(`const l = lemma((x: ${type}) => x >= 0);`)).status);
  },
);

test("a fraction is not dropped beside a type parameter", async () => {
  const text = `function all<T extends number>(p: (x: T | 0.5) => boolean) { return forall(p); }
    const l = lemma(() => all<number>((x) => x <= 0 || x >= 1));`;
  expectRefused(await check(text), /cannot be used here/);
});

test("a function that gets other arguments than its type promised is refused at its place", async () => {
  const report =
    await check(`import type { Action } from "quorate"; let x = 0; const t = action(() => { x++; }); const w: Action<[number]> = t;
    const l = liveness(() => { fair(steps(w, 1)); return eventually(() => x > 0); });`);
  expectRefused(report, /t takes 0 arguments, and gets 1/);
  expect(report.errors[0].location.line).toBe(2);
});
