declare const sortName: unique symbol;
declare const finite: unique symbol;
declare const ordered: unique symbol;
declare const natural: unique symbol;

/** Any non-empty set, possibly infinite. Sorts with the same name are the same sort. */
export interface Sort<Name extends string> {
  readonly [sortName]: Name;
}

/** A non-empty finite set of any size. Only these can be counted. */
export interface Finite<Name extends string> extends Sort<Name> {
  readonly [finite]: true;
}

/** A totally ordered sort with `< <= > >=` and no arithmetic. No least element is assumed. */
export interface Ordered<Name extends string> extends Sort<Name> {
  readonly [ordered]: true;
}

/** An integer that is at least 0. Every flow of a `number` into one is an obligation. */
export type Nat = number & { readonly [natural]?: true };

/** A set over a `Finite` sort. Make one with `setOf`, and compare with `equals`. */
export interface SetOf<Element extends Finite<string>> extends Iterable<Element> {
  readonly size: Nat;
  has(element: Element): boolean;
  equals(other: SetOf<Element>): boolean;
  isSubsetOf(other: SetOf<Element>): boolean;
  union(other: SetOf<Element>): SetOf<Element>;
  intersection(other: SetOf<Element>): SetOf<Element>;
  difference(other: SetOf<Element>): SetOf<Element>;
  /** This set with one element added. */
  with(element: Element): SetOf<Element>;
}

/** What relations and mappings have in common. Call it to read an entry. */
export interface Table<Keys extends unknown[], Value> {
  (...keys: Keys): Value;
  /** Changes all entries at once. The function reads the values from before. */
  update(value: (...keys: Keys) => Value): void;
  /** Entries where the condition held, or all without one, become arbitrary. */
  havoc(where?: (...keys: Keys) => Truth): void;
  /** A read-only copy, to relate new values to old ones after a `havoc`. */
  snapshot(): (...keys: Keys) => Value;
}

export interface Relation<Keys extends unknown[]> extends Table<Keys, boolean> {
  add(...keys: Keys): void;
  delete(...keys: Keys): void;
}

export interface Mapping<Keys extends unknown[], Value> extends Table<Keys, Value> {
  set(...keysThenValue: [...Keys, Value]): void;
}

/** Anything that JavaScript takes as a condition: `0`, `""`, `null` and `undefined` are false. */
export type Truth = boolean | number | string | object | null | undefined;
