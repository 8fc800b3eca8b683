/** Objects that pass through `after` show what the step did to them, as in JavaScript, or the model is refused. */
import { expect, test } from "vitest";
import { check, messages } from "../support/project.js";
import { forCases } from "./support/random.js";

const STATE =
  "let one = { a: 0 }; let nest = { inner: { a: 0 } }; let pair = [{ a: 0 }, { a: 0 }] as [{ a: number }, { a: number }];";
/** An object, and the way from it to a number. */
const PLACES = [
  ["one", ".a"],
  ["nest", ".inner.a"],
  ["nest.inner", ".a"],
  ["pair", "[1].a"],
  ["pair[1]", ".a"],
];
const CHANGES = [
  "one.a++;",
  "one = { a: 1 };",
  "nest.inner.a++;",
  "nest.inner = { a: 1 };",
  "pair[1].a++;",
  "pair[1] = { a: 1 };",
];
/** Each puts a value into another, and gives the way back. */
const WRAPPERS = [
  (value) => [`({ v: ${value} })`, ".v"],
  (value) => [`[${value}]`, "[0]"],
  (value) => [`[...[${value}]]`, "[0]"],
  (value) => [`new Map([[1, ${value}]])`, ".get(1)?"],
  (value) => [`(one.a < 9 ? { v: ${value} } : undefined)`, "?.v"],
];

function isKept(change, claim) {
  const program = `${STATE.replace(/ as .*/, ";")} const after = (read) => { ${change} return structuredClone(read()); }; ${claim}`;
  return new Function(program)();
}

test("no step is proved to keep a value that it changes", async () => {
  const tally = await forCases("after", { short: 40, long: 2_000, shrink: false }, async (dice, tally) => {
    const [place, field] = dice.pick(PLACES);
    const [wrapped, way] = dice
      .list(0, 2, () => dice.pick(WRAPPERS))
      .reduce(
        ([value, back], wrap) => [wrap(value)[0], wrap(value)[1] + back],
        [dice.pick(["held", "held", place]), field],
      );
    const read = `after(() => ${wrapped})${way}`.replaceAll("??", "?").replaceAll("?[", "?.[");
    const claim = `const held = ${place}; const old = held${field}; return one.a !== 0 || ${read} === old;`;
    const change = dice.pick(CHANGES);
    const report = await check(
      `${STATE} const go = action(() => { ${change} }); const q = stepProperty(() => { ${claim} });`,
    );
    if (report.status === "error") expect(messages(report), claim).toMatch(/from the state before the step/);
    else expect(report.status, `${change} ${claim}`).toBe(isKept(change, claim) ? "proved" : "failed");
    tally.add(report.status);
  });
  tally.expectShares(2, "proved", "failed", "error");
});
