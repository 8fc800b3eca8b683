import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BROKEN_LOCK, ENDLESS, LOCK } from "../support/models.js";
import {
  cliJson,
  expectFailed,
  expectProved,
  obligation,
  obligations,
  project,
  read,
  start,
  verifyIn,
  withImports,
  write,
} from "../support/project.js";

const cached = (cwd, options = {}) => verifyIn(cwd, [], { cache: ".cache", ...options });
const solved = (report) => obligations(report).flatMap(({ id, cached }) => (cached ? [] : [id]));

async function warm(files = LOCK) {
  const cwd = project(files);
  const report = await cached(cwd);
  expect(solved(report)).toHaveLength(obligations(report).length);
  return cwd;
}

test("a comment or a moved line invalidates nothing, and locations follow", async () => {
  const cwd = await warm();
  const report = await cached(write(cwd, { "proofs/lock.ts": `// A remark.\n\n${LOCK["proofs/lock.ts"]}` }));
  expect([solved(report), obligation(report, "initiation/oneOwner").location.line]).toEqual([[], 8]);
});

test("a new invariant re-proves only itself", async () => {
  const cwd = await warm();
  const report = await cached(
    write(cwd, {
      "proofs/lock.ts": `${LOCK["proofs/lock.ts"]}const more = invariant((c: Client) => !(free && holds(c)));`,
    }),
  );
  expect(solved(report).filter((id) => !id.endsWith("/more"))).toEqual([]);
});

test("a proof is not reused once a hypothesis that it needed is gone", async () => {
  const cwd = await warm();
  expectFailed(
    await cached(write(cwd, { "proofs/lock.ts": LOCK["proofs/lock.ts"].replace(/export const freeMeans.*/, "") })),
    "consecution/grant/oneOwner",
    "consecution/grant/grantIsConsumed",
  );
});

test("an edit to an imported file is seen, and so is its undoing", async () => {
  const cwd = await warm();
  expect((await cached(write(cwd, BROKEN_LOCK))).status).toBe("failed");
  expect(obligation(await cached(cwd), "consecution/grant/freeMeansUnowned")).toMatchObject({
    cached: true,
    status: "failed",
  });
  expectProved(await cached(write(cwd, LOCK)));
});

test("a model file that appears beside an unchanged proof is seen", async () => {
  const cwd = await warm({
    "models/base.ts": "export {};",
    "proofs/m.ts": withImports('import "../models/base.js"; const l = lemma(() => true);'),
  });
  expectFailed(
    await cached(write(cwd, { "models/m.ts": withImports("const p = safety(() => false);") })),
    "initiation/p",
  );
});

test("a proof that may have unfolded a bad recursion dies with it", async () => {
  const claim = "declare const k: number; const p = safety(() => k > 0);";
  const bad = "function f(n: Nat): boolean { return !f(n); } const l = lemma(() => f(0) || k > k * 1);";
  const cwd = await warm({ "models/m.ts": withImports(claim + bad) });
  expectFailed(await cached(write(cwd, { "models/m.ts": withImports(claim) })), "initiation/p");
});

test("unknown is not cached", async () => {
  const cwd = project({ "models/m.ts": ENDLESS });
  await cached(cwd, { timeout: 0.5 });
  expect(solved(await cached(cwd, { timeout: 0.5 }))).toEqual(["lemma/cubes"]);
});

test.each([
  ["cut short", (text) => text.slice(0, text.length / 2)],
  ["emptied", () => ""],
  ["altered", (text) => text.replaceAll('"invalid"', '"valid"').replaceAll("false", "true")],
])("a cache that was %s is ignored", async (_, damage) => {
  const cwd = await warm(BROKEN_LOCK);
  for (const file of readdirSync(join(cwd, ".cache")))
    writeFileSync(join(cwd, ".cache", file), damage(read(cwd, ".cache", file)));
  expect(obligation(await cached(cwd), "consecution/grant/freeMeansUnowned")).toMatchObject({
    cached: false,
    status: "failed",
  });
});

test("a cache that cannot be written is harmless", async () => {
  expectProved(await cached(project({ ...LOCK, ".cache": "a file in the folder's place" })));
});

test("runs at the same time leave a cache that serves the next", async () => {
  const cwd = project(LOCK);
  expect((await Promise.all([cliJson(cwd), cliJson(cwd), cliJson(cwd)])).map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(solved(await cliJson(cwd))).toEqual([]);
});

test("with unchanged sources neither the compiler nor Z3 is loaded", async () => {
  const spy = `WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, [bytes]) => (bytes.length > 1e6 && console.error("z3"), new Module(bytes)) });
    process.on("exit", () => Object.keys(require.cache).some((file) => file.endsWith("compiler.cjs")) && console.error("compiler"));`;
  const cwd = project({ ...LOCK, "spy.cjs": spy });
  const loaded = async () => (await start(cwd, [], { NODE_OPTIONS: "--require ./spy.cjs" }).done).stderr;
  expect([await loaded(), await loaded()]).toEqual(["z3\ncompiler\n", ""]);
});
