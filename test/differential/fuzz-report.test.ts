import { expect, test } from "vitest";
import { parseReport } from "../../dist/cli/read-report.js";
import { compared } from "../../dist/report/baseline.js";
import { annotations } from "../../dist/report/formats/annotations.js";
import { htmlPage } from "../../dist/report/formats/html.js";
import { itfTraces } from "../../dist/report/formats/itf.js";
import { junit } from "../../dist/report/formats/junit.js";
import { markdown } from "../../dist/report/formats/markdown.js";
import { sarif } from "../../dist/report/formats/sarif.js";
import { merged } from "../../dist/report/merge.js";
import { underStrictRule } from "../../dist/report/status.js";
import { Terminal } from "../../dist/report/terminal.js";
import { check } from "../support/project.js";
import { isLocated, resultOrRefusal } from "./support/fuzz.js";
import { forCases } from "./support/random.js";

const FILE = "report.json";
const MODEL = `
type Node = Finite<"Node">;
declare const leader: Node;
let group: SetOf<Node> = setOf((n: Node) => n === leader);
const voted = relation<[Node]>();
const load = mapping<[Node], number>(() => 0);
const vote = action((n: Node) => { voted.add(n); load.set(n, load(n) + 1); group = group.with(n); });
const single = safety((a: Node, b: Node) => implies(voted(a) && voted(b), a === b));
const small = safety((n: Node) => load(n) !== -1);
const votes = scenario(() => voted(leader));`;

const ODD = {
  string: [
    "",
    "__proto__",
    "constructor",
    "toString",
    "single",
    "vote",
    "Node",
    "a\nb",
    "\ud800",
    "]]><&\0",
    "../x",
    "%",
    "9".repeat(30),
  ],
  number: [0, 1, 2, 3, 1e9, 2 ** 53 - 1, 0.5, -1, 1e308],
  boolean: [false, true],
  object: [[], {}, null, { entries: [] }, { entries: [{ keys: [], value: null }] }, [[]], [{}]],
};

function placesIn(parent) {
  return Object.keys(parent).flatMap((key) => [
    [parent, key],
    ...(parent[key] && typeof parent[key] === "object" ? placesIn(parent[key]) : []),
  ]);
}

/** Mostly edits that the schema accepts, since what comes after it trusts the report. */
function mutate(dice, report) {
  const places = placesIn(report);
  if (places.length === 0) return;
  const [parent, key] = dice.pick(places);
  const put = (name, value) =>
    Object.defineProperty(parent, name, {
      value: structuredClone(value),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  const valueAt = ([owner, name]) => owner[name];
  const isList = Array.isArray(parent);
  dice.oneOf(
    () => (isList ? parent.splice(Number(key), 1) : delete parent[key]),
    () => put(key, dice.pick(ODD[typeof parent[key]])),
    () => put(key, dice.pick(ODD[typeof parent[key]])),
    () => put(key, valueAt(dice.pick(places.filter(([, name]) => name === key)))),
    () => put(key, valueAt(dice.pick(places))),
    () => put(isList ? parent.length : dice.pick(ODD.string), parent[key]),
  );
}

function damagedText(dice, seed) {
  const report = structuredClone(seed);
  for (let edits = dice.pick([1, 1, 2, 5]); edits > 0; edits--) mutate(dice, report);
  const text = JSON.stringify(report, undefined, dice.pick([0, 0, 1]));
  if (!dice.chance(10)) return text;
  const at = dice.int(0, text.length);
  return (
    text.slice(0, at) +
    dice.pick(["", '"', "}", "\n", "[".repeat(5_000)]) +
    text.slice(at + dice.pick([0, 1, text.length]))
  );
}

function render(report) {
  const terminal = new Terminal({ explain: true });
  return [
    terminal.report(report),
    terminal.errors(report),
    ...[annotations, sarif].map((format) => format(report, (file) => file)),
    ...[junit, markdown, itfTraces, htmlPage].map((format) => format(report)),
  ];
}

test("any report is refused with a location, or can be merged, compared and shown", async () => {
  const shard = (index) => check(MODEL, { shard: { index, count: 2 }, details: true });
  const whole = await check(MODEL, { diagnosis: 30, details: true });
  expect(whole.status).toBe("failed");
  const runs = [
    [whole],
    [await check(MODEL, { bounded: 2 })],
    [await shard(1), await shard(2)],
    [await check("let x = ;")],
  ];

  const tally = await forCases("report inputs", { short: 500, long: 20_000 }, (dice, tally) => {
    const run = dice.pick([...runs, runs[0]]);
    const at = dice.int(0, run.length - 1);
    const text = damagedText(dice, run[at]);
    const { result: report, diagnostics } = resultOrRefusal(() => parseReport(text, FILE), text);
    for (const one of diagnostics ?? []) expect(isLocated(one, FILE, text), one.message).toBe(true);
    tally.add(report ? "accepted" : "refused");
    if (!report) return;
    const parts = run.with(at, report).map((part) => ({ file: FILE, report: part }));
    const { diagnostics: mismatch } = resultOrRefusal(() => {
      render(compared(whole, report, true));
      render(compared(underStrictRule(merged(parts)), whole, true));
    }, text);
    tally.add(mismatch ? "not merged" : "merged");
  });
  tally.expectShares(15, "accepted", "refused");
});
