import { expect, test } from "vitest";
import { cli, expectProved, idsThat, project, read, replaced, ROOT, verifyIn, write } from "../support/project.js";

const RELAY = read(ROOT, "test/fixtures/relay.pyv");

async function imported(text) {
  const cwd = project({ "relay.pyv": text });
  return { cwd, ...(await cli(cwd, "import", "relay.pyv")) };
}

test("the TypeScript is readable and proved, and what it leaves out is named", async () => {
  const { cwd, code, stderr } = await imported(RELAY);
  expect([code, /twostate theorem still has no TypeScript form/.test(stderr)]).toEqual([0, true]);
  for (const line of [
    "wire.add(from, to);",
    "has.delete(from);",
    "visits.set(to, visits(to) + 1);",
    "assume(idle(to));",
  ])
    expect(read(cwd, "models/relay.ts")).toContain(line);
  expectProved(await verifyIn(cwd, ["relay"]));
});

test.each([
  ["a weaker guard", replaced(RELAY, "& has(from) & idle(to)", "& idle(to)")],
  [
    "a swap",
    "mutable relation p\nmutable relation q\ninit p & !q\ntransition t() modifies p, q\n(new(p) <-> q) & (new(q) <-> p)\ninvariant [a] p != q\ninvariant [b] p",
  ],
  [
    "a read that a definition cancels",
    "mutable relation r\nmutable relation p\ndefinition d() = !r\ninit !p & !r\ntransition t() modifies r, p\n(new(r) | p) & (new(p) <-> d & r)\ninvariant [a] !p\ninvariant [b] !r",
  ],
  [
    "two changes under one definition",
    "sort s\nmutable relation r(s)\ndefinition none() = forall X. !r(X)\ninit !r(X)\ntransition t(a: s, b: s) modifies r\nnew(r(X)) <-> r(X) | (X = a & none) | (X = b & none)\ninvariant [one] r(X) & r(Y) -> X = Y",
  ],
  [
    "a havoc",
    "sort s\nmutable relation r(s)\ndefinition d(x: s) = r(x)\ninit r(X)\ntransition t(x: s) modifies r\nd(X) & X != x -> new(r(X))\ninvariant [a] r(X) | r(Y) | X = Y\ninvariant [b] r(X)",
  ],
])("%s fails at the same obligations in both languages", async (_, text) => {
  const { cwd } = await imported(text);
  const [original, translated] = [await verifyIn(cwd, ["relay.pyv"]), await verifyIn(cwd, ["relay"])];
  expect([translated.status, idsThat(translated, "failed").sort()]).toEqual([
    "failed",
    idsThat(original, "failed").sort(),
  ]);
});

test("nothing is overwritten unasked", async () => {
  const cwd = write(project({ "relay.pyv": RELAY }), { "proofs/relay.ts": "// mine" });
  expect([(await cli(cwd, "import", "relay.pyv")).code, read(cwd, "proofs/relay.ts")]).toEqual([2, "// mine"]);
  expect((await cli(cwd, "import", "relay.pyv", "--force")).code).toBe(0);
  expect(read(cwd, "proofs/relay.ts")).toContain("invariant(single);");
});
