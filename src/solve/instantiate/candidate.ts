import { baseSort, BOOL, INT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { isRecursive } from "../lower/theory.js";
import type { GroundModel } from "./ground-solver.js";

/** The value of a term that the model says nothing about. */
export const UNSEEN = NaN;

/** Values that a variable can take: those that some ground term has. */
export class Names {
  /** Shallowest first. */
  named: number[] = [];
  /** For each of those, that term and how deep it is. */
  readonly terms = new Map<number, Term>();
  readonly depths = new Map<number, number>();

  name(value: number, term: Term, depth: number): void {
    if (Number.isNaN(value) || (this.depths.get(value) ?? Infinity) <= depth) return;
    if (!this.depths.has(value)) this.named.push(value);
    this.terms.set(value, term);
    this.depths.set(value, depth);
  }

  /** Puts the values in order, and returns the greatest depth. */
  sort(): number {
    const depth = (value: number): number => this.depths.get(value) ?? 0;
    return depth(this.named.sort((a, b) => depth(a) - depth(b))[this.named.length - 1]);
  }

  clear(): void {
    this.named = [];
    this.terms.clear();
    this.depths.clear();
  }
}

/** The values of one sort in a candidate. Truth values and integers stand for themselves, others are numbered. */
export class Domain extends Names {
  /** A dense index for every value. */
  readonly indices = new Map<number, number>();
  readonly fromSolver = new Map<number, number>();

  constructor(readonly isInteger: boolean) {
    super();
  }

  override clear(): void {
    super.clear();
    this.indices.clear();
    this.fromSolver.clear();
  }
}

const NO_ROWS: readonly number[][] = [];

export class Table {
  /** Each is the keys, then the value. A relation lists only what is true, unless it is recursive or a stand-in. */
  rows: number[][] = [];
  private readonly values = new Map<number, number>();
  private readonly guesses = new Map<number, number>();
  private readonly strides: number[] = [];
  private readonly missing: number;
  private version = 0;

  constructor(
    readonly keys: readonly Domain[],
    isRelation: boolean,
  ) {
    this.missing = isRelation ? 0 : UNSEEN;
  }

  index(): void {
    this.version++;
    for (let column = 0, stride = 1; column < this.keys.length; column++) {
      this.strides[column] = stride;
      stride *= this.keys[column].indices.size + 1;
    }
    // Most tables stay empty, and clearing allocates.
    if (this.values.size > 0) this.values.clear();
    if (this.guesses.size > 0) this.guesses.clear();
    const { rows } = this;
    for (let at = 0; at < rows.length; at++) this.values.set(this.position(rows[at]), rows[at][this.keys.length]);
  }

  /** What one key adds to a position. An integer that no table has is past the end. */
  offset(column: number, key: number): number {
    const domain = this.keys[column];
    if (!domain.isInteger || Number.isNaN(key)) return key * this.strides[column];
    return (domain.indices.get(key) ?? domain.indices.size) * this.strides[column];
  }

  position(keys: readonly number[]): number {
    let position = 0;
    for (let column = 0; column < this.keys.length; column++) position += this.offset(column, keys[column]);
    return position;
  }

  /** Looks up rows by the sum of their offsets in some columns. It is rebuilt on its first use after a refill. */
  indexOn(columns: readonly number[]): (position: number) => readonly number[][] {
    if (columns.length === 0) return () => this.rows;
    const groups = new Map<number, number[][]>();
    let version = -1;
    return (wanted) => {
      if (version !== this.version) {
        version = this.version;
        groups.clear();
        for (const row of this.rows) {
          const position = columns.reduce((total, column) => total + this.offset(column, row[column]), 0);
          if (!groups.get(position)?.push(row)) groups.set(position, [row]);
        }
      }
      return groups.get(wanted) ?? NO_ROWS;
    };
  }

  has(position: number): boolean {
    return this.values.has(position);
  }

  /** False for an integer that no table has, all of which share one offset. */
  isIndexed(column: number, key: number): boolean {
    return this.keys[column].indices.has(key);
  }

  guessAt(position: number, remember: boolean, guess: () => number): number {
    if (!remember) return guess();
    if (!this.guesses.has(position)) this.guesses.set(position, guess());
    return this.guesses.get(position) as number;
  }

  at(position: number): number {
    return Number.isNaN(position) ? UNSEEN : (this.values.get(position) ?? this.missing);
  }
}

/**
 * A model of the ground instances so far. It only guides the search, so its integers may be inexact. Its domains and
 * tables are refilled in place, because compiled clauses hold on to them.
 */
export class Candidate {
  /** Changes whenever the content does. */
  version = 0;
  /** Whether the domains have their terms yet. */
  isNamed = false;
  /** Counted down for each value that a search tries. A search stops when it runs out. */
  readonly fuel = { left: 0 };
  readonly exactIntegers = new Map<number, bigint>();
  private readonly domains = new Map<Sort, Domain>();
  private readonly tables = new Map<LogicSymbol, Table>();

  domain(sort: Sort): Domain {
    const base = baseSort(sort);
    if (!this.domains.has(base)) this.domains.set(base, new Domain(base === INT));
    return this.domains.get(base) as Domain;
  }

  table(symbol: LogicSymbol): Table {
    let table = this.tables.get(symbol);
    if (!table) {
      const keys = symbol.parameters.map((sort) => this.domain(sort));
      this.tables.set(symbol, (table = new Table(keys, symbol.result === BOOL && !isRecursive(symbol))));
    }
    return table;
  }

  /** `read` reports a symbol's entries. */
  load(
    model: GroundModel,
    symbols: Iterable<LogicSymbol>,
    read: (symbol: LogicSymbol, visit: (keys: readonly number[], value: number) => void) => void,
  ): void {
    this.version++;
    this.isNamed = false;
    this.exactIntegers.clear();
    for (const domain of this.domains.values()) domain.clear();
    const truth = this.domain(BOOL);
    truth.indices.set(0, 0).set(1, 1);
    const convert = (domain: Domain, given: number): number => {
      if (domain === truth) return given === model.context.true ? 1 : 0;
      let value = domain.fromSolver.get(given);
      if (value === undefined) {
        value = domain.isInteger ? this.integer(model.context.integer(given)) : domain.indices.size;
        domain.fromSolver.set(given, value);
        if (!domain.indices.has(value)) domain.indices.set(value, domain.indices.size);
      }
      return value;
    };
    const tables = Array.from(symbols, (symbol) => {
      const table = this.table(symbol);
      if (table.rows.length > 0) table.rows = [];
      read(symbol, (keys, value) => {
        const row = keys.map((key, column) => convert(table.keys[column], key));
        row.push(convert(this.domain(symbol.result), value));
        table.rows.push(row);
      });
      return table;
    });
    tables.forEach((table) => table.index());
  }

  private integer(exact: bigint | undefined): number {
    if (exact === undefined) return UNSEEN;
    this.exactIntegers.set(Number(exact), exact);
    return Number(exact);
  }
}
