// Inference, on models with their invariants removed. Times are over that of PBFT's cold proof in the same run.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { folderWith, measure, median, megabytes, printRow, quorate, ROOT } from "./measure.js";
import { examples, mypyvy, PYTHON } from "./peer.js";

const ALLOWED = 70;
const SEEDS = [1, 2, 3, 4, 5];
/** MODELS is a pattern for the names to run, and BUDGET the seconds for each. */
const isWanted = (name) => new RegExp(process.env.MODELS ?? "").test(name);
const read = (...path) => readFileSync(join(...path), "utf8");
const pbftSeconds = () => median(() => quorate(["pbft"])).seconds;

/** Theorems go too, since they may cite invariants. */
const withoutInvariants = (text) =>
  text
    .split(/^(?=[a-z])/m)
    .filter((declaration) => !/^(invariant|(\w+state )?theorem)\b/.test(declaration))
    .join("");

function infer(files, target, budget, seed = 1) {
  const cwd = folderWith(files);
  const args = [target, "--infer", "--write", "--json", "--no-diagnosis", "--seed", `${seed}`, "--budget", `${budget}`];
  const run = quorate(args, { cwd, cap: budget + 120 });
  return {
    ...run,
    cwd,
    invariants: run.capped ? 0 : (JSON.parse(run.output).models[0]?.inference.invariants.length ?? 0),
  };
}

const bare = (checkout) =>
  examples(checkout)
    .map((file) => ({ name: basename(file, ".pyv"), text: withoutInvariants(read(file)) }))
    .filter(({ name }) => isWanted(name));

/** mypyvy's examples. Each proof that is written is checked cold, and by mypyvy. */
export function inference(checkout) {
  const unit = pbftSeconds();
  printRow("pbft, cold", unit);
  printRow("model", "exit code", "seconds", "over pbft", "invariants", "memory", "cold", "mypyvy");
  const runs = bare(checkout).map(({ name, text }) => {
    const run = infer({ "model.pyv": text }, "model.pyv", Number(process.env.BUDGET ?? Math.ceil(ALLOWED * unit)));
    const written = join(run.cwd, "model.pyv");
    const [cold, peer] = run.code === 0 ? [quorate([written]), mypyvy(checkout, written)] : [];
    const verdict = peer && (peer.output.includes("all ok!") ? "accepts" : peer.capped ? "no answer" : "REJECTS");
    printRow(
      name,
      `${run.code}`,
      run.seconds,
      run.seconds / unit,
      `${run.invariants}`,
      megabytes(run),
      `${cold?.code ?? ""}`,
      verdict ?? "",
    );
    return run;
  });
  const solved = runs.filter(({ code, seconds }) => code === 0 && seconds <= ALLOWED * unit);
  printRow(`proved within ${ALLOWED} times`, `${solved.length}/${runs.length}`);
}

/** mypyvy's own inference on the same files, with the same time. */
export function updr(checkout) {
  const unit = pbftSeconds();
  printRow("model", "updr", "seconds", "over pbft");
  const proved = bare(checkout).filter(({ name, text }) => {
    const cwd = folderWith({ "model.pyv": text });
    const run = measure(PYTHON, [join(checkout, "src/mypyvy.py"), "updr", "model.pyv"], cwd, Math.ceil(ALLOWED * unit));
    const isProved = run.output.includes("frame is safe and inductive");
    printRow(name, isProved ? "proves" : run.capped ? "capped" : "gives up", run.seconds, run.seconds / unit);
    return isProved;
  });
  printRow("proved", `${proved.length}`);
}

/** How much the time depends on the seed, and the models with counts and integers. */
export function seeds(checkout) {
  const unit = pbftSeconds();
  const typeScript = (name, path) => [name, { "models/model.ts": read(ROOT, path) }, "model"];
  const models = [
    typeScript("pbft", "models/pbft.ts"),
    ...(checkout
      ? [["paxos_epr", { "model.pyv": withoutInvariants(read(checkout, "examples/paxos_epr.pyv")) }, "model.pyv"]]
      : []),
    typeScript("bulletin-board", "models/bulletin-board.ts"),
    typeScript("lease", "bench/hard-proofs/lease.txt"),
    typeScript("flat-paxos", "bench/hard-proofs/flat-paxos.txt"),
    typeScript("paxos", "models/paxos.ts"),
  ];
  printRow(`${SEEDS.length} seeds, over pbft`, "proved", "least", "median", "most", "invariants");
  for (const [name, files, target] of models.filter(([name]) => isWanted(name))) {
    const runs = SEEDS.map((seed) => infer(files, target, Math.ceil(ALLOWED * unit), seed)).sort(
      (a, b) => a.seconds - b.seconds,
    );
    const times = [runs[0], runs[SEEDS.length >> 1], runs.at(-1)].map(({ seconds }) => seconds / unit);
    printRow(
      name,
      `${runs.filter(({ code }) => code === 0).length}`,
      ...times,
      `${Math.max(...runs.map(({ invariants }) => invariants))}`,
    );
  }
}
