/** Protocols as an engineer first writes them: each is read once its hints are followed, and shows its own values. */
import { expect, test } from "vitest";
import { cli, messages, project, read, replaced, ROOT, verifyIn } from "../support/project.js";

const PROTOCOLS = {
  lease: {
    refusal: /^An exception is not supported/,
    followed: [['throw new Error("stale token");', "return;"]],
    bug: ["if (t < storage.highest) return;", ""],
    steps: 5,
    shown: /storage.*\{ highest: 1, writes: \[2, 1\] \}/,
  },
  raft: {
    refusal: /^The type of this value is not known/,
    followed: [[" as unknown as Set<Server>", ""]],
    bug: [" && upToDate(s, v)", ""],
    steps: 5,
    shown: /committed.*\[\{ term: 1, command: command0 \}\][^]*Role\.Leader/,
  },
  outbox: {
    refusal: /^Building a string/,
    followed: [
      ["`pay-${nextId++}`", "nextId++"],
      ["id: string", "id: number"],
      ["Set<string>", "Set<number>"],
      ["Map<string,", "Map<number,"],
      ['?? ""', "?? -1"],
    ],
    bug: ["if (!seen.has(id)) {", "{"],
    steps: 5,
    shown: /wire.*\[\{ id: 0, amount: \d+ \}\]/,
  },
  paxos: {
    refusal: /^The type Set<Message> would compare its keys by identity/,
    followed: [
      ["action, assume,", "action, assume, choose, exists, forall, relation,"],
      ["new Set<Message>()", "relation<[Message]>()"],
      ["network.has(m)", "network(m)"],
      ["[...network].some((m) => ", "exists((m: Message) => network(m) && "],
      [
        /const voters = [^]*?assume\(voters.size > N \/ 2\);/,
        `const said = (from: Acceptor, last: Vote | undefined) => network({ kind: "promise", from, ballot, last });
         const best = choose<Vote | undefined>((vote) => exists((a: Acceptor) => said(a, vote)));
         assume(forall((a: Acceptor, vote: Vote) => implies(said(a, vote), vote.ballot <= (best?.ballot ?? -1))));
         assume(count((a: Acceptor) => exists((last: Vote | undefined) => said(a, last))) > N / 2);`,
      ],
      [
        /\[\.\.\.network\]\.filter.*\.length/,
        'count((from: Acceptor) => network({ kind: "accepted", from, ballot, value }))',
      ],
    ],
    bug: [/assume\(!exists.*/, ""],
    steps: 6,
    shown: /\{ kind: "promise", from: acceptor0, ballot: \d+, last: undefined \}/,
  },
};

const folderWith = (text) => project({ "model.ts": text });

test.each(Object.entries(PROTOCOLS))("%s", async (name, { refusal, followed, bug, steps, shown }) => {
  const original = read(ROOT, "test/fixtures/natural", `${name}.txt`);
  const refused = await verifyIn(folderWith(original), ["model.ts"]);
  expect(refused.errors).toHaveLength(1);
  expect(messages(refused)).toMatch(refusal);

  const accepted = followed.reduce((text, edit) => replaced(text, ...edit), original);
  const report = await verifyIn(folderWith(accepted), ["model.ts"], { bounded: 2 });
  expect([messages(report), report.status]).toEqual(["", "bounded"]);

  const { code, stdout } = await cli(folderWith(replaced(accepted, ...bug)), "model.ts", "--bounded", `${steps}`);
  expect(stdout).toMatch(shown);
  expect(stdout).not.toMatch(/@\w+@|padding|kindOf/);
  expect(code).toBe(1);
});
