import type { Location } from "../../logic/diagnostic.js";
import type { Source } from "../source.js";
import { ExpressionParser, parseBinding, parseSort } from "./parse-expression.js";
import type {
  Declaration,
  DefinitionDeclaration,
  FormulaDeclaration,
  Program,
  SymbolDeclaration,
  TraceComponent,
} from "./syntax.js";
import { Tokens } from "./tokens.js";

const STATES = ["zerostate", "onestate", "twostate"];

export function parse(source: Source): Program {
  const tokens = new Tokens(source);
  const declaresOld = tokens.has(
    ({ text }) => ["relation", "function", "definition", "transition"].includes(text),
    "old",
  );
  const usesOld = !declaresOld && tokens.has(({ text }) => text === "old", "(");
  const parser = new Parser(tokens, new ExpressionParser(tokens, usesOld));
  const declarations: Declaration[] = [];
  while (tokens.next.kind !== "end") declarations.push(parser.declaration());
  return { declarations, usesOld };
}

class Parser {
  constructor(
    private readonly tokens: Tokens,
    private readonly expressions: ExpressionParser,
  ) {}

  declaration(): Declaration {
    const { tokens } = this;
    const { location } = tokens.next;
    if (tokens.accept("sort")) return this.annotated({ kind: "sort", name: tokens.name() });
    if (tokens.accept("derived")) return this.derived();
    if (tokens.accept("transition")) return this.definition("transition", 2);
    if (tokens.accept("fbii")) return this.skipBlock(location);
    const word = tokens.accept("mutable", "immutable", "axiom", "init", "invariant", "safety", "sat", "unsat")?.text;
    if (word === "mutable" || word === "immutable") return this.symbol(word === "mutable");
    if (word === "sat" || word === "unsat")
      return { kind: "trace", location, possible: word === "sat", components: this.trace() };
    if (word) return this.formula(word as FormulaDeclaration["kind"], word === "axiom" ? 0 : 1, location);
    const states = STATES.indexOf(tokens.accept(...STATES)?.text ?? "onestate");
    if (tokens.accept("theorem")) return this.formula("theorem", states, location);
    return tokens.accept("definition") ? this.definition("definition", states) : tokens.fail("a declaration");
  }

  /** Annotations only say how to print or minimise a model. */
  private annotated<T>(declaration: T): T {
    const { tokens } = this;
    while (tokens.next.kind === "annotation") {
      tokens.take();
      if (tokens.accept("(")) tokens.untilClosed(() => tokens.name());
    }
    return declaration;
  }

  private symbol(mutable: boolean): SymbolDeclaration {
    const { tokens } = this;
    const form = tokens.expect("relation", "constant", "function").text;
    const name = tokens.name();
    const parameters = form !== "constant" && tokens.accept("(") ? tokens.untilClosed(() => parseSort(tokens)) : [];
    const result = form === "relation" ? undefined : tokens.expect(":") && parseSort(tokens);
    return this.annotated({ kind: "symbol", name, mutable, parameters, result });
  }

  private derived(): SymbolDeclaration {
    if (this.tokens.next.text !== "relation") this.tokens.fail('"relation"');
    const relation = this.symbol(true);
    this.tokens.expect(":");
    return { ...relation, derivedBy: this.expressions.parse() };
  }

  private formula(kind: FormulaDeclaration["kind"], states: number, location: Location): FormulaDeclaration {
    const { tokens } = this;
    const name = tokens.accept("[") && tokens.name();
    if (name) tokens.expect("]");
    return { kind, name, states, location, body: this.expressions.parse() };
  }

  private definition(kind: DefinitionDeclaration["kind"], states: number): DefinitionDeclaration {
    const { tokens } = this;
    const name = tokens.name();
    tokens.expect("(");
    const parameters = tokens.untilClosed(() => parseBinding(tokens));
    const modifies = tokens.expect("modifies", "=").text === "=" ? [] : tokens.separated(",", () => tokens.name());
    return { kind, name, states, parameters, modifies, body: this.expressions.parse() };
  }

  private trace(): TraceComponent[] {
    const { tokens, expressions } = this;
    tokens.expect("trace");
    tokens.expect("{");
    const components: TraceComponent[] = [];
    while (!tokens.accept("}")) {
      if (tokens.accept("assert")) {
        components.push({ kind: "assert", formula: tokens.accept("init") ? undefined : expressions.parse() });
      } else if (tokens.accept("any")) {
        tokens.expect("transition");
        components.push({ kind: "step" });
      } else {
        const calls = tokens.separated("|", () => ({
          name: tokens.name(),
          args: tokens.accept("(") && tokens.untilClosed(() => (tokens.accept("*") ? undefined : expressions.parse())),
        }));
        components.push({ kind: "step", calls });
      }
    }
    return components;
  }

  private skipBlock(location: Location): Declaration {
    this.tokens.expect("{");
    for (let open = 1; open > 0;) {
      const { text } = this.tokens.take();
      open += text === "{" ? 1 : text === "}" ? -1 : 0;
    }
    return { kind: "fbii", location };
  }
}
