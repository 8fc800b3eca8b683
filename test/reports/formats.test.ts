import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { beforeAll, expect, test } from "vitest";
import { ENDLESS, LOCK, withMarkup } from "../support/models.js";
import { cli, project, read, ROOT, write } from "../support/project.js";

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
