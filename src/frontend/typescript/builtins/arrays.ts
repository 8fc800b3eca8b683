import * as build from "../../../logic/build.js";
import { instantiate, substitute } from "../../../logic/rewrite.js";
import { baseSort, INT, NAT } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { change, type Edit } from "../data/edits.js";
import { mapOptions, merge, oneOf, optionsOf, termAmong } from "../data/either.js";
import { identical, writtenIndices } from "../data/equality.js";
import { arrayOf, contentsOf, elementOf, freshObject } from "../data/objects.js";
import { asInteger, demand, truthOf } from "../data/scalars.js";
import { argumentNode, type Builtin, type Call, invoke } from "../interpret/calls.js";
import { flow, isNatural } from "../interpret/flow.js";
import type { Machine } from "../interpret/machine.js";
import {
  type Contents,
  type Definite,
  is,
  isNullish,
  isObject,
  NOTHING,
  type ObjectValue,
  UNDEFINED,
  type Value,
} from "../interpret/values.js";

export type ArrayContents = Contents & { kind: "array" };

const { arithmetic } = build;
const least = (a: Term, b: Term): Term => build.ite(build.le(a, b), a, b);
const greatest = (a: Term, b: Term): Term => build.ite(build.le(a, b), b, a);
const isNegative = (term: Term): Term => (isNatural(term) ? build.FALSE : build.lt(term, build.ZERO));

/** The elements of whichever array the value is. */
export function asArray(machine: Machine, value: Value, at: ts.Node, hint?: string): ArrayContents {
  const arrays = demand(machine, value, (one) => !isNullish(one), at).map(({ when, value: one }) => {
    const contents = isObject(one) ? contentsOf(machine, one, at) : undefined;
    return contents?.kind === "array" ? { when, contents } : refuseAt(at, "This is not an array.", hint);
  });
  if (arrays.length <= 1) return arrays[0]?.contents ?? arrayOf([]);
  return {
    kind: "array",
    length: termAmong(arrays.map(({ when, contents }) => ({ when, value: contents.length }))),
    at: (index) => oneOf(arrays.map(({ when, contents }) => ({ when, value: contents.at(index) }))),
  };
}

export function concatenation(parts: readonly ArrayContents[]): ArrayContents {
  return parts.reduce((front, back) => {
    if (front.length === build.ZERO || back.length === build.ZERO) return front.length === build.ZERO ? back : front;
    const at = (index: Term): Value =>
      back.length === build.ONE
        ? merge(build.eq(index, front.length), back.at(build.ZERO), front.at(index))
        : merge(build.lt(index, front.length), front.at(index), back.at(arithmetic("sub", index, front.length)));
    return { kind: "array", length: arithmetic("add", front.length, back.length), at };
  }, arrayOf([]));
}

export function sliceOf({ length, at }: ArrayContents, start: Term, end?: Term): ArrayContents {
  const position = (given: Term): Term =>
    given === build.ZERO
      ? given
      : build.ite(isNegative(given), greatest(arithmetic("add", length, given), build.ZERO), least(given, length));
  const to = end ? position(end) : length;
  // Where a start is beyond the end there is no element, so it can be left as it is.
  const from = isNatural(start) ? start : position(start);
  return {
    kind: "array",
    length: from === build.ZERO ? to : greatest(arithmetic("sub", to, from), build.ZERO),
    at: (index) => at(arithmetic("add", index, from)),
  };
}

/** `test` is read for an arbitrary element, as a formula. */
export function forSomeElement(machine: Machine, array: ArrayContents, test: (index: Term) => Term, name = "i"): Term {
  const where = (condition: Term, index: Term, bound: Term[] = []): Term =>
    machine.under(build.and([machine.path, condition]), () => machine.formula(() => test(index), bound));
  const listed = writtenIndices(array.length);
  if (listed)
    return listed.reduce(
      (found, index) => (found === build.TRUE ? found : build.or([found, where(build.not(found), index)])),
      build.FALSE,
    );
  const index = build.freshVariable(name, INT, machine.bound);
  const inside = build.isBetween(index, build.ZERO, array.length);
  return build.exists([index], build.and([inside, where(inside, index, [index])]));
}

function indexName(callback: Value | undefined, position: number): string {
  const name = is(callback, "closure") ? callback.node.parameters[position]?.name : undefined;
  return name && ts.isIdentifier(name) ? name.text : "i";
}

/** Whether the term is the total plus something that does not depend on it. */
function addsTo(term: Term, total: Term): boolean {
  const [first, second, third] = term.args;
  const isFree = (part: Term): boolean => !part.free.includes(total);
  if (term.op === "ite") return isFree(first) && addsTo(second, total) && addsTo(third, total);
  if (term.op === "add" && isFree(first)) return addsTo(second, total);
  return term === total || ((term.op === "add" || term.op === "sub") && isFree(second) && addsTo(first, total));
}

function reduce(call: Call, object: ObjectValue, array: ArrayContents): Term {
  const {
    machine,
    node,
    scope,
    args: [callback, initial],
  } = call;
  const refuse = (): never =>
    refuseAt(
      node,
      "reduce can only add up here.",
      "Write reduce((total, x) => total + …, 0). For a greatest element use choose, and for a test every or some.",
    );
  if (!optionsOf(initial ?? NOTHING).some(({ value }) => value instanceof Term && baseSort(value.sort) === INT))
    refuse();
  const first = is(callback, "closure") && callback.node.parameters[0];
  const declared = first ? machine.analysis.declaredShape(first, scope.types) : undefined;
  const sort = declared?.kind === "scalar" && declared.sort === NAT ? NAT : INT;
  const index = build.freshVariable(indexName(callback, 2), INT, machine.bound);
  const total = build.freshVariable("total", sort, [...machine.bound, index]);
  const next = (): Term =>
    flow(machine, invoke({ ...call, args: [total, array.at(index), index, object] }, callback), sort, node);
  const inside = build.and([machine.path, build.isBetween(index, build.ZERO, array.length)]);
  const from = flow(machine, initial, sort, argumentNode(call, 1));
  if (array.length === build.ZERO) return from;
  const step = machine.under(inside, () => machine.formula(next, [index, total]));
  if (!addsTo(step, total)) refuse();
  const amount = build.summand(index, substitute(step, [total], [build.ZERO]));
  const listed = writtenIndices(array.length)?.map((position) => instantiate(amount, [position]));
  return arithmetic("add", from, listed ? build.sum(listed) : build.series(amount, build.ZERO, array.length));
}

export function arrayMethods(object: ObjectValue, array: ArrayContents): Record<string, Builtin> {
  const integer = (call: Call, index: number): Term | undefined =>
    call.args[index] === undefined || call.args[index] === UNDEFINED
      ? undefined
      : asInteger(call.machine, call.args[index], argumentNode(call, index));
  const { length } = array;
  const shorter = greatest(arithmetic("sub", length, build.ONE), build.ZERO);
  const search = (call: Call, wanted: boolean): Term => {
    const test = (index: Term): Term =>
      build.eq(
        truthOf(call.machine, invoke({ ...call, args: [array.at(index), index, object] }, call.args[0]), call.node),
        build.literal(wanted),
      );
    return forSomeElement(call.machine, array, test, indexName(call.args[0], 1));
  };
  return {
    at(call) {
      const index = integer(call, 0) ?? build.ZERO;
      return elementOf(array, build.ite(isNegative(index), arithmetic("add", length, index), index));
    },
    slice: (call) => freshObject(call.machine, sliceOf(array, integer(call, 0) ?? build.ZERO, integer(call, 1))),
    concat({ machine, args, node }) {
      const isArray = (one: Definite): boolean => isObject(one) && contentsOf(machine, one, node).kind === "array";
      const listed = (arg: Value): Value =>
        mapOptions(arg, (one) => (isArray(one) ? one : freshObject(machine, arrayOf([one]))));
      return freshObject(machine, concatenation([array, ...args.map((arg) => asArray(machine, listed(arg), node))]));
    },
    includes({ machine, args: [wanted = UNDEFINED, from], node }) {
      if (from) refuseAt(node, "includes takes one argument in a model.", "Write slice(from).includes(x).");
      if (optionsOf(wanted).some(({ value }) => isObject(value)))
        refuseAt(
          node,
          "includes would compare the identity of objects, which a model does not have.",
          "Write some((e) => equals(e, x)).",
        );
      return forSomeElement(machine, array, (index) => identical(machine, array.at(index), wanted, node));
    },
    some: (call) => search(call, true),
    every: (call) => build.not(search(call, false)),
    reduce: (call) => reduce(call, object, array),
    push({ machine, args, node }) {
      const past = (count: number): Term => arithmetic("add", length, build.integer(count));
      const added = args.map((value, offset): Edit => ({ kind: "element", index: past(offset), value, isNew: true }));
      change(machine, object, [...added, { kind: "length", length: past(args.length), grows: true }], node);
      return past(args.length);
    },
    pop({ machine, node }) {
      const last = elementOf(array, arithmetic("sub", length, build.ONE));
      change(machine, object, [{ kind: "length", length: shorter }], node);
      return last;
    },
    shift({ machine, node }) {
      const first = elementOf(array, build.ZERO);
      change(machine, object, [{ kind: "shift" }, { kind: "length", length: shorter }], node);
      return first;
    },
  };
}
