/** A value on its way into a place of a declared type. That it has that type is an obligation. */
import * as build from "../../../logic/build.js";
import { type Layout, type LayoutOf, type Leaf, spreadOf } from "../../../logic/layout.js";
import { namedLeaves, padding } from "../../../logic/parts.js";
import { substitute } from "../../../logic/rewrite.js";
import { type Shape, type ShapeOf, shapeText } from "../../../logic/shape.js";
import { baseSort, type Sort } from "../../../logic/sort.js";
import type { Lambda, Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { fitsEverywhere, flow } from "../interpret/flow.js";
import type { Machine } from "../interpret/machine.js";
import { is, isData, isObject, NOTHING, UNDEFINED, type Value } from "../interpret/values.js";
import { narrowed, possibleOn, termAmong } from "./either.js";
import { type Fit, Fitter, type Piece, type Placed } from "./fit.js";
import { asRead } from "./objects.js";

function checked(machine: Machine, value: Value, layout: Layout, at: ts.Node, exact: boolean): Fit {
  const options = possibleOn(machine.path, value);
  const fit = new Fitter(machine, at, exact).fit(is(value, "either") ? { kind: "either", options } : value, layout);
  const type = shapeText(layout.shape);
  if (fit.excess !== undefined) {
    const message = `This has a field ${fit.excess} that the type ${type} does not, and JavaScript would keep it.`;
    refuseAt(at, message, "Write out an object with just the fields of that type.");
  }
  if (exact && !isData(value)) refuseAt(at, `This is not a value of type ${type}.`, "Call it with its arguments.");
  machine.check("defined", `the value has the type ${type}`, build.not(fit.unless), at);
  machine.check("range", "no Nat in the value is negative", build.not(fit.negative), at);
  return fit;
}

/** For a local, a parameter or a result, which keeps the very value. */
export function conform(machine: Machine, value: Value, shape: Shape | undefined, at: ts.Node): Value {
  if (!shape) return value;
  if (shape.kind === "scalar") {
    const isPassedOn = !isData(value) || isObject(value) || value === NOTHING;
    return isPassedOn && baseSort(shape.sort) === shape.sort ? value : flow(machine, value, shape.sort, at);
  }
  if (!isData(value) && !is(value, "fraction")) return value;
  const [{ layout }, fitter] = [spreadOf(shape), new Fitter(machine, at, false)];
  checked(machine, value, layout, at, false);
  return asRead(narrowed(value, (one) => fitter.fit(one, layout).when !== build.FALSE));
}

/** What a value gives for each leaf under a layout, and the objects that it is made of. */
export class Flattened {
  constructor(
    private readonly pieces: readonly Piece[],
    readonly placed: readonly Placed[] = [],
  ) {}

  /** At the given indices. Nothing if the leaf is only padding for this value. */
  leaf(leaf: number, sort: Sort, indices: readonly Term[] = []): Term | undefined {
    const options = this.pieces
      .filter((piece) => piece.leaf === leaf)
      .map((piece) => {
        const at = (term: Term): Term => substitute(term, piece.indices, indices);
        // Its range is checked only where it is part of the value, and must hold everywhere.
        const matters = fitsEverywhere(piece.value, sort) ? build.TRUE : build.and([piece.when, piece.inside]);
        return { when: at(piece.when), value: at(build.ite(matters, piece.value, padding(sort))) };
      });
    return options.length > 0 ? termAmong(options) : undefined;
  }

  /** The whole leaf, as a function of `keys` and then of its indices. */
  lambda(leaf: number, { keys: sorts, sort }: Pick<Leaf, "keys" | "sort">, keys: readonly Term[] = []): Lambda {
    const indices = sorts.map((own, column) => build.generatedVariable(`k${column}`, own)).slice(keys.length);
    return { parameters: [...keys, ...indices], body: this.leaf(leaf, sort, indices) ?? padding(sort) };
  }
}

export function flatten(machine: Machine, value: Value | undefined, layout: Layout, at: ts.Node): Flattened {
  if (layout.kind === "scalar") {
    const term = flow(machine, value, layout.sort, at);
    return new Flattened([{ leaf: layout.leaf, indices: [], when: build.TRUE, inside: build.TRUE, value: term }]);
  }
  const { pieces, placed } = checked(machine, value ?? UNDEFINED, layout, at, true);
  return new Flattened(pieces, placed);
}

/** The leaves of arguments, in the order in which a binder of these shapes has its variables. */
export function flattenAll(
  machine: Machine,
  values: readonly Value[],
  shapes: readonly Shape[],
  placeOf: (index: number) => ts.Node,
): Lambda[] {
  return shapes.flatMap((shape, index) => {
    const flat = flatten(machine, values[index], spreadOf(shape).layout, placeOf(index));
    return namedLeaves("", shape).map((leaf, position) => flat.lambda(position, leaf));
  });
}

/** One case of a table's keys that some arguments may be in. */
export interface Entry {
  readonly when: Term;
  readonly keys: readonly Term[];
  readonly layout: Layout;
}

/** The arguments have the types of the keys. */
export function entriesAt(machine: Machine, table: LayoutOf<"table">, args: readonly Value[], at: ts.Node): Entry[] {
  const shapes = (table.shape as ShapeOf<"table">).keys;
  const fitter = new Fitter(machine, at, true);
  return table.cases.flatMap(({ keys, value: layout }) => {
    const fits = (keys.layout as LayoutOf<"tuple">).items.map((item, index) => fitter.fit(args[index], item));
    const when =
      table.cases.length === 1
        ? build.TRUE
        : build.and(fits.map((fit, index) => (shapes[index].kind === "scalar" ? build.TRUE : fit.when)));
    const pieces = fits.flatMap((fit) => fit.pieces);
    const keyAt = ({ sort }: Leaf, leaf: number): Term => {
      const options = pieces.filter((piece) => piece.leaf === leaf);
      return options.length > 0 ? termAmong(options) : padding(sort);
    };
    return when === build.FALSE ? [] : [{ when, layout, keys: keys.leaves.map(keyAt) }];
  });
}

/** An argument as a key of that shape. */
export function asKey(machine: Machine, value: Value | undefined, shape: Shape, at: ts.Node): Value {
  if (shape.kind === "scalar") return flow(machine, value, shape.sort, at);
  checked(machine, value ?? UNDEFINED, spreadOf(shape).layout, at, true);
  const options = possibleOn(machine.path, value ?? UNDEFINED);
  return options.length === 1 ? options[0].value : { kind: "either", options };
}
