// Proofs over counts and integers: their time, and how little it depends on how they are written.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { folderWith, median, printRow, quorate, ROOT } from "./measure.js";

const VARIANTS = 10;
const read = (...path) => (existsSync(join(ROOT, ...path)) ? readFileSync(join(ROOT, ...path), "utf8") : "");
const kept = (name) => ({
  name,
  model: read(`bench/hard-proofs/${name}.txt`),
  proof: read(`bench/hard-proofs/${name}.proof.txt`),
});
const bundled = (name) => ({ name, model: read(`models/${name}.ts`), proof: read(`proofs/${name}.ts`) });

function run({ name, model, proof }, ...args) {
  const files = { [`models/${name}.ts`]: model, ...(proof && { [`proofs/${name}.ts`]: proof }) };
  return quorate([name, "--no-diagnosis", ...args], { cwd: folderWith(files) });
}

export function hard() {
  printRow("model (median of 3)", "exit code", "cold s", "over pbft");
  for (const one of [
    ...["majority", "false-step", "mongo", "flat-raft", "flat-paxos"].map(kept),
    ...["paxos", "raft"].map(bundled),
  ]) {
    const { code, seconds, ratio } = median(() => {
      const [own, pbft] = [run(one), quorate(["pbft"])];
      return { ...own, ratio: own.seconds / pbft.seconds };
    });
    printRow(one.name, `${code}`, seconds, ratio);
  }
}

const CLAIM = /^(?:\/\*\*.*\*\/\s*)?(?:export )?const (\w+) = (?:action|invariant|safety|relation|mapping)\b/;

/** Actions and claims change places among themselves. */
function shuffled(text, seed) {
  const statements = ts.createSourceFile("", text, ts.ScriptTarget.Latest, true).statements.map((one) => one.getText());
  const moves = (statement) => /^(export )?const \w+ = (action|invariant|safety)\(/.test(statement);
  const moving = statements.filter(moves);
  const [order] = fc.sample(fc.shuffledSubarray(moving, { minLength: moving.length }), { seed, numRuns: 1 });
  return statements.map((statement) => (moves(statement) ? order.pop() : statement)).join("\n");
}

/** True, and no help. Each is about the kinds of thing that these models have. */
const LEMMAS = `
import * as Q from "quorate";
type Any = Q.Finite<"Server">;
const spare1 = Q.lemma((a: Q.SetOf<Any>, b: Q.SetOf<Any>) => a.intersection(b).size <= a.size);
const spare2 = Q.lemma((a: Q.SetOf<Any>) => Q.implies(a.size > 0, Q.exists((s: Any) => a.has(s))));
const spare3 = Q.lemma((s: Any, t: Q.Nat) => Q.implies(term(s) >= t, Q.count((v: Any) => term(v) >= t) > 0));
const spare4 = Q.lemma((a: Any, b: Any) => Q.exists((t: Q.Nat) => t >= term(a) && t >= term(b)));
const spare5 = Q.lemma((t: Q.Nat, u: Q.Nat) => Q.implies(t <= u, Q.count((v: Any) => term(v) >= u) <= Q.count((v: Any) => term(v) >= t)));
`;

function variantOf({ name, model, proof }, seed) {
  const texts = [shuffled(model, seed) + LEMMAS, shuffled(proof, seed)];
  const whole = texts.join("\n");
  const names = whole.split("\n").flatMap((line) => CLAIM.exec(line)?.[1] ?? []);
  const prefixes = fc.sample(fc.stringMatching(/^[a-z]{3}$/), { seed, numRuns: names.length });
  // A name that is also a field's stays.
  const renamed = (text) =>
    names.reduce(
      (soFar, old, at) =>
        new RegExp(`\\.${old}\\b|\\b${old}:`).test(whole)
          ? soFar
          : soFar.replaceAll(new RegExp(`\\b${old}\\b`, "g"), `${prefixes[at]}_${old}`),
      text,
    );
  return { name, model: renamed(texts[0]), proof: renamed(texts[1]) };
}

export function steadiness() {
  printRow(`${VARIANTS} variants, --jobs 1`, "proved", "median s", "slowest");
  for (const one of [...["majority", "mongo", "flat-raft"].map(kept), bundled("raft")]) {
    const runs = Array.from({ length: VARIANTS }, (_, seed) => run(variantOf(one, seed), "--jobs", "1"));
    const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const middle = (times[(VARIANTS - 1) >> 1] + times[VARIANTS >> 1]) / 2;
    printRow(one.name, `${runs.filter(({ code }) => code === 0).length}`, middle, times.at(-1) / middle);
  }
}
