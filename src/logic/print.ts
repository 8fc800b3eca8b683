import { magnitude } from "./arithmetic.js";
import * as build from "./build.js";
import { ZERO } from "./build.js";
import { type Shapes, spelled, wholesOf } from "./parts.js";
import { instantiate } from "./rewrite.js";
import { shapeText } from "./shape.js";
import { BOOL, literalText, memberName, type Sort, sortText } from "./sort.js";
import { type LogicSymbol, NameSupply } from "./symbol.js";
import { type Lambda, symbolsOf, type Term } from "./term.js";

export interface PrintOptions {
  readonly symbolName?: (symbol: LogicSymbol) => string;
  readonly variableName?: (variable: Term) => string;
  readonly sortName?: (sort: Sort) => string;
  /** With these, a part of a record, union or array is written as the expression that reads it. */
  readonly shapes?: Shapes;
  /** Writes such a part in another way. */
  readonly spell?: (name: string, keys: readonly string[]) => string | undefined;
  /** Puts a count on the left of what it is compared with. */
  readonly countsFirst?: boolean;
  /** After this many nodes the rest is shown as "…", since a shared term can be exponentially long. */
  readonly mostNodes?: number;
}

/** JavaScript's precedences, loosest first. */
const enum Level {
  Conditional,
  Or,
  And,
  Equality,
  Comparison,
  Sum,
  Product,
  Unary,
  Atom,
}

const OPERATORS = {
  add: ["+", Level.Sum],
  sub: ["-", Level.Sum],
  mul: ["*", Level.Product],
  rem: ["%", Level.Product],
} as const;

/** The binder with names that can be written down, and that hide nothing which its body mentions. */
export function withWritableNames(binder: Term): Lambda {
  const symbols = [...symbolsOf(binder)].filter(({ role }) => role !== "local" && role !== "proof");
  const names = new NameSupply([...binder.free, ...symbols].map(({ name }) => name));
  const parameters = binder.bound.map(({ name, sort }) =>
    build.variable(names.take(name.replace(build.GENERATED, "")), sort),
  );
  return { parameters, body: instantiate(binder, parameters) };
}

/** A term in the modelling language's own syntax. */
export function printTerm(root: Term, options: PrintOptions = {}): string {
  const { symbolName = (symbol) => symbol.name, variableName = ({ name }) => name, sortName = sortText } = options;
  const { shapes, spell = (name, keys) => spelled(name, keys, shapes) } = options;
  const nameOf = (variable: Term): string => spelled(variable.name, [], shapes) ?? variableName(variable);
  const member = ({ op, value }: Term, sort: Sort): string | undefined =>
    op === "literal" ? memberName(value, sort) : undefined;
  let nodesLeft = options.mostNodes ?? 2_000;

  const at = (least: Level, term: Term): string => {
    if (nodesLeft-- <= 0) return "…";
    const [text, level] = print(term);
    return level < least ? `(${text})` : text;
  };
  const list = (terms: readonly Term[]): string => terms.map((term) => at(Level.Conditional, term)).join(", ");
  const infix = (left: Term, sign: string, right: Term, level: Level): [string, Level] => {
    const isChain = level >= Level.Sum;
    const first = (!isChain && member(left, right.sort)) || at(isChain ? level : Level.Sum, left);
    const second = (!isChain && member(right, left.sort)) || at(isChain ? level + 1 : Level.Sum, right);
    return [`${first} ${sign} ${second}`, level];
  };
  const compare = (low: Term, orEqual: "=" | "", high: Term): [string, Level] =>
    options.countsFirst && high.hasBinder && !low.hasBinder
      ? infix(high, `>${orEqual}`, low, Level.Comparison)
      : infix(low, `<${orEqual}`, high, Level.Comparison);
  const isPlainEquality = (term: Term): boolean =>
    term.op === "eq" && term.args[0].sort !== BOOL && term.args[0].sort.kind !== "set";

  function print(term: Term): [string, Level] {
    const [first, second, third] = term.args;
    switch (term.op) {
      case "literal": {
        const isNegative = typeof term.value === "bigint" && magnitude(term.value) !== term.value;
        return [literalText(term.value), isNegative ? Level.Unary : Level.Atom];
      }
      case "variable":
        return [nameOf(term), Level.Atom];
      case "apply": {
        const name = symbolName(term.symbol);
        const keys = term.args.map((arg, index) => member(arg, term.symbol.parameters[index]) ?? list([arg]));
        const text = spell(name, keys) ?? name + (keys.length > 0 ? `(${keys.join(", ")})` : "");
        return [term.symbol.role === "next" && !options.symbolName ? `after(() => ${text})` : text, Level.Atom];
      }
      case "not":
        if (isPlainEquality(first)) return infix(first.args[0], "!==", first.args[1], Level.Equality);
        if (first.op === "le") return compare(first.args[1], "", first.args[0]);
        return [`!${at(Level.Unary, first)}`, Level.Unary];
      case "and":
        return [term.args.map((arg) => at(Level.Equality, arg)).join(" && "), Level.And];
      case "or":
        return [term.args.map((arg) => at(Level.Equality, arg)).join(" || "), Level.Or];
      case "implies":
        return [`implies(${list(term.args)})`, Level.Atom];
      case "eq":
        if (isPlainEquality(term)) return infix(first, "===", second, Level.Equality);
        return [
          first.sort === BOOL ? `iff(${list(term.args)})` : `${at(Level.Atom, first)}.equals(${list([second])})`,
          Level.Atom,
        ];
      case "le":
        return compare(first, "=", second);
      case "ite":
        return [`${at(Level.Or, first)} ? ${at(Level.Or, second)} : ${list([third])}`, Level.Conditional];
      case "div":
        return [`Math.floor(${infix(first, "/", second, Level.Product)[0]})`, Level.Atom];
      case "has":
        return [`${at(Level.Atom, first)}.has(${list([second])})`, Level.Atom];
      case "series":
        return [`series(${list(term.args)})`, Level.Atom];
      case "measured":
        return print(first);
      case "recursion":
        return [symbolName(term.symbol), Level.Atom];
      case "call":
        return [`${symbolName(first.symbol)}(${list(term.args.slice(1))})`, Level.Atom];
      case "forall":
      case "exists":
      case "count":
      case "sum":
      case "summand":
      case "setOf": {
        const isSize = term.op === "count" && first.op === "has" && first.args[1] === term.bound[0];
        if (isSize && !first.body.free.includes(term.bound[0]))
          return [`${at(Level.Atom, first.body)}.size`, Level.Atom];
        const { parameters: bound, body } = withWritableNames(term);
        const parameters = wholesOf(
          bound.map((variable) => [variable.name, variable] as const),
          shapes ?? new Map(),
        ).flatMap(({ name, shape, parts }) =>
          shape
            ? [`${name}: ${shapeText(shape)}`]
            : parts.flatMap((variable) => (variable ? `${nameOf(variable)}: ${sortName(variable.sort)}` : [])),
        );
        const arrow = `(${parameters.join(", ")}) => ${list([body])}`;
        return [term.op === "summand" ? arrow : `${term.op}(${arrow})`, Level.Atom];
      }
      default:
        if (term.op === "sub" && first === ZERO) return [`-${at(Level.Atom, second)}`, Level.Unary];
        return infix(first, OPERATORS[term.op][0], second, OPERATORS[term.op][1]);
    }
  }
  return at(Level.Conditional, root);
}
