/**
 * Terms as JavaScript. The code is made of fixed words, numbers and numbered names alone: a string is its position in a
 * list, and a symbol is its place in memory, so nothing that a user wrote is ever part of it.
 */
import * as build from "../../logic/build.js";
import { unfolding } from "../../logic/recursion.js";
import { BOOL, type Literal, type SetSort, type Sort } from "../../logic/sort.js";
import { firstValue } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { type Column, type Layout, type Region, WIDEST_SET } from "../layout.js";
import { plainFirst } from "./junctions.js";
import { enumerate } from "./loops.js";
import type { Runtime } from "./runtime.js";

/** A larger term is a function of its own, so that code grows with the graph and not with the tree. */
const LARGEST_INLINED = 40;
/** And one this large remembers its last result, so that time does too. */
const SMALLEST_REMEMBERED = 400;
const DEEPEST_RECURSION = 140;
const LARGEST_LITERAL = 2 ** 44;

/** Some functions that are compiled together. In them `m` is the cells, `U` and `C` those in use, `M` their memory. */
export class Unit {
  readonly layout: Layout;
  private readonly definitions: string[] = [];
  private readonly defined = new Set<string>();
  private names = 0;

  /** Each read of a symbol in `traced` is noted in the runtime. */
  constructor(
    private readonly runtime: Runtime,
    private readonly traced: ReadonlySet<LogicSymbol> = new Set(),
  ) {
    runtime.watchClock();
    this.layout = runtime.memory.layout;
  }

  link<Compiled>(parameters: string, body: string): Compiled {
    const prelude = '"use strict";const M=R.memory,m=M.cells,U=M.used,C=M.counts;';
    const code = `${prelude}${this.definitions.join("\n")}\nreturn function(${parameters}){${body}};`;
    return new Function("R", code)(this.runtime) as Compiled;
  }

  fresh(): string {
    return `t${this.names++}`;
  }

  literal(value: Literal): string {
    if (typeof value === "boolean") return String(value);
    const number = this.layout.encode(value);
    return Math.abs(number) > LARGEST_LITERAL ? 'R.fail("large")' : `(${number})`;
  }

  firstOf(sort: Sort): string {
    const value = firstValue(sort);
    return typeof value === "number" ? "0" : this.literal(value);
  }

  listOf(values: readonly Literal[]): string {
    const name = this.fresh();
    this.definitions.push(`const ${name}=[${values.map((value) => this.layout.encode(value)).join()}];`);
    return name;
  }

  sizeOf(sort: Sort): string {
    if (sort === BOOL) return "2";
    const region = sort.kind === "declared" ? this.layout.sizes.get(sort) : undefined;
    return region ? `m[${region.base}]` : "1";
  }

  /** Whether the cells in use are just the tuples of the relation. */
  isListed(symbol: LogicSymbol): boolean {
    return symbol.result === BOOL && this.layout.regionOf(symbol)?.usual === 0 && !this.traced.has(symbol);
  }

  keyAt({ low, width, stride, values }: Column, offset: string): string {
    const index = `(${offset}/${stride}|0)%${width}`;
    return values ? `${this.listOf(values.map(BigInt))}[${index}]` : `(${index}+(${low}))`;
  }

  usualOf({ usual }: Region): string {
    return typeof usual === "number" ? `(${usual})` : `(m[${usual.base}]^(${usual.usual as number}))`;
  }

  /** The cell that an application reads, or -1 if it has none. */
  cellOf({ symbol, args }: Term): string {
    const { id, base, columns } = this.layout.regionOf(symbol) as Region;
    const keys = args.map((arg) => this.number(arg));
    const sumOf = (indices: string[]): string =>
      [base, ...indices.map((index, position) => `${index}*${columns[position].stride}`)].join("+");
    if (!this.mayLackCell(symbol)) return `(${sumOf(keys)})`;
    const name = this.define(`c${id}`, () => {
      const own = columns.map((_, position) => `k${position}`);
      const indices = columns.map(({ low, values }, position) =>
        values ? `${this.listOf(values.map(BigInt))}.indexOf(k${position})` : `k${position}-(${low})`,
      );
      const shifted = own.map((key, position) => `${key}=${indices[position]};`).join("");
      const inside = own.map((key, position) => `${key}>=0&&${key}<${columns[position].width}`).join("&&");
      return `(${own.join()}){${shifted}return ${inside}?(${sumOf(own)})|0:-1;}`;
    });
    return `${name}(${keys.join()})`;
  }

  /** As a cell holds it. */
  number(term: Term): string {
    return term.sort === BOOL ? `(${this.expression(term)}?1:0)` : this.expression(term);
  }

  expression(term: Term): string {
    if (term.op === "call") return this.call(term);
    const isLoop = term.bound.length > 0 || term.op === "series";
    if (!isLoop && term.treeSize <= LARGEST_INLINED) return this.operation(term);
    const free = term.free.map((variable) => this.operation(variable));
    const name = this.define(
      `f${term.id}`,
      () => `(${free.join()}){${isLoop ? this.loop(term) : `return ${this.operation(term)};`}}`,
    );
    if (term.treeSize < SMALLEST_REMEMBERED) return `${name}(${free.join()})`;
    const remembering = this.define(`g${term.id}`, () => {
      const inputs = ["M.version", ...free];
      const [result, ...kept] = [this.fresh(), ...inputs.map(() => this.fresh())];
      this.definitions.push(`let ${[result, ...kept].join()};`);
      const isNew = inputs.map((input, index) => `${input}!==${kept[index]}`).join("||");
      const keep = inputs.map((input, index) => `${kept[index]}=${input};`).join("");
      const compute = `if(++R.work>R.deadline)R.fail("work");${result}=${name}(${free.join()});`;
      return `(${free.join()}){if(${isNew}){${compute}${keep}}return ${result};}`;
    });
    return `${remembering}(${free.join()})`;
  }

  private mayLackCell({ parameters }: LogicSymbol): boolean {
    return parameters.some(({ kind }) => kind === "int" || kind === "nat" || kind === "enum");
  }

  private define(name: string, rest: () => string): string {
    if (!this.defined.has(name)) {
      this.defined.add(name);
      const text = rest();
      this.definitions.push(`function ${name}${text}`);
    }
    return name;
  }

  private read(term: Term): string {
    const { symbol } = term;
    const region = this.layout.regionOf(symbol);
    if (!region) return this.firstOf(symbol.result);
    const cell = this.traced.has(symbol) ? `R.noted(${this.cellOf(term)})` : this.cellOf(term);
    const raw = this.mayLackCell(symbol)
      ? `${this.define("at", () => "(c){return c<0?0:m[c];}")}(${cell})`
      : `m[${cell}]`;
    const value = region.usual === 0 ? raw : `(${raw}^${this.usualOf(region)})`;
    return symbol.result === BOOL ? `(${value}!==0)` : value;
  }

  private operation(term: Term): string {
    if (term.op === "literal") return this.literal(term.value);
    if (term.op === "variable") return `v${term.id}`;
    if (term.op === "apply") return this.read(term);
    const isJunction = term.op === "and" || term.op === "or";
    const args = (isJunction ? plainFirst(term.args) : term.args).map((arg) => this.expression(arg));
    const [a, b, c] = args;
    switch (term.op) {
      case "not":
        return `(!${a})`;
      case "and":
        return `(${args.join("&&")})`;
      case "or":
        return `(${args.join("||")})`;
      case "implies":
        return `(!${a}||${b})`;
      case "eq":
        return `(${a}===${b})`;
      case "le":
        return `(${a}<=${b})`;
      case "ite":
        return `(${a}?${b}:${c})`;
      case "has":
        return `((${a}>>${b}&1)!==0)`;
      case "add":
      case "sub":
        // A small term cannot take exact operands beyond the exact integers.
        return `${term.treeSize > LARGEST_INLINED ? "R.exact" : ""}(${a}${term.op === "add" ? "+" : "-"}${b})`;
      case "mul":
        return `R.exact(${a}*${b})`;
      case "div":
        return `R.divide(${a},${b})`;
      case "rem":
        return `R.remainder(${a},${b})`;
      default:
        throw new Error(`A ${term.op} has no value of its own.`);
    }
  }

  private loop(term: Term): string {
    const { op, bound, body, args } = term;
    if (op === "forall" || op === "exists") {
      const found = op === "exists";
      const conditions = [found ? body : build.not(body)];
      return `${enumerate(this, { variables: bound, conditions, visit: () => `return ${found};` })}return ${!found};`;
    }
    const over = (variable: Term, from: string, to: string, each: string): string => {
      const name = this.operation(variable);
      const charge = 'if(from<to&&(R.work+=to-from)>R.deadline)R.fail("work");';
      return `const from=${from},to=${to};${charge}let total=0;for(let ${name}=from;${name}<to;${name}++){${each}}return total;`;
    };
    const adding = (amount: Term): string => `total=R.exact(total+${this.expression(amount)});`;
    if (op === "series")
      return over(body.bound[0], this.expression(args[1]), this.expression(args[2]), adding(body.body));
    const [variable] = bound;
    if (op === "sum") {
      const visit = (): string => adding(body);
      return `let total=0;${enumerate(this, { variables: bound, conditions: [], isExhaustive: true, visit })}return total;`;
    }
    const size = this.sizeOf(variable.sort);
    if (op === "count")
      return body === build.TRUE
        ? `return ${size};`
        : over(variable, "0", size, `if(${this.expression(body)})total++;`);
    const tooWide = `if(${this.sizeOf((term.sort as SetSort).element)}>${WIDEST_SET})R.fail("size");`;
    return tooWide + over(variable, "0", size, `if(${this.expression(body)})total|=1<<${this.operation(variable)};`);
  }

  private call({ args: [definition, ...args] }: Term): string {
    const free = definition.free.map((variable) => this.operation(variable));
    const name = this.define(`r${definition.id}`, () => {
      const { parameters, body } = unfolding(definition);
      const fits = build.and(parameters.map((parameter) => build.sortCondition(parameter, parameter.sort)));
      return [
        `(${[...free, ...parameters.map((parameter) => this.operation(parameter))].join()}){`,
        `if(!${this.expression(fits)}||++R.depth>${DEEPEST_RECURSION})R.fail("recursion");`,
        'if(++R.work>R.deadline)R.fail("work");',
        `const result=${this.expression(body)};R.depth--;return result;}`,
      ].join("");
    });
    return `${name}(${[...free, ...args.map((arg) => this.expression(arg))].join()})`;
  }
}
