/** The names of leaves. Each says which value it is a part of, so that no renaming or copy loses track of that. */
import { apply, lambdaOf, literal } from "./build.js";
import { digest } from "./fingerprint.js";
import { type Leaf, relevanceOf, spreadOf } from "./layout.js";
import { type Shape, shapeKey } from "./shape.js";
import { enumSort, type Literal, type Sort } from "./sort.js";
import { firstValue } from "./structure.js";
import { type LogicSymbol, logicSymbol } from "./symbol.js";
import type { Lambda, Term } from "./term.js";

/** The shapes that a model's names refer to, by `shapeId`. */
export type Shapes = ReadonlyMap<string, Shape>;

export interface Part {
  readonly whole: string;
  readonly shapeId: string;
  readonly leaf: number;
}

/** A value and what stands for each of its leaves. A plain symbol or variable is one with no shape. */
export interface Whole<T> {
  readonly name: string;
  readonly shape?: Shape;
  /** A leaf that nothing mentions may be missing. */
  readonly parts: readonly (T | undefined)[];
}

export const shapeId = (shape: Shape): string => digest(shapeKey(shape)).slice(0, 12);

/** A term for a place that nothing reads. */
export function padding(sort: Sort): Term {
  if (sort.kind !== "declared" && sort.kind !== "set") return literal(firstValue(sort) as Literal);
  return apply(logicSymbol("padding", "padding", [], sort));
}

/** Whether a value of this shape is one symbol or variable under its own name. */
export function isPlain(shape: Shape): boolean {
  const isScalar = ({ kind }: Shape): boolean => kind === "scalar";
  return shape.kind === "table"
    ? shape.form === "function" && [...shape.keys, shape.value].every(isScalar)
    : isScalar(shape);
}

/** A value that has nothing to vary gets one leaf all the same, so that it is not lost. */
export function namedLeaves(whole: string, shape: Shape): (Pick<Leaf, "keys" | "sort"> & { readonly name: string })[] {
  const { leaves } = spreadOf(shape);
  if (isPlain(shape)) return [{ ...leaves[0], name: whole }];
  const all = leaves.length > 0 ? leaves : [{ keys: [], sort: enumSort([0n]) }];
  return all.map((leaf, index) => ({ ...leaf, name: `${whole}@${shapeId(shape)}@${index}` }));
}

/** A suffix that renaming has added belongs to the whole. */
export function partOf(name: string): Part | undefined {
  const [, whole, id, leaf, suffix] = /^(.*)@(\w+)@(\d+)((?:_\d+)*)$/s.exec(name) ?? [];
  return id === undefined ? undefined : { whole: whole + suffix, shapeId: id, leaf: Number(leaf) };
}

export function wholesOf<T>(named: Iterable<readonly [string, T]>, shapes: Shapes): Whole<T>[] {
  const wholes = new Map<string, Whole<T> & { parts: (T | undefined)[] }>();
  for (const [name, item] of named) {
    const part = partOf(name);
    const identity = part ? `${part.whole}@${part.shapeId}` : name;
    const whole = wholes.get(identity) ?? {
      name: part?.whole ?? name,
      shape: part && shapes.get(part.shapeId),
      parts: [],
    };
    whole.parts[part?.leaf ?? 0] = item;
    wholes.set(identity, whole);
  }
  return [...wholes.values()];
}

/** The source's expression for a symbol or variable at these keys, if it is a leaf. */
export function spelled(name: string, keys: readonly string[], shapes: Shapes | undefined): string | undefined {
  const part = partOf(name);
  const shape = part && shapes?.get(part.shapeId);
  return part && ((shape && spreadOf(shape).leaves[part.leaf]?.spell(part.whole, keys)) ?? part.whole);
}

/** For each state symbol that can be padding: where it is part of its value, in the state that the symbols stand for. */
export function relevanceIn(state: readonly LogicSymbol[], shapes: Shapes): Map<LogicSymbol, Lambda> {
  const wholes = wholesOf(
    state.map((symbol) => [symbol.name, symbol] as const),
    shapes,
  );
  return new Map(
    wholes.flatMap(({ shape, parts }) => {
      const symbols = parts as readonly LogicSymbol[];
      return shape
        ? relevanceOf(spreadOf(shape), symbols.map(lambdaOf)).map((where, leaf) => [symbols[leaf], where] as const)
        : [];
    }),
  );
}
