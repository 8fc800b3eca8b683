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
const leaves = new Map<string, Term>();
const compounds = new Map<number, Term>();
let [ids, made, ceiling] = [0, 0, Infinity];

class TooManyTerms extends Error {}

function union(left: readonly Term[], right: readonly Term[]): readonly Term[] {
  if (left.length === 0) return right;
  if (right.length === 0 || left === right) return left;
  const extra = right.filter((variable) => !left.includes(variable));
  return extra.length === 0 ? left : [...left, ...extra];
}

const isSame = (left: readonly Term[], right: readonly Term[]): boolean => {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
};

/** Small enough to need no allocation. */
const mixed = (hash: number, more: number): number =>
  Math.imul((hash ^ (hash >> 13)) + 1 + 0x9e37 * more, 0x2c1b3c6d) & 0x3fffffff;

/** A literal or a variable is known by its text. */
function leaf(op: Op, sort: Sort, payload: Literal): Term {
  const key = `${op}${literalText(payload)}${sort.key}`;
  let term = leaves.get(key);
  if (!term) leaves.set(key, (term = newTerm(op, sort, NONE, NONE, payload)));
  return term;
}

function newTerm(
  op: Op,
  sort: Sort,
  args: readonly Term[],
  bound: readonly Term[],
  payload?: LogicSymbol | Literal,
): Term {
  // A wide term costs as much as several narrow ones.
  made += 1 + (args.length >> 2);
  if (made > ceiling) throw new TooManyTerms();
  return new Term(ids++, op, sort, args, bound, payload);
}

export function node(
  op: Op,
  sort: Sort,
  args: readonly Term[],
  bound: readonly Term[] = NONE,
  payload?: LogicSymbol | Literal,
): Term {
  if (payload !== undefined && typeof payload !== "object") return leaf(op, sort, payload);
  let hash = payload ? payload.id : op.length;
  for (let at = 0; at < args.length; at++) hash = mixed(hash, args[at].id);
  for (let at = 0; at < bound.length; at++) hash = mixed(hash, bound[at].id);
  // A hash that another term has taken leads on to the next.
  for (let term = compounds.get(hash); term; term = compounds.get(++hash))
    if (term.op === op && term.symbol === payload && isSame(term.args, args) && isSame(term.bound, bound)) return term;
  const term = newTerm(op, sort, args, bound, payload);
  compounds.set(hash, term);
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
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as V;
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
