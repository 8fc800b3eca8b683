// A property that survives every fault says nothing. A failed induction step would not show that it can be false, so each
// fault here must give a run, from an initial state, that violates the property.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { obligations, project, read, replaced, ROOT, variant, verifyIn } from "../support/project.js";

const MUTANTS = [
  ["lock", "granting a lock that is taken", "assume(free);", "", 4, ["mutex"]],
  [
    "ring",
    "electing whoever gets a message",
    "if (candidate === n) leader",
    "if (candidate !== n) leader",
    4,
    ["oneLeader"],
  ],
  ["consensus", "deciding twice", "assume(!exists(chosen));", "", 2, ["atMostOneChosen"]],
  ["pbft", "voting for what was not proposed", "assume(everyone(q, (m) => proposal(m, r, v)));", "", 2, ["agreement"]],
  [
    "bulletin-board",
    "a threshold off by one",
    "nh > 2",
    "nh >= 2",
    4,
    ["readerAgreement", "oneFinalContent", "finalExtendsAll"],
  ],
  [
    "bulletin-board",
    "signatures that reading uses up",
    "readNonFinal.add(r, b);",
    "signed.update(() => false);",
    2,
    ["guPreservation"],
  ],
  [
    "batch-timestamp",
    "F backers",
    "size >= F + 1",
    "size >= F",
    0,
    ["withoutByzantineNodes", "withRaisedProposals", "withRaisedBatch"],
  ],
  ["batch-timestamp", "proposals that are not raised", "isValid(n, raised) && ", "", 0, ["withRaisedProposals"]],
  [
    "batch-timestamp",
    "a batch that is not raised",
    /(?<=isRaisedBatchTime = .*=>)[^;]*/,
    " final === time",
    0,
    ["withRaisedBatch"],
  ],
  [
    "batch-timestamp",
    "a batch raised at will",
    "final > time && inBatch(final)",
    "final > time",
    0,
    ["withRaisedBatch"],
  ],
  ["batch-timestamp", "no timestamp for the batch", "final === time || ", "", 0, ["withRaisedBatch"]],
  ["batch-timestamp", "a small committee", "nodes.size >= N - F", "nodes.size > F", 0, ["withRaisedBatch"]],
  ["batch-timestamp", "too large an F", "3 * F + 1 <= N", "2 * F + 1 <= N", 0, ["withRaisedBatch"]],
  ["paxos", "proposing twice in a ballot", /assume\(!exists\(\(value.*/, "", 6, ["agreement"]],
  ["outbox", "charging a payment again", "!seen.has(payment.id)", "true", 4, ["neverOvercharged"]],
  ["outbox", "dropping what is not acknowledged", " && acks.has(head.id)", "", 2, ["settled"]],
  ["raft", "voting twice", "hasVoted(s) || isBehind", "isBehind", "any", ["electionSafety", "logMatching"]],
  ["raft", "voting without comparing logs", " || isBehind", "", "any", ["stateMachineSafety"]],
  ["raft", "figure 8", "has(s, index, term(s)))", "index < log(s).length)", "any", ["leaderCompleteness"]],
  ["voting", "voting without safeAt", "assume(safeAt(b, v));", "", 2, ["agreement"]],
  ["voting", "voting below maxBal", "assume(maxBal(self) <= b);", "", 2, ["safeAtIsStable"]],
  ["abba", "counting corrupted parties as honest", "assume(!corrupted(p));", "", 1, ["inv1"]],
  ["abba", "a first pre-vote for any bit", " && startVotes(b) + f >= t + 1);", ");", 2, ["inv2", "inv3", "corrupted6"]],
  ["abba", "a main-vote for any bit", "else assume(availablePre(r, vote) >= n - t);", "", 3, ["corrupted5"]],
  ["abba", "deciding any bit", " && availableMain(r, b) >= n - t", "", 4, ["onlyCommonBitIsDecided"]],
  [
    "abba",
    "deciding at any time",
    /assume\(isIn\(p, r\) && hasMainVoted\(p, r\) && availableMain.*/,
    "",
    2,
    ["agreement"],
  ],
  ["abba", "a pre-vote withdrawn", "mainVoted.add(p, r, vote);", "preVoted.delete(p, r, start(p));", 3, ["lemma5"]],
  ["abba", "a main-vote withdrawn", "decided.add(p, r, b);", "mainVoted.delete(p, r, b);", 4, ["lemma19"]],
  ["abba", "tossing twice", 'assume(!coin(r, "0") && !coin(r, "1"));', "", 2, ["coin2"]],
];

/** They relate totals that the source keeps as variables, and that are defined here. */
const TRUE_BY_DEFINITION = ["lemma3", "lemma16", "lemma17", "lemma31", "lemma32"];

test.each(MUTANTS)("%s has a violating run with %s", async (name, _, from, to, bounded, properties) => {
  const cwd = variant(name, { models: [from, to] });
  for (const property of properties) {
    const search = bounded === "any" ? { simulate: true, seed: 1, budget: 150 } : { bounded };
    const report = await verifyIn(cwd, [name], { ...search, properties: [property] });
    const failed = obligations(report).find(({ status }) => status === "failed");
    expect(failed, property).toMatchObject({ kind: "bounded", property, countermodel: expect.anything() });
  }
});

test("the properties that no fault can break hold in every state, with no axiom, and the manual says so", async () => {
  const asLemmas = TRUE_BY_DEFINITION.reduce(
    (text, name) => replaced(text, `${name} = safety(`, `${name} = lemma(`),
    read(ROOT, "proofs/abba.ts"),
  );
  const cwd = project({
    "models/abba.ts": replaced(read(ROOT, "models/abba.ts"), "n > 3 * t && f <= t", "true"),
    "proofs/abba.ts": asLemmas,
  });
  const report = await verifyIn(cwd, ["abba"], { properties: TRUE_BY_DEFINITION });
  expect(obligations(report).flatMap(({ kind, status }) => (kind === "lemma" ? [status] : []))).toEqual(
    Array(5).fill("proved"),
  );
  const [, reason] = read(ROOT, "docs/protocols.md").split("## Can each property fail?");
  for (const name of TRUE_BY_DEFINITION) expect(reason).toContain(`\`${name}\``);
});

test.each(readdirSync(join(ROOT, "proofs")))("every safety and step property of %s is one or the other", (file) => {
  const { name, properties } = compileTypeScript(join(ROOT, "proofs", file)).model;
  const covered = [
    ...MUTANTS.flatMap((mutant) => (mutant[0] === name ? mutant.at(-1) : [])),
    ...(name === "abba" ? TRUE_BY_DEFINITION : []),
  ];
  const claimed = properties.filter(({ kind }) => kind === "safety" || kind === "step");
  expect(new Set(claimed.map((property) => property.name))).toEqual(new Set(covered));
});
