import { refuse } from "../../logic/diagnostic.js";
import { LIMITS } from "../../logic/limits.js";
import type { Binding, Expression, Name, Operator } from "./syntax.js";
import type { Tokens } from "./tokens.js";

const LEVELS: Record<string, number | undefined> = Object.assign(Object.create(null) as object, {
  ...{ "<->": 1, "->": 2, "|": 3, "&": 4 },
  ...{ "=": 5, "!=": 5, "~=": 5, "<": 5, "<=": 5, ">": 5, ">=": 5 },
  ...{ "+": 6, "-": 6, "*": 7 },
});
const [IFF, IMPLIES, COMPARISON, UNARY] = [1, 2, 5, 8];

export function parseSort(tokens: Tokens): Name {
  return tokens.accept("bool", "int") ?? tokens.name();
}

export function parseBinding(tokens: Tokens): Binding {
  return { name: tokens.name(), sort: tokens.accept(":") && parseSort(tokens) };
}

export class ExpressionParser {
  private nesting = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly usesOld: boolean,
  ) {}

  /** An expression whose operators all bind at least as tightly as `least`. */
  parse(least: number = IFF): Expression {
    const { tokens } = this;
    const outer = this.nesting;
    this.deepen();
    let left = this.operand();
    for (let level; (level = LEVELS[tokens.next.text]) !== undefined && level >= least;) {
      const { text, location } = tokens.take();
      const operands = [left, this.parse(level === IMPLIES ? level : level + 1)];
      while ((text === "&" || text === "|") && tokens.accept(text)) operands.push(this.parse(level + 1));
      if ((level === IFF || level === COMPARISON) && LEVELS[tokens.next.text] === level) {
        refuse(`"${text}" and "${tokens.next.text}" do not chain.`, tokens.next.location, "Add parentheses.");
      }
      left = { kind: "operator", operator: (text === "~=" ? "!=" : text) as Operator, operands, location };
      this.deepen();
    }
    this.nesting = outer;
    return left;
  }

  private deepen(): void {
    if (++this.nesting > LIMITS.nesting)
      refuse(`This is nested more than ${LIMITS.nesting} deep.`, this.tokens.next.location);
  }

  private enclosed(): Expression {
    const inner = this.parse();
    this.tokens.expect(")");
    return inner;
  }

  private operand(): Expression {
    const { tokens } = this;
    const { kind, text, location } = tokens.next;
    if (kind === "number") return { kind: "literal", value: BigInt(tokens.take().text), location };
    if (kind === "name" || text === "safety") return this.reference();
    switch (
      tokens.accept("true", "false", "!", "~", "&", "|", "(", "new", "distinct", "forall", "exists", "if", "let")?.text
    ) {
      case "true":
      case "false":
        return { kind: "literal", value: text === "true", location };
      case "!":
      case "~":
        return { kind: "not", operand: this.parse(UNARY), location };
      // A leading "&" or "|" is a bullet, and binds as the operator does.
      case "&":
      case "|":
        return this.parse((LEVELS[text] as number) + 1);
      case "(":
        return this.enclosed();
      case "new":
        tokens.expect("(");
        return { kind: "new", operand: this.enclosed(), location };
      case "distinct":
        tokens.expect("(");
        return { kind: "distinct", operands: tokens.untilClosed(() => this.parse()), location };
      case "forall":
      case "exists": {
        const bindings = tokens.separated(",", () => parseBinding(tokens));
        return { kind: text as "forall" | "exists", bindings, body: this.following("."), location };
      }
      case "if":
        return { kind: "if", operands: [this.parse(), this.following("then"), this.following("else")], location };
      case "let":
        return {
          kind: "let",
          binding: parseBinding(tokens),
          value: this.following("="),
          body: this.following("in"),
          location,
        };
      default:
        return tokens.fail("an expression");
    }
  }

  private following(mark: string): Expression {
    this.tokens.expect(mark);
    return this.parse();
  }

  private reference(): Expression {
    const { tokens } = this;
    const { text: name, location } = tokens.take();
    if (name === "old" && this.usesOld && tokens.accept("("))
      return { kind: "old", operand: this.enclosed(), location };
    let primes = 0;
    while (tokens.accept("'")) primes++;
    return { kind: "name", name, primes, args: tokens.accept("(") && tokens.untilClosed(() => this.parse()), location };
  }
}
