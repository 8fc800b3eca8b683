import { type Location, refuse } from "../../logic/diagnostic.js";
import { replaceSymbols } from "../../logic/rewrite.js";
import { BOOL, type DeclaredSort, declaredSort, INT, type Sort } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol } from "../../logic/symbol.js";
import type { Lambda, Term } from "../../logic/term.js";
import type { Name, SymbolDeclaration } from "./syntax.js";

/** A definition, a transition or a named formula: all can be used as a formula. */
export interface Macro {
  readonly states: number;
  /** Whether uses in the current state go by name, through a symbol in `kept`. */
  readonly keep: boolean;
  /** Over `state` symbols, and `next` symbols if it has two states. */
  readonly value: () => Lambda;
}

/** What the names of a file stand for. */
export class Vocabulary {
  readonly sorts = new Map<string, DeclaredSort>();
  readonly symbols = new Map<string, LogicSymbol>();
  readonly macros = new Map<string, Macro>();
  readonly origins = new Map<LogicSymbol, Location>();

  /** The definitions that are used by name, so that an import can write them as functions. */
  readonly kept = new Map<LogicSymbol, Lambda>();

  /** The formula with every kept definition written out. */
  expanded(formula: Term): Term {
    const once = replaceSymbols(formula, this.kept);
    return once === formula ? formula : this.expanded(once);
  }

  addSort({ text, location }: Name): void {
    if (this.sorts.has(text)) refuse(`The sort ${text} is declared twice.`, location);
    this.sorts.set(text, declaredSort(text));
  }

  sort({ text, location }: Name): Sort {
    if (text === "bool" || text === "int") return text === "bool" ? BOOL : INT;
    return this.sorts.get(text) ?? refuse(`There is no sort ${text}.`, location);
  }

  addSymbol({ name, mutable, parameters, result }: SymbolDeclaration): void {
    this.refuseTaken(name);
    const sorts = parameters.map((parameter) => this.sort(parameter));
    const symbol = logicSymbol(mutable ? "state" : "fixed", name.text, sorts, result ? this.sort(result) : BOOL);
    this.symbols.set(name.text, symbol);
    this.origins.set(symbol, name.location);
  }

  /** The macro is elaborated when it is first used. */
  addMacro(name: Name, states: number, elaborate: () => Lambda, keep = false): Macro {
    this.refuseTaken(name);
    let [value, started]: [Lambda | undefined, boolean] = [undefined, false];
    const macro = {
      states,
      keep,
      value(): Lambda {
        if (value) return value;
        if (started) refuse(`${name.text} is defined in terms of itself.`, name.location);
        started = true;
        try {
          return (value = elaborate());
        } finally {
          started = false;
        }
      },
    };
    this.macros.set(name.text, macro);
    return macro;
  }

  has(name: string): boolean {
    return this.symbols.has(name) || this.macros.has(name);
  }

  private refuseTaken({ text, location }: Name): void {
    if (this.has(text)) refuse(`${text} is declared twice.`, location);
  }
}
