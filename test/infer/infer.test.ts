import { chmodSync, existsSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { verify } from "../../dist/index.js";
import { reportSchema } from "../../dist/report/schema.js";
import {
  cli,
  cliJson,
  expectFailed,
  expectProved,
  expectRefused,
  idsThat,
  obligations,
  project,
  read,
  replaced,
  ROOT,
  start,
  statusOf,
  variant,
  verifyIn,
  withImports,
  write,
} from "../support/project.js";

const LOCK = read(ROOT, "models/lock.ts");
const INFER = { infer: true, seed: 1, jobs: 1, budget: 120 };
const inferred = (report) => report.models[0].inference;
/** No order and no literal says that a number is even. */
const EVEN =
  withImports(`type Node = Sort<"Node">; export const sent = relation<[Node]>(); export const got = relation<[Node]>(); export const done = relation<[Node]>();
  export let x = 0; export let y = 0;
  export const send = action((n: Node) => { sent.add(n); x += 20; });
  export const get = action((n: Node) => { assume(sent(n)); got.add(n); y = x; });
  export const finish = action((n: Node) => { assume(got(n)); done.add(n); });
  export const wasSent = safety((n: Node) => implies(done(n), sent(n)));
  export const neverOdd = safety(() => y !== 1001);`).replace("type Node", "export type Node");

describe("the verdict", () => {
  test("a proof is printed and reported, nothing is written, and the seed repeats it", async () => {
    const cwd = project({ "models/lock.ts": LOCK });
    const first = await cliJson(cwd, "lock", "--infer");
    const { seed, invariants } = inferred(reportSchema.parse(first));
    expect([first.code, inferred(first)]).toMatchObject([
      0,
      { outcome: "found", file: "proofs/lock.ts", written: false },
    ]);
    const { stdout } = await cli(cwd, "lock", "--infer", "--seed", `${seed}`);
    for (const { code } of invariants) expect(stdout).toContain(code.replace(/^/gm, "  "));
    expect(existsSync(join(cwd, "proofs"))).toBe(false);
  });

  test.each([
    ["lock", "assume(free);", ""],
    ["ring", "if (candidate === n) leader", "if (candidate !== n) leader"],
    ["pbft", "assume(!leftRound(n, r));", ""],
    ["bulletin-board", "nh > 2", "nh >= 2"],
    ["paxos", /assume\(!exists\(\(value.*/, ""],
  ])("a faulty %s gives a run, and no file", async (name, from, to) => {
    const cwd = project({ "models/m.ts": replaced(read(ROOT, `models/${name}.ts`), from, to) });
    const report = await verifyIn(cwd, ["m"], { ...INFER, write: true });
    const [{ countermodel }] = obligations(report);
    expect([report.status, inferred(report).outcome, countermodel.steps.length > 0]).toEqual([
      "failed",
      "violation",
      true,
    ]);
    expect(existsSync(join(cwd, "proofs"))).toBe(false);
  });

  test("a false invariant of the user's is shown with its run", async () => {
    const proof = `import { invariant } from "quorate"; import { free } from "../models/lock.js"; export const alwaysFree = invariant(() => free);`;
    const report = await verifyIn(project({ "models/lock.ts": LOCK, "proofs/lock.ts": proof }), ["lock"], INFER);
    expectFailed(report, "bounded/1/alwaysFree");
  });

  test("a violation that no small instance has is never proved", async () => {
    const model = withImports("let x = 0; const up = action(() => { x++; }); const p = safety(() => x < 1000000);");
    const report = await verifyIn(project({ "model.ts": model }), ["model.ts"], { ...INFER, budget: 4 });
    expect([report.status, idsThat(report, "unknown")]).toEqual(["unknown", ["consecution/up/p"]]);
  });

  test("where it sticks, it shows the step, and one idea more completes the proof", async () => {
    const cwd = project({ "models/m.ts": EVEN });
    const { code, stdout } = await cli(cwd, "m", "--infer", "--budget", "4", "--no-diagnosis");
    expect([code, stdout]).toEqual([3, expect.stringMatching(/get does not preserve neverOdd. Undecided[^]*x = 1001/)]);
    const idea = `import { invariant } from "quorate"; import { x } from "../models/m.js"; export const even = invariant(() => x % 2 === 0);`;
    expectProved(await verifyIn(write(cwd, { "proofs/m.ts": idea }), ["m"], INFER));
  });

  test.each([
    [
      "an invariant in a later layer",
      "export const later = invariant((c: Client) => !(free && holds(c)), { layer: 1 });",
    ],
    ["a proof of a safety property", "proof(mutex, () => {});  export const truth = invariant(() => true);"],
    ["a proof that an action keeps a safety property", 'proof(mutex, "init", () => {});'],
  ])("goes on from %s", async (_, declarations) => {
    const proof = withImports(`import { type Client, free, holds, mutex } from "../models/lock.js"; ${declarations}`);
    const report = await verifyIn(project({ "models/lock.ts": LOCK, "proofs/lock.ts": proof }), ["lock"], INFER);
    expectProved(report);
    expect([inferred(report).outcome, report.warnings]).toEqual(["found", []]);
  });

  test("a false lemma fails the run, and makes nothing proved", async () => {
    const model = withImports(
      "let x = 0; const up = action(() => { x++; }); const p = safety(() => x < 1000000); const wrong = lemma(() => x < 1);",
    );
    const report = await verifyIn(project({ "model.ts": model }), ["model.ts"], { ...INFER, budget: 4 });
    expect([report.status, statusOf(report, "p")]).toEqual(["failed", "blocked"]);
    expect(
      inferred(report)
        .invariants.map(({ code }) => code)
        .join(),
    ).not.toMatch(/x <|> x|invariant\(p\)/);
  });

  test("a whole proof needs no search", async () => {
    const report = await verifyIn(ROOT, ["lock"], INFER);
    expect([report.status, inferred(report)]).toMatchObject(["proved", { outcome: "not needed", invariants: [] }]);
  });
});

describe("what is checked is the model with what was found", () => {
  test("when the proof file is a link", async () => {
    const cwd = project({
      "models/base.ts": LOCK,
      "models/lock.ts":
        'import { lemma } from "quorate"; import { free } from "./base.js"; export const wrong = lemma(() => free);',
      "shared/p.ts": "export {};",
      "proofs/other.txt": "",
    });
    symlinkSync(join(cwd, "shared/p.ts"), join(cwd, "proofs/lock.ts"));
    for (const target of ["lock", "models/lock.ts"]) expectFailed(await verifyIn(cwd, [target], INFER), "lemma/wrong");
  });

  test.each([
    [
      "another file has a name of the state",
      { "models/other.ts": "export const free = true; export const top = 1;" },
      `import { top } from "./other.js"; ${LOCK}`,
    ],
    [
      "the model has its own implies",
      {},
      `${LOCK.replace(/\bimplies\b/, "implies as when").replaceAll("implies(", "when(")} export const implies = (a: boolean, b: boolean) => a && b;`,
    ],
    ["the safety property is not exported", {}, replaced(LOCK, "export const mutex", "const mutex")],
  ])("when %s", async (_, others, model) => {
    const cwd = project({ ...others, "models/lock.ts": model });
    expectProved(await verifyIn(cwd, ["lock"], { ...INFER, write: true }));
    expectProved(await verifyIn(cwd, ["lock"]));
  });

  test("and a text that would mean something else is not written", async () => {
    const proof = "export const implies = (a: boolean, b: boolean) => a && b;";
    const cwd = project({ "models/lock.ts": LOCK, "proofs/lock.ts": proof });
    const report = await verifyIn(cwd, ["lock"], { ...INFER, write: true });
    expectRefused(report, /cannot be added to proofs\/lock.ts/);
    expect([report.models[0].status, read(cwd, "proofs/lock.ts")]).toEqual(["proved", proof]);
  });
});

describe("stopping", () => {
  test("Ctrl-C prints what is proved so far", async () => {
    const { child, output, done } = start(project({ "models/m.ts": read(ROOT, "models/outbox.ts") }), [
      "m",
      "--infer",
      "--seed",
      "1",
    ]);
    await expect.poll(() => output.stdout, { timeout: 150_000 }).toMatch(/[1-9]\d* invariants? so far/);
    child.kill("SIGINT");
    expect(await done).toMatchObject({
      code: 3,
      stderr: "",
      stdout: expect.stringMatching(/was interrupted\. So far it has proved \d+ invariants?:\s+export const/),
    });
  });

  test("the library reports progress, and takes a signal", async () => {
    const [controller, seen] = [new AbortController(), []];
    const onInference = (progress) => seen.push(progress) && controller.abort();
    const report = await verify("m", {
      ...INFER,
      cwd: project({ "models/m.ts": EVEN }),
      cache: false,
      signal: controller.signal,
      onInference,
    });
    expect([report.status, inferred(report).outcome, seen[0]]).toMatchObject([
      "unknown",
      "interrupted",
      { model: "m", seed: 1 },
    ]);
  });
});

describe("--write", () => {
  test("adds imports and invariants to a proof, and changes nothing else", async () => {
    const cwd = variant("lock");
    const lines = [
      "// mine",
      "import {invariant}   from 'quorate' // why",
      "import * as   unused from 'quorate/std'",
      "export const   truth = invariant(() => true)  // no line end",
    ];
    const file = join(write(cwd, { "proofs/lock.ts": lines.join("\r\n") }), "proofs/lock.ts");
    chmodSync(file, 0o640);
    expectProved(await verifyIn(cwd, ["lock"], { ...INFER, write: true }));
    const text = read(file);
    for (const kept of [lines[0], "; // why", ...lines.slice(2)]) expect(text).toContain(`${kept}\r\n`);
    expect([/[^\r]\n/.test(text), statSync(file).mode & 0o777]).toEqual([false, 0o640]);
    expectProved(await verifyIn(cwd, ["lock"]));
  });

  test("adds to the model itself if that exports nothing", async () => {
    const model = LOCK.replaceAll("export ", "");
    const cwd = project({ "models/lock.ts": model });
    expect(inferred(await verifyIn(cwd, ["lock"], { ...INFER, write: true })).file).toBe("models/lock.ts");
    expect(read(cwd, "models/lock.ts")).toContain(model.slice(model.indexOf('from "quorate"')));
    expectProved(await verifyIn(cwd, ["lock"]));
  });

  test("appends to a .pyv file in its own syntax, with its definitions", async () => {
    const text = `sort node mutable relation asked(node) mutable relation served(node) mutable relation billed(node)
      init !asked(N) & !served(N) & !billed(N)
      definition waiting(n: node) = asked(n)
      transition ask(n: node) modifies asked new(asked(N)) <-> asked(N) | N = n
      transition serve(n: node) modifies served waiting(n) & (new(served(N)) <-> served(N) | N = n)
      transition bill(n: node) modifies billed served(n) & (new(billed(N)) <-> billed(N) | N = n)
      safety billed(N) -> asked(N) # no line end`;
    const cwd = project({ "m.pyv": text });
    expectProved(await verifyIn(cwd, ["m.pyv"], { ...INFER, write: true }));
    expect(read(cwd, "m.pyv")).toBe(
      `${text}\n\ninvariant [served_needs_waiting] forall N: node. served(N) -> waiting(N)\n`,
    );
  });

  test("refuses a proof file that the run left out", async () => {
    const cwd = variant("lock");
    expectRefused(await verifyIn(cwd, ["models/lock.ts"], { ...INFER, write: true }), /proofs\/lock.ts exists/);
    expect(read(cwd, "proofs/lock.ts")).toBe(read(ROOT, "proofs/lock.ts"));
  });

  test("leaves a file alone that is not UTF-8", async () => {
    const bytes = Buffer.from(`// caf\u00e9\n${LOCK}`, "latin1");
    const cwd = project({ "lock.ts": bytes });
    const report = await verifyIn(cwd, ["lock.ts"], { ...INFER, write: true });
    expectRefused(report, /UTF-8/);
    expect([read(cwd, "lock.ts"), inferred(report).invariants.length > 0]).toEqual([bytes.toString(), true]);
  });
});

test.each([
  { write: true },
  { infer: true, simulate: true },
  { infer: true, bounded: 2 },
  { infer: true, properties: ["mutex"] },
  { infer: true, sizes: { Client: 2 } },
])("refuses %j", async (options) => expectRefused(await verify("lock", options), /belongs? to|goes with none/));
