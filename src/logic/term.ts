import { type Literal, literalText, type Sort } from "./sort.js";
import type { LogicSymbol } from "./symbol.js";

export type Op =
  | "literal"
  | "variable"
  | "apply"
  | "not"
  | "and"
  | "or"
  | "implies"
  | "eq" // on truth values "if and only if"; on sets "same members"
  | "ite"
  | "le" // on integers and ordered sorts
  | "add"
  | "sub"
  | "mul"
  | "div" // rounds down; 0 for a zero divisor
  | "rem" // takes the sign of the dividend; 0 for a zero divisor
  | "forall"
  | "exists"
  | "count"
  | "setOf"
  | "sum" // over a finite sort
  | "series" // a summand, the first index, and the one past the last
  | "summand" // binds the index of a series
  | "has" // set, element
  | "measured" // the body of a recursion, then what must get smaller at each call
  | "recursion" // binds its parameters, and `symbol` as its own name, in its body
  | "call"; // a recursion, then its arguments

/** A node of the one shared graph of terms. Equal terms are the same object; make them with `build.ts`. */
export class Term {
  /** The variables that occur free, in order of first occurrence. */
  readonly free: readonly Term[];
  readonly height: number;
  /** The number of nodes if nothing were shared. */
  readonly treeSize: number;
  readonly hasBinder: boolean;

  constructor(
    readonly id: number,
    readonly op: Op,
    readonly sort: Sort,
    readonly args: readonly Term[],
    readonly bound: readonly Term[],
    private readonly payload: LogicSymbol | Literal | undefined,
  ) {
    let free: readonly Term[] = op === "variable" ? [this] : NONE;
    let height = 0;
    let treeSize = 1;
    let hasBinder = bound.length > 0;
    for (const arg of args) {
      free = union(free, arg.free);
      height = Math.max(height, arg.height);
      treeSize += arg.treeSize;
      hasBinder ||= arg.hasBinder;
    }
    this.free = bound.length > 0 ? free.filter((variable) => !bound.includes(variable)) : free;
    this.height = height + 1;
    this.treeSize = treeSize;
    this.hasBinder = hasBinder;
  }

  /** Of an `apply` or a `recursion`. */
  get symbol(): LogicSymbol {
    return this.payload as LogicSymbol;
  }

  /** Of a `literal`. */
  get value(): Literal {
    return this.payload as Literal;
  }

  /** Of a `variable`. */
  get name(): string {
    return this.payload as string;
  }

  /** Of a binder, or the operand of a `not`. */
  get body(): Term {
    return this.args[0];
  }
}

/** A term with parameters: the value of a function or relation. */
export interface Lambda {
  readonly parameters: readonly Term[];
  readonly body: Term;
}

const NONE: readonly Term[] = [];
const interned = new Map<string, Term>();
let [made, ceiling] = [0, Infinity];

class TooManyTerms extends Error {}

function union(left: readonly Term[], right: readonly Term[]): readonly Term[] {
  if (left.length === 0) return right;
  if (right.length === 0 || left === right) return left;
  const extra = right.filter((variable) => !left.includes(variable));
  return extra.length === 0 ? left : [...left, ...extra];
}

export function node(
  op: Op,
  sort: Sort,
  args: readonly Term[],
  bound: readonly Term[] = NONE,
  payload?: LogicSymbol | Literal,
): Term {
  let key: string = op;
  if (typeof payload === "object") key += payload.id;
  else if (payload !== undefined) key += `${literalText(payload)}${sort.key}`;
  for (const arg of args) key += `,${arg.id}`;
  for (const variable of bound) key += `;${variable.id}`;
  let term = interned.get(key);
  if (!term) {
    // A wide term costs as much as several narrow ones.
    made += 1 + (args.length >> 2);
    if (made > ceiling) throw new TooManyTerms();
    term = new Term(interned.size, op, sort, args, bound, payload);
    interned.set(key, term);
  }
  return term;
}

/** How many distinct terms this thread has made. Limits on size are differences of it. */
export function termsMade(): number {
  return made;
}

/** Runs `work`, unless it makes more than `most` terms: substitution can blow up inside a single call. */
export function makingAtMost<T>(most: number, work: () => T, otherwise: () => T): T {
  const outer = ceiling;
  ceiling = Math.min(outer, made + most);
  try {
    return work();
  } catch (error) {
    if (error instanceof TooManyTerms) return otherwise();
    throw error;
  } finally {
    ceiling = outer;
  }
}

/** Every distinct subterm not yet in `seen`, children before parents. */
export function subterms(roots: Iterable<Term>, seen: Set<Term> = new Set()): Term[] {
  const found: Term[] = [];
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    term.args.forEach(visit);
    found.push(term);
  };
  for (const root of roots) visit(root);
  return found;
}

/** Remembers a function of one object for as long as the object lives. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

export const symbolsOf: (term: Term) => ReadonlySet<LogicSymbol> = memoize(
  (term: Term) => new Set(subterms([term]).flatMap((part) => (part.op === "apply" ? [part.symbol] : []))),
);

export function symbolsOfAll(terms: readonly Term[]): Set<LogicSymbol> {
  return new Set(terms.flatMap((term) => [...symbolsOf(term)]));
}

export function contains(term: Term, test: (part: Term) => boolean): boolean {
  return subterms([term]).some(test);
}

/** Every sort that the terms mention, with the element sorts of sets. */
export function sortsOf(terms: readonly Term[]): Set<Sort> {
  const sorts = new Set<Sort>();
  for (const part of subterms(terms)) {
    sorts.add(part.sort);
    for (const variable of part.bound) sorts.add(variable.sort);
    if (part.op === "apply") for (const sort of part.symbol.parameters) sorts.add(sort);
  }
  for (const sort of sorts) if (sort.kind === "set") sorts.add(sort.element);
  return sorts;
}
