// Beside mypyvy, on its own examples.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compileZ3 } from "../dist/solve/z3/binary.js";
import { startZ3 } from "../dist/solve/z3/runtime.js";
import { folderWith, MAIN, measure, megabytes, printRow, quorate, ROOT } from "./measure.js";

export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const DROPPED_FROM =
  `lockserv toy_consensus_epr ring_leader_election sharded_kv ticket learning_switch_ae client_server_db_ae
  paxos_epr flexible_paxos_epr hybrid_reliable_broadcast_cisa`.split(/\s+/);

export const examples = (checkout) =>
  readdirSync(join(checkout, "examples"))
    .filter((name) => name.endsWith(".pyv"))
    .map((name) => join(checkout, "examples", name));
export const mypyvy = (checkout, ...args) => measure(PYTHON, [join(checkout, "src/mypyvy.py"), "verify", ...args]);

export async function speed(checkout) {
  const z3 = await startZ3(await compileZ3());
  const theirs = measure(PYTHON, ["-c", "import z3; print(z3.get_version_string())"]).output.trim();
  console.log(
    `${z3.readString(z3.api.get_full_version())} under Quorate, ${theirs} under mypyvy. A capped run counts as the cap.`,
  );
  mypyvy(
    checkout,
    examples(checkout).find((file) => file.endsWith("lockserv.pyv")),
  );
  printRow("model", "quorate s", "mypyvy s", "ratio", "quorate", "mypyvy");
  const rows = examples(checkout).map((file) => {
    const [ours, peer] = [quorate([file]), mypyvy(checkout, file)];
    const notes = [ours.code !== 0 && "NOT PROVED", peer.capped ? "capped" : peer.code !== 0 && "peer failed"].filter(
      Boolean,
    );
    printRow(
      basename(file, ".pyv"),
      ours.seconds,
      peer.seconds,
      ours.seconds / peer.seconds,
      megabytes(ours),
      megabytes(peer),
      ...notes,
    );
    return { ours, peer, ratio: ours.seconds / peer.seconds };
  });
  const total = (side) => rows.reduce((sum, row) => sum + row[side].seconds, 0);
  printRow("sum", total("ours"), total("peer"), total("ours") / total("peer"));
  printRow(
    "geometric mean of the ratios",
    Math.exp(rows.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / rows.length),
  );
  printRow("worst ratio", Math.max(...rows.map(({ ratio }) => ratio)));
  printRow(
    "proved",
    ...["ours", "peer"].map((side) => `${rows.filter((row) => row[side].code === 0).length}/${rows.length}`),
  );
  printRow(
    "peak memory",
    ...["ours", "peer"].map((side) => megabytes({ megabytes: Math.max(...rows.map((row) => row[side].megabytes)) })),
  );
}

/** Every example as TypeScript: does it type-check, is it proved, and what does one more invariant cost? */
export function imported(checkout) {
  const paths = { quorate: [join(ROOT, "dist/index.d.ts")] };
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: "Preserve", types: [], paths };
  const cwd = folderWith({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  measure(process.execPath, [MAIN, "import", ...examples(checkout)], cwd);
  const types = measure(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], cwd);
  printRow("imported: tsc --strict", types.code === 0 ? "passes" : `FAILS\n${types.output}`);
  const cache = folderWith();
  const unproved = examples(checkout)
    .map((file) => basename(file, ".pyv"))
    .filter((name) => quorate([name], { cwd, cache }).code !== 0);
  printRow(
    "imported: proved",
    `${examples(checkout).length - unproved.length}/${examples(checkout).length}`,
    ...unproved,
  );

  const [model, proof] = ["models", "proofs"].map((side) => readFileSync(join(cwd, side, "raft_epr.ts"), "utf8"));
  const more =
    "export const added = invariant((n: Node, t: Term) => implies(leader(n, t), started(t) || voted(n, t)));";
  const grown = folderWith({ "models/raft_epr.ts": model, "proofs/raft_epr.ts": `${proof}\n${more}\n` });
  const { obligations } = JSON.parse(quorate(["raft_epr", "--json"], { cwd: grown, cache }).output).models[0];
  const old = obligations.filter(({ property }) => property !== "added");
  printRow(
    "Raft plus one invariant: old ones solved again",
    `${old.filter(({ cached }) => !cached).length}/${old.length}`,
  );
}

/** With one invariant dropped at a time, both tools should accept or reject alike. */
export function agreement(checkout) {
  const outcomes = DROPPED_FROM.flatMap((name) => {
    const declarations = readFileSync(join(checkout, "examples", `${name}.pyv`), "utf8").split(/^(?=[a-z])/m);
    return declarations.flatMap((dropped, index) => {
      if (!dropped.startsWith("invariant")) return [];
      const file = join(folderWith({ "model.pyv": declarations.toSpliced(index, 1).join("") }), "model.pyv");
      const [ours, peer] = [quorate([file, "--no-diagnosis"]), mypyvy(checkout, "--no-minimize-models", file)];
      const theirs = peer.capped
        ? "none"
        : peer.output.includes("all ok!")
          ? 0
          : /does not hold|not preserved/.test(peer.output)
            ? 1
            : "none";
      if (theirs !== ours.code)
        console.log(`${name} without ${dropped.split("\n")[0]}: ours ${ours.code}, theirs ${theirs}`);
      return [{ same: theirs === ours.code, refuted: ours.code === 1 }];
    });
  });
  printRow("one invariant dropped: same verdict", `${outcomes.filter(({ same }) => same).length}/${outcomes.length}`);
  printRow("of which refuted", `${outcomes.filter(({ refuted }) => refuted).length}`);
}
