import type { Term } from "../../logic/term.js";
import { type Candidate, UNSEEN } from "./candidate.js";

/** The value of a term in the candidate at the current values of its variables. Truth is 1, 0 or `UNSEEN`. */
export type Reading = () => number;

/** Larger terms remember their value, since they may be shared many times over. */
const REMEMBERED_SIZE = 24;

const CALCULATE: Partial<Record<Term["op"], (left: number, right: number) => number>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  div: (left, right) => Math.floor(left / right),
  rem: (left, right) => left % right,
  le: (left, right) => (left <= right ? 1 : left > right ? 0 : UNSEEN),
  eq: (left, right) => (left === right ? 1 : Number.isNaN(left + right) ? UNSEEN : 0),
};

/** Compiles lowered terms without quantifiers to closures over a candidate. */
export class Reader {
  /** The current value of each variable. */
  readonly slots: number[];
  /** To be advanced whenever a slot changes. */
  moment = 0;
  private readonly readings = new Map<Term, Reading>();

  constructor(
    private readonly candidate: Candidate,
    readonly variables: readonly Term[],
  ) {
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
        const [slots, slot] = [this.slots, this.variables.indexOf(term)];
        return () => slots[slot];
      }
      case "apply": {
        const table = this.candidate.table(term.symbol);
        return () => {
          let position = 0;
          for (let column = 0; column < args.length; column++) position += table.offset(column, args[column]());
          return table.at(position);
        };
      }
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
