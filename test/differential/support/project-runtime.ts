/** Runs a generated project as ES modules, from what TypeScript emits for it. */
import { posix } from "node:path";
import { SourceTextModule, SyntheticModule } from "node:vm";
import ts from "typescript";

/** They differ in which imports survive. */
export const SETTINGS = [{}, { isolatedModules: true }, { verbatimModuleSyntax: true }];

/** The JavaScript of each file, by its name with no ending. */
export function emitted(texts, settings) {
  const output = new Map();
  const textOf = (path) => texts[path.slice(1)];
  const host = {
    getSourceFile: (path, version) => textOf(path) && ts.createSourceFile(path, textOf(path), version),
    writeFile: (path, text) => output.set(path.slice(1, -".js".length), text),
    fileExists: (path) => textOf(path) !== undefined,
    readFile: textOf,
    getDefaultLibFileName: () => "/lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  const options = { noLib: true, types: [], target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, ...settings };
  const roots = Object.keys(texts).map((path) => `/${path}`);
  ts.createProgram(roots, options, host).emit();
  return output;
}

export class Running {
  readonly ran = new Set();
  private readonly modules = new Map();
  private readonly inits = [];
  private readonly recordings = [];
  /** By name: `{ get, set }`, of everything that may change. */
  private readonly places = new Map();
  private next;

  /** Only the `merged` files have their `init` and `whenever` heeded. */
  constructor(
    private readonly code,
    private readonly merged,
  ) {}

  async load(entry) {
    const module = this.module(entry);
    if (module.status === "unlinked") await module.link(this.resolve);
    await module.evaluate();
  }

  start() {
    for (const statements of this.inits) statements();
  }

  state = () => new Map([...this.places].map(([name, { get }]) => [name, structuredClone(get())]));

  step(name, argument) {
    const action = [...this.ran].map((file) => this.modules.get(file).namespace[name]).find(Boolean);
    const before = this.state();
    action(argument);
    this.next = this.state();
    this.restore(before);
    for (const [named, statements] of this.recordings) if (named === action) statements(argument);
    this.restore(this.next);
  }

  /** All but history. */
  private restore(state) {
    for (const [name, { set }] of this.places) if (!name.startsWith("history")) set(structuredClone(state.get(name)));
  }

  private resolve = (specifier, { identifier: file }) => {
    if (specifier.startsWith(".")) return this.module(posix.join(file, "..", specifier).slice(0, -".js".length));
    const language = this.language(file);
    return new SyntheticModule(Object.keys(language), function () {
      for (const [name, value] of Object.entries(language)) this.setExport(name, value);
    });
  };

  private module(file) {
    const text = this.code.get(file);
    const places = [...text.matchAll(/^export (?:let|const) ((variable|cell|history|list|record)_\d+)/gm)].map(
      ([, name, kind]) =>
        ({
          variable: `${name}: { get: () => ${name}, set: (value) => (${name} = value) }`,
          list: `${name}: { get: () => ${name}, set: (value) => ${name}.splice(0, Infinity, ...value) }`,
          record: `${name}: { get: () => ${name}, set: (value) => Object.assign(${name}, value) }`,
        })[kind] ?? `${name}: { get: ${name}, set: ${name}.set }`,
    );
    const ending = `import { hasRun } from "quorate"; hasRun({ ${places} });`;
    if (!this.modules.has(file)) this.modules.set(file, new SourceTextModule(text + ending, { identifier: file }));
    return this.modules.get(file);
  }

  private language(file) {
    const isMerged = this.merged.includes(file);
    return {
      mapping(initial) {
        let value = initial();
        return Object.assign(() => value, { set: (given) => void (value = given) });
      },
      history: (value) => value,
      action: (step) => step,
      init: (statements) => isMerged && this.inits.push(statements),
      whenever: (...recording) => isMerged && this.recordings.push(recording),
      after: (read) => {
        const before = this.state();
        this.restore(this.next);
        const value = read();
        this.restore(before);
        return value;
      },
      hasRun: (places) => {
        this.ran.add(file);
        for (const [name, place] of Object.entries(places)) this.places.set(name, place);
      },
    };
  }
}
