import { basename } from "node:path";
import { FALSE } from "../../../logic/build.js";
import { type Diagnostic, refuse } from "../../../logic/diagnostic.js";
import { LIMITS } from "../../../logic/limits.js";
import type { Action, Model, Property } from "../../../logic/model.js";
import type { Valuation } from "../../../logic/rewrite.js";
import { BOOL } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../../logic/term.js";
import type { Source } from "../../source.js";
import { compilePyv } from "../compile.js";
import { LANGUAGE_NAMES, LocalSpelling, Spelling } from "./spelling.js";
import { statementsOf } from "./statements.js";

export interface Translation {
  readonly name: string;
  /** Not formatted yet. */
  readonly model: string;
  readonly proof: string;
  readonly warnings: readonly Diagnostic[];
}

class Writer {
  readonly spelling: Spelling;

  constructor(
    private readonly model: Model,
    private readonly definitions: Valuation,
  ) {
    this.spelling = new Spelling(model, [...definitions.keys()]);
  }

  modelSections(): string[][] {
    const { model, spelling, definitions } = this;
    const started = model.state.map((symbol) => this.state(symbol));
    const isLeft = (symbol: LogicSymbol | undefined): boolean =>
      !started.some((one) => one.symbol === symbol && one.complete);
    const local = new LocalSpelling(spelling);
    for (const { symbol, target } of model.init.choices)
      local.renamed.set(symbol, spelling.global((target as LogicSymbol).name));
    const rest = {
      guards: model.init.guards,
      updates: new Map([...model.init.updates].filter(([symbol]) => isLeft(symbol))),
      choices: model.init.choices.filter(({ target }) => isLeft(target)),
    };
    // The guards come last, when every choice has been made.
    const start = [
      ...statementsOf({ ...rest, guards: [] }, definitions, local),
      ...rest.guards.map((guard) => `assume(${local.term(guard)});`),
    ];
    return [
      model.sorts.map((sort) => `export type ${spelling.type(sort)} = Sort<${JSON.stringify(sort.name)}>;`),
      model.fixed.map((symbol) => this.fixed(symbol)),
      model.axioms.map(({ name, formula }) =>
        this.claim(
          "axiom",
          name,
          formula.op === "forall"
            ? { parameters: formula.bound, body: formula.body }
            : { parameters: [], body: formula },
        ),
      ),
      started.map(({ text }) => text),
      ...[...definitions].map(([{ name }, value]) => [
        `export const ${spelling.global(name)} = ${this.arrow(value, ": boolean")};`,
      ]),
      start.length > 0 ? [`init(() => {\n${start.join("\n")}\n});`] : [],
      ...model.actions.map((action) => [this.action(action)]),
      ...model.properties.filter(({ kind }) => kind === "safety").map((property) => [this.property(property)]),
    ];
  }

  property({ kind, name, variables, body }: Property): string {
    return this.claim(kind, name, { parameters: variables, body });
  }

  private arrow({ parameters, body }: Lambda, resultType = ""): string {
    const local = new LocalSpelling(this.spelling);
    return `(${local.parameters(parameters)})${resultType} => ${local.term(body)}`;
  }

  private claim(form: string, name: string, value: Lambda): string {
    return `export const ${this.spelling.label(name)} = ${form}(${this.arrow(value)});`;
  }

  private keys({ parameters }: LogicSymbol): string {
    const local = new LocalSpelling(this.spelling);
    return parameters
      .map((sort) => `${local.fresh(this.spelling.type(sort)[0].toLowerCase())}: ${this.spelling.type(sort)}`)
      .join(", ");
  }

  private fixed(symbol: LogicSymbol): string {
    const [name, result] = [this.spelling.global(symbol.name), this.spelling.type(symbol.result)];
    return symbol.parameters.length > 0
      ? `export declare function ${name}(${this.keys(symbol)}): ${result};`
      : `export declare const ${name}: ${result};`;
  }

  /** `complete`: the declaration gives the initial value, and leaves nothing for `init` to write. */
  private state(symbol: LogicSymbol): { symbol: LogicSymbol; text: string; complete: boolean } {
    const [name, type] = [this.spelling.global(symbol.name), this.spelling.type(symbol.result)];
    const value = this.model.init.updates.get(symbol) as Lambda;
    const isChosen = this.model.init.choices.some(({ target }) => target === symbol);
    const isFixed = [...symbolsOf(value.body)].every(({ role }) => role === "fixed");
    if (symbol.parameters.length === 0) {
      return {
        symbol,
        complete: isChosen || isFixed,
        text: `export let ${name}: ${type} = ${isFixed ? new LocalSpelling(this.spelling).term(value.body) : `choose<${type}>()`};`,
      };
    }
    const keys = `[${symbol.parameters.map(this.spelling.type).join(", ")}]`;
    if (symbol.result === BOOL)
      return { symbol, complete: value.body === FALSE, text: `export const ${name} = relation<${keys}>();` };
    const initial = isFixed ? this.arrow(value.body.free.length > 0 ? value : { ...value, parameters: [] }) : "";
    return {
      symbol,
      complete: isChosen || isFixed,
      text: `export const ${name} = mapping<${keys}, ${type}>(${initial});`,
    };
  }

  private action(action: Action): string {
    const local = new LocalSpelling(this.spelling);
    for (const parameter of action.parameters) local.renamed.set(parameter, local.fresh(parameter.name));
    const parameters = action.parameters.map(
      (parameter) => `${local.symbol(parameter)}: ${this.spelling.type(parameter.result)}`,
    );
    return `export const ${this.spelling.global(action.name)} = action((${parameters.join(", ")}) => {\n${statementsOf(action, this.definitions, local).join("\n")}\n});`;
  }
}

/** A file's text, with imports of those of the `available` names that it uses. */
function fileOf(title: string, sections: readonly string[][], available: Record<string, readonly string[]>): string {
  const body = sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
  const words = new Set(body.match(/(?<![\w."])\w+/g));
  const imports = Object.entries(available).flatMap(([from, names]) => {
    const used = names.filter((name) => words.has(name.replace(/^type /, "")));
    return used.length > 0 ? [`import { ${used.join(", ")} } from ${JSON.stringify(from)};`] : [];
  });
  return `// ${title.replace(/[^ -~]/g, "_")}\n${imports.join("\n")}\n\n${body}\n`;
}

function refuseHuge({ axioms, properties, actions, init, location }: Model, definitions: Valuation): void {
  const steps = [init, ...actions].flatMap(({ guards, updates }) => [
    ...guards,
    ...[...updates.values()].map(({ body }) => body),
  ]);
  const terms: Term[] = [
    ...axioms.map(({ formula }) => formula),
    ...[...properties, ...definitions.values()].map(({ body }) => body),
    ...steps,
  ];
  if (terms.reduce((size, { treeSize }) => size + treeSize, 0) > LIMITS.inlinedSize / 10) {
    refuse(
      "This model is too large to write out once its let expressions and two-state definitions are expanded.",
      location,
    );
  }
}

export function translate(source: Source): Translation {
  const { model, definitions, warnings } = compilePyv(source, { keepDefinitions: true });
  refuseHuge(model, definitions);
  const writer = new Writer(model, definitions);
  const { spelling } = writer;
  const isTwoState = ({ body }: Property): boolean => [...symbolsOf(body)].some(({ role }) => role === "next");
  const safety = model.properties.filter(({ kind }) => kind === "safety");
  const proofSections = [
    safety.map(({ name }) => `invariant(${spelling.label(name)});`),
    ...model.properties
      .filter((property) => property.kind !== "safety" && !isTwoState(property))
      .map((property) => [writer.property(property)]),
  ];
  const exported = [
    ...[...model.fixed, ...model.state, ...definitions.keys()].map(({ name }) => spelling.global(name)),
    ...safety.map(({ name }) => spelling.label(name)),
  ];
  const fromModel = {
    [`../models/${model.name}.js`]: [...model.sorts.map((sort) => `type ${spelling.type(sort)}`), ...exported],
  };
  const title = `Translated from ${basename(source.file)}.`;
  return {
    name: model.name,
    model: fileOf(title, writer.modelSections(), { quorate: [...LANGUAGE_NAMES, "type Sort"] }),
    proof: fileOf(title, proofSections, { quorate: LANGUAGE_NAMES, ...fromModel }),
    warnings: [
      ...model.properties.filter(isTwoState).map(({ name, location }) => ({
        message: `The twostate theorem ${name} has no TypeScript form, and is left out.`,
        location,
      })),
      ...warnings.map(({ message, location }) => ({ message: message.replace("not checked", "left out"), location })),
    ],
  };
}
