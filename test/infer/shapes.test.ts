/** Each kind of invariant, from a model that needs it. What is written must prove cold, type-check and be formatted. */
import { join } from "node:path";
import { check as isFormatted } from "prettier";
import ts from "typescript";
import { expect, test } from "vitest";
import { expectProved, project, read, ROOT, verifyIn, withImports } from "../support/project.js";

const exported = (text) => withImports(text.replace(/^\s*(?=const|let|type|declare|enum|interface)/gm, "\nexport "));

const MODELS = {
  "a universal clause": [read(ROOT, "models/lock.ts"), /implies\(granted\(c1\) && granted\(c2\), c1 === c2\)/],
  "a witness, in every quorum": [read(ROOT, "models/pbft.ts"), /exists\(\s*\(\w+: Node\)[^;]*inGood/],
  "the model's thresholds and helpers": [read(ROOT, "models/bulletin-board.ts"), /readable\(b\)/],
  "an exists outside a forall": [
    exported(`type Node = Sort<"Node">;
      type Quorum = Sort<"Quorum">;
      declare function member(n: Node, q: Quorum): boolean;
      const meet = axiom((a: Quorum, b: Quorum) => exists((n: Node) => member(n, a) && member(n, b)));
      const yes = relation<[Node]>();
      const no = relation<[Node]>();
      let passed = false;
      let rejected = false;
      const vote = action((n: Node, agrees: boolean) => { assume(!yes(n) && !no(n)); if (agrees) yes.add(n); else no.add(n); });
      const pass = action((q: Quorum) => { assume(forall((n: Node) => implies(member(n, q), yes(n)))); passed = true; });
      const reject = action((q: Quorum) => { assume(forall((n: Node) => implies(member(n, q), no(n)))); rejected = true; });
      const notBoth = safety(() => !(passed && rejected));`),
    /exists\(\(q: Quorum\) =>\s*forall/,
  ],
  "a disjunction of witnesses": [
    exported(`type Node = Sort<"Node">;
      type Key = Sort<"Key">;
      declare function home(k: Key): Node;
      const owns = relation<[Node, Key]>();
      const moving = relation<[Node, Key]>();
      init(() => { owns.update((n, k) => n === home(k)); });
      const give = action((a: Node, b: Node, k: Key) => { assume(owns(a, k)); owns.delete(a, k); moving.add(b, k); });
      const take = action((n: Node, k: Key) => { assume(moving(n, k)); moving.delete(n, k); owns.add(n, k); });
      const noneLost = safety((k: Key) => exists((n: Node, other: Key) => moving(n, other)) || exists((n: Node) => owns(n, k)));`),
    /exists\([^;]*\|\|\s*exists\(/,
  ],
  "integers by their order, for an assertion": [
    exported(`type Client = Sort<"Client">;
      let next = 0;
      const ticket = relation<[Client, number]>();
      const issue = action((c: Client) => { assert(!exists((d: Client) => ticket(d, next))); ticket.add(c, next++); });`),
    /< next/,
  ],
  "a Map of unions": [
    exported(`type Worker = Sort<"Worker">;
      type Job = Sort<"Job">;
      type Status = { state: "queued" } | { state: "running"; by: Worker } | { state: "done" };
      const jobs = new Map<Job, Status>();
      const busy = new Map<Worker, Job>();
      const paid = new Set<Job>();
      const submit = action((j: Job) => { assume(!jobs.has(j)); jobs.set(j, { state: "queued" }); });
      const take = action((w: Worker, j: Job) => { assume(jobs.get(j)?.state === "queued"); jobs.set(j, { state: "running", by: w }); busy.set(w, j); });
      const finish = action((w: Worker) => {
        const j = busy.get(w); if (j === undefined) return; assert(!paid.has(j)); paid.add(j); jobs.set(j, { state: "done" }); busy.delete(w);
      });`).replace("export const j =", "const j ="),
    /\?\.state === "(running|done)"/,
  ],
  "a union of elements and literals": [
    exported(`type Node = Sort<"Node">;
      let leader: Node | "none" | "electing" = "none";
      const active = new Set<Node>();
      const start = action(() => { assume(leader === "none"); leader = "electing"; });
      const win = action((n: Node) => { assume(leader === "electing"); leader = n; active.add(n); });
      const quit = action((n: Node) => { assume(leader === n); leader = "none"; active.delete(n); });
      const one = safety((a: Node, b: Node) => implies(active.has(a) && active.has(b), a === b));`),
    /leader === "none"/,
  ],
  "large literals": [
    exported(`let now: Nat = 0;
      let deadline: Nat = 5000;
      let credit = 1000;
      let spent = false;
      let armed = false;
      const tick = action(() => { now++; });
      const arm = action(() => { deadline = now + 5000; armed = true; });
      const pay = action(() => { assume(armed && credit > 0); credit--; });
      const close = action(() => { assume(credit < 1000); spent = true; });
      const wasArmed = safety(() => implies(spent, armed));`),
    /credit \S+ 1000|1000 \S+ credit/,
  ],
  "enumerations, optional records and unions": [
    exported(`type Node = Sort<"Node">;
      enum Role { Idle, Waiting, Served }
      type Reply = { kind: "grant"; to: Node } | { kind: "busy"; retries: Nat };
      const role = mapping<[Node], Role>(() => Role.Idle);
      let holder: { node: Node } | undefined = undefined;
      let reply: Reply = { kind: "busy", retries: 0 };
      const ask = action((n: Node) => { assume(role(n) === Role.Idle); role.set(n, Role.Waiting); });
      const grant = action((n: Node) => { assume(role(n) === Role.Waiting && !holder); holder = { node: n }; reply = { kind: "grant", to: n }; });
      const hear = action(() => { if (reply.kind === "grant") role.set(reply.to, Role.Served); });
      const oneServed = safety((a: Node, b: Node) => implies(role(a) === Role.Served && role(b) === Role.Served, a === b));`),
    /Role\.Served[^]*\(reply as \{/,
  ],
};

function typeErrors(file) {
  const paths = { quorate: [join(ROOT, "dist/index.d.ts")], "quorate/std": [join(ROOT, "dist/std/index.d.ts")] };
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Preserve,
    types: [],
    lib: ["lib.es2022.d.ts"],
    paths,
  };
  const program = ts.createProgram([file], options);
  return program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

test.each(Object.entries(MODELS))("finds and writes %s", async (_, [model, shape]) => {
  const cwd = project({ "models/m.ts": model, ".prettierrc": '{ "printWidth": 100 }' });
  const report = await verifyIn(cwd, ["m"], { infer: true, write: true, seed: 1, jobs: 1, budget: 150 });
  expectProved(report);
  const proof = read(cwd, "proofs/m.ts");
  expect(proof).toMatch(shape);
  for (const { code } of report.models[0].inference.invariants) expect(proof).toContain(code);
  expect([report.warnings, read(cwd, "models/m.ts")]).toEqual([[], model]);
  expectProved(await verifyIn(cwd, ["m"]));
  expect(await isFormatted(proof, { parser: "typescript", printWidth: 100 })).toBe(true);
  expect(typeErrors(join(cwd, "proofs/m.ts"))).toEqual([]);
});
