/**
 * Brute force. It shares no code with the verifier, so that one mistake cannot be made on both sides.
 * A world is `{ size(sort), read(symbol, keys) }`, and may have its own `listed` values for numbers and strings.
 */
import { everyWay, range, tuples } from "./enumerate.js";

/** Generated quantifiers over numbers are guarded to lie within these, so listing them is exact. */
export const INTEGERS = [0n, 1n, -1n, 2n];
const MOST_STRUCTURES_PER_SIZE = 600;

export function domain(world, sort) {
  if (world.listed?.[sort.kind]) return world.listed[sort.kind];
  switch (sort.kind) {
    case "bool":
      return [false, true];
    case "int":
      return INTEGERS;
    case "nat":
      return INTEGERS.filter((value) => value >= 0n);
    case "enum":
      return sort.values;
    case "label":
      return ["a", "b", "c", "other"];
    case "set":
      return range(0, 2 ** world.size(sort.element) - 1);
    default:
      return range(0, world.size(sort) - 1);
  }
}

export const bind = (variables, values, outer = new Map()) =>
  new Map([...outer, ...variables.map((variable, index) => [variable, values[index]])]);

export function valueOf(term, world, scope = new Map()) {
  const of = (part) => valueOf(part, world, scope);
  const [a, b, c] = term.args;
  const everywhere = () => tuples(term.bound.map(({ sort }) => domain(world, sort)));
  const holdsAt = (values) => valueOf(a, world, bind(term.bound, values, scope));
  switch (term.op) {
    case "literal":
      return term.value;
    case "variable":
      if (!scope.has(term)) throw new Error(`${term.name} is not bound`);
      return scope.get(term);
    case "apply":
      return world.read(term.symbol, term.args.map(of));
    case "not":
      return !of(a);
    case "and":
      return term.args.every(of);
    case "or":
      return term.args.some(of);
    case "implies":
      return !of(a) || of(b);
    case "eq":
      return of(a) === of(b);
    case "ite":
      return of(a) ? of(b) : of(c);
    case "le":
      return of(a) <= of(b);
    case "add":
      return of(a) + of(b);
    case "sub":
      return of(a) - of(b);
    case "mul":
      return of(a) * of(b);
    case "div":
      return of(b) === 0n ? 0n : BigInt(Math.floor(Number(of(a)) / Number(of(b))));
    case "rem":
      return of(b) === 0n ? 0n : BigInt(Number(of(a)) % Number(of(b)));
    case "forall":
      return everywhere().every(holdsAt);
    case "exists":
      return everywhere().some(holdsAt);
    case "count":
      return BigInt(everywhere().filter(holdsAt).length);
    case "sum":
      return everywhere().reduce((total, values) => total + holdsAt(values), 0n);
    case "series":
      return range(Number(of(b)), Number(of(c)) - 1).reduce(
        (total, index) => total + valueOf(a.body, world, bind(a.bound, [BigInt(index)], scope)),
        0n,
      );
    case "setOf":
      return everywhere().reduce((set, [element]) => set + (holdsAt([element]) ? 2 ** element : 0), 0);
    case "has":
      return ((of(a) >> of(b)) & 1) === 1;
    default:
      throw new Error(`no meaning for ${term.op}`);
  }
}

/** Picks each entry when it is first read, so a search never branches on one that does not matter. */
export function lazyWorld(size, pick) {
  const entries = new Map();
  const world = {
    size,
    entries,
    read(symbol, keys) {
      const entry = `${symbol.name}(${keys})`;
      if (!entries.has(entry)) entries.set(entry, pick(domain(world, symbol.result)));
      return entries.get(entry);
    },
  };
  return world;
}

export function randomWorld(dice) {
  const sizes = new Map();
  return lazyWorld((sort) => sizes.get(sort) ?? sizes.set(sort, dice.int(1, 3)).get(sort), dice.pick);
}

/** A solver's countermodel. Reading a value outside its symbol's sort is an error. */
export function worldOf({ sizes, tables }) {
  const world = {
    size: (sort) => sizes.get(sort) ?? 1,
    read(symbol, keys) {
      const { result } = symbol;
      const table = tables.get(symbol) ?? { entries: [], otherwise: domain(world, result)[0] };
      const value = table.entries.find((entry) => entry.keys.every((key, at) => key === keys[at]))?.value;
      const found = value ?? table.otherwise;
      const fits = ["int", "nat"].includes(result.kind)
        ? typeof found === "bigint" && (result.kind === "int" || found >= 0n)
        : domain(world, result).includes(found);
      if (!fits) throw new Error(`${symbol.name}(${keys}) = ${found} is outside its sort`);
      return found;
    },
  };
  return world;
}

export const refutes = (world, { hypotheses, goal }) =>
  !valueOf(goal, world) && hypotheses.every(({ formula }) => valueOf(formula, world));

/** Tries the structures whose sorts have up to `largest` elements. `complete` says whether it saw them all. */
export function counterexample(query, largest = 3) {
  let complete = true;
  for (const most of range(1, largest)) {
    let tried = 0;
    const worlds = everyWay((pick) => {
      const sizes = new Map();
      const size = (sort) => sizes.get(sort) ?? sizes.set(sort, pick(range(1, most).reverse())).get(sort);
      const world = lazyWorld(size, pick);
      return refutes(world, query) && [...[...sizes].map(([{ name }, count]) => [name, count]), ...world.entries];
    });
    for (const found of worlds) {
      if (found) return { found: found.map(([name, value]) => `${name} = ${value}`).join(", ") };
      if (++tried < MOST_STRUCTURES_PER_SIZE) continue;
      complete = false;
      break;
    }
  }
  return { complete };
}
