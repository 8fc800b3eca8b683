/** `Set` and `Map`. */
import * as build from "../../../logic/build.js";
import { spreadOf } from "../../../logic/layout.js";
import { casesOf, shapeKey } from "../../../logic/shape.js";
import { BOOL } from "../../../logic/sort.js";
import { upTo } from "../../../logic/structure.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, ts } from "../compiler.js";
import { change, edited } from "../data/edits.js";
import { oneOf, possibleOn, whenIt } from "../data/either.js";
import { keyIn } from "../data/fit.js";
import { asKey } from "../data/flatten.js";
import { asRead, contentsOf, elementOf } from "../data/objects.js";
import { argumentNode, type Builtin, type Call } from "../interpret/calls.js";
import type { Machine } from "../interpret/machine.js";
import {
  ABSENT,
  type Contents,
  isNullish,
  isObject,
  NOTHING,
  type ObjectValue,
  type Value,
} from "../interpret/values.js";
import { asArray } from "./arrays.js";

type Collection = Contents & { kind: "Set" | "Map" };

export function holdsKey({ kind, at }: Collection, key: Value): Term {
  const entry = at(key);
  return kind === "Map"
    ? build.not(whenIt(entry, (one) => one === ABSENT))
    : entry instanceof Term
      ? entry
      : build.FALSE;
}

export function sizeOfCollection(machine: Machine, contents: Collection, at: ts.Node): Term {
  const sizes = casesOf({ kind: "tuple", items: [contents.key] })
    .map(spreadOf)
    .map((spread) => {
      const holds = (...leaves: Term[]): Term => holdsKey(contents, keyIn(machine, spread, leaves));
      const sort = spread.leaves[0]?.sort;
      if (!sort) return build.indicator(holds());
      if (sort.kind === "declared" && sort.finite)
        return ((key) => build.count(key, holds(key)))(machine.indexVariable(sort, [], "key"));
      const keys = sort === BOOL ? [false, true] : sort.kind === "enum" ? sort.values : undefined;
      if (!keys)
        refuseAt(
          at,
          `A ${contents.kind} has a size only if its keys are of a Finite sort.`,
          'Declare the sort as Finite<"…">, or keep a counter.',
        );
      return build.sum(keys.map((key) => build.indicator(holds(build.literal(key)))));
    });
  return build.sum(sizes);
}

/** What `new Set(from)` or `new Map(from)` holds. */
export function filled(machine: Machine, empty: Contents, from: Value, at: ts.Node): Contents {
  const { kind, key: shape } = empty as Collection;
  const given = possibleOn(machine.path, from).filter(({ value }) => !isNullish(value));
  const others = given.flatMap(({ when, value }) => {
    const contents = isObject(value) ? contentsOf(machine, value, at) : undefined;
    return contents?.kind === kind && shapeKey(contents.key) === shapeKey(shape) ? [{ when, contents }] : [];
  });
  if (others.length > 0 && others.length === given.length) {
    const isNothing = { when: whenIt(from, isNullish), contents: empty as Collection };
    const entry = (key: Value): Value =>
      oneOf([...others, isNothing].map(({ when, contents }) => ({ when, value: contents.at(key) })));
    return { kind, key: shape, at: entry };
  }
  const array = asArray(machine, from, at, `Give it an array, or a ${kind} with the same type of keys.`);
  const listed =
    array.length.op === "literal"
      ? upTo(Number(array.length.value)).map((index) => array.at(build.integer(index)))
      : undefined;
  if (!listed)
    refuseAt(
      at,
      `A new ${kind} takes a list that is written out, or another ${kind}.`,
      "Add the elements in a for…of loop.",
    );
  return listed.reduce((contents: Contents, item) => {
    const part = (index: number): Value => elementOf(asArray(machine, item, at), build.integer(index));
    const [key, value] = kind === "Set" ? [item, build.TRUE] : [part(0), part(1)];
    return edited(machine, contents, { kind: "entry", key: asKey(machine, key, shape, at), value }, at);
  }, empty);
}

export function collectionMethods(object: ObjectValue, contents: Collection): Record<string, Builtin> {
  const keyOf = (call: Call): Value => asKey(call.machine, call.args[0], contents.key, argumentNode(call, 0));
  const put = ({ machine, node }: Call, key: Value, value: Value): Value => (
    change(machine, object, [{ kind: "entry", key, value }], node),
    object
  );
  const common: Record<string, Builtin> = {
    has: (call) => holdsKey(contents, keyOf(call)),
    delete(call) {
      const key = keyOf(call);
      // A loop may delete what it does not read.
      const had = ts.isExpressionStatement(call.node.parent) ? NOTHING : holdsKey(contents, key);
      put(call, key, contents.kind === "Set" ? build.FALSE : ABSENT);
      return had;
    },
    clear: ({ machine, node }) => (change(machine, object, [{ kind: "clear" }], node), NOTHING),
  };
  if (contents.kind === "Set") return { ...common, add: (call) => put(call, keyOf(call), build.TRUE) };
  return {
    ...common,
    get: (call) => asRead(contents.at(keyOf(call))),
    set: (call) => put(call, keyOf(call), asRead(call.args[1])),
  };
}
