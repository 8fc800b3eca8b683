// npm run mutate -- [name…]: changes each bundled protocol in one place at a time, and lists what is still proved.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { Verifier } from "../dist/run/verifier.js";

const isAnd = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
const conjuncts = (node) => (isAnd(node) ? [...conjuncts(node.left), ...conjuncts(node.right)] : [node]);
const COMPARISONS = ["<", "<=", ">", ">="];
const COUNTED = /\b(count|size|n|N|nh|t|F|K|M|threshold|\w+Votes|\w+Total|available\w+)\b(?!\))/;

function* mutationsOf(node) {
  const callee = ts.isCallExpression(node) && node.expression.getText();
  const [argument] = callee ? node.arguments : [];
  if (callee === "assume") for (const guard of conjuncts(argument)) yield ["drop the guard", guard, "true"];
  if ((callee === "axiom" || callee === "invariant") && ts.isArrowFunction(argument)) {
    for (const part of callee === "axiom" ? conjuncts(argument.body) : [argument.body])
      yield [`drop the ${callee} ${node.parent.name.text}:`, part, "true"];
  }
  const isComparison = ts.isBinaryExpression(node) && COMPARISONS.includes(node.operatorToken.getText());
  if (isComparison && COUNTED.test(node.getText()) && !node.getSourceFile().fileName.match(/proofs|ring|pbft/)) {
    for (const shift of ["+ 1", "- 1"]) yield [`shift by ${shift}`, node, `${node.getText()} ${shift}`];
  }
  for (const child of node.getChildren()) yield* mutationsOf(child);
}

const cwd = mkdtempSync(join(tmpdir(), "quorate-mutate-"));
for (const side of ["models", "proofs"]) cpSync(side, join(cwd, side), { recursive: true });
const verifier = new Verifier({ cwd, cache: ".cache", diagnosis: 0, timeout: 5 });
const names =
  process.argv.length > 2 ? process.argv.slice(2) : readdirSync("proofs").map((file) => file.replace(".ts", ""));

for (const name of names) {
  const counts = {};
  for (const path of [`models/${name}.ts`, `proofs/${name}.ts`]) {
    const text = readFileSync(path, "utf8");
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    for (const [what, node, replacement] of mutationsOf(file)) {
      writeFileSync(join(cwd, path), text.slice(0, node.getStart()) + replacement + text.slice(node.end));
      const { status } = await verifier.verify([name]);
      counts[status] = (counts[status] ?? 0) + 1;
      const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      if (status !== "failed")
        console.log(`${status} ${path}:${line} ${what} ${node.getText().replace(/\s+/g, " ").slice(0, 70)}`);
    }
    writeFileSync(join(cwd, path), text);
  }
  console.log(name, counts);
}
verifier.close();
rmSync(cwd, { recursive: true });
