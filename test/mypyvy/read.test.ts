import { expect, test } from "vitest";
import {
  expectFailed,
  expectProved,
  expectRefused,
  obligation,
  project,
  read,
  replaced,
  ROOT,
  verifyIn,
} from "../support/project.js";

const RELAY = read(ROOT, "test/fixtures/relay.pyv");
const pyv = (text, options = {}) => verifyIn(project({ "m.pyv": text }), ["m.pyv"], options);

test("a model with every construct is proved, and what is not checked is named", async () => {
  const report = await pyv(RELAY);
  expectProved(report);
  expect(report.warnings.map(({ message }) => message)).toEqual(["The trace blocks at lines 52, 58 are not checked."]);
});

test.each([
  ["a guard", "& has(from) & idle(to)", "& idle(to)", "consecution/send/exclusive"],
  ["a let", "visits(to) + 1 in", "visits(to) - 1 in", "consecution/deliver/counted"],
  ["a branch", "hops' = hops + 1", "hops' = hops + 2", "consecution/deliver/counted"],
  ["an init", "init hops = 0", "", "initiation/counted"],
  ["a partial update", "& (forall H. H != to -> new(visits(H)) = visits(H))", "", "consecution/deliver/counted"],
  ["a theorem", "single & has(first) ->", "has(first) ->", "lemma/alone"],
  ["a two-state theorem", "[still] quiet() ->", "[still]", "lemma/still"],
])("a change to %s is refuted", async (_, from, to, id) => {
  expect(obligation(await pyv(replaced(RELAY, from, to)), id).status).toBe("failed");
});

test("traces are checked on request", async () => {
  expectProved(await pyv(RELAY, { traces: true }));
  expectFailed(
    await pyv(replaced(RELAY, "assert !has(first)", "assert has(first)"), { traces: true }),
    "scenario/trace1",
  );
  expectFailed(await pyv(replaced(RELAY, "  deliver\n}", "  send\n}"), { traces: true }), "scenario/trace2");
});

const FLAGS = "sort s\nmutable relation p(s)\nmutable relation q(s)\nmutable constant c: s\ninit !p(X) & !q(X)\n";

test("the older dialect reads a bare symbol after the step", async () => {
  const model = (guard) =>
    `${FLAGS}transition t(x: s) modifies q\n ${guard} & (q(X) <-> old(q(X)) | X = x)\ninvariant [i] q(X) -> p(X)\ninvariant [none] !p(X)`;
  expectProved(await pyv(model("old(p(x))")));
  expectFailed(await pyv(model("q(x)")), "consecution/t/i");
});

test.each([
  ["c", "consecution/t/i"],
  ["old(c)", undefined],
])("the older dialect passes %s to a two-state definition by value", async (argument, failing) => {
  const report = await pyv(`sort s\nmutable constant c: s\nmutable relation bad\ninit !bad
    twostate definition inner(n: s) modifies bad\n bad <-> old(bad | n != c)
    twostate definition outer(n: s) modifies bad\n inner(n)
    transition t(x: s) modifies c, bad\n c = x & outer(${argument})\ninvariant [i] !bad`);
  if (failing) expectFailed(report, failing);
  else expectProved(report);
});

test("a theorem is never assumed", async () => {
  expectFailed(
    await pyv(`${FLAGS}transition t(x: s) modifies p\n new(p(x))\ntheorem [wish] !p(X)\ninvariant [i] !p(X)`),
    "lemma/wish",
    "consecution/t/i",
  );
});

test("a derived relation that is only constrained may change", async () => {
  const model = (claim) =>
    `${FLAGS}derived relation d(s): p(X) -> d(X)\ntransition t(x: s) modifies p\n new(p(x))\ninit !d(X)\ninvariant [i] ${claim}`;
  expectProved(await pyv(model("p(X) -> d(X)")));
  expectFailed(await pyv(model("d(X) -> p(X)")), "consecution/t/i");
});

test("a prime is on the symbol alone, and an argument is passed by name", async () => {
  const model = (step) =>
    `${FLAGS}twostate definition mark(x: s) = new(p(x))\ntransition t() modifies p, c\n ${step} & new(c) != c\ninit c = c\nsafety [i] p(c) | !p(X)`;
  expectProved(await pyv(model("mark(c)")));
  expectFailed(await pyv(model("p'(c)")), "consecution/t/i");
});

test.each([
  ["invariant p(X) &", /Expected an expression/, 6],
  ["invariant r(X)", /There is no r/, 6],
  ["invariant p(c, c)", /takes 1 arguments/, 6],
  ["invariant p(true)", /Expected s, but this is boolean/, 6],
  ["invariant X = Y", /cannot be inferred/, 6],
  ["axiom p(X)", /reads a state/, 6],
  ["invariant new(p(X))", /no such state/, 6],
  ["\ntransition t() modifies p\n new(q(c))", /not in the modifies clause/, 7],
  ["definition d() = !d()", /in terms of itself/, 6],
  ["invariant p(c) <-> p(c) <-> p(c)", /do not chain/, 6],
])("refuses %s", async (text, message, line) => {
  const report = await pyv(FLAGS + text);
  expectRefused(report, message);
  expect(report.errors[0].location.line).toBe(line);
});
