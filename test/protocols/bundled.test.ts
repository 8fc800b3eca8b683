import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { Evaluator } from "../../dist/logic/evaluate.js";
import { replaceSymbols } from "../../dist/logic/rewrite.js";
import { claimsOf } from "../../dist/report/claims.js";
import {
  cli,
  expectFailed,
  expectProved,
  idsThat,
  obligation,
  obligations,
  read,
  ROOT,
  variant,
  verifyIn,
} from "../support/project.js";

test.each(readdirSync(join(ROOT, "proofs")).map((file) => file.replace(".ts", "")))(
  "%s is proved, with a scenario and no warning",
  async (name) => {
    const report = await verifyIn(ROOT, [name]);
    expectProved(report);
    expect(report.warnings).toEqual([]);
    const kinds = new Set(obligations(report).map(({ kind }) => kind));
    const wanted = { voting: ["termination", "refinement", "liveness"], abba: ["liveness"] }[name] ?? [];
    expect([...kinds]).toEqual(expect.arrayContaining(["scenario", ...wanted]));
  },
);

test.each([
  ["bulletin-board", 80],
  ["batch-timestamp", 120],
  ["voting", 250],
])("the proof of %s has at most %d lines", (name, most) => {
  expect(read(ROOT, "proofs", `${name}.ts`).split("\n").length).toBeLessThanOrEqual(most);
});

describe("PBFT's faulty variants exit 1, each with a countermodel of about one screen", () => {
  test.each([
    ["no quorum intersection", /export const goodQuorumsIntersect.*?\n\);/s, "safety/agreement"],
    ["voting in a round that was left", "assume(!leftRound(n, r));", "consecution/vote/choosable"],
    ["proposing twice", "assume(forall((w: Value) => !proposal(n, r, w)));", "consecution/propose/oneProposalPerRound"],
    ["ignoring earlier votes", /assume\(noVotesBefore.*/, "consecution/propose/choosable"],
  ])("%s", async (_, dropped, id) => {
    const { code, stdout } = await cli(variant("pbft", { models: [dropped, ""] }), "pbft", "--no-diagnosis");
    const shown = stdout
      .slice(stdout.indexOf(`✗ pbft: ${id}\n`))
      .split(/\n\n[✗?]/)[0]
      .split("\n");
    expect([code, shown[0]]).toEqual([1, `✗ pbft: ${id}`]);
    expect(shown.length).toBeLessThanOrEqual(30);
  });
});

const BYZANTINE = ["!exists(byzantine)", "count(byzantine) <= F"];

test.each([
  ["bulletin-board", "a threshold off by one", "nh > 2", "nh >= 2", "lemma/honestIntersection"],
  ["voting", "voting without safeAt", "assume(safeAt(b, v));", "", "consecution/voteFor/vInv2"],
  ["voting", "voting below maxBal", "assume(maxBal(self) <= b);", "", "consecution/voteFor/safeAtIsStable"],
  [
    "voting",
    "one member that is not fair",
    /(function liveAssumption.*\n.*member\(a, q\))/,
    "declare const lazy: Acceptor;\n$1 && a !== lazy",
    "liveness/eventuallyChosen/fairness/assumed",
  ],
  ["voting", "higher ballots", / {2}never\(.*/, "", "liveness/eventuallyChosen/always/preserved/increaseMaxBal"],
  [
    "voting",
    "a quorum that may be infinite",
    "assume(hasFinitelyManyMembers(q));",
    "",
    "liveness/eventuallyChosen/chain/link1",
  ],
  [
    "voting",
    "higher ballots, for the fairness of consensus",
    / {2}never\(.*/,
    "",
    "liveness/consensusIsFair/always/preserved/increaseMaxBal",
  ],
  ["voting", "a ballot below -1", "(() => -1)", "(() => -2)", "initiation/typeOk"],
  ["bulletin-board", "a threshold above n", " && threshold <= n", "", "lemma/existsHonestPeer"],
  [
    "abba",
    "progress of others only",
    "() => round(p) > 0",
    "() => exists((q: Party) => round(q) > 0)",
    "liveness/validity/end",
  ],
  ["abba", "starting bits that differ", "assume(allStartWith(v) && ", "assume(", "liveness/validity/end"],
  ["abba", "n = 3t", "n > 3 * t", "n === 3 * t", "safety/agreement/sameRound"],
  ["pbft", "a guard of false", "assume(r !== bot);", "assume(false);", "scenario/someValueIsDecided"],
])("%s is refuted with %s", async (name, _, from, to, id) => {
  const property = id.startsWith("consecution") ? id.split("/")[2] : id.split("/")[1];
  const report = await verifyIn(variant(name, { models: [from, to] }), [name], { properties: [property] });
  expect(idsThat(report, "failed")).toContain(id);
  expect(obligation(report, id).countermodel !== undefined).toBe(!id.startsWith("scenario"));
});

test("voting makes no sort finite but that of the seats, which only liveness mentions", () => {
  const { model } = compileTypeScript(join(ROOT, "proofs/voting.ts"));
  expect(model.sorts.filter(({ finite }) => finite).map(({ name }) => name)).toEqual(["Seat"]);
  const seated = claimsOf(model).filter(({ text }) => /Seat|seated/.test(text));
  expect(seated.map(({ kind }) => kind)).toEqual(["liveness", "liveness"]);
});

test("the unrepaired batch timestamp is refuted with at most 4 nodes", async () => {
  const report = await verifyIn(variant("batch-timestamp", { models: BYZANTINE }), ["batch-timestamp"]);
  expectFailed(report, "safety/withoutByzantineNodes");
  expect(obligation(report, "safety/withoutByzantineNodes").countermodel.sorts.Node.length).toBeLessThanOrEqual(4);
});

test("the published instance is an initial state that violates the unrepaired rule, and neither repair", () => {
  const { model } = compileTypeScript(
    join(variant("batch-timestamp", { models: BYZANTINE }), "models/batch-timestamp.ts"),
  );
  const table = (rows, otherwise) => ({
    entries: rows.map((row) => ({ keys: row.slice(0, -1), value: row.at(-1) })),
    otherwise,
  });
  const perNode = (values) =>
    table(
      values.map((value, node) => [node, value]),
      0,
    );
  // Times 1 to 3 are the elements 0 to 2.
  const values = {
    byzantine: table([[3, true]], false),
    F: table([], 1n),
    committee: table([], 0b1111),
    "new proposes": table(
      [0, 0, 1, 1].map((request, node) => [node, request, true]),
      false,
    ),
    "new stamp": perNode([0, 0, 1, 0]),
    "new raised": perNode([0, 0, 1, 1]),
  };
  const symbols = [...model.fixed, ...model.init.choices.map(({ symbol }) => symbol)];
  const sizes = new Map(model.sorts.map((sort) => [sort, sort.name === "Node" ? 4 : 3]));
  const evaluator = new Evaluator({
    sizes,
    tables: new Map(symbols.map((symbol) => [symbol, values[symbol.name] ?? values.committee])),
  });
  expect(
    [...model.axioms.map(({ formula }) => formula), ...model.init.guards].map((formula) => evaluator.value(formula)),
  ).not.toContain(false);
  const holdsAt = (name, ...times) => {
    const { variables, body } = model.properties.find((property) => property.name === name);
    return evaluator.value(replaceSymbols(body, model.init.updates), variables, times);
  };
  expect([
    holdsAt("withoutByzantineNodes", 1, 0),
    holdsAt("withRaisedProposals", 1, 0),
    holdsAt("withRaisedBatch", 0),
  ]).toEqual([false, true, true]);
});
