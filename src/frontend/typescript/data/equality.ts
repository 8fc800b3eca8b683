/** `===`, and `equals`. */
import * as build from "../../../logic/build.js";
import { baseSort, INT } from "../../../logic/sort.js";
import { upTo } from "../../../logic/structure.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import {
  type Definite,
  is,
  isData,
  isNullish,
  isObject,
  NULL,
  type Option,
  UNDEFINED,
  type Value,
} from "../interpret/values.js";
import { optionsOf, possibleOn } from "./either.js";
import { contentsOf } from "./objects.js";
import { asTerm, mayBeUnreturned } from "./scalars.js";

type Compare = (left: Definite, right: Definite) => Term;

function pairwise(left: readonly Option[], right: readonly Option[], compare: Compare): Term {
  return build.or(left.flatMap((a) => right.map((b) => build.and([a.when, b.when, compare(a.value, b.value)]))));
}

function samePlain(left: Definite, right: Definite): Term {
  if (isNullish(left) && isNullish(right)) return build.literal((left === NULL) === (right === NULL));
  const isComparable = left instanceof Term && right instanceof Term && baseSort(left.sort) === baseSort(right.sort);
  return isComparable ? build.eq(left, right) : build.FALSE;
}

/** `isLoose` for `==`. */
export function identical(machine: Machine, left: Value, right: Value, at: ts.Node, isLoose = false): Term {
  const [a, b] = [left, right].map((side, index) => {
    const isTested = optionsOf([right, left][index]).some((option) => is(option.value, "unit"));
    return possibleOn(machine.path, mayBeUnreturned(side) && !isTested ? asTerm(machine, side, at) : side);
  });
  return pairwise(a, b, (x, y) => {
    if (isNullish(x) || isNullish(y)) return isLoose ? build.literal(isNullish(x) && isNullish(y)) : samePlain(x, y);
    if (!isData(x) || !isData(y)) asTerm(machine, isData(x) ? y : x, at);
    if (isObject(x) && isObject(y))
      refuseAt(
        at,
        "This would compare the identity of objects, which a model does not have.",
        "Compare their contents with equals(a, b).",
      );
    if (x instanceof Term && y instanceof Term && x.sort.kind === "set" && y.sort.kind === "set")
      refuseAt(at, "=== would compare the identity of sets, not their members.", "Write a.equals(b).");
    if (isLoose && !(x instanceof Term && y instanceof Term && baseSort(x.sort) === baseSort(y.sort)))
      refuseAt(at, "== would convert between these types.", "Write === or !==.");
    return samePlain(x, y);
  });
}

/** Arrays up to this length are compared element by element. */
const LONGEST_WRITTEN_OUT = 8n;

/** The indices of an array whose length is a small literal. */
export function writtenIndices(length: Term): Term[] | undefined {
  return length.op === "literal" && (length.value as bigint) <= LONGEST_WRITTEN_OUT
    ? upTo(Number(length.value)).map(build.integer)
    : undefined;
}

/** A field that is left out counts as `undefined`. `indices` are the variables that the values may mention. */
export function sameContent(
  machine: Machine,
  left: Value,
  right: Value,
  at: ts.Node,
  indices: readonly Term[] = [],
): Term {
  return pairwise(optionsOf(left), optionsOf(right), (x, y) => {
    if (!isData(x) || !isData(y)) asTerm(machine, isData(x) ? y : x, at);
    if (!isObject(x) || !isObject(y)) return samePlain(x, y);
    const [a, b] = [x, y].map((object) => contentsOf(machine, object, at));
    if (a.kind === "record" && b.kind === "record") {
      const same: Term[] = [];
      for (const name of new Set([...a.fields.keys(), ...b.fields.keys()])) {
        same.push(sameContent(machine, a.fields.get(name) ?? UNDEFINED, b.fields.get(name) ?? UNDEFINED, at, indices));
        if (same.at(-1) === build.FALSE) break;
      }
      return build.and(same);
    }
    if (a.kind === "array" && b.kind === "array") {
      const sameLength = build.eq(a.length, b.length);
      const listed = sameLength === build.FALSE ? [] : (writtenIndices(a.length) ?? writtenIndices(b.length));
      if (listed)
        return build.and([
          sameLength,
          ...listed.map((index) => sameContent(machine, a.at(index), b.at(index), at, indices)),
        ]);
      const index = machine.indexVariable(INT, indices);
      const same = sameContent(machine, a.at(index), b.at(index), at, [...indices, index]);
      return build.and([
        sameLength,
        build.forall([index], build.implies(build.isBetween(index, build.ZERO, a.length), same)),
      ]);
    }
    if (a.kind !== b.kind) return build.FALSE;
    return refuseAt(at, `equals does not compare a ${a.kind}.`, "Compare what they have at each key, with forall.");
  });
}
