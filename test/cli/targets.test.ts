import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LOCK } from "../support/models.js";
import { check, expectProved, expectRefused, obligations, project, verifyIn, withImports } from "../support/project.js";

const FALSE = withImports("const wrong = safety(() => false);");
const pyv = (claim) => `mutable relation p\ninit p\ninvariant ${claim}`;

test.each([
  [
    "two parts of a proof that import each other",
    { "proofs/a.ts": 'import "../models/lock.js"; import "./b.js";', "proofs/b.ts": `import "./a.js"; ${FALSE}` },
  ],
  ["a model named like a test", { "models/paxos.spec.ts": FALSE }],
  ["a .pyv file with a namesake under proofs", { "models/x.pyv": pyv("!p"), "proofs/x.pyv": pyv("p") }],
  [
    "a model whose only obligation is a range",
    { "models/n.ts": withImports("let n: Nat = 0; const down = action(() => { n--; });") },
  ],
])("a project run does not pass over %s", async (_, files) => {
  expect((await verifyIn(project({ ...LOCK, ...files }))).status).toBe("failed");
});

test("nor over a linked folder", async () => {
  const cwd = project(LOCK);
  symlinkSync(project({ "x.ts": FALSE }), join(cwd, "models/more"));
  symlinkSync(join(cwd, "models"), join(cwd, "models/loop"));
  expect((await verifyIn(cwd)).models.map(({ status }) => status)).toEqual(["proved", "failed"]);
});

test("a part of a proof is checked with that proof, and not alone", async () => {
  const report = await verifyIn(
    project({
      ...LOCK,
      "proofs/lock.ts": `import "./part.js"; ${LOCK["proofs/lock.ts"]}`,
      "proofs/part.ts": withImports("const l = lemma(() => true);"),
    }),
  );
  expectProved(report);
  expect(report.models).toHaveLength(1);
});

test("a name means the TypeScript model before any other file", async () => {
  expect((await verifyIn(project({ "models/x.ts": FALSE, "proofs/x.pyv": pyv("p") }), ["x"])).status).toBe("failed");
});

test("a bounded search of nothing is an error", async () => {
  expectRefused(await check("const l = lemma(() => false);", { bounded: 2 }), /needs a safety property/);
  expectRefused(
    await check("const l = lemma(() => false); const p = safety(() => true);", { bounded: 2, properties: ["l"] }),
    /No obligation/,
  );
});

test("ids are unique where a function and an action share a name", async () => {
  const other = withImports("function f(n: Nat): boolean { return n === 0 || f(n - 1); } const l = lemma(() => f(1));");
  const main = withImports('import "./other.js"; let n: Nat = 1; const f = action(() => { assume(n > 0); n--; });');
  const ids = obligations(await verifyIn(project({ "m.ts": main, "other.ts": other }), ["m.ts"])).map(({ id }) => id);
  expect(ids.filter((id) => id.startsWith("assertion"))).toEqual(["assertion/f_2/range1", "assertion/f/range1"]);
});

test("a file that TypeScript would pass over is refused by its name", async () => {
  const cwd = project({ "upper.TS": FALSE, "notes.txt": FALSE });
  symlinkSync(join(cwd, "notes.txt"), join(cwd, "linked.ts"));
  for (const target of ["upper.TS", "linked.ts"]) {
    const { errors } = await verifyIn(cwd, [target]);
    expect(errors.map(({ message }) => message)).toEqual(["TypeScript does not read a file of this name."]);
  }
});
