/** Values that depend on a condition. Terms of one sort are joined into one; each object stays itself. */
import * as build from "../../../logic/build.js";
import { mapChildren, rewriter } from "../../../logic/rewrite.js";
import { baseSort, BOOL } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { type Definite, is, isObject, type Option, type Value } from "../interpret/values.js";

export function optionsOf(value: Value): readonly Option[] {
  return is(value, "either") ? value.options : [{ when: build.TRUE, value }];
}

const classOf = (value: Definite): unknown => (value instanceof Term ? baseSort(value.sort) : value);

export function refuseFraction(at: ts.Node): never {
  return refuseAt(
    at,
    "Numbers are integers, and / could give a fraction.",
    "Write Math.floor(a / b) or Math.ceil(a / b). A fraction can be compared as it is.",
  );
}

/** Options of different classes. A fraction is never one of several, so nothing that reads them has to know of it. */
function valueOf(all: readonly Option[]): Value {
  const options = all.filter(({ when }) => when !== build.FALSE);
  // An object keeps its condition, which may say that it is at one index only.
  const only = options.find(({ when, value }) => when === build.TRUE || (options.length === 1 && !isObject(value)));
  if (only) return only.value;
  for (const { value } of options) if (is(value, "fraction")) refuseFraction(value.at);
  return { kind: "either", options };
}

export function merge(condition: Term, yes: Value, no: Value): Value {
  if (yes === no || condition === build.TRUE) return yes;
  if (condition === build.FALSE) return no;
  const [ifYes, ifNo] = [yes, no].map(
    (side) => new Map(optionsOf(side).map((option) => [classOf(option.value), option])),
  );
  return valueOf(
    [...new Map([...ifYes, ...ifNo])].map(([key, { value }]) => {
      const [a, b] = [ifYes.get(key), ifNo.get(key)];
      return {
        when: build.ite(condition, a?.when ?? build.FALSE, b?.when ?? build.FALSE),
        value: a?.value instanceof Term && b?.value instanceof Term ? build.ite(condition, a.value, b.value) : value,
      };
    }),
  );
}

/** The term whose condition holds. Where none does, it is any. */
export function termAmong(options: readonly { when: Term; value: Term }[]): Term {
  const [first, last] = [options[0], options[options.length - 1]];
  if (options.every(({ value }) => value === first.value)) return first.value;
  if (first.value.sort === BOOL) return build.or(options.map(({ when, value }) => build.and([when, value])));
  // The discriminant of a union is its tag.
  const [tag] = first.when.args;
  if (first.when.op === "eq" && tag.sort.kind === "enum" && options.length === tag.sort.values.length) {
    if (options.every(({ when, value }) => when.op === "eq" && when.args[0] === tag && when.args[1] === value))
      return tag;
  }
  return options.slice(0, -1).reduceRight((rest, { when, value }) => build.ite(when, value, rest), last.value);
}

/** The value whose condition holds. The conditions exclude each other. */
export function oneOf(cases: readonly { when: Term; value: Value }[]): Value {
  const classes = new Map<unknown, Option[]>();
  for (const outer of cases) {
    for (const { when, value } of optionsOf(outer.value)) {
      const option = { when: build.and([outer.when, when]), value };
      if (option.when !== build.FALSE && !classes.get(classOf(value))?.push(option))
        classes.set(classOf(value), [option]);
    }
  }
  return valueOf(
    [...classes.values()].map((group) => ({
      when: build.or(group.map(({ when }) => when)),
      value: group[0].value instanceof Term ? termAmong(group as { when: Term; value: Term }[]) : group[0].value,
    })),
  );
}

export function mapOptions(value: Value, change: (one: Definite) => Value): Value {
  return is(value, "either")
    ? oneOf(value.options.map((option) => ({ ...option, value: change(option.value) })))
    : change(value);
}

/** The condition under which the value passes a test. */
export function whenIt(value: Value, test: (one: Definite) => boolean): Term {
  const options = optionsOf(value);
  if (options.length > 0 && options.every((option) => test(option.value))) return build.TRUE;
  return build.or(options.flatMap((option) => (test(option.value) ? [option.when] : [])));
}

/** The value, for use where it is known to pass the test. */
export function narrowed(value: Value, test: (one: Definite) => boolean): Value {
  const kept = optionsOf(value).filter((option) => test(option.value));
  return kept.length === 1 ? kept[0].value : { kind: "either", options: kept };
}

function simplifiedBy(known: Term, formula: Term): Term {
  const facts = new Set(build.conjuncts(known));
  const values = new Map(
    [...facts].flatMap(({ op, args }) => (op === "eq" && args[1].op === "literal" ? [[args[0], args[1]]] : [])),
  );
  return rewriter((part, again) => {
    if (facts.has(part) || facts.has(build.not(part))) return build.literal(facts.has(part));
    if (part.op === "eq" && values.has(part.args[0])) return build.eq(values.get(part.args[0]) as Term, part.args[1]);
    return ["not", "and", "or", "implies"].includes(part.op) || (part.op === "ite" && part.sort === BOOL)
      ? mapChildren(part, again)
      : part;
  })(formula);
}

/** True only if the two cannot both hold, as their connectives show. That is how code narrows a union. */
export function excludes(left: Term, right: Term): boolean {
  if (left === build.TRUE || right === build.TRUE) return left === build.FALSE || right === build.FALSE;
  if (right.op === "or") return right.args.every((one) => excludes(left, one));
  return simplifiedBy(left, right) === build.FALSE || simplifiedBy(right, left) === build.FALSE;
}

/** The options that the path leaves. */
export function possibleOn(path: Term, value: Value): readonly Option[] {
  return is(value, "either") ? value.options.filter(({ when }) => !excludes(path, when)) : optionsOf(value);
}
