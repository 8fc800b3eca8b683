/** Terms as circuits. Quantifiers over the integers see only their window, so the result is a guide and no proof. */
import { CALCULATE, type ArithmeticOp } from "../../logic/build.js";
import { unfolding } from "../../logic/recursion.js";
import type { Valuation } from "../../logic/rewrite.js";
import { BOOL, INT } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { ALWAYS, type Circuit, NEVER, TooLarge, type Wire } from "./circuit.js";
import { type Frame, type Options, type Slot, truthOptions } from "./frame.js";

const DEEPEST_RECURSION = 8;
const MOST_OPTIONS = 200;
const MOST_WORK = 20_000_000;
const NO_OPTIONS: Options = new Map();

const only = (value: number): Options => new Map([[value, ALWAYS]]);

export class Grounder {
  work = 0;
  private readonly circuit: Circuit;
  private readonly bindings = new Map<Term, number>();
  private readonly truths = new Map<string, Wire>();
  private readonly values = new Map<string, Options>();
  private depth = 0;

  /** With `step`, the terms are read in the state after it. */
  constructor(
    readonly frame: Frame,
    private readonly step?: { readonly before: Grounder; readonly updates: Valuation },
  ) {
    this.circuit = frame.circuit;
  }

  truthAt(formula: Term, variables: readonly Term[], values: readonly number[]): Wire {
    return this.binding(variables, values, () => this.truth(formula));
  }

  /** The fixed symbols and the state. */
  slots(): Slot[] {
    return this.frame.slots.map(({ cell }) => ({
      cell,
      options: this.entry(
        cell.symbol,
        cell.keys.map((key, column) => cell.columns[column].values[key]),
      ),
    }));
  }

  truth(formula: Term): Wire {
    if (formula.op === "not") return this.truth(formula.body) ^ 1;
    const key = this.keyOf(formula);
    let wire = this.truths.get(key);
    if (wire === undefined) this.truths.set(key, (wire = this.decide(formula)));
    return wire;
  }

  private value(term: Term): Options {
    if (term.op === "variable") return only(this.bindings.get(term) as number);
    if (term.sort === BOOL) return truthOptions(this.truth(term));
    const key = this.keyOf(term);
    let options = this.values.get(key);
    if (!options) this.values.set(key, (options = this.compute(term)));
    return options;
  }

  private keyOf({ id, free }: Term): string {
    if (++this.work > MOST_WORK) throw new TooLarge();
    let key = `${id}`;
    for (const variable of free) key += `,${this.bindings.get(variable)}`;
    return key;
  }

  private binding<T>(variables: readonly Term[], values: readonly number[], work: () => T): T {
    const outer = variables.map((variable) => this.bindings.get(variable));
    variables.forEach((variable, index) => this.bindings.set(variable, values[index]));
    const result = work();
    variables.forEach((variable, index) => this.bindings.set(variable, outer[index] as number));
    return result;
  }

  private decide(formula: Term): Wire {
    const { circuit } = this;
    const { op, args } = formula;
    switch (op) {
      case "variable":
        return this.bindings.get(formula) ? ALWAYS : NEVER;
      case "and":
      case "or": {
        const flip = op === "or" ? 1 : 0;
        let wire = ALWAYS;
        for (const arg of args) if (wire !== NEVER) wire = circuit.and(wire, this.truth(arg) ^ flip);
        return wire ^ flip;
      }
      case "implies": {
        const premise = this.truth(args[0]);
        return premise === NEVER ? ALWAYS : circuit.or(premise ^ 1, this.truth(args[1]));
      }
      case "eq":
        return args[0].sort === BOOL
          ? circuit.choose(this.truth(args[0]), this.truth(args[1]), this.truth(args[1]) ^ 1)
          : this.related(args, (a, b) => a === b);
      case "le":
        return this.related(args, (a, b) => a <= b);
      case "has":
        return this.related(args, (set, element) => ((set >> element) & 1) === 1);
      case "forall":
      case "exists": {
        const flip = op === "forall" ? 1 : 0;
        return this.someValue(formula.bound, () => this.truth(formula.body) ^ flip) ^ flip;
      }
      default:
        return this.compute(formula).get(1) ?? NEVER;
    }
  }

  private related([left, right]: readonly Term[], test: (a: number, b: number) => boolean): Wire {
    const { circuit } = this;
    const others = [...this.value(right)];
    const partners = (a: number): Wire => circuit.any(others.flatMap(([b, when]) => (test(a, b) ? [when] : [])));
    return circuit.any([...this.value(left)].map(([a, when]) => circuit.and(when, partners(a))));
  }

  private someValue([variable, ...rest]: readonly Term[], body: () => Wire): Wire {
    if (!variable) return body();
    return this.circuit.any(this.overElements(variable, () => this.someValue(rest, body)));
  }

  /** For each value of the variable: that it is present, and that the body holds there. */
  private overElements(variable: Term, body: () => Wire): Wire[] {
    return this.frame
      .elements(variable.sort)
      .map(([value, isPresent]) => this.circuit.and(isPresent, this.binding([variable], [value], body)));
  }

  private compute(term: Term): Options {
    const { op, args, bound, body } = term;
    const { circuit, frame } = this;
    const each = (): Options[] => args.map((arg) => this.value(arg));
    switch (op) {
      case "literal":
        return only(frame.space.numberOf(term.value));
      case "apply":
        return this.combine(each(), (keys) => this.entry(term.symbol, keys));
      case "ite":
        return this.combine([this.value(args[0])], ([holds]) => this.value(args[holds ? 1 : 2]));
      case "count": {
        const reached = circuit.atLeast(this.overElements(bound[0], () => this.truth(body)));
        return new Map(reached.map((wire, count) => [count, circuit.and(wire, (reached[count + 1] ?? NEVER) ^ 1)]));
      }
      case "setOf":
        return this.total(this.overElements(bound[0], () => this.truth(body)).map((wire, at) => [wire, only(1 << at)]));
      case "sum":
        return this.total(
          frame
            .elements(bound[0].sort)
            .map(([value, isPresent]) => [isPresent, this.binding(bound, [value], () => this.value(body))]),
        );
      case "series":
        return this.series(term);
      case "call":
        return this.recur(term);
      default:
        return this.combine(each(), ([a, b]) => only(Number(CALCULATE[op as ArithmeticOp](BigInt(a), BigInt(b)))));
    }
  }

  /** Outside the window a relation is false, and a function has no value. */
  private entry(symbol: LogicSymbol, keys: readonly number[]): Options {
    if (symbol.role === "padding") return only(0);
    const update = this.step?.updates.get(symbol);
    if (this.step && update) {
      const { before } = this.step;
      return before.binding(update.parameters, keys, () => before.value(update.body));
    }
    return this.frame.slotsOf(symbol).get(keys.join())?.options ?? (symbol.result === BOOL ? only(0) : NO_OPTIONS);
  }

  private combine(operands: readonly Options[], outcome: (values: readonly number[]) => Options): Options {
    const { circuit } = this;
    const result = new Map<number, Wire>();
    const visit = (values: readonly number[], when: Wire): void => {
      if (when === NEVER) return;
      if (values.length < operands.length)
        for (const [value, wire] of operands[values.length]) visit([...values, value], circuit.and(when, wire));
      else
        for (const [value, wire] of outcome(values))
          if (Number.isSafeInteger(value) && (result.size < MOST_OPTIONS || result.has(value)))
            result.set(value, circuit.or(result.get(value) ?? NEVER, circuit.and(when, wire)));
    };
    visit([], ALWAYS);
    return result;
  }

  private total(parts: readonly (readonly [counts: Wire, amount: Options])[]): Options {
    return parts.reduce((sum, [counts, amount]) => {
      const added = this.combine([truthOptions(counts)], ([holds]) => (holds ? amount : only(0)));
      return this.combine([sum, added], ([a, b]) => only(a + b));
    }, only(0));
  }

  private series({ args: [summand, from, to] }: Term): Options {
    const where = (end: Term, test: (value: number) => boolean): Wire =>
      this.circuit.any([...this.value(end)].flatMap(([value, wire]) => (test(value) ? [wire] : [])));
    return this.total(
      this.frame.elements(INT).map(([index]) => [
        this.circuit.and(
          where(from, (first) => first <= index),
          where(to, (end) => index < end),
        ),
        this.binding(summand.bound, [index], () => this.value(summand.body)),
      ]),
    );
  }

  private recur({ args: [definition, ...args] }: Term): Options {
    const { parameters, body } = unfolding(definition);
    return this.combine(
      args.map((arg) => this.value(arg)),
      (values) => {
        const fits = parameters.every(({ sort }, at) => sort.kind !== "nat" || values[at] >= 0);
        if (!fits || this.depth >= DEEPEST_RECURSION) return NO_OPTIONS;
        this.depth++;
        const result = this.binding(parameters, values, () => this.value(body));
        this.depth--;
        return result;
      },
    );
  }
}
