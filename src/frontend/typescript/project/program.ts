/** Texts to a program of the compiler, with the language and the whole of JavaScript's library. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unescape } from "node:querystring";
import { packagePath } from "../../../package.js";
import { ts } from "../compiler.js";

const slashed = (path: string): string => path.replaceAll("\\", "/");

const LANGUAGE = slashed(packagePath("dist", "language"));
const LIBRARY = slashed(packagePath("dist", "library.d.ts"));
export const LANGUAGE_ENTRY = `${LANGUAGE}/index.d.ts`;

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noLib: true,
  types: [],
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
};

/** A model cannot import a declaration file, so any such file is the language or the library. */
export function isLanguage(node: ts.Node): boolean {
  const { fileName, isDeclarationFile } = node.getSourceFile();
  return isDeclarationFile && fileName !== LIBRARY;
}

export const isLibrary = (node: ts.Node): boolean => node.getSourceFile().fileName === LIBRARY;

/** Each file of a model is a module, whether or not it imports or exports. */
export function parseModule(path: string, text: string): ts.SourceFile {
  const file = ts.createSourceFile(slashed(path), text, ts.ScriptTarget.ES2022, true, ts.ScriptKind.TS);
  return ts.isExternalModule(file) ? file : Object.assign(file, { externalModuleIndicator: true });
}

/**
 * The file that the compiler takes a relative import for, of whatever kind it is. `atRunTime` are those that it might load: by a
 * package's `main` in place of its `types`, or as a URL.
 */
export function importedPaths(
  specifier: string,
  from: ts.SourceFile,
  disk: ts.ModuleResolutionHost,
): { checked?: string; atRunTime: string[] } {
  const resolve = (name: string, host: ts.ModuleResolutionHost): string | undefined =>
    ts.resolveModuleName(name, from.fileName, OPTIONS, host).resolvedModule?.resolvedFileName;
  const mainAlone = (path: string): string => {
    const fields = ts.parseConfigFileTextToJson(path, disk.readFile(path) ?? "").config as
      { main?: unknown } | undefined;
    return JSON.stringify({ main: fields?.main });
  };
  const spellings = new Set([specifier, unescape(specifier.replace(/[?#].*/s, ""))]);
  return {
    checked: resolve(specifier, disk),
    atRunTime: [...spellings].flatMap((name) => resolve(name, { ...disk, readFile: mainAlone }) ?? []),
  };
}

let declarations: ts.SourceFile[] | undefined;

/** A checker writes nothing into a file that another would read, so programs share these, as those of an editor do. */
function sharedDeclarations(): ts.SourceFile[] {
  const options = { languageVersion: ts.ScriptTarget.ES2022, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return (declarations ??= [
    LIBRARY,
    ...readdirSync(LANGUAGE).flatMap((name) => (name.endsWith(".d.ts") ? [`${LANGUAGE}/${name}`] : [])),
  ].map((path) => ts.createSourceFile(path, readFileSync(path, "utf8"), options)));
}

/** The compiler sees no disk: only these files, and the paths that `resolve` gives for their imports. */
export function programOf(
  modules: readonly ts.SourceFile[],
  resolve: (specifier: string, from: ts.SourceFile) => string | undefined,
): ts.Program {
  const files = new Map([...sharedDeclarations(), ...modules].map((file) => [file.fileName, file]));
  const resolved = (specifier: string, from: ts.SourceFile): ts.ResolvedModuleFull | undefined => {
    const path = isLanguage(from) ? join(LANGUAGE, specifier.replace(/\.js$/, ".d.ts")) : resolve(specifier, from);
    if (path === undefined) return undefined;
    const extension = [ts.Extension.Dts, ts.Extension.Mts].find((one) => path.endsWith(one)) ?? ts.Extension.Ts;
    return { resolvedFileName: slashed(path), extension };
  };
  return ts.createProgram([...files.keys()], OPTIONS, {
    getSourceFile: (name) => files.get(name),
    fileExists: (name) => files.has(name),
    readFile: (name) => files.get(name)?.text,
    writeFile: () => {},
    getDefaultLibFileName: () => LIBRARY,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    resolveModuleNameLiterals: (literals, _path, _redirected, _options, from) =>
      literals.map(({ text }) => ({ resolvedModule: resolved(text, from) })),
  });
}
