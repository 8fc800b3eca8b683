import type { Sort } from "./sort.js";

/** Each role is a name space of its own. */
export type Role =
  | "fixed" // a constant or function that never changes
  | "state"
  | "next" // a state symbol, read after a step
  | "local" // an action's parameter, or a value that it chooses
  | "proof" // an arbitrary or picked value in a proof
  | "self" // a recursive function, inside its own body
  | "padding" // fills a part of a value that nothing reads
  | "label" // a string literal, for a solver; no two are equal
  | "internal"; // anything else that a solver makes up

/** An uninterpreted constant, function or relation. Symbols are interned, so `===` compares them. */
export interface LogicSymbol {
  readonly id: number;
  readonly key: string;
  readonly role: Role;
  readonly name: string;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
}

const interned = new Map<string, LogicSymbol>();

export function logicSymbol(role: Role, name: string, parameters: readonly Sort[], result: Sort): LogicSymbol {
  const key = `${role} ${JSON.stringify(name)}(${parameters.map((sort) => sort.key).join(",")})${result.key}`;
  let symbol = interned.get(key);
  if (!symbol) {
    symbol = { id: interned.size, key, role, name, parameters, result };
    interned.set(key, symbol);
  }
  return symbol;
}

export function withRole(symbol: LogicSymbol, role: Role, name: string = symbol.name): LogicSymbol {
  return logicSymbol(role, name, symbol.parameters, symbol.result);
}

/** `base`, or `base_2`, `base_3`… if that is taken. */
export function unusedName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let suffix = 2; isTaken(name); suffix++) name = `${base}_${suffix}`;
  return name;
}

/** Hands out names that differ from all that it gave before. */
export class NameSupply {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  take(base: string): string {
    const name = unusedName(base, (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }
}
