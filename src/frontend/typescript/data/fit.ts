/** Lays a value over a layout: whether it has that shape, and what each leaf then is. */
import * as build from "../../../logic/build.js";
import type { Layout, LayoutOf, Spread } from "../../../logic/layout.js";
import { shapeKey, type ShapeOf, shapeText } from "../../../logic/shape.js";
import { baseSort, INT, NAT } from "../../../logic/sort.js";
import { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { evidentlyFits } from "../interpret/flow.js";
import type { Machine } from "../interpret/machine.js";
import {
  ABSENT,
  type Contents,
  type Definite,
  is,
  isNullish,
  isObject,
  NOTHING,
  type ObjectValue,
  UNSURE,
  type Value,
} from "../interpret/values.js";
import { refuseFraction, whenIt } from "./either.js";
import { asRead, contentsOf, unflatten } from "./objects.js";

export interface Piece {
  readonly leaf: number;
  /** The variables for the keys that arrays and collections add. */
  readonly indices: readonly Term[];
  readonly when: Term;
  /** That the indices are inside their arrays. */
  readonly inside: Term;
  readonly value: Term;
}

export interface Placed {
  readonly object: ObjectValue;
  readonly layout: Layout;
  readonly indices: readonly Term[];
  readonly when: Term;
}

export interface Fit {
  /** That it is this member of a union, rather than another. */
  readonly when: Term;
  /** That it does not have the shape. */
  readonly unless: Term;
  /** That it has the shape, but for a `Nat` that is negative. */
  readonly negative: Term;
  readonly pieces: readonly Piece[];
  readonly placed: readonly Placed[];
  /** A field that alone keeps it from fitting. */
  readonly excess?: string;
}

const fitIf = (when: Term): Fit => ({ when, unless: build.not(when), negative: build.FALSE, pieces: [], placed: [] });
const [FITS, MISFITS] = [fitIf(build.TRUE), fitIf(build.FALSE)];

function allOf(parts: readonly Fit[]): Fit {
  return {
    when: build.and(parts.map(({ when }) => when)),
    unless: build.or(parts.map(({ unless }) => unless)),
    negative: build.or(parts.map(({ negative }) => negative)),
    pieces: parts.flatMap(({ pieces }) => pieces),
    placed: parts.flatMap(({ placed }) => placed),
    excess: parts.every(({ when, excess }) => when !== build.FALSE || excess)
      ? parts.find(({ excess }) => excess)?.excess
      : undefined,
  };
}

/** The fit, which counts only where the condition holds. */
function given(condition: Term, fit: Fit): Fit {
  const both = (formula: Term): Term => build.and([condition, formula]);
  const isPossible = both(fit.when) !== build.FALSE;
  return {
    ...{ when: both(fit.when), unless: both(fit.unless), negative: both(fit.negative), excess: fit.excess },
    pieces: isPossible ? fit.pieces.map((piece) => ({ ...piece, when: both(piece.when) })) : [],
    placed: isPossible ? fit.placed.map((one) => ({ ...one, when: both(one.when) })) : [],
  };
}

export class Fitter {
  /** Unless `exact`, a record may have more fields, and nothing is laid out. */
  constructor(
    private readonly machine: Machine,
    private readonly at: ts.Node,
    private readonly exact: boolean,
  ) {}

  fit(value: Value, layout: Layout, indices: readonly Term[] = []): Fit {
    if (!is(value, "either")) return this.definite(value, layout, indices);
    const parts = value.options.map((option) => given(option.when, this.definite(option.value, layout, indices)));
    return {
      ...allOf(parts),
      when: build.or(parts.map(({ when }) => when)),
      excess: parts.find(({ excess }) => excess)?.excess,
    };
  }

  private leaf(leaf: number, indices: readonly Term[], value: Term): Fit {
    return { ...FITS, pieces: [{ leaf, indices, value, when: build.TRUE, inside: build.TRUE }] };
  }

  private definite(value: Definite, layout: Layout, indices: readonly Term[]): Fit {
    if (is(value, "fraction")) refuseFraction(this.at);
    if (layout.kind === "union") {
      const members = layout.members.map((member) => ({ member, fit: this.definite(value, member.layout, indices) }));
      const possible = members.filter(({ fit }) => fit.when !== build.FALSE);
      const tagged = possible.map(({ member, fit }) =>
        given(fit.when, allOf([this.leaf(layout.tag, indices, build.literal(member.tag)), fit])),
      );
      return {
        ...allOf(tagged),
        when: build.or(tagged.map(({ when }) => when)),
        unless: build.and(possible.map(({ fit }) => fit.unless)),
        excess: (possible.length > 0 ? possible : members).find(({ fit }) => fit.excess)?.fit.excess,
      };
    }
    if (layout.kind === "unit") {
      const unit = value === NOTHING || value === UNSURE ? "undefined" : is(value, "unit") && value.unit;
      return unit === layout.unit ? FITS : MISFITS;
    }
    if (layout.kind === "literal" || layout.kind === "scalar")
      return value instanceof Term ? this.scalar(value, layout, indices) : MISFITS;
    if (!isObject(value)) return !this.exact && !isNullish(value) && layout.kind === "record" ? FITS : MISFITS;
    if (!this.exact && value.kind === "stored" && shapeKey(value.layout.shape) === shapeKey(layout.shape)) return FITS;
    const inner = this.object(contentsOf(this.machine, value, this.at), layout, indices);
    return { ...inner, placed: [{ object: value, layout, indices, when: build.TRUE }, ...inner.placed] };
  }

  private scalar(term: Term, layout: LayoutOf<"literal" | "scalar">, indices: readonly Term[]): Fit {
    if (layout.kind === "literal") {
      const wanted = build.literal(layout.value);
      return baseSort(term.sort) === wanted.sort ? fitIf(build.eq(term, wanted)) : MISFITS;
    }
    const { sort, leaf } = layout;
    if (baseSort(term.sort) !== baseSort(sort)) return MISFITS;
    const inSort = evidentlyFits(term, sort) ? build.TRUE : build.sortCondition(term, sort);
    return allOf([
      this.leaf(leaf, indices, term),
      sort === NAT ? { ...FITS, negative: build.not(inSort) } : fitIf(inSort),
    ]);
  }

  private object(contents: Contents, layout: Layout, indices: readonly Term[]): Fit {
    if (layout.kind === "record")
      return contents.kind === "record" ? this.record(contents.fields, layout, indices) : this.exact ? MISFITS : FITS;
    if (layout.kind === "table")
      return contents.kind === layout.form ? this.collection(contents, layout, indices) : MISFITS;
    if (contents.kind !== "array") return MISFITS;
    if (layout.kind === "tuple") {
      const sized = fitIf(build.eq(contents.length, build.integer(layout.items.length)));
      if (sized.when === build.FALSE) return MISFITS;
      return allOf([
        sized,
        ...layout.items.map((item, position) => this.fit(contents.at(build.integer(position)), item, indices)),
      ]);
    }
    const { length, element } = layout as LayoutOf<"array">;
    const index = this.machine.indexVariable(INT, indices);
    const each = contents.length === build.ZERO ? FITS : this.fit(contents.at(index), element, [...indices, index]);
    return allOf([
      this.leaf(length, indices, contents.length),
      forEvery([index], build.isBetween(index, build.ZERO, contents.length), each),
    ]);
  }

  private record(fields: ReadonlyMap<string, Value>, layout: LayoutOf<"record">, indices: readonly Term[]): Fit {
    const parts: Fit[] = [];
    for (const { name, layout: inner, optional } of layout.fields) {
      const value = fields.get(name) ?? ABSENT;
      const isLeftOut = optional ? build.FALSE : whenIt(value, (one) => one === ABSENT || one === UNSURE);
      const fit = allOf([fitIf(build.not(isLeftOut)), this.fit(asRead(value), inner, indices)]);
      if (fit.when === build.FALSE && !fit.excess) return MISFITS;
      parts.push(fit);
    }
    for (const [name, value] of this.exact ? fields : []) {
      if (layout.fields.some((field) => field.name === name)) continue;
      const isLeftOut = whenIt(value, (one) => one === ABSENT);
      parts.push({ ...fitIf(isLeftOut), excess: isLeftOut === build.FALSE ? name : undefined });
    }
    return allOf(parts);
  }

  private collection(
    contents: Contents & { kind: "Set" | "Map" },
    layout: LayoutOf<"table">,
    indices: readonly Term[],
  ): Fit {
    const [key] = (layout.shape as ShapeOf<"table">).keys;
    if (shapeKey(key) !== shapeKey(contents.key)) {
      if (!this.exact) return FITS;
      refuseAt(
        this.at,
        `The keys here have the type ${shapeText(contents.key)}, and not ${shapeText(key)}.`,
        "Give both the same type.",
      );
    }
    return allOf(
      layout.cases.map(({ keys, value }) => {
        const own = keys.leaves.map(({ sort }) => this.machine.indexVariable(sort, indices));
        return forEvery(
          own,
          build.TRUE,
          this.fit(contents.at(keyIn(this.machine, keys, own)), value, [...indices, ...own]),
        );
      }),
    );
  }
}

/** What lies at the indices of an array or a collection does not tell the members of a union apart. */
function forEvery(indices: readonly Term[], inside: Term, each: Fit): Fit {
  const somewhere = (formula: Term): Term => build.exists(indices, build.and([inside, formula]));
  return {
    ...each,
    ...{ when: build.TRUE, unless: somewhere(each.unless), negative: somewhere(each.negative) },
    pieces: each.pieces.map((piece) => ({ ...piece, inside: build.and([inside, piece.inside]) })),
  };
}

/** The key of a collection, in one of its cases. It has at most one leaf. */
export function keyIn(machine: Machine, { layout }: Spread, leaves: readonly Term[]): Value {
  const values = leaves.map((body) => ({ parameters: [], body }));
  return unflatten(machine, { origin: "fixed", values }, (layout as LayoutOf<"tuple">).items[0]);
}
