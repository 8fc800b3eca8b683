/** Projects of several files, whose meaning depends on the order in which they load. Every value is a number. */
const LANGUAGE = 'import { action, after, history, init, mapping, whenever } from "quorate";';
const PRELUDE = "export type T = 1; export const enum K { A } export enum E { A }";
export const [MODEL, PROOF] = ["models/m", "proofs/m"];

/** How an import is written, whether its names are values there, and whether it merges the file. */
const FORMS = {
  named: { write: (names) => `import { ${names} } from`, gives: "values" },
  namespace: { write: (_, alias) => `import * as ${alias} from`, gives: "members" },
  bare: { write: () => "import" },
  empty: { write: () => "import {} from" },
  unused: { write: (names, alias) => `import { ${names.slice(0, 1).map((name) => `${name} as ${alias}`)} } from` },
  constEnum: { write: (_, alias) => `const of${alias} = ${alias}.A; import { K as ${alias} } from` },
  inEnum: { write: (_, alias) => `enum Of${alias} { A = ${alias}.A } import { E as ${alias} } from` },
  type: { write: (_, alias) => `import type { T as ${alias} } from` },
  inlineType: { write: (_, alias) => `import { type T as ${alias} } from` },
  unmarkedType: { write: (_, alias) => `import { T as ${alias} } from` },
  typeNamespace: { write: (_, alias) => `import type * as ${alias} from` },
  passType: { write: (_, alias) => `export type { T as ${alias} } from` },
  passUnmarkedType: { write: (_, alias) => `export { T as ${alias} } from` },
  pass: { write: (names) => `export { ${names} } from`, gives: "exports" },
  passAll: { write: () => "export * from", gives: "exports" },
  passNamespace: { write: (_, alias) => `export * as ${alias} from` },
};
const COMMON = ["named", "named", "named", "namespace"];
const NOT_MERGING = ["namespace", "typeNamespace"];
const READS = {
  constant: (path) => path,
  enum: (path) => `${path}.B`,
  list: (path) => `${path}.length`,
  record: (path) => `${path}.v`,
  pure: (path) => `${path}()`,
};
const CONSTANTS = Object.keys(READS);

class File {
  readonly imports = [];
  readonly lines = [];
  /** What its code can name, and what it offers to others: `{ kind, name, path }`. */
  readonly visible = [];
  readonly exported = [];

  readonly isProof;

  constructor(readonly name) {
    this.isProof = name.startsWith("proofs");
  }

  declared = () => this.lines.flatMap((line) => /^export (?:let|const) (\w+)/.exec(line)?.[1] ?? []);
  text = () => [LANGUAGE, ...this.imports.map(({ line }) => line), PRELUDE, ...this.lines].join("\n");
}

export class Project {
  readonly files = [];
  private made = 0;

  constructor(private readonly dice) {
    const libraries = dice.list(3, 5, (index) => this.file(`lib/f${index}`, this.files));
    const model = this.file(MODEL, libraries);
    this.observe(model);
    // An import of a later file closes a cycle.
    if (dice.chance(15)) this.link(dice.pick(libraries), dice.pick([...libraries, model]), dice.pick(["bare", "type"]));
    // A file that is merged, and that JavaScript never runs, has no place in its order.
    for (const file of this.merged(MODEL)) if (file !== model && dice.chance(80)) this.link(model, file, "bare");
    if (dice.chance(50)) {
      const parts = dice.list(0, 3, (index) => this.file(`proofs/part${index}/p`, this.files));
      const proof = this.file(PROOF, this.files);
      for (const part of parts) this.link(proof, part, "bare");
      for (const file of this.merged(MODEL).toReversed()) if (dice.chance(40)) this.link(proof, file, "bare");
    }
  }

  texts = () => Object.fromEntries(this.files.map((file) => [`${file.name}.ts`, file.text()]));

  /** The files that belong to the model with these entries. */
  merged(...entries) {
    const reached = new Set(this.files.filter(({ name }) => entries.includes(name)));
    for (const file of reached)
      for (const { target, form } of file.imports) if (!NOT_MERGING.includes(form)) reached.add(target);
    return [...reached];
  }

  private file(name, earlier) {
    const { dice } = this;
    const file = new File(name);
    const targets =
      earlier.length > 0 ? dice.list(name === MODEL ? 3 : 0, name === MODEL ? 6 : 2, () => dice.pick(earlier)) : [];
    const ofModel = this.merged(MODEL);
    // Order matters only among files that share something.
    const shared = [earlier[0], earlier.find(({ isProof }) => isProof)];
    for (const target of shared) if (target && dice.chance(75)) this.link(file, target, "named");
    for (const target of targets) {
      const isStranger = file.isProof && target.name.startsWith("lib") && !ofModel.includes(target) && dice.chance(80);
      this.link(file, target, isStranger ? "namespace" : dice.pick(dice.chance(35) ? COMMON : Object.keys(FORMS)));
    }
    const { counter, cell, action, history } = this.declarations(file);
    if (earlier.length === 0) for (const declare of [counter, cell, action, history]) declare();
    if (name === "proofs/part0/p") history();
    dice.list(1, 4, () => this.declaration(file));
    this.files.push(file);
    return file;
  }

  private link(file, target, form) {
    const { write, gives } = FORMS[form];
    const alias = `N${this.made++}`;
    const taken = gives === "exports" ? file.exported : gives === "values" ? file.visible : [];
    const offered = target.exported.filter(({ name }) => !taken.some(({ path }) => path === name));
    const from = `${"../".repeat(file.name.split("/").length - 1)}${target.name}.js`;
    const names = offered.map(({ name }) => name);
    file.imports.push({ target, form, line: `${write(names, alias)} "${from}";` });
    if (gives === "exports") file.exported.push(...offered);
    if (gives === "values") file.visible.push(...offered);
    // State is refused there unless its file is merged too.
    const members = offered.filter(({ kind }) => CONSTANTS.includes(kind) || this.dice.chance(15));
    if (gives === "members") file.visible.push(...members.map((one) => ({ ...one, path: `${alias}.${one.name}` })));
  }

  /** Copies what it can see of constants into state, at the start and in a step. */
  private observe(file) {
    const seen = file.visible.filter(({ kind }) => CONSTANTS.includes(kind) && this.dice.chance(70));
    const total = ["0", ...seen.map(({ kind, path }) => READS[kind](path))].join(" + ");
    const name = `variable_${this.made++}`;
    file.lines.push(`export let ${name}: number = ${total};`);
    file.lines.push(`export const action_${this.made++} = action((n: number) => { ${name} = ${total}; });`);
  }

  /** Makers that need a visible name of some kind, where there is one. */
  private using(file, makers) {
    return Object.entries(makers).map(([kind, make]) => {
      const found = file.visible.filter((one) => one.kind === kind);
      return found.length > 0 && (() => make(this.dice.pick(found).path));
    });
  }

  private constant(file) {
    return this.dice.oneOf(() => `${this.dice.int(0, 9)}`, ...this.using(file, READS));
  }

  private read(file) {
    const reads = this.using(file, {
      variable: (path) => path,
      cell: (path) => `${path}()`,
      read: (path) => `${path}()`,
    });
    return this.dice.oneOf(() => this.constant(file), ...reads);
  }

  /** A number, whose evaluation may change something. */
  private effect(file) {
    const effects = this.using(file, {
      effect: (path) => `${path}()`,
      list: (path) => `${path}.push(${this.dice.int(0, 9)})`,
      record: (path) => `(${path}.v = 2 * ${path}.v + ${this.dice.int(0, 9)})`,
    });
    return this.dice.oneOf(() => this.read(file), ...effects, effects[0], effects[0]);
  }

  private value(file) {
    return this.dice.chance(20) ? `${this.read(file)} + 2 * ${this.effect(file)}` : this.effect(file);
  }

  private statement(file) {
    const [set] = this.using(file, { cell: (path) => `${path}.set(3 * ${path}() + ${this.read(file)});` });
    return this.dice.oneOf(() => `const got = ${this.value(file)};`, set, set);
  }

  private recording(file, action) {
    const seen = this.dice.oneOf(
      () => "n",
      () => this.read(file),
      () => `after(() => ${this.read(file)})`,
    );
    // A proof may keep only its own history.
    const isAllowed = ({ isOfProof }) => isOfProof || !file.isProof || this.dice.chance(10);
    const kept = file.visible.filter((one) => one.kind === "history" && isAllowed(one));
    const path = kept.length > 0 && this.dice.pick(kept).path;
    return `whenever(${action}, (n) => { ${path ? `${path}.set(3 * ${path}() + ${seen} + ${this.made++});` : ""} });`;
  }

  private declarations(file) {
    const { dice } = this;
    const declare = (kind, write) => {
      const name = `${kind}_${this.made++}`;
      file.lines.push(`export ${write(name)}`);
      for (const list of [file.visible, file.exported]) list.push({ kind, name, path: name, isOfProof: file.isProof });
      return name;
    };
    const rarely = () => (dice.chance(6) ? this.value(file) : this.constant(file));
    const variable = () => declare("variable", (name) => `let ${name}: number = ${this.value(file)};`);
    const [whenever] = this.using(file, { action: (path) => file.lines.push(this.recording(file, path)) });
    return {
      constant: () => declare("constant", (name) => `const ${name}: number = ${rarely()};`),
      list: () => declare("list", (name) => `const ${name}: number[] = [${dice.int(0, 9)}];`),
      record: () => declare("record", (name) => `const ${name}: { v: number } = { v: ${rarely()} };`),
      enum: () => declare("enum", (name) => `${dice.pick(["", "const "])}enum ${name} { A, B = ${dice.int(1, 9)} }`),
      pure: () => declare("pure", (name) => `function ${name}(): number { return ${this.constant(file)}; }`),
      read: () => declare("read", (name) => `const ${name} = (): number => ${this.read(file)};`),
      effect: () => declare("effect", (name) => `function ${name}(): number { return ${this.value(file)}; }`),
      variable,
      counter() {
        const own = variable();
        declare("effect", (name) => `const ${name} = (): number => (${own} = 2 * ${own} + 1);`);
      },
      cell: () => declare("cell", (name) => `const ${name} = mapping<[], number>(() => ${this.read(file)});`),
      init: () => file.lines.push(`init(() => { ${this.statement(file)} });`),
      action: () => declare("action", (name) => `const ${name} = action((n: number) => { ${this.statement(file)} });`),
      history: () =>
        declare("history", (name) => `const ${name} = history(mapping<[], number>(() => ${this.read(file)}));`),
      whenever,
    };
  }

  private declaration(file) {
    const state = ["variable", "variable", "counter", "cell", "init", "init", "action"];
    const [constants, history] = [
      [...CONSTANTS, "enum", "read", "effect"],
      ["history", "whenever", "whenever"],
    ];
    const kinds = this.dice.pick([constants, history, ...(file.isProof ? [history] : [state, state])]);
    const makers = this.declarations(file);
    this.dice.oneOf(...kinds.map((kind) => makers[kind]));
  }
}
