import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BROKEN_LOCK } from "../support/models.js";
import { check, expectRefused, obligations, project, read, ROOT, verifyIn, withImports } from "../support/project.js";

const outcome = (report) =>
  obligations(report).map(({ id, status, location }) => [id, status, location.line, location.column]);
const mapped = (files, change) => Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text)]));
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED = [
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 with no mark", utf16],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
];

describe.each([
  ["TypeScript", mapped(BROKEN_LOCK, (text) => `// café\n${text}`)],
  ["mypyvy", { "models/relay.pyv": `# café\n${read(ROOT, "test/fixtures/relay.pyv")}` }],
])("%s", (_, files) => {
  test.each(SAVED)("with %s gives the clean file's result", async (_, save) => {
    const clean = outcome(await verifyIn(project(files)));
    expect([clean.length > 10, outcome(await verifyIn(project(mapped(files, save))))]).toEqual([true, clean]);
  });
});

describe("the surroundings do not matter", () => {
  const expectSame = async (cwd, targets = []) =>
    expect(outcome(await verifyIn(cwd, targets))).toEqual(outcome(await verifyIn(project(BROKEN_LOCK))));

  test.each([".ts", ""])('an import that ends in "%s"', (ending) =>
    expectSame(project(mapped(BROKEN_LOCK, (text) => text.replace('lock.js"', `lock${ending}"`)))),
  );

  test("spaces, accents and brackets in a path", () => {
    const folder = "mes modèles [é]";
    return expectSame(
      project(Object.fromEntries(Object.entries(BROKEN_LOCK).map(([path, text]) => [`${folder}/${path}`, text]))),
      [folder],
    );
  });

  test("any tsconfig.json, package type or installed quorate", () =>
    expectSame(
      project({
        ...BROKEN_LOCK,
        "tsconfig.json": '{ "compilerOptions": { "strict": false, broken',
        "package.json": '{ "type": "commonjs" }',
        "node_modules/quorate/index.d.ts": "nonsense",
      }),
    ));

  test("links to the folders", () => {
    const [real, cwd] = [project(BROKEN_LOCK), project()];
    for (const side of ["models", "proofs"]) symlinkSync(join(real, side), join(cwd, side));
    return expectSame(cwd);
  });

  test("one file under two names is one file", () => {
    const cwd = project({
      ...BROKEN_LOCK,
      "proofs/lock.ts": BROKEN_LOCK["proofs/lock.ts"].replace("../models/lock.js", "../alias.js"),
    });
    symlinkSync(join(cwd, "models/lock.ts"), join(cwd, "alias.ts"));
    return expectSame(cwd);
  });
});

test("a file that is not text is named as such", async () => {
  expectRefused(
    await verifyIn(project({ "models/m.ts": Buffer.from([0x7f, 0x45, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 9]) })),
    /not text/,
  );
});

describe("each limit is refused with its cause", () => {
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
  const pyv = (text) => verifyIn(project({ "models/m.pyv": text }));

  test("file size", async () =>
    expectRefused(await check(`// ${"x".repeat(2_000_001)}`), /larger than the limit of 2 MB/));

  test.each([500, 100_000])("nesting of %d", async (depth) => {
    expectRefused(
      await check(`const p = safety(() => ${"(".repeat(depth)}true${")".repeat(depth)});`),
      /nested more than 400 deep/,
    );
    expectRefused(await pyv(`invariant ${"(".repeat(depth)}true${")".repeat(depth)}`), /nested more than 400 deep/);
  });

  test("helpers that double 60 times", async () => {
    const helpers = lines(
      60,
      (index) => `const h${index + 1} = (k: number): boolean => h${index}(k + 1) && h${index}(k * 2);`,
    );
    expectRefused(
      await check(`let x = 0; const h0 = (k: number) => k > 0; ${helpers} const p = safety(() => h60(x));`),
      /too large once/,
    );
    const definitions = lines(60, (index) => `definition h${index + 1}(k: int) = h${index}(k + 1) & h${index}(k * 2)`);
    expectRefused(
      await pyv(`mutable constant x: int\ndefinition h0(k: int) = k > 0\n${definitions}\ninvariant h60(x)`),
      /too large once/,
    );
  });

  test("updates that double 60 times", async () => {
    const updates = lines(60, () => "r.update((k) => r(k + 1) !== r(k * 2));");
    expectRefused(
      await check(
        `const r = relation<[number]>(); const go = action(() => { ${updates} }); const p = safety(() => !r(0));`,
      ),
      /too large once/,
    );
  });

  test("a scenario whose steps double", async () => {
    const model =
      "const r = relation<[number]>(); init(() => r.havoc()); const go = action(() => r.update((k) => r(k + 1) !== r(k * 2)));";
    expectRefused(await check(`${model} const s = scenario(() => r(1), { steps: 60 });`), /too large once its updates/);
  });

  test("the height of a formula", async () => {
    expectRefused(
      await check(
        `let x = 0; const go = action(() => { ${lines(2_000, () => "x = x * 3 + 1;")} }); const p = safety(() => x >= 0);`,
      ),
      /nested more than 1500/,
    );
  });

  test("obligations", async () => {
    const text = lines(
      400,
      (index) => `const a${index} = action(() => { x++; }); const p${index} = safety(() => x > -${index + 1});`,
    );
    expectRefused(
      await verifyIn(project({ "models/m.ts": withImports(`let x = 0; ${text}`) })),
      /more than 100000 obligations/,
    );
  });
});
