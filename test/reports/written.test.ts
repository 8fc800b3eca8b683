/** People see the values that they wrote: no tag, no padding and no generated name. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { WITH_DATA } from "../support/models.js";
import { cli, obligation, project, read, verifyIn } from "../support/project.js";

const GENERATED = /@\w+@|padding|kindOf|#k\d/;

test("the terminal shows a countermodel and a run", async () => {
  const { stdout } = await cli(project(WITH_DATA), "model.ts", "--diagnosis", "60");
  for (const text of [
    'answer(m = { kind: "ask", from: node0 })',
    '+ sent({ kind: "tell", to: node0, last: undefined })',
    'log(node0): [{ term: 1 }] → [{ term: 1 }, { term: 2, note: "old" }]',
    "roles: Map {} → Map {node0 => Role.Leader}",
    "holder: null → node0",
  ])
    expect(stdout).toContain(text);
  expect(stdout).not.toMatch(GENERATED);
});

test("the report has each value as text and as JSON, and each claim as it was written", async () => {
  const report = await verifyIn(project(WITH_DATA), ["model.ts"], { bounded: 2 });
  const { states, variables } = obligation(report, "bounded/2/quiet").countermodel;
  expect(variables.m.value).toEqual({ kind: "tell", to: "node0" });
  expect(states[2].log.entries[0].value.value).toEqual([{ term: 1 }, { term: 2, note: "old" }]);
  expect(states.map(({ holder }) => holder.value)).toEqual([null, "node0", "node0"]);
  expect(report.models[0].claims.find(({ name }) => name === "quiet").text).toContain('m.kind === "ask"');
  expect(JSON.stringify(report)).not.toMatch(GENERATED);
});

test("ITF has records, variants and sequences", async () => {
  const cwd = project(WITH_DATA);
  await cli(cwd, "model.ts", "--bounded", "2", "--itf", "traces");
  const [file] = readdirSync(join(cwd, "traces"));
  const none = { tag: "None", value: { "#tup": [] } };
  expect(JSON.parse(read(cwd, "traces", file)).states[2]).toMatchObject({
    holder: { tag: "Some", value: "node0" },
    log: { "#map": [["node0", [{ term: { "#bigint": "1" }, note: none }, { note: { tag: "Some", value: "old" } }]]] },
    sent: {
      "#set": expect.arrayContaining([
        { tag: "ask", value: { kind: "ask", from: "node0" } },
        { tag: "tell", value: { kind: "tell", to: "node0", last: none } },
      ]),
    },
  });
});

test("the fingerprints of a model with data keep their values", async () => {
  const [{ claims }] = (await verifyIn(project(WITH_DATA), ["model.ts"])).models;
  expect(Object.fromEntries(claims.map(({ name, fingerprint }) => [name, fingerprint]))).toMatchInlineSnapshot(`
    {
      "answer": "53f3eeef78fd096a0b89ee0002b5f3f1",
      "ask": "80e7f2fdb2c42a50dcb21b8d1a2374aa",
      "init": "cf20e991d0285e370c13b04bb3d1a9cb",
      "quiet": "b57db284a0806ef52d5aef69b5470241",
    }
  `);
});

test("a suggestion or an explanation names no part that the source does not have", async () => {
  const text = WITH_DATA["model.ts"].replace(
    /const quiet.*/,
    "const quiet = safety((n: Node) => implies(roles.has(n), votes.has(n)));",
  );
  const { stdout } = await cli(project({ "model.ts": text }), "model.ts", "--diagnosis", "60", "--explain");
  expect(stdout).toContain("answer does not preserve quiet");
  expect(stdout).not.toMatch(GENERATED);
});
