import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { format } from "prettier";
import { translate } from "../../frontend/mypyvy/to-typescript/translate.js";
import { readSource } from "../../frontend/source.js";
import { InputError, refuse } from "../../logic/diagnostic.js";
import { Terminal } from "../../report/terminal.js";
import { oneLine } from "../../report/wording.js";
import { Presenter } from "../../run/presenter.js";
import type { OutputFlags } from "../flags.js";
import { print, printError, usesColor } from "../io.js";
import { writeWhole } from "../write.js";

export async function run(files: string[], { force }: OutputFlags & { force?: boolean }): Promise<number> {
  const translations = files.map((file) => translate(readSource(resolve(file))));
  const outputs = translations.flatMap(({ name, model, proof }) => [
    [`models/${name}.ts`, model],
    [`proofs/${name}.ts`, proof],
  ]);
  const paths = outputs.map(([path]) => path);
  const repeated = paths.find((path, index) => paths.indexOf(path) !== index);
  if (repeated) refuse(`Two of these files would both be written to ${repeated}.`, undefined, "Rename one.");
  const existing = force ? [] : paths.filter((path) => existsSync(path));
  if (existing.length > 0)
    throw new InputError(
      existing.map((path) => ({
        message: `${path} exists, so nothing was written.`,
        hint: "Pass --force to overwrite it.",
      })),
    );

  for (const [path, text] of outputs) {
    writeWhole(path, await format(text, { parser: "typescript", printWidth: 120 }));
    print(`wrote ${oneLine(path)}\n`);
  }
  const [terminal, presenter] = [new Terminal({ color: usesColor(process.stderr) }), new Presenter(process.cwd())];
  for (const warning of translations.flatMap(({ warnings }) => warnings)) {
    printError(`${terminal.diagnostic("warning", presenter.diagnostic(warning)).join("\n")}\n`);
  }
  return 0;
}
