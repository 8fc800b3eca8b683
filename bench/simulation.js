/** The simulator: deep bugs, coverage, memory, and the same Paxos in Quint and in rumur. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compileTypeScript } from "../dist/frontend/typescript/compile.js";
import { System } from "../dist/obligations/system.js";
import { boundsOf } from "../dist/run/simulation/bounds.js";
import { Watcher } from "../dist/run/simulation/watch.js";
import { Machine } from "../dist/simulate/machine.js";
import { emptyTally } from "../dist/simulate/search/tally.js";
import { Walker } from "../dist/simulate/search/walk.js";
import { folderWith, measure, median, megabytes, printRow, quorate, ROOT } from "./measure.js";

const SEEDS = [1, 2, 3, 4, 5];
const BUGS = join(ROOT, "test/fixtures/deep-bugs");
const PAXOS = { Acceptor: 3, Value: 2, Nat: 3 };
const QUINT = { samples: 1000, steps: 30 };

const isInstalled = (program) => !spawnSync(program, ["--version"]).error;

function simulated(target, args, options) {
  const run = quorate([target, "--simulate", "--json", ...args], options);
  const { status, models } = JSON.parse(run.output);
  return { ...run, status, model: models[0] };
}

export function bugs() {
  console.log(
    `Over ${SEEDS.length} seeds. Each time is a multiple of that of PBFT's cold proof, taken just before it.`,
  );
  printRow("", "found", "median", "worst", "shortest", "longest");
  for (const file of readdirSync(BUGS)) {
    const text = readFileSync(join(BUGS, file), "utf8");
    const cwd = folderWith({ "model.ts": text });
    const runs = SEEDS.map((seed) => ({
      unit: quorate(["pbft"]).seconds,
      ...simulated("model.ts", ["--seed", `${seed}`], { cwd }),
    }));
    const lengths = runs.flatMap(({ model }) =>
      model.obligations.flatMap((one) => one.countermodel?.steps.length ?? []),
    );
    const times = runs.map(({ seconds, unit }) => seconds / unit).sort((a, b) => a - b);
    const [, shortest] = /shortest violation has (\d+) steps/.exec(text);
    printRow(basename(file, ".txt"), `${lengths.length}`, times[2], times.at(-1), shortest, `${Math.max(...lengths)}`);
  }
}

/** Of random runs alone, on one thread. Only steps that change the state count. */
function stepsPerSecond(seconds) {
  const { model } = compileTypeScript(join(ROOT, "models/paxos.ts"));
  const [{ problem }, bounds] = [new Watcher(new System(model), () => true), boundsOf(model, PAXOS)];
  const [tally, start] = [emptyTally(model.actions.length), performance.now()];
  const walker = new Walker(new Machine(problem, bounds.sizes, () => {}), tally);
  while (performance.now() - start < 1000 * seconds) walker.explore(bounds);
  return tally.taken.reduce((sum, count) => sum + count) / seconds;
}

function besideQuint() {
  const { samples, steps } = QUINT;
  const run = (count) => {
    const limits = [`--max-samples=${count}`, `--max-steps=${steps}`];
    const result = measure("quint", [
      "run",
      "bench/paxos/paxos.qnt",
      "--backend=typescript",
      "--invariant=agreement",
      "--verbosity=1",
      ...limits,
    ]);
    if (result.code !== 0) throw new Error(`Quint failed: ${result.output}`);
    return result.seconds;
  };
  const [theirs, ours] = [(samples * steps) / (run(samples + 1) - run(1)), stepsPerSecond(3)];
  printRow("steps a second, on one thread", "Quorate", "Quint", "ratio");
  printRow("", ours.toFixed(0), theirs.toFixed(0), ours / theirs);
}

function besideRumur() {
  const folder = folderWith();
  const stages = [
    measure(
      "rumur",
      [
        "--symmetry-reduction",
        "off",
        "--deadlock-detection",
        "off",
        "--output",
        "paxos.c",
        join(ROOT, "bench/paxos/paxos.m"),
      ],
      folder,
    ),
    measure("cc", ["-std=c11", "-O3", "-march=native", "paxos.c", "-o", "paxos", "-lpthread", "-latomic"], folder),
    measure("./paxos", [], folder),
  ];
  if (stages.some(({ code }) => code !== 0)) throw new Error(`rumur failed: ${stages.map(({ output }) => output)}`);
  const theirs = stages.reduce((sum, { seconds }) => sum + seconds, 0);
  const sizes = Object.entries(PAXOS).map((pair) => pair.join("="));
  printRow("every state", "states", "seconds", "of rumur's");
  printRow("rumur, compilation included", /(\d+) states, \d+ rules fired/.exec(stages[2].output)[1], theirs);
  for (const flags of [["--no-symmetry"], []]) {
    const { model, seconds } = median(() => simulated("models/paxos.ts", ["--size", sizes.join(), ...flags]));
    printRow(`Quorate ${flags}`, `${model.simulation.exhausted[0].states}`, seconds, seconds / theirs);
  }
}

export function simulators() {
  for (const [program, compare] of [
    ["quint", besideQuint],
    ["rumur", besideRumur],
  ]) {
    if (isInstalled(program)) compare();
    else console.log(`There is no ${program} on PATH.`);
  }
}

export function coverage(checkout) {
  const bundled = readdirSync(join(ROOT, "models")).map((file) => basename(file, ".ts"));
  const examples = checkout ? readdirSync(join(checkout, "examples")).filter((file) => file.endsWith(".pyv")) : [];
  printRow("3 s, or 30 if an action is missing", "status", "states", "exhausted", "never");
  for (const target of [...bundled, ...examples.map((file) => join(checkout, "examples", file))]) {
    const brief = simulated(target, ["--budget", "3", "--seed", "1"]);
    const { status, model } = brief.model.simulation.neverTaken.length > 0 ? simulated(target, ["--seed", "1"]) : brief;
    const { states, exhausted, neverTaken } = model.simulation;
    printRow(basename(target), status, `${states}`, `${exhausted.length}`, ` ${neverTaken}`);
  }
}

export function endurance() {
  const run = simulated("paxos", ["--budget", "300"], { cap: 400 });
  printRow("paxos, ten times the budget", `${run.model.simulation.states}`, megabytes(run));
}
