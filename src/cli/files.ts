import { join } from "node:path";
import type { Diagnostic } from "../logic/diagnostic.js";
import { NameSupply } from "../logic/symbol.js";
import type { Report } from "../report/schema.js";
import type { ModelCheck } from "../run/check-model.js";
import type { OutputFlags } from "./flags.js";
import { repositoryPath } from "./repository.js";
import { fileNameOf, refusalsOf, writeWhole } from "./write.js";

const RENDERERS: Record<"report" | "html" | "junit" | "sarif" | "markdown", (report: Report) => Promise<string>> = {
  report: async (report) => `${JSON.stringify(report)}\n`,
  html: async (report) => (await import("../report/formats/html.js")).htmlPage(report),
  junit: async (report) => (await import("../report/formats/junit.js")).junit(report, repositoryPath()),
  sarif: async (report) => (await import("../report/formats/sarif.js")).sarif(report, repositoryPath()),
  markdown: async (report) => (await import("../report/formats/markdown.js")).markdown(report),
};

/** Names that differ only in case are one file on some systems. */
function writeInto(folder: string, files: Iterable<readonly [name: string, content: string]>, extension: string): void {
  const taken = new NameSupply();
  for (const [name, content] of files) {
    const safe = fileNameOf(name);
    writeWhole(join(folder, safe + taken.take(safe.toLowerCase()).slice(safe.length) + extension), content);
  }
}

/** Writes every file that it can, and returns why it could not write the others. */
export async function writeFiles(report: Report, flags: OutputFlags): Promise<Diagnostic[]> {
  const failures: Diagnostic[] = [];
  for (const [flag, render] of Object.entries(RENDERERS)) {
    const path = flags[flag as keyof typeof RENDERERS];
    if (path !== undefined) failures.push(...(await refusalsOf(async () => writeWhole(path, await render(report)))));
  }
  const { itf } = flags;
  if (itf === undefined) return failures;
  const { itfTraces } = await import("../report/formats/itf.js");
  return [...failures, ...(await refusalsOf(() => writeInto(itf, itfTraces(report, flags.itfPlainMeta), ".itf.json")))];
}

export async function writeSmtLib(folder: string, checks: readonly ModelCheck[]): Promise<void> {
  const { smtLibOf } = await import("../solve/outside/smtlib.js");
  function* scripts(): Generator<[string, string]> {
    for (const { job, results } of checks) {
      for (const { id, query } of results.keys())
        yield [`${job.loaded.model.name}.${id}`, `${smtLibOf(query, id).lines.join("\n")}\n`];
    }
  }
  writeInto(folder, scripts(), ".smt2");
}
