/** Follows a false claim down to the part that is false, and to the values at which it is. */
import * as build from "../../logic/build.js";
import type { Evaluator } from "../../logic/evaluate.js";
import type { Stated } from "../../logic/obligation.js";
import { substitute } from "../../logic/rewrite.js";
import { baseSort, INT, LABEL, NAT } from "../../logic/sort.js";
import { type Value, valuesOf } from "../../logic/structure.js";
import type { Term } from "../../logic/term.js";

export interface Violation {
  readonly variables: Term[];
  readonly values: Value[];
  /** Set if the claim has several parts. */
  part?: Term;
}

const FARTHEST = 1n << 64n;

/** The same truth as a `forall`, an `and` or an `implies`, where it is the negation of their dual. */
function affirmed(formula: Term): Term {
  if (formula.op !== "not") return formula;
  const { op, args, bound, body } = formula.body;
  if (op === "exists") return build.forall(bound, build.not(body));
  return op === "or" ? build.and(args.map(build.not)) : formula;
}

/** The integer nearest to 0 for which `failsWithin` holds, if it can tell. */
function nearestFailing(failsWithin: (low: bigint, high: bigint) => boolean, isNatural: boolean): bigint | undefined {
  for (let reach = 1n; reach <= FARTHEST; reach *= 4n) {
    for (const sign of isNatural ? [1n] : [1n, -1n]) {
      const failsUpTo = (far: bigint): boolean => (sign > 0n ? failsWithin(0n, far) : failsWithin(-far, 0n));
      if (!failsUpTo(reach)) continue;
      let [low, high] = [0n, reach];
      while (low < high) {
        const middle = (low + high) / 2n;
        if (failsUpTo(middle)) high = middle;
        else low = middle + 1n;
      }
      return sign * low;
    }
  }
  return undefined;
}

export function violationOf(evaluator: Evaluator, { variables, body }: Stated, values: readonly Value[]): Violation {
  const found: Violation = { variables: [...variables], values: [...values] };
  const truth = (formula: Term): Value | undefined => evaluator.value(formula, found.variables, found.values);
  const witness = (variable: Term, rest: Term): Value | undefined => {
    const fails = (value: Value): boolean =>
      evaluator.value(rest, [...found.variables, variable], [...found.values, value]) === false;
    const listed =
      variable.sort === LABEL ? evaluator.strings([rest], found.values) : valuesOf(evaluator.structure, variable.sort);
    if (listed || baseSort(variable.sort) !== INT) return listed?.find(fails);
    const failsWithin = (low: bigint, high: bigint): boolean => {
      const within = build.and([build.le(build.literal(low), variable), build.le(variable, build.literal(high))]);
      return truth(build.forall([variable], build.implies(within, rest))) === false;
    };
    return [nearestFailing(failsWithin, variable.sort === NAT)].find((value) => value !== undefined && fails(value));
  };
  const narrowed = (formula: Term): Term | undefined => {
    const { op, args, bound } = formula;
    if (op === "implies") return args[1];
    if (op === "and") return args.find((part) => truth(part) === false);
    if (op === "ite") return truth(args[0]) === undefined ? undefined : args[truth(args[0]) ? 1 : 2];
    if (op === "or") {
      const compound = args.map(affirmed).filter((part) => part.op === "and" || part.op === "forall");
      return compound.length === 1 ? compound[0] : undefined;
    }
    if (op !== "forall") return undefined;
    const variable = build.freshVariable(bound[0].name.replace(build.GENERATED, ""), bound[0].sort, [
      ...found.variables,
      ...formula.free,
    ]);
    const rest = substitute(build.forall(bound.slice(1), formula.body), [bound[0]], [variable]);
    const value = witness(variable, rest);
    if (value === undefined) return undefined;
    found.variables.push(variable);
    found.values.push(value);
    return rest;
  };
  let [part, hasParts] = [body, false];
  for (let next = truth(body) === false ? body : undefined; next; next = narrowed(affirmed(part))) {
    hasParts ||= next !== part && affirmed(part).op === "and";
    part = next;
  }
  return { ...found, part: hasParts ? part : undefined };
}
