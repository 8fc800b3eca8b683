import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  check,
  cli,
  cliJson,
  expectFailed,
  expectRefused,
  obligations,
  project,
  read,
  ROOT,
  verifyIn,
  withImports,
} from "../support/project.js";

const simulate = (text, options) => check(text, { simulate: true, seed: 1, budget: 60, jobs: 1, ...options });
const runOf = (report) => obligations(report).find(({ status }) => status === "failed").countermodel;
const coverage = (report) => report.models[0].simulation;
const bug = (name) => project({ "model.ts": read(ROOT, "test/fixtures/deep-bugs", name) });

const FLAGS = `type Node = Sort<"Node">; const up = relation<[Node]>();
  const raise = action((n: Node) => { up.add(n); });
  const stuck = action((n: Node) => { assume(up(n) && !up(n)); });
  const fine = safety((n: Node) => up(n) || !exists((m: Node) => m === n && up(m)));`;

describe("a planted bug is found, in a run at most a quarter longer than the shortest", () => {
  test.each(readdirSync(`${ROOT}/test/fixtures/deep-bugs`))("%s", async (name) => {
    const cwd = bug(name);
    const report = await verifyIn(cwd, ["model.ts"], { simulate: true, seed: 1, budget: 100, jobs: 2 });
    const shortest = Number(/shortest violation has (\d+) steps/.exec(read(cwd, "model.ts"))[1]);
    expect(report.status).toBe("failed");
    expect(runOf(report).steps.length).toBeGreaterThanOrEqual(shortest);
    expect(runOf(report).steps.length).toBeLessThanOrEqual(1.25 * shortest);
  });
});

test("a violation exits 1 and is exported, and its seed repeats it", async () => {
  const cwd = bug("mongo-figure8.txt");
  const first = await cliJson(cwd, "model.ts", "--simulate", "--budget", "100", "--itf", "traces");
  const again = await cliJson(cwd, "model.ts", "--simulate", "--budget", "100", "--seed", `${coverage(first).seed}`);
  expect(first.code).toBe(1);
  expect(runOf(again)).toEqual(runOf(first));
  expect(runOf(first).sorts).toMatchObject({ Server: { length: 3 }, Command: { length: 1 } });
  expect(readdirSync(`${cwd}/traces`)).toEqual([expect.stringMatching(/^model\.bounded\.\d+\.\w+\.itf\.json$/)]);
});

test("no violation exits 0, says what was covered, and is not called a proof", async () => {
  const { code, stdout } = await cli(project({ "m.ts": withImports(FLAGS) }), "m.ts", "--simulate", "--size", "Node=3");
  expect(code).toBe(0);
  expect(stdout).toMatch(/no violation in \d+ simulated states; this is not a proof/);
  expect(stdout).toMatch(
    /exhausted: Node=3 \(4 states\)\n.*never happened: stuck\n.*repeat with --seed \d+ --jobs \d+/,
  );
  expect(stdout).not.toMatch(/proved|✓/);
});

test("symmetry merges the states that differ only in names, and no others", async () => {
  const states = async (text, options) => coverage(await simulate(text, options)).exhausted[0].states;
  const graphs = `type Node = Sort<"Node">; const edge = relation<[Node, Node]>(); const next = mapping<[Node], Node>((n) => n);
    const p = safety((n: Node) => exists((m: Node) => next(n) === m));`;
  const [relations, functions] = ["edge.add(a, b)", "next.set(a, b)"].map(
    (write) => `${graphs} const link = action((a: Node, b: Node) => { ${write}; });`,
  );
  const sizes = { Node: 3 };
  // The numbers of relations and of functions on three points, up to isomorphism.
  expect([await states(relations, { sizes }), await states(functions, { sizes })]).toEqual([104, 7]);
  expect(await states(relations, { sizes, symmetry: false })).toBe(512);
  expect(await states(relations.replace('Sort<"Node">', 'Ordered<"Node">'), { sizes })).toBe(512);
});

test("a size is exhausted only if nothing was left out", async () => {
  const exhausted = async (text, sizes, budget = 60) => coverage(await simulate(text, { sizes, budget })).exhausted;
  const counter = "let x = 0; const add = action((k: Nat) => { x += k; }); const p = safety(() => x >= 0);";
  expect(await exhausted(counter, { Nat: 6 })).toEqual([{ sizes: { Nat: 6 }, states: 6 }]);
  const havoc = `type Node = Sort<"Node">; const r = relation<[Node, Node]>(); const mix = action(() => { r.havoc(); });
    const p = safety((n: Node) => r(n, n) || !exists((m: Node) => r(m, m) && m === n));`;
  expect(await exhausted(havoc, { Node: 2 })).toEqual([{ sizes: { Node: 2 }, states: 10 }]);
  expect(await exhausted(havoc, { Node: 4 }, 0.6)).toEqual([]);
});

test("padding does not tell states apart", async () => {
  const stack = `const items: boolean[] = []; const push = action((b: boolean) => { items.push(b); });
    const drop = action(() => { items.shift(); }); const p = safety(() => items.length >= 0);`;
  expect(coverage(await simulate(stack, { sizes: { Nat: 4 } })).exhausted[0].states).toBe(15);
});

describe("it finds a violation of", () => {
  const up = "let x = 0; const up = action(() => { x++; });";
  test.each([
    ["an invariant", `${up} const p = invariant(() => x < 12);`, "12/p"],
    ["a step property", `${up} const p = stepProperty(() => after(() => x) < 3 || after(() => x) === x);`, "3/p"],
    [
      "a step property, by a stutter",
      `${up} const p = stepProperty(() => x < 2 || after(() => x) > x);`,
      "2/p/(stutter)",
    ],
    [
      "an assertion in a step that is not possible",
      "let x = 0; const up = action(() => { x++; assert(x < 3); assume(x < 3); });",
      "3/assertion/up/assert1",
    ],
    ["a type", "let x: Nat = 2; const down = action(() => { x--; });", "3/assertion/down/range1"],
    [
      "an assertion at the start",
      "let x = choose<Nat>(); init(() => { assert(x !== 2); });",
      "0/assertion/init/assert1",
    ],
    [
      "a claim about a recursion",
      `${up} function f(n: Nat): Nat { decreases(n); return n === 0 ? 1 : 2 * f(n - 1); } const p = safety(() => x < 0 || f(x) < 100);`,
      "7/p",
    ],
    [
      "a claim about strings",
      `const names = new Set<string>(); const add = action((s: string) => { assume(s !== ""); names.add(s); });
      const p = safety((a: string, b: string) => implies(names.has(a) && names.has(b), a === b));`,
      "2/p",
    ],
    [
      "a claim about an array argument",
      "let x = 0; const set = action((all: Nat[]) => { assume(all.length === 2 && all[0] < all[1]); x = all[1]; }); const p = safety(() => x === 0);",
      "1/p",
    ],
    [
      "a claim about a table that starts as a formula",
      `const f = mapping<[Nat], Nat>((i) => 2 * i);
      const bump = action((i: Nat) => { f.set(i, f(i) + 1); }); const p = safety((i: Nat) => implies(i < 9, f(i) < f(i + 1)));`,
      "2/p",
    ],
    [
      "a claim that needs a large constant",
      "let x = 0; const set = action((k: number) => { if (k === 5000) x = 1; }); const p = safety(() => x === 0);",
      "1/p",
    ],
    [
      "a claim whose axiom needs the solver",
      "declare const a: Nat; axiom(() => 7 * a === 8638); let x = 0; const go = action(() => { x = a; }); const p = safety(() => x === 0);",
      "1/p",
    ],
    [
      "a claim whose choice needs the solver",
      "let x = 0; const go = action(() => { x = choose<Nat>((k) => 7 * k === 8638); }); const p = safety(() => x === 0);",
      "1/p",
    ],
    [
      "a claim that needs many elements",
      `type Node = Finite<"Node">; axiom(() => count((_: Node) => true) > 11); ${up} const p = safety(() => x < 1);`,
      "1/p",
    ],
  ])("%s", async (_, text, id) => expectFailed(await simulate(text), `bounded/${id}`));
});

test("what cannot be computed is skipped and reported, and raises no alarm", async () => {
  const report = await simulate(
    `const f = mapping<[Nat], Nat>(() => 0); let x = 0; const spread = action(() => { f.update((i) => i); x = 1; });
    const even = safety(() => forall((i: Nat) => exists((j: Nat) => j === 2 * i || j * j < 0)) && (x === 0 || f(99999) > 0));`,
    { budget: 0.6 },
  );
  expect(report.status).toBe("bounded");
  expect(coverage(report)).toMatchObject({ exhausted: [], neverTaken: ["spread"] });
  expect(
    coverage(report)
      .skipped.map(({ name }) => name)
      .sort(),
  ).toEqual(["even", "spread"]);
});

test("a violation that is too long to replay is undecided", async () => {
  const counter = "let x = 0; const up = action(() => { x++; }); const p = safety(() => x < 1000);";
  const report = await simulate(counter, { sizes: { Nat: 2000 } });
  expect([report.status, obligations(report).at(-1).reason]).toEqual([
    "unknown",
    expect.stringMatching(/in 1000 steps/),
  ]);
});

test("sizes that have no initial state give no verdict", async () => {
  const report = await simulate(`${FLAGS} axiom(() => exists((a: Node, b: Node) => a !== b));`, {
    sizes: { Node: 1 },
    budget: 0.5,
  });
  expect([report.status, report.models[0].properties[0].status]).toEqual(["unknown", "unknown"]);
});

test("--deadlock reports a state in which no action is possible, for any arguments", async () => {
  const model =
    "let x = 0; const up = action((k: Nat) => { assume(k > 1000 * x && x < 3); x++; }); const p = safety(() => x >= 0);";
  expectFailed(await simulate(model, { deadlock: true }), "bounded/3/(no deadlock)");
  expect((await simulate(model.replace(" && x < 3", ""), { deadlock: true, budget: 0.5 })).status).toBe("bounded");
});

test("names and strings stay out of the generated code", async () => {
  const text = '"`${process.exit(7)}`\\"); process.exit(7); //"';
  const report = await simulate(`type T = Sort<${text}>; const m = relation<[T, ${text} | "b"]>();
    const R = action((t: T) => { m.add(t, ${text}); }); const M = safety((t: T) => !m(t, ${text}));`);
  expectFailed(report, "bounded/1/M");
});

test("bad options are refused", async () => {
  expectRefused(await simulate(FLAGS, { sizes: { Nod: 2 } }), /no sort Nod/);
  expectRefused(await simulate(FLAGS, { sizes: { Node: 0 } }), /from 1 to 64/);
  expectRefused(await simulate("let x = 0; const s = scenario(() => x === 0);"), /A simulation needs/);
  const cwd = project({ "m.ts": withImports(FLAGS) });
  for (const flags of ["--seed 1", "--simulate --size Node", "--simulate --bounded 2", "--simulate --budget 0"]) {
    const { code, stderr } = await cli(cwd, "m.ts", ...flags.split(" "));
    expect([code, /error/.test(stderr), /\n\s+at /.test(stderr)], flags).toEqual([2, true, false]);
  }
});
