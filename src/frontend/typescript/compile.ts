import { resolve } from "node:path";
import { type Diagnostic, InputError, isStackOverflow, refuse } from "../../logic/diagnostic.js";
import type { Model } from "../../logic/model.js";
import type { Compiled } from "../compiled.js";
import { startOf } from "../source.js";
import { Analysis } from "./analysis.js";
import { Assembler } from "./assemble.js";
import type { ts } from "./compiler.js";
import { type Extent, extentOf } from "./project/extent.js";
import { Files } from "./project/files.js";
import { compilerErrors, constructErrors, nestingErrors } from "./project/screen.js";
import { slipWarnings } from "./project/slips.js";

function stopAt(errors: readonly Diagnostic[]): void {
  const place = ({ location }: Diagnostic): number => (location ? location.line * 1e6 + location.column : 0);
  const sorted = errors.toSorted(
    (a, b) => (a.location?.file ?? "").localeCompare(b.location?.file ?? "") || place(a) - place(b),
  );
  if (errors.length > 0) throw new InputError(sorted);
}

/** The model whose entry is the file at `path`. It is read, and never run. */
export function compileTypeScript(path: string, drafts?: ReadonlyMap<string, string>): Compiled {
  return readTypeScript(path, drafts).compiled;
}

export interface Reading extends Pick<Assembler, "top"> {
  readonly compiled: Compiled;
  readonly extent: Extent;
}

/** The same, with what it was made of. */
export function readTypeScript(path: string, drafts?: ReadonlyMap<string, string>): Reading {
  try {
    return compile(path, drafts);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return refuse(
      "The model is nested too deeply to read.",
      startOf(path),
      "Shorten its longest chain of helpers, imports or branches.",
    );
  }
}

/** Which constants are state is known only once all the code is read, so it is read until no more turn out to be. */
function assemble(
  files: Files,
  extent: Extent,
  path: string,
  isBroken: boolean,
): { model?: Model; assembler: Assembler; analysis: Analysis } {
  for (const changed = new Set<ts.Node>(); ;) {
    const [analysis, before] = [
      new Analysis(files.program().getTypeChecker(), [...files.imports.keys()], changed),
      changed.size,
    ];
    const assembler = new Assembler(files, analysis);
    let model;
    try {
      model = assembler.model(extent, path);
    } catch (error) {
      // Code with type errors is read only for what else it has wrong, and may not be readable at all.
      if (error instanceof InputError) analysis.errors.add(error.diagnostics);
      else if (!isBroken) throw error;
    }
    if (changed.size === before) return { model, assembler, analysis };
  }
}

function compile(path: string, drafts?: ReadonlyMap<string, string>): Reading {
  const files = new Files(drafts);
  const entry = files.load(path);
  if (!entry) stopAt(files.errors);
  if (!entry) refuse("There is no such file.", startOf(path));
  const extent = extentOf(files, entry, path);
  const sources = [...files.imports.keys()];
  stopAt(sources.flatMap(nestingErrors));

  const program = files.program();
  const broken = sources.flatMap((file) => compilerErrors(program.getSyntacticDiagnostics(file)));
  if (broken.length > 0) stopAt([...files.errors, ...broken]);
  const typeErrors = sources.flatMap((file) => compilerErrors(program.getSemanticDiagnostics(file)));
  const screened = [
    ...files.errors,
    ...sources.flatMap((file) => constructErrors(file, program.getTypeChecker())),
    ...typeErrors,
  ];

  const { model, assembler, analysis } = assemble(files, extent, path, screened.length > 0);
  const lineOf = ({ location }: Diagnostic): string => `${location?.file}:${location?.line}`;
  const explained = new Set(screened.map(lineOf));
  const further = files.errors.length > 0 ? [] : analysis.errors.all.filter((error) => !explained.has(lineOf(error)));
  stopAt([...screened, ...further]);
  if (!model) refuse("The model could not be read.", startOf(path));
  const compiled = {
    model,
    warnings: [...assembler.warnings, ...analysis.warnings.values(), ...slipWarnings(analysis)],
    merged: extent.files.map((file) => resolve(file.fileName)),
    inputs: files.inputs,
  };
  return { compiled, extent, top: assembler.top };
}
