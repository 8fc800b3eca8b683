import { type Location, refuse } from "../../logic/diagnostic.js";
import type { Source } from "../source.js";
import type { Name } from "./syntax.js";

export interface Token extends Name {
  readonly kind: "name" | "number" | "annotation" | "mark" | "end";
}

const KEYWORDS = new Set(
  `modifies sort mutable immutable derived relation constant function init transition invariant axiom new forall exists
  true false zerostate onestate twostate theorem definition assert safety any trace if then else let in sat unsat
  distinct bool int fbii`.split(/\s+/),
);

const TOKEN =
  /(?<skip>[^\S\n]+|#[^\n]*)|(?<line>\n)|(?<name>[A-Za-z_]\w*)|(?<number>\d+)|(?<annotation>@[-\w]+)|<->|->|[!~<>]=|[-()[\]{}.:!~|=<>+,'&*]/y;

function tokenize({ file, text }: Source): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, offset] = [1, 0, 0];
  const here = (): Location => ({ file, line, column: offset - lineStart + 1 });
  while (offset < text.length) {
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(text);
    if (!match)
      refuse(`Unexpected character ${JSON.stringify(String.fromCodePoint(text.codePointAt(offset) ?? 0))}.`, here());
    const groups = match.groups as Record<string, string | undefined>;
    if (groups.line) [line, lineStart] = [line + 1, offset + 1];
    else if (!groups.skip) {
      const kind = (["name", "number", "annotation"] as const).find((name) => groups[name]);
      tokens.push({ kind: kind && !KEYWORDS.has(match[0]) ? kind : "mark", text: match[0], location: here() });
    }
    offset += match[0].length;
  }
  return [...tokens, { kind: "end", text: "", location: here() }];
}

/** A position in a file's tokens. Keywords and punctuation are both marks. */
export class Tokens {
  private readonly tokens: readonly Token[];
  private position = 0;

  constructor(source: Source) {
    this.tokens = tokenize(source);
  }

  /** Whether these tokens stand next to each other anywhere. */
  has(first: (token: Token) => boolean, second: string): boolean {
    return this.tokens.some((token, index) => first(token) && this.tokens[index + 1]?.text === second);
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  take(): Token {
    if (this.next.kind === "end") this.fail("more");
    return this.tokens[this.position++];
  }

  accept(...marks: string[]): Token | undefined {
    return this.next.kind === "mark" && marks.includes(this.next.text) ? this.take() : undefined;
  }

  expect(...marks: string[]): Token {
    return this.accept(...marks) ?? this.fail(marks.map((mark) => `"${mark}"`).join(" or "));
  }

  name(): Name {
    return this.next.kind === "name" ? this.take() : this.fail("a name");
  }

  separated<T>(mark: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(mark)) items.push(item());
    return items;
  }

  /** Items between parentheses, the opening one already taken. */
  untilClosed<T>(item: () => T): T[] {
    const items = this.next.text === ")" ? [] : this.separated(",", item);
    this.expect(")");
    return items;
  }

  fail(wanted: string): never {
    const { kind, text, location } = this.next;
    return refuse(`Expected ${wanted}, but found ${kind === "end" ? "the end of the file" : `"${text}"`}.`, location);
  }
}
