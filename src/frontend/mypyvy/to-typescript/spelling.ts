import { GENERATED } from "../../../logic/build.js";
import type { Model } from "../../../logic/model.js";
import { printTerm } from "../../../logic/print.js";
import { type Sort, sortText } from "../../../logic/sort.js";
import { type LogicSymbol, NameSupply } from "../../../logic/symbol.js";
import type { Term } from "../../../logic/term.js";

/** What a written model imports from the language. */
export const LANGUAGE_NAMES =
  "action assume axiom choose exists forall iff implies init invariant lemma mapping relation safety".split(" ");

const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function globalThis if implements import in instanceof interface let Math new null package
  private protected public return Sort static super switch this throw true try typeof undefined var void while with yield
  __esModule __proto__`.split(/\s+/);

/** The TypeScript names of a model's parts. A name is kept as it is unless it is taken. */
export class Spelling {
  private readonly supply = new NameSupply([...RESERVED, ...LANGUAGE_NAMES]);
  private readonly globals = new Map<string, string>();

  constructor(
    model: Model,
    readonly definitions: readonly LogicSymbol[],
  ) {
    for (const { name } of [...model.fixed, ...model.state, ...definitions, ...model.actions])
      this.globals.set(name, this.supply.take(name));
    for (const { name } of [...model.axioms, ...model.properties])
      this.globals.set(`label ${name}`, this.supply.take(name));
    for (const { name, key } of model.sorts) {
      const capitalised = name.replace(/(?:^|_+)([a-z])/g, (_, letter: string) => letter.toUpperCase());
      this.globals.set(key, this.supply.take(capitalised));
    }
  }

  get taken(): string[] {
    return [...RESERVED, ...LANGUAGE_NAMES, ...this.globals.values()];
  }

  global(name: string): string {
    return this.globals.get(name) as string;
  }

  /** Of an axiom or a property, which may share its name with a symbol. */
  label(name: string): string {
    return this.global(`label ${name}`);
  }

  readonly type = (sort: Sort): string => this.globals.get(sort.key) ?? sortText(sort);
}

/** The names inside one declaration. */
export class LocalSpelling {
  /** Symbols that go by another name here: parameters, chosen values, and values from before a write. */
  readonly renamed = new Map<LogicSymbol, string>();
  private readonly supply: NameSupply;
  private readonly variables = new Map<string, string>();

  constructor(readonly spelling: Spelling) {
    this.supply = new NameSupply(spelling.taken);
  }

  fresh(name: string): string {
    return this.supply.take(name);
  }

  readonly symbol = (symbol: LogicSymbol): string => {
    const isCalledBare = symbol.parameters.length === 0 && this.spelling.definitions.includes(symbol);
    return this.renamed.get(symbol) ?? this.spelling.global(symbol.name) + (isCalledBare ? "()" : "");
  };

  readonly variable = ({ name, sort }: Term): string => {
    const isKey = name.startsWith("$");
    const key = isKey ? `${name} ${sort.key}` : name;
    const base = isKey ? this.spelling.type(sort)[0] : name.replace(GENERATED, "").replace(/\$.*/, "");
    if (!this.variables.has(key))
      this.variables.set(key, this.fresh(/[a-z]/.test(base) && !isKey ? base : base.toLowerCase()));
    return this.variables.get(key) as string;
  };

  parameters(variables: readonly Term[]): string {
    return variables.map((variable) => `${this.variable(variable)}: ${this.spelling.type(variable.sort)}`).join(", ");
  }

  term(term: Term): string {
    return printTerm(term, {
      symbolName: this.symbol,
      variableName: this.variable,
      sortName: this.spelling.type,
      mostNodes: Infinity,
    });
  }
}
