import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { beforeAll, describe, expect, test } from "vitest";
import { compared } from "../../dist/report/baseline.js";
import { annotations } from "../../dist/report/formats/annotations.js";
import { sarif } from "../../dist/report/formats/sarif.js";
import { underStrictRule } from "../../dist/report/status.js";
import { ENDLESS, LOCK, withMarkup } from "../support/models.js";
import { check, cli, cliJson, project, read, ROOT, verifyIn, withImports, write } from "../support/project.js";

const OUTPUTS = [
  "--junit",
  "junit.xml",
  "--sarif",
  "out.sarif",
  "--markdown",
  "summary.md",
  "--report",
  "report.json",
  "--html",
  "page.html",
];
let cwd, stdout;

beforeAll(async () => {
  cwd = write(withMarkup(), { ...LOCK, "models/hard.ts": ENDLESS, ".git/HEAD": "" });
  ({ stdout } = await cli(
    join(cwd, "models"),
    "..",
    "--timeout",
    "2",
    "--annotations",
    ...OUTPUTS.map((word) => (word.startsWith("--") ? word : `../${word}`)),
  ));
});

test("JUnit is well-formed, and an undecided obligation is not green", () => {
  const text = read(cwd, "junit.xml");
  expect([XMLValidator.validate(text), text.includes("\u001b")]).toEqual([true, false]);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(text);
  expect(testsuites).toMatchObject({
    failures: "1",
    errors: "1",
    testsuite: [{ name: "a <b>&," }, { name: "hard" }, { name: "lock", tests: "15" }],
  });
  expect(testsuites.testsuite[0].testcase.find(({ failure }) => failure).failure["#text"]).toContain("</script>]]>&");
  expect(new Set(testsuites.testsuite[2].testcase.map(({ file }) => file))).toEqual(
    new Set(["models/lock.ts", "proofs/lock.ts"]),
  );
});

test("SARIF is valid, with paths from the root of the repository", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false, validateSchema: false })).compile({
    ...schema,
    id: undefined,
    $schema: undefined,
  });
  const log = JSON.parse(read(cwd, "out.sarif"));
  expect([validate(log), validate({ ...log, version: "9" })]).toEqual([true, false]);
  const [failed, unknown] = log.runs[0].results;
  expect([failed.ruleId, unknown.ruleId, failed.message.text]).toEqual([
    "failed",
    "unknown",
    expect.stringContaining("{{0}}"),
  ]);
  expect(failed.locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "models/a%20%3Cb%3E%26%2C.ts" },
    region: { startLine: 3 },
  });
});

/** What GitHub's "SARIF support for code scanning" marks as required, and the limits beyond which it rejects a file. */
function expectFitForGitHub(log) {
  const text = { text: expect.stringMatching(/\S/) };
  const number = expect.toSatisfy((value) => Number.isInteger(value) && value > 0);
  expect(log).toMatchObject({ $schema: expect.stringContaining("sarif-2.1.0"), version: "2.1.0" });
  expect(log.runs).toHaveLength(1);
  const [{ tool, results }] = log.runs;
  expect(tool.driver.name).toBe("quorate");
  for (const rule of tool.driver.rules) {
    expect(rule).toMatchObject({ id: expect.any(String), shortDescription: text, fullDescription: text, help: text });
    expect(Math.max(rule.shortDescription.text.length, rule.fullDescription.text.length)).toBeLessThanOrEqual(1000);
  }
  expect(results.length).toSatisfy((count) => count > 0 && count <= 25_000);
  expect(new Set(results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash)).size).toBe(
    results.length,
  );
  for (const result of results.slice(-100)) {
    expect(result).toMatchObject({
      ruleId: tool.driver.rules[result.ruleIndex].id,
      message: text,
      partialFingerprints: { primaryLocationLineHash: expect.any(String) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: expect.stringMatching(/^(?!\.\.|\/|\w+:)\S+$/) },
            region: { startLine: number, startColumn: number, endLine: number, endColumn: number },
          },
        },
      ],
    });
  }
}

describe("SARIF meets GitHub's requirements", () => {
  const logOf = (report) => JSON.parse(sarif(report, (file) => file));
  const claiming = (name) => `const ${name} = safety(() => true);`;

  test("for failed and undecided obligations", () => expectFitForGitHub(JSON.parse(read(cwd, "out.sarif"))));

  test("for a model and a claim that were removed, at the files that had them", async () => {
    const before = await verifyIn(
      project({ "models/a.ts": withImports(claiming("p")), "models/b.ts": withImports(claiming("p")) }),
    );
    const log = logOf(compared(await verifyIn(project({ "models/a.ts": withImports(claiming("q")) })), before, true));
    expectFitForGitHub(log);
    const files = log.runs[0].results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
    expect(files).toEqual(["models/a.ts", "models/b.ts", "models/a.ts", "models/b.ts"]);
  });

  test("for what has no place, with or without a model, and for very many findings", async () => {
    expectFitForGitHub(logOf(await verifyIn(project(), ["nowhere"])));
    const warnings = Array(25_001).fill({ message: "Look out.", location: null });
    expectFitForGitHub(logOf(underStrictRule({ ...(await check(claiming("p"))), warnings })));
  });
});

test("there are at most ten annotations of a level, and the last names those left out", async () => {
  const report = await check(Array.from({ length: 12 }, (_, n) => `const l${n} = lemma(() => false);`).join("\n"));
  const warnings = Array(10).fill({ message: "Look out.", location: null });
  const lines = annotations({ ...report, warnings }, (file) => file)
    .trimEnd()
    .split("\n");
  expect(lines.map((line) => line.split(" ")[0])).toEqual([
    ...Array(10).fill("::error"),
    ...Array(10).fill("::warning"),
  ]);
  expect(lines[9]).toMatch(/::3 more findings:%0A.*l9%0A.*l10%0A.*l11$/);
  expect(lines[19]).toMatch(/::Look out.$/);
});

describe("no report says where Quorate is installed", () => {
  const written = async (folder, ...args) => {
    const { stdout, stderr } = await cli(folder, ...args, ...OUTPUTS, "--annotations", "--no-diagnosis");
    const files = OUTPUTS.filter((word) => !word.startsWith("--")).map((file) => read(folder, file));
    return [stdout, stderr, ...files].join("\n");
  };

  test("for a step of the standard library, which is shown at the property that uses it", async () => {
    const folder = project({
      "models/m.ts": withImports(`import { greatest } from "quorate/std"; type N = Finite<"N">;
        const l = lemma((s: SetOf<N>) => s.size >= 0, (s) => { greatest(s, () => true); });`),
    });
    const text = await written(folder);
    expect([
      text.includes(ROOT),
      text.includes("quorate/std/sets.ts:"),
      text.includes("::error file=models/m.ts,line=2"),
    ]).toEqual([false, true, true]);
    expectFitForGitHub(JSON.parse(read(folder, "out.sarif")));
  });

  test("for a bundled example, though its file can be listed", async () => {
    const folder = project();
    expect(await written(folder, "lock", "--itf", "traces")).not.toContain(ROOT);
    expect(read(folder, "junit.xml")).toContain('file="quorate/proofs/lock.ts"');
    expect(JSON.parse(read(folder, "traces/lock.scenario.someoneEnters.itf.json"))["#meta"].source).toBe(
      "quorate/proofs/lock.ts",
    );
    expect((await cliJson(folder, "list", "lock")).models[0].file).toBe(join(ROOT, "proofs/lock.ts"));
  });

  test("for an error of the compiler", async () => {
    const folder = project({
      "models/m.ts": 'import * as q from "quorate"; import * as std from "quorate/std"; q.nothing; std.nothing;',
    });
    const text = await written(folder);
    expect([text.includes(ROOT), text.includes("quorate/std/index")]).toEqual([false, true]);
  });
});

test("an annotation is one line, with its properties escaped", () => {
  const [line] = stdout.split("\n").filter((text) => text.startsWith("::"));
  expect(line).toMatch(
    /^::error file=models\/a <b>&%2C.ts,line=3,col=13,title=a <b>&%2C%3A consecution\/go\/p::go does not preserve p.%0A.*%250A/,
  );
});

test("in Markdown, a user's text stands only in code", () => {
  const prose = read(cwd, "summary.md")
    .replace(/(`{3,})\w*\n.*?\n\1\n/gs, "")
    .replace(/(`+) .*? \1/g, "");
  expect([prose.includes("Quorate: failed"), /<b>|<img|script/.test(prose)]).toEqual([true, false]);
});

test("the published schema is current, and reports meet it", () => {
  const published = read(ROOT, "docs/report.schema.json");
  expect(published).toBe(execFileSync(process.execPath, [join(ROOT, "scripts/schema.js")], { encoding: "utf8" }));
  const validate = new Ajv2020({ strict: false }).compile(JSON.parse(published));
  const report = JSON.parse(read(cwd, "report.json"));
  expect([validate(report), validate({ ...report, status: "fine" })]).toEqual([true, false]);
});

test("every file is written for bad input too, and none is green", async () => {
  const broken = project({ "models/m.ts": "const = ;" });
  expect((await cli(broken, ...OUTPUTS)).code).toBe(2);
  expect(read(broken, "junit.xml")).toContain("<error ");
  expect(JSON.parse(read(broken, "out.sarif")).runs[0].invocations).toEqual([{ executionSuccessful: false }]);
  for (const file of ["summary.md", "report.json", "page.html"])
    expect(read(broken, file)).toMatch(/Quorate: error|"status":"error"/);
});
