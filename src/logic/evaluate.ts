import { magnitude } from "./arithmetic.js";
import { atMost, between, calculate, either, equal, type Estimate, isExact, split, toInterval } from "./interval.js";
import { unfolding } from "./recursion.js";
import type { DeclaredSort, Sort } from "./sort.js";
import {
  firstValue,
  inSort,
  integersOf,
  sizeOf,
  type Structure,
  type Table,
  upTo,
  type Value,
  valuesIn,
  valuesOf,
} from "./structure.js";
import { type LogicSymbol, unusedName } from "./symbol.js";
import { memoize, subterms, type Term } from "./term.js";

const MOST_STEPS = 5_000_000;
const MOST_RANGES_PER_QUANTIFIER = 400;
const DEEPEST_RECURSION = 150;
/** Smaller terms are cheaper to evaluate again than to look up. */
const REMEMBERED_SIZE = 100;
const WIDEST_SET = 30;
const LONGEST_SERIES = 10_000;

function keyOf(estimates: readonly Estimate[]): string {
  let key = "";
  for (const estimate of estimates) {
    if (typeof estimate === "object") key += `${estimate.low}..${estimate.high},`;
    else key += `${typeof estimate === "string" ? JSON.stringify(estimate) : estimate},`;
  }
  return key;
}

const indexOf = memoize((table: Table) => new Map(table.entries.map(({ keys, value }) => [keyOf(keys), value])));

export const largestLiteral: (term: Term) => bigint = memoize((term: Term) =>
  largest(subterms([term]).map((part) => (part.op === "literal" ? part.value : undefined))),
);

export const stringsIn: (term: Term) => string[] = memoize((term: Term) =>
  subterms([term]).flatMap(({ op, value, bound, sort }) =>
    [
      ...(op === "literal" ? [value] : []),
      ...[sort, ...bound.map((one) => one.sort)].flatMap((own) => (own.kind === "enum" ? own.values : [])),
    ].filter((one) => typeof one === "string"),
  ),
);

export function largest(estimates: readonly Estimate[]): bigint {
  const ends = estimates.flatMap((estimate) =>
    typeof estimate === "object" ? [estimate.low, estimate.high] : estimate,
  );
  return ends.reduce<bigint>(
    (most, end) => (typeof end === "bigint" && magnitude(end) > most ? magnitude(end) : most),
    0n,
  );
}

/**
 * Computes terms in a concrete structure, with no help from a solver. It answers `undefined` rather than guess: a
 * quantifier over the integers is decided by splitting them into ranges, which does not always succeed.
 */
export class Evaluator {
  private readonly bindings = new Map<Term, Estimate>();
  private readonly remembered = new Map<string, Estimate>();
  private largestKnown?: bigint;
  private steps = 0;
  private recursionDepth = 0;

  constructor(readonly structure: Structure) {}

  /** A variable may be given a range, and the term then has a value only if that is the same throughout. */
  value(term: Term, variables: readonly Term[] = [], values: readonly Estimate[] = []): Value | undefined {
    const estimate = this.range(term, variables, values);
    return isExact(estimate) ? estimate : undefined;
  }

  range(term: Term, variables: readonly Term[], values: readonly Estimate[]): Estimate {
    this.steps = 0;
    return this.under(variables, values, term);
  }

  private under(variables: readonly Term[], values: readonly Estimate[], term: Term): Estimate {
    return this.binding(variables, values, () => this.estimate(term));
  }

  private binding(variables: readonly Term[], values: readonly Estimate[], compute: () => Estimate): Estimate {
    const outer = variables.map((variable) => this.bindings.get(variable));
    variables.forEach((variable, index) => this.bindings.set(variable, values[index]));
    const result = compute();
    variables.forEach((variable, index) => this.bindings.set(variable, outer[index]));
    return result;
  }

  private estimate(term: Term): Estimate {
    if (++this.steps > MOST_STEPS) return undefined;
    if (term.treeSize < REMEMBERED_SIZE) return this.compute(term);
    return this.remember(`${term.id}:${this.freeKey(term)}`, () => this.compute(term));
  }

  private freeKey(term: Term): string {
    return keyOf(term.free.map((variable) => this.bindings.get(variable)));
  }

  private remember(key: string, compute: () => Estimate): Estimate {
    if (this.remembered.has(key)) return this.remembered.get(key);
    // A recursion that comes back to the same question gets no answer.
    this.remembered.set(key, undefined);
    const result = compute();
    this.remembered.set(key, result);
    return result;
  }

  private compute(term: Term): Estimate {
    const { args } = term;
    switch (term.op) {
      case "literal":
        return term.value;
      case "variable":
        return this.bindings.get(term);
      case "apply":
        return this.lookUp(
          term.symbol,
          args.map((arg) => this.estimate(arg)),
        );
      case "not":
        return negate(this.estimate(args[0]));
      case "and":
      case "or":
        return decide(term.op === "or", args, (arg) => this.estimate(arg));
      case "implies":
        return decide(true, [0, 1], (side) => (side ? this.estimate(args[1]) : negate(this.estimate(args[0]))));
      case "eq":
        return equal(this.estimate(args[0]), this.estimate(args[1]));
      case "le":
        return atMost(this.estimate(args[0]), this.estimate(args[1]));
      case "ite": {
        const condition = this.estimate(args[0]);
        if (condition !== undefined) return this.estimate(args[condition ? 1 : 2]);
        return either(this.estimate(args[1]), this.estimate(args[2]));
      }
      case "forall":
      case "exists":
        return this.quantify(term, 0);
      case "count":
      case "setOf":
        return this.collect(term);
      case "has": {
        const [set, element] = [this.estimate(args[0]), this.estimate(args[1])];
        return typeof set === "number" && typeof element === "number" ? ((set >> element) & 1) === 1 : undefined;
      }
      case "call":
        return this.recur(term);
      case "sum":
        return this.addUp(term, valuesOf(this.structure, term.bound[0].sort));
      case "series": {
        const [from, to] = [this.estimate(args[1]), this.estimate(args[2])];
        const isShort = typeof from === "bigint" && typeof to === "bigint" && to - from <= LONGEST_SERIES;
        return this.addUp(
          args[0],
          isShort ? upTo(Number(to - from)).map((offset) => from + BigInt(offset)) : undefined,
        );
      }
      case "summand":
      case "measured":
      case "recursion":
        return undefined;
      default:
        return calculate(term.op, this.estimate(args[0]), this.estimate(args[1]));
    }
  }

  protected lookUp(symbol: LogicSymbol, keys: readonly Estimate[]): Estimate {
    const table = this.structure.tables.get(symbol);
    if (!table) return firstValue(symbol.result);
    if (keys.every(isExact)) return indexOf(table).get(keyOf(keys)) ?? table.otherwise;
    return table.entries
      .filter((entry) => entry.keys.every((key, index) => equal(key, keys[index]) !== false))
      .reduce<Estimate>((known, entry) => either(known, entry.value), table.otherwise);
  }

  /** Every string that the terms could tell from the others, and one of those others. */
  strings(terms: readonly Term[], bound: readonly Estimate[] = []): string[] {
    const known = new Set([
      ...this.knownStrings(),
      ...terms.flatMap(stringsIn),
      ...bound.filter((value) => typeof value === "string"),
    ]);
    return [...known, unusedName("other", (name) => known.has(name))];
  }

  protected knownStrings(): string[] {
    return ["", ...valuesIn(this.structure).filter((value) => typeof value === "string")];
  }

  protected largestInteger(): bigint {
    return (this.largestKnown ??= largest(integersOf(this.structure)));
  }

  private quantify(term: Term, position: number): Estimate {
    if (position === term.bound.length) return this.estimate(term.body);
    const variable = term.bound[position];
    if (!term.body.free.includes(variable)) return this.quantify(term, position + 1);
    const decisive = term.op === "exists";
    const at = (value: Estimate): Estimate =>
      this.binding([variable], [value], () => this.quantify(term, position + 1));
    const values = valuesOf(this.structure, variable.sort);
    if (values) return decide(decisive, values, at);
    const outer = term.body.free.map((free) => this.bindings.get(free));
    if (variable.sort.kind === "label") return decide(decisive, this.strings([term], outer), at);
    if (variable.sort.kind !== "int" && variable.sort.kind !== "nat") return undefined;

    const horizon = 2n * largest([this.largestInteger(), largestLiteral(term), ...outer]) + 4n;
    let ranges = 0;
    const over = (range: Estimate): Estimate => {
      if (++ranges > MOST_RANGES_PER_QUANTIFIER) return undefined;
      const result = at(range);
      const parts = result === undefined && !isExact(range) ? split(toInterval(range), horizon) : undefined;
      return parts ? decide(decisive, parts, over) : result;
    };
    return over(variable.sort.kind === "nat" ? { low: 0n } : {});
  }

  private collect(term: Term): Estimate {
    const size = sizeOf(this.structure, term.bound[0].sort as DeclaredSort);
    let [members, sure, unsure] = [0, 0n, 0n];
    for (let element = 0; element < size; element++) {
      const belongs = this.under(term.bound, [element], term.body);
      if (belongs === undefined) unsure++;
      if (belongs === true) [members, sure] = [members | (1 << element), sure + 1n];
    }
    if (term.op === "count") return between(sure, sure + unsure);
    return unsure === 0n && size <= WIDEST_SET ? members : undefined;
  }

  private addUp({ bound, body }: Term, values: readonly Value[] | undefined): Estimate {
    return values?.reduce<Estimate>((total, value) => calculate("add", total, this.under(bound, [value], body)), 0n);
  }

  private recur(term: Term): Estimate {
    const [definition, ...args] = term.args;
    const values = args.map((arg) => this.estimate(arg));
    const { parameters, body } = unfolding(definition);
    const fits = (value: Estimate, sort: Sort): boolean =>
      isExact(value) ? inSort(this.structure, value, sort) : isWithin(value, sort);
    if (!values.every((value, index) => fits(value, parameters[index].sort))) return undefined;
    if (this.recursionDepth > DEEPEST_RECURSION) return undefined;
    this.recursionDepth++;
    const key = `${definition.id}:${this.freeKey(definition)}:${keyOf(values)}`;
    const result = this.remember(key, () => this.under(parameters, values, body));
    this.recursionDepth--;
    return result;
  }
}

function isWithin(range: Estimate, sort: Sort): boolean {
  return sort.kind === "nat" ? atMost(0n, range) === true : sort.kind !== "enum";
}

function negate(truth: Estimate): Estimate {
  return truth === undefined ? undefined : !truth;
}

/** Three-valued "or" (if `decisive` is true) or "and", which stops at the first item that settles it. */
function decide<T>(decisive: boolean, items: readonly T[], truthOf: (item: T) => Estimate): Estimate {
  let result: Estimate = !decisive;
  for (const item of items) {
    const truth = truthOf(item);
    if (truth === decisive) return decisive;
    if (truth === undefined) result = undefined;
  }
  return result;
}
