import { withWritableNames } from "../../logic/print.js";
import { BOOL, type Sort } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";

const OPERATORS: Partial<Record<Term["op"], [sign: string, level: number]>> = {
  implies: ["->", 2],
  or: ["|", 3],
  and: ["&", 4],
  eq: ["=", 5],
  le: ["<=", 5],
  add: ["+", 6],
  sub: ["-", 6],
  mul: ["*", 7],
};
const [LOOSEST, IFF, COMPARISON, SUM, UNARY] = [0, 1, 5, 6, 8];
const MOST_NODES = 2_000;

const sortName = (sort: Sort): string => (sort.kind === "declared" ? sort.name : sort.key);

/** A term of a `.pyv` model in that file's syntax. */
export function printPyv(root: Term): string {
  let nodesLeft = MOST_NODES;
  const at = (least: number, term: Term): string => {
    if (nodesLeft-- <= 0) return "…";
    const [text, level] = print(term);
    return level < least ? `(${text})` : text;
  };
  const infix = (operands: readonly Term[], sign: string, level: number): [string, number] => [
    operands.map((operand) => at(level + 1, operand)).join(` ${sign} `),
    level,
  ];
  function print(term: Term): [string, number] {
    const { op, args } = term;
    const [first, second, third] = args;
    if (op === "literal")
      return typeof term.value === "bigint" && term.value < 0n
        ? [`0 - ${-term.value}`, SUM]
        : [String(term.value), UNARY];
    if (op === "variable") return [term.name.replaceAll("$", "_"), UNARY];
    if (op === "apply") {
      const name = term.symbol.name + (term.symbol.role === "next" ? "'" : "");
      return [args.length > 0 ? `${name}(${args.map((arg) => at(LOOSEST, arg)).join(", ")})` : name, UNARY];
    }
    if (op === "not" && first.op === "le") return infix(first.args.toReversed(), "<", COMPARISON);
    if (op === "not" && first.op === "eq" && first.body.sort !== BOOL) return infix(first.args, "!=", COMPARISON);
    if (op === "not") return [`!${at(UNARY, first)}`, UNARY];
    if (op === "eq" && first.sort === BOOL) return infix(args, "<->", IFF);
    if (op === "ite") return [`if ${at(IFF, first)} then ${at(IFF, second)} else ${at(IFF, third)}`, LOOSEST];
    const operator = OPERATORS[op];
    if (operator) return infix(args, ...operator);
    const { parameters, body } = withWritableNames(term);
    const bindings = parameters.map((variable) => `${at(UNARY, variable)}: ${sortName(variable.sort)}`);
    return [`${op} ${bindings.join(", ")}. ${at(LOOSEST, body)}`, LOOSEST];
  }
  return at(LOOSEST, root);
}
