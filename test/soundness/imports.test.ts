/** An import names the file that TypeScript takes it for. */
import { expect, test } from "vitest";
import {
  expectFailed,
  expectProved,
  expectRefused,
  project,
  verifyIn,
  withImports,
  write,
} from "../support/project.js";

const limit = (value) => `export const LIMIT: number = ${value};`;
const importing = (specifier) =>
  withImports(`import { LIMIT } from "${specifier}"; const l = lemma(() => LIMIT === 1);`);
const BOTH = { "quorum.ts": limit(1), "quorum/index.ts": limit(5) };

test.each([
  ["model.ts", "./quorum/"],
  ["model.ts", "./quorum/."],
  ["quorum/model.ts", "."],
  ["quorum/model.ts", "./"],
  ["quorum/deep/model.ts", ".."],
])("from %s, %s is a folder", async (file, specifier) =>
  expectFailed(await verifyIn(project({ ...BOTH, [file]: importing(specifier) }), [file]), "lemma/l"),
);

test("a file goes before a folder of its name", async () =>
  expectProved(await verifyIn(project({ ...BOTH, "model.ts": importing("./quorum") }), ["model.ts"])));

test.each([
  ["quorum.tsx", /does not read a file of this name/],
  ["quorum.d.ts", /declaration file/],
  ["quorum.js", /no TypeScript file/],
])("%s is not passed over for a folder", async (name, message) => {
  const files = { [name]: "export {};", "quorum/index.ts": limit(1), "model.ts": importing("./quorum") };
  expectRefused(await verifyIn(project(files), ["model.ts"]), message);
});

test("a folder's package.json names its entry, and the cache follows it", async () => {
  const cwd = project({ "quorum/index.ts": limit(1), "quorum/other.ts": limit(5), "model.ts": importing("./quorum") });
  const statusWith = async (files) => (await verifyIn(write(cwd, files), ["model.ts"], { cache: "cache" })).status;
  expect([
    await statusWith({}),
    await statusWith({ "quorum/package.json": '{ "main": "other.js" }' }),
    await statusWith({ "quorum/package.json": '{ "main": "index.js" }' }),
  ]).toEqual(["proved", "failed", "proved"]);
});

test.each([
  ["./quorum", { "quorum/package.json": '{ "main": "index.ts", "types": "a.ts" }', "quorum/a.ts": limit(1) }],
  ["./quorum", { "quorum/package.json": '{ "typings": "a.ts" }', "quorum/a.ts": limit(1) }],
  ["./%61.js", { "%61.ts": limit(1), "a.ts": limit(5) }],
  ["./a.js#b", { "a.js#b.ts": limit(1), "a.ts": limit(5) }],
])("%s is refused if another file may run", async (specifier, files) => {
  const cwd = project({ ...files, "quorum/index.ts": limit(5), "model.ts": importing(specifier) });
  expectRefused(await verifyIn(cwd, ["model.ts"]), /may be another when it runs/);
});
