/** Adding invariants to a model's source. Each front end offers an `Editor`. */
import { existsSync, readFileSync } from "node:fs";
import { refuse } from "../logic/diagnostic.js";
import type { Valuation } from "../logic/rewrite.js";
import type { LogicSymbol } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";
import type { Compiled } from "./compiled.js";
import { startOf } from "./source.js";

export interface NewInvariant {
  readonly name: string;
  readonly variables: readonly Term[];
  /** It may call the editor's helpers. */
  readonly written: Term;
}

export interface Amendment {
  readonly file: string;
  /** Missing if there is no such file yet. */
  readonly before?: string;
  readonly after: string;
}

export interface Editor {
  /** Where invariants go. */
  readonly file: string;
  /** That file exists, and is no part of the model as it was named. Amendments take it to be empty. */
  readonly isApart?: boolean;
  /** The conditions and constants that the model has names for, where new invariants can use them. */
  readonly helpers: Valuation;
  /** The names that nothing new can have. */
  readonly taken: ReadonlySet<string>;
  /** Whether a property can be named where the invariants go. */
  canName(property: string): boolean;
  /** Whether some expression reads the symbol. */
  canSay(symbol: LogicSymbol): boolean;
  /** One declaration. */
  codeOf(invariant: NewInvariant): Promise<string>;
  /** The declaration by which a safety property serves as an invariant too. */
  promotionOf(name: string): Promise<string>;
  amended(declarations: readonly string[]): Promise<Amendment>;
  /** The model as it would be. Nothing is written. */
  compile(amendment: Amendment): Compiled;
}

/** A file's text to the byte, so that an amendment changes nothing else. */
export function exactText(file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  const bytes = readFileSync(file);
  const text = bytes.toString("utf8");
  if (!Buffer.from(text).equals(bytes) || text.includes("\0"))
    refuse("Invariants can be added only to a file in UTF-8.", startOf(file), "Save it as UTF-8.");
  return text;
}

export const withLineEndsOf = (text: string, added: string): string =>
  text.includes("\r\n") ? added.replaceAll("\n", "\r\n") : added;

/** After one empty line. */
export function appended(text: string, added: string): string {
  const breaks = /(\r?\n)*$/.exec(text.slice(-4))?.[0].replaceAll("\r", "").length ?? 0;
  return text + withLineEndsOf(text, `${text === "" ? "" : "\n".repeat(Math.max(0, 2 - breaks))}${added}\n`);
}
