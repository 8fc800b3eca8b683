/** Which member of a union a value is. Where the union has no field that says so, that takes a test for each member. */
import * as build from "../../../logic/build.js";
import { fieldAccess, type LayoutOf, type Member } from "../../../logic/layout.js";
import { type Shapes, spelled } from "../../../logic/parts.js";
import { mapChildren, rewriter } from "../../../logic/rewrite.js";
import { isAbsent, shapeText } from "../../../logic/shape.js";
import { baseSort, BOOL, INT, LABEL, type Literal, literalText } from "../../../logic/sort.js";
import { logicSymbol } from "../../../logic/symbol.js";
import type { Term } from "../../../logic/term.js";

const IS = `${build.GENERATED}is `;
const TYPE_NAMES = new Map([
  [INT, "number"],
  [LABEL, "string"],
  [BOOL, "boolean"],
]);

export const isHiddenTag = (name: string, shapes: Shapes): boolean =>
  spelled(name, [], shapes)?.startsWith("kindOf(") === true;

export const nameOfTest = (leaf: string, tag: Literal): string => `${leaf}${IS}${tag}`;

/** Each comparison of such a tag becomes tests, as symbols that `testIn` takes apart again. */
export function withTagTests(formula: Term, shapes: Shapes): Term {
  return rewriter((term, again) => {
    const at =
      term.op === "eq"
        ? term.args.findIndex(({ op, symbol }) => op === "apply" && isHiddenTag(symbol.name, shapes))
        : -1;
    if (at < 0) return mapChildren(term, again);
    const [{ symbol, args, sort }, other] = [term.args[at], term.args[1 - at]];
    const cases = (sort.kind === "enum" ? sort.values : []).map((tag) => {
      const test = logicSymbol(symbol.role, nameOfTest(symbol.name, tag), symbol.parameters, BOOL);
      return build.and([build.apply(test, args.map(again)), again(build.eq(other, build.literal(tag)))]);
    });
    return build.or(cases);
  })(formula);
}

/** The name of a leaf, and the tag that it is tested for, if any. */
export function testIn(name: string): [leaf: string, tag?: string] {
  const at = name.indexOf(IS);
  return at < 0 ? [name] : [name.slice(0, at), name.slice(at + IS.length)];
}

function directTest({ members }: LayoutOf<"union">, { layout: { shape } }: Member, value: string): string | undefined {
  const others = members.map(({ layout }) => layout.shape).filter((other) => other !== shape);
  if (shape.kind === "unit" || shape.kind === "literal")
    return `${value} === ${isAbsent(shape) ? "undefined" : shapeText(shape)}`;
  if (shape.kind === "scalar" && shape.sort.kind === "enum")
    return (shape.sort.names ?? shape.sort.values.map(literalText)).map((text) => `${value} === ${text}`).join(" || ");
  if (shape.kind === "scalar") {
    const type = TYPE_NAMES.get(baseSort(shape.sort));
    const isAlone = others.every(({ kind }) => kind !== "scalar" && kind !== "literal");
    return type && isAlone ? `typeof ${value} === "${type}"` : undefined;
  }
  if (shape.kind !== "record" || others.some(({ kind }) => kind !== "unit" && kind !== "record")) return undefined;
  const field = shape.fields.find(
    ({ name, shape: own }) =>
      own.kind === "literal" &&
      others.every(
        (other) =>
          other.kind !== "record" ||
          other.fields.some(
            (one) => one.name === name && one.shape.kind === "literal" && one.shape.value !== own.value,
          ),
      ),
  );
  const access = field && fieldAccess(field.name);
  const mayBeMissing = others.some(({ kind }) => kind === "unit");
  return field && `${value}${mayBeMissing ? `?.${access?.replace(/^\./, "")}` : access} === ${shapeText(field.shape)}`;
}

/** Nothing if no expression tells the member from the others. */
export function testFor(union: LayoutOf<"union">, tag: string, value: string): string | undefined {
  const member = union.members.find((one) => one.tag === tag) as Member;
  const direct = directTest(union, member, value);
  const others = union.members.filter((one) => one !== member).map((one) => directTest(union, one, value));
  return direct ? `(${direct})` : others.includes(undefined) ? undefined : `!(${others.join(" || ")})`;
}
