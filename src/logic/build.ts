/** Constructors that simplify as they go. None may rely on a subset sort: a variable can later become any term. */
import { floorDivide, remainder } from "./arithmetic.js";
import { baseSort, BOOL, type DeclaredSort, INT, LABEL, type Literal, NAT, setSort, type Sort } from "./sort.js";
import { type LogicSymbol, unusedName } from "./symbol.js";
import { type Lambda, node, type Term } from "./term.js";

export function literal(value: Literal): Term {
  const sort = typeof value === "boolean" ? BOOL : typeof value === "bigint" ? INT : LABEL;
  return node("literal", sort, [], [], value);
}

export const TRUE: Term = literal(true);
export const FALSE: Term = literal(false);
export const ZERO: Term = literal(0n);
export const ONE: Term = literal(1n);

export function integer(value: number): Term {
  return literal(BigInt(value));
}

export function variable(name: string, sort: Sort): Term {
  return node("variable", sort, [], [], name);
}

/** A variable whose name differs from those of all in `avoid`. */
export function freshVariable(name: string, sort: Sort, avoid: readonly Term[]): Term {
  return variable(
    unusedName(name, (candidate) => avoid.some((other) => other.name === candidate)),
    sort,
  );
}

export function apply(symbol: LogicSymbol, args: readonly Term[] = []): Term {
  return node("apply", symbol.result, args, [], symbol);
}

/** No front end can write this mark, so a name that starts with it never meets a user's. */
export const GENERATED = "#";

export function generatedVariable(name: string, sort: Sort): Term {
  return variable(GENERATED + name, sort);
}

export function keyVariables(symbol: LogicSymbol): Term[] {
  return symbol.parameters.map((sort, index) => generatedVariable(`k${index}`, sort));
}

/** The symbol itself, as a function value. */
export function lambdaOf(symbol: LogicSymbol): Lambda {
  const parameters = keyVariables(symbol);
  return { parameters, body: apply(symbol, parameters) };
}

/** Whether the value is the symbol itself. A body alone cannot tell: `r(b, a)` changes `r` if the keys are `(a, b)`. */
export function isUntouched(symbol: LogicSymbol, { parameters, body }: Lambda): boolean {
  const keys = keyVariables(symbol);
  return body === apply(symbol, keys) && parameters.every((parameter, index) => parameter === keys[index]);
}

export function not(operand: Term): Term {
  if (operand.op === "literal") return literal(!operand.value);
  return operand.op === "not" ? operand.body : node("not", BOOL, [operand]);
}

function junction(op: "and" | "or", operands: readonly Term[]): Term {
  const [neutral, decisive] = op === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const parts = new Set<Term>();
  for (const operand of operands) {
    if (operand === decisive) return decisive;
    if (operand.op === op) for (const part of operand.args) parts.add(part);
    else if (operand !== neutral) parts.add(operand);
  }
  for (const part of parts) if (part.op === "not" && parts.has(part.body)) return decisive;
  const args = [...parts];
  return args.length > 1 ? node(op, BOOL, args) : (args[0] ?? neutral);
}

export function and(operands: readonly Term[]): Term {
  return junction("and", operands);
}

export function or(operands: readonly Term[]): Term {
  return junction("or", operands);
}

export function conjuncts(formula: Term): readonly Term[] {
  return formula.op === "and" ? formula.args : formula === TRUE ? [] : [formula];
}

export function implies(premise: Term, conclusion: Term): Term {
  if (premise === FALSE || conclusion === TRUE || premise === conclusion) return TRUE;
  if (premise === TRUE) return conclusion;
  return conclusion === FALSE ? not(premise) : node("implies", BOOL, [premise, conclusion]);
}

function isValue(term: Term): boolean {
  return term.op === "literal" || (term.op === "apply" && term.symbol.role === "label");
}

export function eq(left: Term, right: Term): Term {
  if (left === right) return TRUE;
  if (isValue(left) && isValue(right)) return FALSE;
  if (left === TRUE || left === FALSE) return left === TRUE ? right : not(right);
  if (right === TRUE || right === FALSE) return eq(right, left);
  return node("eq", BOOL, [left, right]);
}

export function allEqual(left: readonly Term[], right: readonly Term[]): Term {
  return and(left.map((term, index) => eq(term, right[index])));
}

export function distinct(terms: readonly Term[]): Term {
  return and(terms.flatMap((term, index) => terms.slice(0, index).map((earlier) => not(eq(earlier, term)))));
}

export function ite(condition: Term, whenTrue: Term, whenFalse: Term): Term {
  if (condition === TRUE || whenTrue === whenFalse) return whenTrue;
  if (condition === FALSE) return whenFalse;
  if (condition.op === "not") return ite(condition.body, whenFalse, whenTrue);
  if (whenTrue === TRUE || whenTrue === condition) return or([whenFalse, condition]);
  if (whenFalse === FALSE || whenFalse === condition) return and([condition, whenTrue]);
  if (whenTrue === FALSE) return and([whenFalse, not(condition)]);
  if (whenFalse === TRUE) return or([not(condition), whenTrue]);
  return (
    factored(condition, whenTrue, whenFalse) ??
    factored(not(condition), whenFalse, whenTrue) ??
    node("ite", whenTrue.sort === whenFalse.sort ? whenTrue.sort : baseSort(whenTrue.sort), [
      condition,
      whenTrue,
      whenFalse,
    ])
  );
}

/** `c ? old || more : old` is `old || c && more`, and dually: a conditional write then mentions `old` once. */
function factored(condition: Term, changed: Term, old: Term): Term | undefined {
  if (changed.op !== "or" && changed.op !== "and") return undefined;
  const oldParts = new Set(old.op === changed.op ? old.args : [old]);
  const more = changed.args.filter((part) => !oldParts.has(part));
  if (more.length + oldParts.size !== changed.args.length) return undefined;
  return changed.op === "or" ? or([old, and([condition, or(more)])]) : and([old, or([not(condition), and(more)])]);
}

export function le(left: Term, right: Term): Term {
  if (left === right) return TRUE;
  if (left.op === "literal" && right.op === "literal") return literal(left.value <= right.value);
  return node("le", BOOL, [left, right]);
}

export function lt(left: Term, right: Term): Term {
  return not(le(right, left));
}

export type ArithmeticOp = "add" | "sub" | "mul" | "div" | "rem";

export const CALCULATE: Record<ArithmeticOp, (left: bigint, right: bigint) => bigint> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  div: floorDivide,
  rem: remainder,
};

/** Beyond this, repeated squaring would exhaust memory in folded constants. */
const LARGEST_FOLDED = 1n << 256n;

export function arithmetic(op: ArithmeticOp, left: Term, right: Term): Term {
  if (left.op === "literal" && right.op === "literal") {
    const value = CALCULATE[op](left.value as bigint, right.value as bigint);
    if (-LARGEST_FOLDED < value && value < LARGEST_FOLDED) return literal(value);
  }
  if (op === "add" && left === ZERO) return right;
  if ((op === "add" || op === "sub") && right === ZERO) return left;
  if (op === "sub" && left.op === "add" && left.args[1] === right) return left.args[0];
  if (op === "add" && left.op === "sub" && left.args[1] === right) return left.args[0];
  return node(op, INT, [left, right]);
}

export function sum(terms: readonly Term[]): Term {
  return terms.reduce((total, term) => arithmetic("add", total, term), ZERO);
}

/** 1 if the formula holds, else 0. */
export function indicator(formula: Term): Term {
  return ite(formula, ONE, ZERO);
}

export function quantifier(op: "forall" | "exists", bound: readonly Term[], body: Term): Term {
  // No sort is empty, so a constant body decides.
  return bound.length === 0 || body.op === "literal" ? body : node(op, BOOL, [body], bound);
}

export function forall(bound: readonly Term[], body: Term): Term {
  return quantifier("forall", bound, body);
}

export function exists(bound: readonly Term[], body: Term): Term {
  return quantifier("exists", bound, body);
}

export function count(element: Term, condition: Term): Term {
  return condition === FALSE ? ZERO : node("count", NAT, [condition], [element]);
}

export function sumOver(element: Term, amount: Term): Term {
  return amount === ZERO ? ZERO : node("sum", INT, [amount], [element]);
}

export function summand(index: Term, amount: Term): Term {
  return node("summand", INT, [amount], [index]);
}

/** The sum of a `summand` over the integers from `from` up to, and without, `to`. */
export function series(each: Term, from: Term, to: Term): Term {
  return each.body === ZERO || le(to, from) === TRUE ? ZERO : node("series", INT, [each, from, to]);
}

/** `low <= value && value < high` */
export function isBetween(value: Term, low: Term, high: Term): Term {
  return and([le(low, value), lt(value, high)]);
}

export function setOf(element: Term, condition: Term): Term {
  return node("setOf", setSort(element.sort as DeclaredSort), [condition], [element]);
}

export function measured(body: Term, measures: readonly Term[]): Term {
  return node("measured", body.sort, [body, ...measures]);
}

/** `body` is `measured`. */
export function recursion(self: LogicSymbol, parameters: readonly Term[], body: Term): Term {
  return node("recursion", self.result, [body], parameters, self);
}

export function call(definition: Term, args: readonly Term[]): Term {
  return node("call", definition.sort, [definition, ...args]);
}

/** What it takes for a term of the base sort to lie in `sort`. */
export function sortCondition(term: Term, sort: Sort): Term {
  if (sort.kind === "nat") return le(ZERO, term);
  return sort.kind === "enum" ? or(sort.values.map((value) => eq(term, literal(value)))) : TRUE;
}

export function sortConditions(terms: readonly Term[], sorts: readonly Sort[]): Term {
  return and(terms.map((term, index) => sortCondition(term, sorts[index])));
}
