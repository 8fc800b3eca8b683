// On the bundled models and on generated ones.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { folderWith, MAIN, median, megabytes, printRow, quorate, ROOT } from "./measure.js";

export function protocols() {
  const names = readdirSync(join(ROOT, "proofs")).map((file) => file.replace(".ts", ""));
  const cold = new Map(names.map((name) => [name, median(() => quorate([name]))]));
  printRow("model (median of 3)", "cold s", "over pbft", "memory", "cached s", "over cold");
  for (const [name, run] of cold) {
    const cache = folderWith();
    quorate([name], { cache });
    const warm = median(() => quorate([name], { cache }));
    printRow(
      name + (run.code === 0 ? "" : " NOT PROVED"),
      run.seconds,
      run.seconds / cold.get("pbft").seconds,
      megabytes(run),
      warm.seconds,
      warm.seconds / run.seconds,
    );
  }
}

/** A pipeline in which every action touches what every invariant reads, so that no obligation is skipped. */
export function pipeline(actions, invariants) {
  const stages = Array.from({ length: invariants + 1 }, (_, index) => index);
  return [
    'import { action, assume, exists, implies, invariant, relation, type Sort } from "quorate";',
    'type Node = Sort<"Node">;',
    "const retired = relation<[Node]>();",
    ...stages.map((stage) => `const stage${stage} = relation<[Node]>();`),
    ...Array.from({ length: actions }, (_, index) => {
      const stage = index % stages.length;
      const guard = stage === 0 ? "" : `assume(stage${stage - 1}(n));`;
      return `const step${index} = action((n: Node, other${index}: Node) => { ${guard} stage${stage}.add(n); retired.add(other${index}); });`;
    }),
    ...stages
      .slice(1)
      .map(
        (stage) =>
          `const order${stage} = invariant((n: Node) => implies(stage${stage}(n), stage${stage - 1}(n) && exists(retired)));`,
      ),
  ].join("\n");
}

export function scaling() {
  const runs = [
    [20, 20],
    [64, 65],
  ].map(([actions, invariants]) => {
    const run = quorate(["model.ts", "--json"], { cwd: folderWith({ "model.ts": pipeline(actions, invariants) }) });
    const { status, obligations } = JSON.parse(run.output).models[0];
    printRow(
      `${actions} actions, ${invariants} invariants: ${status}`,
      `${obligations.length} obl.`,
      run.seconds,
      megabytes(run),
    );
    return { ...run, count: obligations.length };
  });
  printRow("ratio of obligations, and of time", runs[1].count / runs[0].count, runs[1].seconds / runs[0].seconds);
}

export async function watching() {
  const files = Object.fromEntries(
    ["models/pbft.ts", "proofs/pbft.ts"].map((path) => [path, readFileSync(join(ROOT, path), "utf8")]),
  );
  const cwd = folderWith(files);
  const cold = median(() => quorate(["pbft"], { cwd }));
  const child = spawn(process.execPath, [MAIN, "pbft", "--watch", "--cache-dir", folderWith()], { cwd });
  const verdict = () =>
    new Promise((resolve) => child.stdout.on("data", (text) => String(text).includes("Watching") && resolve()));
  await verdict();
  const edits = [
    ["r1 < r2 && isGood(n)", "isGood(n) && r1 < r2"],
    ["proposal(n, r, w), v === w", "proposal(n, r, w), w === v"],
    ["isGood(n) && voteMsg(n, r, v)", "voteMsg(n, r, v) && isGood(n)"],
  ];
  for (const [from, to] of edits) {
    await sleep(500);
    const start = performance.now();
    writeFileSync(join(cwd, "proofs/pbft.ts"), files["proofs/pbft.ts"].replace(from, to));
    await verdict();
    const seconds = (performance.now() - start) / 1000;
    printRow("watch: one invariant edited; s, over cold", seconds, seconds / cold.seconds);
  }
  child.kill();
}
