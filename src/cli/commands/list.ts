import { claimsOf } from "../../report/claims.js";
import { groupBy } from "../../report/status.js";
import { oneLine, plural } from "../../report/wording.js";
import { load } from "../../run/load.js";
import { Presenter } from "../../run/presenter.js";
import { homeOf, namedEntries, resolveTargets } from "../../run/targets.js";
import type { OutputFlags } from "../flags.js";
import { print } from "../io.js";

const printLines = (lines: readonly string[]): void => print(lines.map((line) => `${oneLine(line)}\n`).join(""));
const printJson = (models: readonly object[]): void =>
  print(`${JSON.stringify({ version: 1, models }, undefined, 2)}\n`);

function listModels(json: boolean | undefined, presenter: Presenter): void {
  const { folder, bundled } = homeOf(process.cwd());
  const models = namedEntries(folder).map(({ name, path }) => ({ name, file: presenter.pathOnDisk(path), bundled }));
  if (json) return printJson(models);
  const width = Math.max(0, ...models.map(({ name }) => name.length)) + 2;
  const lines = models.map(({ name, file }) => (bundled ? `  ${name}` : name.padEnd(width) + file));
  printLines(
    bundled
      ? ["There is no models or proofs folder here. The bundled examples:", ...lines]
      : lines.length > 0
        ? lines
        : ["This project has no models."],
  );
}

export async function run(written: string[], { json }: OutputFlags): Promise<number> {
  const presenter = new Presenter(process.cwd());
  if (written.length === 0) {
    listModels(json, presenter);
    return 0;
  }
  const models = [];
  for (const target of resolveTargets(written, process.cwd())) {
    const { model, plan } = await load(target, {});
    const contents = claimsOf(model).flatMap(({ kind, name }) => (kind === "init" ? [] : [{ kind, name }]));
    models.push({
      name: model.name,
      file: presenter.pathOnDisk(target.path),
      bundled: target.bundled,
      contents,
      obligations: plan.obligations.map(({ id }) => id),
    });
  }
  if (json) printJson(models);
  for (const { name, file, bundled, contents, obligations } of json ? [] : models) {
    const groups = [...groupBy(contents, ({ kind }) => kind)].map(
      ([kind, group]) => `  ${kind.padEnd(10)} ${group.map((one) => one.name).join(", ")}`,
    );
    printLines([
      `${name} (${bundled ? "bundled example" : file}): ${plural(obligations.length, "obligation")}`,
      ...groups,
    ]);
  }
  return 0;
}
