import { normalize, sep } from "node:path";
import { type Diagnostic, InputError, isStackOverflow } from "../../../logic/diagnostic.js";
import { LIMITS } from "../../../logic/limits.js";
import { packagePath } from "../../../package.js";
import type { Compiled } from "../../compiled.js";
import { placeOf, probe } from "../../layout.js";
import { readSource, sourceOf, startOf } from "../../source.js";
import { locationOf, ts } from "../compiler.js";
import { importedPaths, LANGUAGE_ENTRY, parseModule, programOf } from "./program.js";

export interface Import {
  readonly target: ts.SourceFile;
  /** `import * as`, which names a file without merging it. */
  readonly isNamespace: boolean;
  /** JavaScript does not run a file for such an import. */
  readonly isTypeOnly: boolean;
  readonly node: ts.Node;
}

const PACKAGES = new Map([
  ["quorate", LANGUAGE_ENTRY],
  ["quorate/std", packagePath("src", "std", "index.ts")],
]);

/** The compiler takes `x.d.anything.ts` for one too. */
const DECLARATION_FILE = /\.d\.(m|[^/\\]*\.)?ts$/;

/** The files that one entry reaches. The surrounding project has no say: no tsconfig.json, no node_modules. */
export class Files {
  readonly errors: Diagnostic[] = [];
  readonly imports = new Map<ts.SourceFile, Import[]>();
  private readonly hashes = new Map<string, string>();
  private readonly probes = new Map<string, string>();
  private readonly loaded = new Map<string, ts.SourceFile | undefined>();
  private readonly resolutions = new Map<string, string>();
  private compiled?: ts.Program;
  /** What the compiler looks at to follow an import, such as a folder's package.json, is an input of the model too. */
  private readonly disk: ts.ModuleResolutionHost = {
    fileExists: (path) => this.probe(normalize(path)) !== "",
    readFile: (path) => this.read(this.probe(normalize(path))),
  };

  /** `drafts` are texts that stand in for files. */
  constructor(private readonly drafts: ReadonlyMap<string, string> = new Map()) {}

  get inputs(): Compiled["inputs"] {
    return { hashes: this.hashes, probes: this.probes };
  }

  /** To be asked once all files are loaded. */
  program(): ts.Program {
    return (this.compiled ??= programOf([...this.imports.keys()], (specifier, from) =>
      this.resolutions.get(`${from.fileName}\0${specifier}`),
    ));
  }

  /** The file at this path, with all that it imports. Nothing if there is none, or it cannot be read. */
  load(path: string): ts.SourceFile | undefined {
    const real = this.probe(path);
    if (real === "" || this.loaded.has(real)) return this.loaded.get(real);
    const file = this.parse(real);
    this.loaded.set(real, file);
    if (file)
      this.imports.set(
        file,
        file.statements.flatMap((statement) => this.follow(statement, file)),
      );
    return file;
  }

  /** The file of the same name under the other of `models` and `proofs`. */
  counterpart(path: string, side: "models" | "proofs"): ts.SourceFile | undefined {
    const place = placeOf(path);
    return place?.side === side ? this.load(place.counterpart) : undefined;
  }

  private probe(path: string): string {
    if (!this.probes.has(path)) this.probes.set(path, this.drafts.has(path) ? path : probe(path));
    return this.probes.get(path) as string;
  }

  private read(path: string): string {
    const draft = this.drafts.get(path);
    const { text, hash } = draft === undefined ? readSource(path) : sourceOf(path, Buffer.from(draft));
    this.hashes.set(path, hash);
    return text;
  }

  private parse(path: string): ts.SourceFile | undefined {
    // The compiler leaves any other file out of its program.
    if (!/\.m?ts$/.test(path) || DECLARATION_FILE.test(path)) {
      const hint =
        "Rename it to end in .ts, in lower case and with no .d. before it. For a link, that is the file it leads to.";
      this.errors.push({ message: "TypeScript does not read a file of this name.", location: startOf(path), hint });
      return undefined;
    }
    if (sep === "/" && path.includes("\\")) {
      const hint =
        "Rename it, or its folder. TypeScript would take the backslash for a slash, and this file for another.";
      this.errors.push({ message: "TypeScript does not read a path with a backslash.", location: startOf(path), hint });
      return undefined;
    }
    try {
      return parseModule(path, this.read(path));
    } catch (error) {
      if (error instanceof InputError) this.errors.push(...error.diagnostics);
      else if (!isStackOverflow(error)) throw error;
      else
        this.errors.push({ message: `This file is nested more than ${LIMITS.nesting} deep.`, location: startOf(path) });
      return undefined;
    }
  }

  private follow(statement: ts.Statement, from: ts.SourceFile): Import[] {
    const specifier =
      (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && statement.moduleSpecifier;
    if (!specifier || !ts.isStringLiteral(specifier)) return [];
    const path = PACKAGES.get(specifier.text) ?? this.resolve(specifier, from);
    if (path === undefined) return [];
    this.resolutions.set(`${from.fileName}\0${specifier.text}`, path);
    const target = specifier.text === "quorate" ? undefined : this.load(path);
    const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
    const isNamespace = clause?.namedBindings?.kind === ts.SyntaxKind.NamespaceImport && !clause.name;
    if (target && isNamespace) this.counterpart(target.fileName, "models");
    const isTypeOnly = ts.isExportDeclaration(statement)
      ? statement.isTypeOnly
      : clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
    return target ? [{ target, isNamespace, isTypeOnly, node: statement }] : [];
  }

  private resolve(specifier: ts.StringLiteral, from: ts.SourceFile): string | undefined {
    const complain = (message: string, hint: string): undefined =>
      void this.errors.push({ message, location: locationOf(specifier), hint });
    if (!/^\.\.?(\/|$)/.test(specifier.text)) {
      return complain(
        `A model cannot import the package "${specifier.text}".`,
        'Import "quorate", "quorate/std", or a file by its relative path.',
      );
    }
    const { checked: path, atRunTime } = importedPaths(specifier.text, from, this.disk);
    if (path !== undefined && atRunTime.some((other) => other !== path))
      return complain(
        `"${specifier.text}" is one file to TypeScript, and may be another when it runs.`,
        "Import the file itself, by a path without %, ? or #.",
      );
    const found = path === undefined || /\.([cm]?js|jsx|json)$/.test(path) ? undefined : this.probe(normalize(path));
    if (found && DECLARATION_FILE.test(found))
      return complain("A model cannot import a declaration file.", "Rename it to end in .ts.");
    return (
      found ??
      complain(
        `There is no TypeScript file for "${specifier.text}".`,
        "Paths are relative to the importing file, and to its real place if it is a link.",
      )
    );
  }
}
