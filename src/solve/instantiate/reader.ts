import type { LogicSymbol } from "../../logic/symbol.js";
import { memoize, type Term } from "../../logic/term.js";
import { type Meaning, meaningOf } from "../lower/theory.js";
import { type Candidate, type Table, UNSEEN } from "./candidate.js";

/** The value of a term in the candidate at the current values of its variables. Truth is 1, 0 or `UNSEEN`. */
export type Reading = () => number;

/** Larger terms remember their value, since they may be shared many times over. */
const REMEMBERED_SIZE = 24;

const CALCULATE: Partial<Record<Term["op"], (left: number, right: number) => number>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  div: (left, right) => (right === 0 ? 0 : Math.floor(left / right)),
  rem: (left, right) => (right === 0 ? 0 : left % right),
  le: (left, right) => (left <= right ? 1 : left > right ? 0 : UNSEEN),
  eq: (left, right) => (left === right ? 1 : Number.isNaN(left + right) ? UNSEEN : 0),
};

/** Compiles lowered terms to closures over a candidate. */
export class Reader {
  /** The current value of each variable. */
  readonly slots: number[];
  /** To be advanced whenever a slot changes. */
  moment = 0;
  private readonly readings = new Map<Term, Reading>();

  private readonly variables: Term[];

  constructor(
    private readonly candidate: Candidate,
    variables: readonly Term[],
  ) {
    this.variables = [...variables];
    this.slots = variables.map(() => UNSEEN);
  }

  reading(term: Term): Reading {
    let reading = this.readings.get(term);
    if (!reading) {
      reading = this.compile(term);
      const isGround = term.free.length === 0 && term.op !== "literal";
      if (isGround || term.treeSize > REMEMBERED_SIZE) reading = this.remembering(reading, isGround);
      this.readings.set(term, reading);
    }
    return reading;
  }

  /** The first named value of a variable at which the condition is true. */
  firstWhere(variable: Term, condition: Reading): Reading {
    const [slot, domain] = [this.slotOf(variable), this.candidate.domain(variable.sort)];
    return () => {
      for (const value of domain.named) {
        this.slots[slot] = value;
        this.moment++;
        this.candidate.fuel.left--;
        if (condition() === 1) return value;
      }
      return UNSEEN;
    };
  }

  private slotOf(variable: Term): number {
    if (!this.variables.includes(variable)) this.slots[this.variables.push(variable) - 1] = UNSEEN;
    return this.variables.indexOf(variable);
  }

  /** Over the named values only. What is not known to hold counts as false. */
  private quantified({ op, bound }: Term, body: Reading): Reading {
    return bound.reduceRight((inner, variable) => {
      const find = this.firstWhere(variable, op === "exists" ? inner : () => (inner() === 1 ? 0 : 1));
      const slot = this.slotOf(variable);
      return () => {
        const outer = this.slots[slot];
        const isFound = !Number.isNaN(find());
        this.slots[slot] = outer;
        this.moment++;
        return isFound === (op === "exists") ? 1 : 0;
      };
    }, body);
  }

  /** Whether the candidate has an entry for an application. */
  presence({ symbol, args }: Term): () => boolean {
    const table = this.candidate.table(symbol);
    const position = positionIn(
      table,
      args.map((arg) => this.reading(arg)),
    );
    return () => table.has(position());
  }

  private lookUp({ symbol }: Term, args: readonly Reading[]): Reading {
    const table = this.candidate.table(symbol);
    const position = positionIn(table, args);
    if (args.length === 0 || !meaningOf(symbol)) return () => table.at(position());
    // A new witness is not worth a term while an element that is there already will do.
    const guess = guessers(this.candidate)(symbol);
    return () => {
      const at = position();
      return table.has(at) || Number.isNaN(at) || !this.candidate.isNamed ? table.at(at) : guess(args, at);
    };
  }

  private remembering(reading: Reading, isGround: boolean): Reading {
    const { candidate } = this;
    let [version, moment, value] = [-1, -1, UNSEEN];
    return () => {
      if (version !== candidate.version || (!isGround && moment !== this.moment)) {
        value = reading();
        version = candidate.version;
        moment = this.moment;
      }
      return value;
    };
  }

  private compile(term: Term): Reading {
    const args = term.args.map((arg) => this.reading(arg));
    const [first, second, third] = args;
    switch (term.op) {
      case "literal": {
        const value = Number(term.value);
        return () => value;
      }
      case "variable": {
        const [slots, slot] = [this.slots, this.slotOf(term)];
        return () => slots[slot];
      }
      case "apply":
        return this.lookUp(term, args);
      case "forall":
      case "exists":
        return this.quantified(term, first);
      case "not":
        return () => 1 - first();
      case "and":
        return junction(args, 0);
      case "or":
        return junction(args, 1);
      case "implies":
        return junction([() => 1 - first(), second], 1);
      case "ite":
        return () => {
          const condition = first();
          return condition === 1 ? second() : condition === 0 ? third() : UNSEEN;
        };
      default: {
        const calculate = CALCULATE[term.op];
        if (!calculate) throw new Error(`a ${term.op} was not lowered`);
        return () => calculate(first(), second());
      }
    }
  }
}

function positionIn(table: Table, args: readonly Reading[]): Reading {
  return () => {
    let total = 0;
    for (let column = 0; column < args.length; column++) total += table.offset(column, args[column]());
    return total;
  };
}

/** For each stand-in: a value that serves at these arguments, found from its meaning. */
const guessers = memoize((candidate: Candidate) =>
  memoize((symbol: LogicSymbol): ((args: readonly Reading[], position: number) => number) => {
    const { formula, isWitness } = meaningOf(symbol) as Meaning;
    const reader = new Reader(candidate, formula.free);
    const guess = isWitness
      ? reader.firstWhere(formula.bound[0], reader.reading(formula.body))
      : reader.reading(formula);
    const table = candidate.table(symbol);
    return (args, position) =>
      table.guessAt(
        position,
        args.every((arg, column) => table.isIndexed(column, arg())),
        () => {
          args.forEach((arg, slot) => (reader.slots[slot] = arg()));
          reader.moment++;
          const value = guess();
          return isWitness || value === 1 ? value : 0;
        },
      );
  }),
);

function junction(operands: readonly Reading[], decisive: number): Reading {
  return () => {
    let result = 1 - decisive;
    for (let index = 0; index < operands.length; index++) {
      const truth = operands[index]();
      if (truth === decisive) return decisive;
      if (Number.isNaN(truth)) result = UNSEEN;
    }
    return result;
  };
}
